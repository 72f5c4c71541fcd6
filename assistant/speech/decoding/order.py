"""What each order of words costs, in nats. It knows the grammar of each slot, and favours no value within it."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import groupby, pairwise

from assistant.language.numbers import read_word
from assistant.language.words import fold
from assistant.speech.decoding.vocabulary import EDGE, LETTER, NAME, NUMBER, PLACE, SOUNDED_OUT, VocabularyEntry

EXPECTED, UNEXPECTED = 1.0, 8.5
GROUP_COSTS = {NUMBER: 1.0, PLACE: 2.0, NAME: 3.0, SOUNDED_OUT: 1.5, LETTER: 1.5}
LOOP_PHONE = 2.3

# A number being read: its digits so far, and the shape of its last word, or "f" once a hundred or thousand is filled.
Reading = tuple[int, str]
START: Reading = (0, "")
_DIGITS = {"z": 1, "u": 1, "t": 2, "h": 3}
_CHOICE = {"z": 1.8, "u": 1.8, "t": 3.6, "h": 1.8, "k": 0.0, "x": 2.5}  # for choosing one word of a shape
_MIXED = {"ut": 3.0, "tu": 3.0, "uh": 1.5, "fu": 4.0, "fz": 2.0, "ft": 4.0}
_MOST_DIGITS = 6
_SHORT_IN_DIGITS = 5.0
_BY_LENGTH = {5: 1.5, 6: 4.0}
_COUNTED = ("ezer", "ezr", "ór", "perc", "méter", "kilométer")
_COUNTING_NOTHING = 4.0
# The unit after a number tells its slot. These are the costs of each count of digits there, from one up.
_DIGITS_IN_SLOT = {
    "train": (7.0, 6.0, 2.5, 0.0, 0.0, 0.0),
    "track": (0.0, 3.0, 7.0, 7.0, 7.0, 7.0),
    "hour": (0.0, 0.0, 7.0, 7.0, 7.0, 7.0),
    "minute": (0.0, 0.0, 4.0, 7.0, 7.0, 7.0),
}
_HIGHEST_IN_SLOT, _OUT_OF_RANGE = {"hour": 24, "minute": 59}, 4.0
_BEFORE_THOUSAND = (START, (1, "u"), (2, "t"), (3, "h"), (3, "f"))


def read_on(reading: Reading, shape: str) -> tuple[Reading, float] | None:
    """None if no number goes on so."""
    (digits, last), shape = reading, shape.lower()
    cost = _CHOICE[shape]
    if shape == "x":
        return ((1, "f"), cost) if reading == START else None
    if shape == "k":
        return ((max(digits, 1) + 3, "k"), cost) if reading in _BEFORE_THOUSAND else None
    if (last, shape) == ("k", "h"):
        return (digits, "h"), cost
    if last in ("h", "k") and shape in ("u", "t"):
        return (digits, "f"), cost
    digits += _DIGITS[shape]
    return ((digits, shape), cost + _MIXED.get(last + shape, 0)) if digits <= _MOST_DIGITS and last != "k" else None


def ending(reading: Reading, slot: str = "") -> float:
    """Few numbers have over four digits, and shorter ones are mostly said whole. A slot may allow fewer still."""
    digits, last = reading
    anywhere = _SHORT_IN_DIGITS if 1 < digits < 4 and last in "uz" else _BY_LENGTH.get(digits, 0.0)
    return max(anywhere, _DIGITS_IN_SLOT[slot][digits - 1]) if slot else anywhere


def closes(shape: str) -> bool:
    return shape.isupper()


def _out_of_place(word: VocabularyEntry, following: VocabularyEntry) -> bool:
    """Két counts hours, metres or thousands. As a digit, or at the end of a number, people say kettő."""
    return word.text.endswith("két") and not following.text.startswith(_COUNTED)


def _is_out_of_range(word: VocabularyEntry, slot: str) -> bool:
    numeral = read_word(fold(word.text)) if slot in _HIGHEST_IN_SLOT else None
    return numeral is not None and int(numeral.digits) > _HIGHEST_IN_SLOT[slot]


class WordOrder:
    def __init__(self, followers: Mapping[str, set[str]], meanings: Mapping[str, frozenset[str]]) -> None:
        self._numbered = {word for word, found in meanings.items() if "numbered" in found}
        self._slots = {word: slot for word, found in meanings.items() for slot in _DIGITS_IN_SLOT if slot in found}
        self._followers = {
            group: found | ({SOUNDED_OUT} if NAME in found else set()) for group, found in followers.items()
        }
        self._followers.setdefault(SOUNDED_OUT, set()).add(EDGE)
        self._run = lru_cache(maxsize=4096)(self._cost_of_run)

    def expected(self, group: str) -> Iterator[tuple[str, float]]:
        """The groups that the wordings have after this one, with their costs."""
        return ((after, self.step(group, after)) for after in sorted(self._followers.get(group, set()) - {EDGE}))

    def expects(self, group: str, after: str) -> bool:
        return after in self._followers.get(group, ())

    def step(self, group: str, after: str) -> float:
        expected = self.expects(group, after)
        if after == EDGE:
            return 0.0 if expected or group == EDGE else EXPECTED
        return (EXPECTED if expected else UNEXPECTED) + GROUP_COSTS.get(after, 0)

    def slot_before(self, following: Sequence[VocabularyEntry]) -> str:
        """What a number is, going by the words after it: `számú vonat`, `óra`. "" if they do not tell."""
        units = [entry.text for entry in following[:2] if entry.text not in self._numbered]
        return self._slots.get(units[0], "") if units else ""

    def _cost_of_run(self, shapes: tuple[str, ...], slot: str) -> float:
        """Of number words in a row, cut into numbers in the cheapest way. The last of them fills the slot."""
        reading, spent, best = START, 0.0, float("inf")
        for taken, shape in enumerate(shapes, 1):
            if not (found := read_on(reading, shape)):
                break
            reading, spent, rest = found[0], spent + found[1], shapes[taken:]
            if rest:
                best = min(best, spent + ending(reading) + self.step(NUMBER, NUMBER) + self._run(rest, slot))
            else:
                best = min(best, spent + ending(reading, slot))
            if closes(shape):
                break
        return best

    def cost(self, entries: Sequence[VocabularyEntry]) -> float:
        """Of the words as a whole transmission."""
        groups, total = [EDGE], sum(entry.rarity for entry in entries)
        total += _COUNTING_NOTHING * sum(_out_of_place(*pair) for pair in pairwise(entries))
        runs = [list(run) for _, run in groupby(entries, lambda entry: entry.group == NUMBER)]
        for run, following in pairwise([*runs, []]):
            if run[0].group == NUMBER:
                slot = self.slot_before(following)
                groups.append(NUMBER)
                total += self._run(tuple(entry.shape for entry in run), slot)
                total += _OUT_OF_RANGE * _is_out_of_range(run[-1], slot)
            else:
                groups += [entry.group for entry in run]
        return total + sum(self.step(*pair) for pair in pairwise([*groups, EDGE]))
