"""A transmission as plain words: the train and the places that it is about, and how much it can prove."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from assistant.dispatch.model.claims import ReleaseEvidence
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.events import Heard
from assistant.dispatch.model.records import Part
from assistant.dispatch.readback import parties
from assistant.dispatch.readback.pairing import AFTERTHOUGHT_SECONDS
from assistant.phrasebook.book.schema import CueName, ReleaseRule
from assistant.phrasebook.grammar.statements import Statement
from assistant.phrasebook.line import ENTERED
from assistant.phrasebook.words.cues import Sign
from assistant.phrasebook.words.roles import Value

_CLOCKS_DIFFER_SECONDS = 120


@dataclass(frozen=True)
class PlainWords:
    desk: Desk
    heard: Heard
    statements: Sequence[Statement]
    parts: Sequence[Part]
    signs: Sequence[Sign] = ()

    def values(self, kind: str) -> list[Value]:
        return [value for value in self.statements[0].parse.values if value.kind == kind]

    @cached_property
    def places(self) -> tuple[str, ...]:
        """But for those that are only called."""
        return tuple(dict.fromkeys(value.value for value in self.values("place") if value.role != "caller"))

    @cached_property
    def named_train(self) -> str:
        own = (value.value for value in self.values("train") if value.role not in ("met", "opposing"))
        return next(own, parties.train_of(self.heard.speaker))

    @cached_property
    def train(self) -> str:
        """If none is named: the one that was just spoken of, or the only one that is out on the line."""
        floor = self.desk.floor.get(self.heard.channel)
        at_hand = floor.train if floor and self.heard.at - floor.named_at <= AFTERTHOUGHT_SECONDS else ""
        if self.named_train or at_hand:
            return self.named_train or at_hand
        out = {claim.train for claim in self.desk.claims.current() if claim.is_path}
        return out.pop() if len(out) == 1 else ""

    @property
    def is_echo(self) -> bool:
        return any(part.role == "readback" for part in self.parts) or "acknowledge" in self.statements[0].markers

    @property
    def may_free(self) -> bool:
        """It was heard whole and clearly, and is not just the hearer's way of saying that he heard."""
        values = self.statements[0].parse.values
        is_doubted = any(part.doubtful for part in self.parts) or not all(value.clear for value in values)
        return not (self.is_echo or self.heard.holes or is_doubted)

    @property
    def is_of_the_future(self) -> bool:
        moments = (self.desk.moment(value.value[:5]) for value in self.values("time"))
        is_ahead = any(moment and moment > self.desk.now + _CLOCKS_DIFFER_SECONDS for moment in moments)
        return is_ahead or bool(self.values("wait_minutes"))

    def says_only(self, *cues: CueName) -> bool:
        """Each of its words is a value, harmless, or a word of these cues."""
        clauses = (clause for own in self.statements for clause in own.clauses if clause.kind != "harmless")
        words = list[str]()
        for clause in clauses:
            words += (word.text for word in clause.words if not word.means("there", "now"))
            words += (self.statements[0].parse.text(verb.parts) for verb in clause.verbs if verb.name)
        is_vague = self.values("number") or any(value.role in ("after", "before") for value in self.values("time"))
        return not is_vague and all(self.desk.line.cues.has_word(cues, word) for word in words)

    def tells_of(self, cue: CueName) -> bool:
        return any(sign.name is cue and sign.clear for sign in self.signs)

    def evidence(self, rule: ReleaseRule) -> ReleaseEvidence:
        source = next((part.exchange for part in self.parts if part.exchange), f"{self.heard.id}.")
        amended = self.desk.corrections.get(self.heard.id)
        by = ENTERED if self.heard.speaker == ENTERED else amended.by if amended else ""
        return ReleaseEvidence(rule=rule, source=source, transmission=self.heard.id, party=self.heard.speaker, by=by)
