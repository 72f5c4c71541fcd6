"""Reads a transmission as statements: the values, verbs and clauses of each message in it, before any template."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from assistant.language.words import Transcript, Word
from assistant.phrasebook.corrections import settle
from assistant.phrasebook.lexicon import HEARER, OPPOSITE, Item, Lexicon, item_at
from assistant.phrasebook.mentions import Mention, find_mentions, join_numbers

ASKED = "?"  # ends the name of a verb that is asked about
_OPENERS = ("no_train_sent", "condition", "keys", "order", "written")
_MARKERS = ("correction", "repeat", "acknowledge", "closing", "say_again", "question", HEARER)
_NEGATION_REACH = 2  # small words that may stand between `nem` and its verb
_NAME_WORDS, _NAME_LETTERS = 3, 24


@dataclass(frozen=True, slots=True)
class Value:
    kind: str
    value: str
    role: str
    clear: bool
    words: tuple[int, int] = field(compare=False)  # `stop` excluded


@dataclass(frozen=True, slots=True)
class Statement:
    values: tuple[Value, ...]
    verbs: dict[str, bool]  # False if negated
    meanings: dict[str, bool]  # topics, clauses and choices
    loose_negations: frozenset[str]  # the words after negations that belong to no verb or value
    markers: frozenset[str] = field(compare=False)
    keys: frozenset[str] = field(compare=False)  # of every word, to tell close wordings apart
    name: str = field(compare=False)
    reason: str = field(compare=False)
    unknown: tuple[Item, ...] = field(compare=False)  # other than the name and the reason
    garbled: bool = field(compare=False)  # part was not made out, so what seems missing may have been said
    nameless_station: bool = field(compare=False)  # some word that is no place stands before `állomás`
    open_ended: bool = field(compare=False)  # it ends on a word that cannot be a misheard name
    verbs_clear: bool = field(compare=False)
    words: tuple[int, int] = field(compare=False)
    verb_words: tuple[int, int] | None = field(compare=False)
    variants: tuple["Statement", ...] = field(compare=False, default=())  # what else the audio allows
    remote: tuple["Statement", ...] = field(compare=False, default=())  # what it only barely allows

    @property
    def negated(self) -> bool:
        return not all(self.verbs.values())

    @property
    def asked(self) -> bool:
        return any(verb.endswith(ASKED) for verb in self.verbs)


@dataclass(slots=True)
class _Verb:
    at: int
    name: str
    positive: bool = True


class StatementReader:
    def __init__(self, lexicon: Lexicon, verb_sets: Sequence[frozenset[str]] = ()) -> None:
        """`verb_sets` are the verbs that stand together in one wording."""
        self._lexicon, self._verb_sets = lexicon, verb_sets

    def read(self, transcript: Transcript) -> list[Statement]:
        statements = self.read_words(transcript.words)
        close = self._variants(transcript, statements, remote=False)
        remote = self._variants(transcript, statements, remote=True)
        return [
            replace(s, variants=tuple(a), remote=tuple(b)) for s, a, b in zip(statements, close, remote, strict=True)
        ]

    def _variants(self, transcript: Transcript, statements: Sequence[Statement], remote: bool) -> list[list[Statement]]:
        variants: list[list[Statement]] = [[] for _ in statements]
        for alternative in (other for other in transcript.alternatives if other.remote == remote):
            words = list(transcript.words)
            for at in range(alternative.start, alternative.stop):
                words[at] = words[at].but(text="")  # blanked, not removed, so that every index holds
            at = min(alternative.start, len(words) - 1)
            text = " ".join([*alternative.words, words[at].text][:: 1 if at == alternative.start else -1])
            words[at] = words[at].but(text=text, sounded_out=False)
            others = self.read_words(words)
            for statement, found in zip(statements, variants, strict=True):
                start, stop = statement.words
                overlapping = [other for other in others if other.words[0] < stop and start < other.words[1]]
                found += [other for other in overlapping if other != statement and other not in found]
        return variants

    def read_words(self, words: Sequence[Word], whole: bool = False) -> list[Statement]:
        """With `whole`, the words are known to be one message."""
        items = join_numbers(_without_fillers(self._lexicon.items(words)))
        if not items:
            return []
        mentions = find_mentions(items)
        verbs = self._verbs(items, mentions)
        name = _take_name(items, mentions, verbs)
        edges = [0, *([] if whole else self._cuts(items, mentions, verbs)), len(items)]
        statements: list[Statement] = []
        for start, stop in pairwise(edges):
            inside = settle(items, [m for m in mentions if start <= m.start < stop])
            statement = self._statement(
                items[start:stop], items, inside, [v for v in verbs if start <= v.at < stop], name
            )
            if statements and not any(value.kind == "train" for value in statement.values):
                inherited = [v for v in statements[-1].values if v.kind == "train" and not v.role]
                statement = replace(statement, values=(*inherited[-1:], *statement.values))
            statements.append(statement)
        return statements

    def _verbs(self, items: Sequence[Item], mentions: list[Mention]) -> list[_Verb]:
        verbs: list[_Verb] = []
        for at, item in enumerate(items):
            if item.used or not (names := item.meanings & self._lexicon.verbs):
                continue
            clause = items[verbs[-1].at + 1 if verbs else 0 : at]
            if "arrived" in names and any(word.means("condition") for word in clause):
                opened = at - next(n for n, word in enumerate(reversed(clause), 1) if word.means("condition"))
                pause = next((n for n in range(at, len(items)) if items[n].stop), at)
                closed = min([pause, *(m.start for m in mentions if m.kind == "train" and not m.role and m.start > at)])
                mentions[:] = [m for m in mentions if not (opened < m.start <= closed and m.kind in ("place", "limit"))]
                continue  # ha a 9211 megérkezett: part of the condition
            if any(word.means("because") for word in items[at + 1 : at + 3]):
                continue  # baleset miatt: a reason
            if verbs and any(word.means("correction") for word in clause):
                verbs.pop()
            asked = _is_asked(items, at, clause, self._lexicon.verbs)
            verbs.append(_Verb(at, min(names) + ASKED * asked, not _take_negation(items, at)))
        return verbs

    def _cuts(self, items: Sequence[Item], mentions: Sequence[Mention], verbs: Sequence[_Verb]) -> list[int]:
        cuts, together = [0], {verb.name for verb in verbs[:1]}
        trains = [m for m in mentions if m.kind == "train" and not m.role]
        for (first, second), third in zip(pairwise(verbs), [*verbs[2:], None], strict=False):
            cut = _boundary(items, trains, cuts[-1], first.at, second)
            before = {m.value for m in trains if cuts[-1] <= m.start < cut}
            after = {m.value for m in trains if cut <= m.start < (third.at if third else len(items))}
            repeated = second.name in together
            if repeated:
                apart = bool(before and after and not before & after)
            else:
                apart = not any(together | {second.name} <= verb_set for verb_set in self._verb_sets)
            if apart:
                cuts.append(cut)
                together = set()
            together.add(second.name)
        if verbs and (elliptic := _elliptic(items, mentions, trains, cuts[-1], verbs[-1].at)):
            cuts.append(elliptic)
        return cuts[1:]

    def _statement(
        self, own: Sequence[Item], items: Sequence[Item], mentions: Sequence[Mention], verbs: Sequence[_Verb], name: str
    ) -> Statement:
        meanings: dict[str, bool] = {}
        for at, item in enumerate(own):
            for meaning in item.meanings:
                if meaning in self._lexicon.topics or meaning in self._lexicon.clauses or "=" in meaning:
                    denied = meaning not in self._lexicon.topics and _take_negation(own, at)
                    if "=" in meaning:  # of a choice's values, the last stands
                        meanings = {m: p for m, p in meanings.items() if m.split("=")[0] != meaning.split("=")[0]}
                    meanings[meaning] = denied == item.means(OPPOSITE)
        reason = _take_reason(own)
        loose = [
            at for at, item in enumerate(own) if item.means("negation") and not item.used and (at or not item.stop)
        ]
        polarities = {verb.name: verb.positive for verb in verbs}
        wavering = any(polarities[verb.name] != verb.positive for verb in verbs)
        if verbs and any(item_at(own, at + 1).kind in ("place", "number") and not own[at].stop for at in loose):
            polarities[verbs[-1].name] = False  # nem Bakig jöhet
        return Statement(
            values=tuple(
                Value(m.kind, m.value, m.role, m.clear, (items[m.start].first, items[m.stop - 1].last + 1))
                for m in mentions
                if (m.kind, items[m.start].key) != ("number", "egy")  # also the indefinite article
            ),
            verbs=polarities,
            meanings=meanings,
            loose_negations=frozenset([*(item_at(own, at + 1).key for at in loose), *[""] * wavering]),
            markers=frozenset(marker for marker in _MARKERS if any(item.means(marker) for item in own)),
            keys=frozenset(
                f"-{i.case}" if i.kind == "place" else i.key for i in own if not (i.numeral or i.means("numbered"))
            ),
            name=name,
            reason=reason,
            unknown=tuple(item for item in own if item.kind == "unknown" and not item.used),
            garbled=any(not item.clear or (item.sounded_out and not (item.used and verbs)) for item in own),
            nameless_station=any(_lacks_name(items, mention) for mention in mentions),
            open_ended=bool(
                own[-1].used or own[-1].meanings & self._lexicon.verbs or own[-1].means("closing", "acknowledge")
            ),
            verbs_clear=all(items[verb.at].clear for verb in verbs),
            words=(own[0].first, own[-1].last + 1),
            verb_words=(items[verbs[-1].at].first, items[verbs[-1].at].last + 1) if verbs else None,
        )


def _lacks_name(items: Sequence[Item], mention: Mention) -> bool:
    before = item_at(items, mention.start - 1)
    bare = mention.kind == "limit" and items[mention.start].means("station")
    return bare and mention.start > 0 and not (before.stop or before.means("article"))


def _without_fillers(items: Sequence[Item]) -> list[Item]:
    kept: list[Item] = []
    for item in items:
        if not item.means("filler"):
            kept.append(item)
        elif kept and item.stop in (".", "?"):
            kept[-1].stop = item.stop
    return kept


def _take_negation(items: Sequence[Item], at: int) -> bool:
    """Whether the word is negated: `nem jöhet`, `nem is jöhet`, `haladni tilos`, `engedély nincs`."""
    for back in range(1, _NEGATION_REACH + 2):
        word = item_at(items, at - back)
        if word.stop or word.used:
            break
        if word.means("negation"):
            word.used = True
            return True
        if not word.means("chatter", "article"):
            break
    after = item_at(items, at + 1)
    if after.means("negation") and not items[at].stop and (after.stop in (".", "?") or at + 2 == len(items)):
        after.used = True
        return True
    return False


def _is_asked(items: Sequence[Item], at: int, clause: Sequence[Item], verbs: frozenset[str]) -> bool:
    """A question mark reaches back to the verb, unless it belongs to a tag such as `vette?`."""
    sentence = clause[max((n + 1 for n, item in enumerate(clause) if item.stop in (".", "?")), default=0) :]
    clitic = [after for after in items[at + 1 : at + 2] if not (items[at].stop or after.meanings & verbs)]
    if any(item.means("question") for item in (*sentence, items[at], *clitic)):
        return True
    end = next((n for n in range(at, len(items)) if items[n].stop in (".", "?")), None)
    if end is None or items[end].stop != "?":
        return False
    comma = max((n for n in range(at, end) if items[n].stop), default=None)
    if any(item.meanings & verbs for item in items[at + 1 : end + 1]):
        return False
    return comma is None or any(item.used or item.means("question") for item in items[comma + 1 : end + 1])


def _boundary(items: Sequence[Item], trains: Sequence[Mention], start: int, first: int, second: _Verb) -> int:
    """Where a second message would begin, between two verbs."""
    between = range(first + 1, second.at + 1)
    has_train = any(start <= m.start < first for m in trains)
    candidates = (
        [at for at in between if items[at - 1].stop in (".", "?")],
        [at for at in between if items[at].means(*_OPENERS)],
        [m.start for m in trains if has_train and m.start in between],
        [at for at in reversed(between) if items[at - 1].stop],
        [second.at] if second.name.endswith(ASKED) else [first + 1],
    )
    return next(found[0] for found in candidates if found)


def _elliptic(
    items: Sequence[Item], mentions: Sequence[Mention], trains: Sequence[Mention], start: int, verb: int
) -> int:
    """The start of a second message that leaves its verb out: `9531 Bakig jöhet, 9542 Lentiig`. 0 if there is none."""
    said = {m.value for m in trains if start <= m.start < verb}
    other = next((m for m in trains if m.start > verb and m.value not in said), None)
    if not (said and other) or any(item.means("correction", "negation") for item in items[verb : other.start]):
        return 0
    places = [m.start for m in mentions if m.kind == "place" and m.role == "to"]
    return other.start if places and start <= places[0] < other.start < places[-1] else 0


def _take_name(items: Sequence[Item], mentions: list[Mention], verbs: Sequence[_Verb]) -> str:
    """The speaker's name: it follows the last of the message, or introduces the speaker."""
    bare = [m for m in mentions if m.kind == "place" and m.role in ("", "caller")]
    content = [m.stop for m in mentions if m not in bare] + [verb.at + 1 for verb in verbs]
    tail = max(content, default=0)
    cased = any(item.text[:1].isupper() for item in items)

    def is_name(at: int) -> bool:
        item, alone = items[at], at == 0 or bool(items[at - 1].stop)
        if item.means("surname"):
            return True
        if item.kind != "unknown" or item.used:
            return False
        if item.sounded_out or not cased:
            return at >= tail and bool(content)
        introduced = item_at(items, at - 1).means("here") or item_at(items, at + 1).means("here")
        ends = bool(item.stop) or at + 1 == len(items) or item_at(items, at + 1).text[:1].isupper()
        return item.text[:1].isupper() and (introduced or (ends and (alone or at >= tail)))

    found = [at for at in range(len(items)) if is_name(at)]
    found = [at for at in found if at >= tail] or found
    longest = _NAME_LETTERS if mentions else _NAME_LETTERS // 2  # after a lone verb, more is the rest of a sentence
    if sum(len(items[at].key) for at in found if items[at].sounded_out) > longest:
        return ""
    if not found:  # a surname that is also a place: Ötvös
        signature = [m for m in bare if verbs and m.start >= tail and items[m.start - 1].stop == "."]
        if signature and any(m.kind == "place" and m not in bare for m in mentions):
            mentions.remove(signature[0])
            return signature[0].value
        return ""
    mentions[:] = [m for m in mentions if not (m in bare and m.start > found[0] >= tail)]
    stop = found[0] + 1
    while stop in found and stop - found[0] < _NAME_WORDS and not items[stop - 1].stop:
        stop += 1
    for at in found:
        items[at].used = True
    return " ".join(item.text for item in items[found[0] : stop])


def _take_reason(items: Sequence[Item]) -> str:
    end = next((at for at, item in enumerate(items) if item.means("because")), 0)
    start = end
    while start and not (items[start - 1].used or items[start - 1].stop or items[start - 1].means("train")):
        start -= 1
    for item in items[start:end]:
        item.used = True
    return " ".join(item.text for item in items[start:end])
