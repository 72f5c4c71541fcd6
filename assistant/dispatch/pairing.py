"""Decides which exchange a statement belongs to, and whether it comes from the sender or the hearer."""

from dataclasses import dataclass
from itertools import product, takewhile

from rapidfuzz.distance import Levenshtein

from assistant.dispatch.desk import Desk
from assistant.dispatch.readback import relate, verbs_agree
from assistant.dispatch.records import Exchange
from assistant.dispatch.utterance import Utterance
from assistant.language.words import fold
from assistant.phrasebook.fields import POLARITY, VERB
from assistant.phrasebook.matcher import Message
from assistant.phrasebook.statements import ASKED

LATE_SECONDS = 540  # how long an unsettled exchange still takes a readback
AFTERTHOUGHT_SECONDS = 60  # how long a confirmed one still takes repeats
_SAME_NAME = 0.6
_OVERRIDING = ("emergency", "stop", "withdrawal")


@dataclass(frozen=True)
class Pair:
    exchange: Exchange
    reply: Message  # the statement, read with the exchange's slots
    from_sender: bool | None  # None if there is no telling
    same: frozenset[str]
    different: frozenset[str]
    age: float
    prompt: bool  # it came while an answer was expected

    @property
    def rank(self) -> tuple[bool, int, bool, float]:
        return "train" in self.same, len(self.same) - len(self.different), not self.exchange.settled, -self.age


def recent(desk: Desk, channel: str) -> list[Exchange]:
    """The newest first."""
    window = takewhile(lambda e: desk.now - e.at < 2 * LATE_SECONDS, reversed(desk.state.exchanges.values()))
    return [
        exchange
        for exchange in window
        if exchange.channel == channel
        and exchange.status != "superseded"
        and desk.now - exchange.last < (AFTERTHOUGHT_SECONDS if exchange.settled else LATE_SECONDS)
    ]


def is_from_sender(exchange: Exchange, said: Utterance) -> bool | None:
    """By the channel's word if it has one; else by name, by wording, and last by turn."""
    if said.heard.speaker and exchange.sender:
        return said.heard.speaker == exchange.sender
    names = fold(said.statement.name), fold(exchange.message.name)
    if all(names) and Levenshtein.normalized_similarity(*names) >= _SAME_NAME:
        return True
    if said.from_hearer:
        return False
    spelt = said.heard.transcript.typed or not any(word.sounded_out for word in said.heard.transcript.words)
    if all(names) and spelt:
        return False
    if "repeat" in said.statement.markers:
        return True
    if exchange.senders_turn:
        return True if said.corrects or not said.statement.name else None
    framed = exchange.kind == "order" and exchange.message.clauses.keys() & said.statement.meanings.keys()
    return None if framed else False


def pair_with(desk: Desk, exchange: Exchange, said: Utterance) -> Pair:
    template = desk.line.templates[exchange.message.template]
    if said.template and said.template.id == template.entry.reply:
        reply = said.read_as(said.template)
    else:
        reply = said.read_as(template, exchange.message.slots)
    shared = {n for n in reply.fields if reply.get(n) and exchange.message.get(n)} - {VERB, POLARITY}
    same = frozenset(name for name in shared if reply.get(name) == exchange.message.get(name))
    age = said.heard.at - said.heard.leeway - exchange.last
    prompt = not exchange.settled and age <= 2 * desk.line.settings.readback_seconds
    return Pair(
        exchange, reply, is_from_sender(exchange, said), same - {"limit"}, frozenset(shared - same), age, prompt
    )


def _verb_fits(desk: Desk, pair: Pair) -> bool | None:
    """None if either has no verb."""
    order, said, back = pair.exchange.message, pair.exchange.message.get(VERB), pair.reply.get(VERB)
    if not (said and back):
        return None
    template, pairs = (
        desk.line.templates[order.template],
        product((said, *order.fields[VERB].rivals), (back, *pair.reply.fields[VERB].rivals)),
    )
    return any(verbs_agree(desk.line, template, *verbs) for verbs in pairs) or (order.negated and back == "wait")


