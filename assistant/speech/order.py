"""What each order of words costs, in nats. It knows the kinds of words and the shapes of numbers, and never a value."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import groupby, pairwise

from assistant.speech.vocabulary import EDGE, LETTER, NAME, NUMBER, PLACE, SOUNDED_OUT, Entry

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
_COUNTING_NOTHING = 2.5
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


def ending(reading: Reading) -> float:
    """Train numbers mostly have four or five digits, and shorter numbers are mostly said whole."""
    digits, last = reading
    return _SHORT_IN_DIGITS if 1 < digits < 4 and last in "uz" else _BY_LENGTH.get(digits, 0.0)


def digits_in(shapes: Sequence[str]) -> int:
    """Of the last number that these words make."""
    reading = START
    for shape in shapes:
        reading, _ = read_on(reading, shape) or read_on(START, shape) or (START, 0)
    return reading[0]


def closes(shape: str) -> bool:
    return shape.isupper()


def _out_of_place(word: Entry, following: Entry) -> bool:
    """Két counts hours, metres or thousands. As a digit, or at the end of a number, people say kettő."""
    return word.text.endswith("két") and not following.text.startswith(_COUNTED)


class WordOrder:
    def __init__(self, followers: Mapping[str, set[str]]) -> None:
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

    def _cost_of_run(self, shapes: tuple[str, ...]) -> float:
        """Of number words in a row, cut into numbers in the cheapest way."""
        reading, spent, best = START, 0.0, float("inf")
        for taken, shape in enumerate(shapes, 1):
            if not (found := read_on(reading, shape)):
                break
            reading, spent, rest = found[0], spent + found[1], shapes[taken:]
            best = min(best, spent + ending(reading) + (self.step(NUMBER, NUMBER) + self._run(rest) if rest else 0))
            if closes(shape):
                break
        return best

    def cost(self, entries: Sequence[Entry]) -> float:
        """Of the words as a whole transmission."""
        groups, total = [EDGE], sum(entry.rarity for entry in entries)
        total += _COUNTING_NOTHING * sum(_out_of_place(*pair) for pair in pairwise(entries))
        for is_number, run in groupby(entries, lambda entry: entry.group == NUMBER):
            if is_number:
                groups.append(NUMBER)
                total += self._run(tuple(entry.shape for entry in run))
            else:
                groups += [entry.group for entry in run]
        return total + sum(self.step(*pair) for pair in pairwise([*groups, EDGE]))