def _is_repeat(desk: Desk, pair: Pair, said: Utterance) -> bool:
    verb = _verb_fits(desk, pair)
    asks = any(verb.endswith(ASKED) for verb in desk.line.templates[pair.exchange.message.template].verbs)
    if said.statement.verbs and said.statement.asked != asks:
        return False
    if said.corrects and pair.age <= AFTERTHOUGHT_SECONDS:
        return verb is not False and bool(pair.same or pair.different)
    if "train" in pair.different:
        misheard = not pair.exchange.message.fields["train"].sure and pair.prompt and pair.different == {"train"}
        return verb is not False and misheard
    if verb is None:
        return bool(pair.same - {"train"} or (pair.different and pair.prompt)) and not said.template
    return verb and bool(pair.same or pair.prompt)


def _is_other_verb_back(pair: Pair, said: Utterance) -> bool:
    """A different verb is a wrong readback, unless it makes a message of its own."""
    if not pair.prompt or "train" in pair.different or not pair.same:
        return False
    template, order = said.template, pair.exchange.message
    echoes = any(v.kind not in ("train", "limit") and v.value in order.plain().values() for v in said.statement.values)
    if template and (template.entry.effect in _OVERRIDING or template.entry.kind == "request"):
        return False
    if template and template.entry.kind == "order" != pair.exchange.kind and template.said_by(said.role):
        return False
    if template and said.stands_alone:
        return template.entry.kind == pair.exchange.kind and echoes
    return echoes or not template or not template.said_by(said.role)


def _may_echo(pair: Pair) -> bool:
    """No value clearly differs, and some value is, or may be, the same."""
    order, reply = pair.exchange.message.fields, pair.reply.fields
    relations = [relate(order[name], reply[name]) for name in (pair.same | pair.different) - {"limit"}]
    return bool(relations) and "different" not in relations


def _is_readback(desk: Desk, pair: Pair, said: Utterance) -> bool:
    verb, statement = _verb_fits(desk, pair), said.statement
    if pair.exchange.kind == "request":  # saying a request back is harmless, and no answer
        return bool(
            verb and pair.same and not pair.different and (not said.template or said.template.entry.kind != "order")
        )
    if (
        pair.prompt
        and statement.garbled
        and _may_echo(pair)
        and not (said.template and said.template.entry.kind == "request" and said.stands_alone)
    ):
        return True
    if statement.asked and not (pair.prompt and verb and "question" not in statement.markers):
        return False
    if verb is False:
        return _is_other_verb_back(pair, said)
    if not (pair.same or pair.different):
        return bool(verb) and pair.prompt and not statement.unknown
    if verb is None and len(statement.unknown) > 1 and len(pair.same | pair.different) < 2 and not statement.garbled:
        return False
    if verb is None and said.stands_alone and said.template and said.template.id != pair.exchange.message.template:
        return pair.prompt and len(pair.same) >= len(pair.different)
    if pair.different and said.stands_alone and (not pair.prompt or {"train", "place"} <= pair.different):
        return False
    if pair.prompt or "train" in pair.same:
        return True
    return bool(pair.same) and (not pair.different or pair.age <= AFTERTHOUGHT_SECONDS)


def find_request(desk: Desk, said: Utterance) -> Pair | None:
    """The open request that this message grants or refuses."""
    if not said.template or not said.template.said_by(said.role):
        return None
    found = []
    for exchange in recent(desk, said.heard.channel):
        answers = desk.line.templates[exchange.message.template].entry.answers
        if said.template.entry.effect in answers and not exchange.answers:
            pair = pair_with(desk, exchange, said)
            slip = pair.prompt and pair.same and pair.reply.get("train") not in desk.state.trains
            if not pair.from_sender and ("train" in pair.same or (slip if "train" in pair.different else pair.prompt)):
                found.append(pair)
    return max(found, key=lambda pair: pair.rank, default=None)


def find_pair(desk: Desk, said: Utterance) -> Pair | None:
    if not (said.statement.values or said.statement.verbs):
        return None
    pairs = (pair_with(desk, exchange, said) for exchange in recent(desk, said.heard.channel))
    fitting = [pair for pair in pairs if (_is_repeat if pair.from_sender else _is_readback)(desk, pair, said)]
    return max(fitting, key=lambda pair: pair.rank, default=None)
