"""Reads Hungarian numbers: one word at a time, then runs of words as groups of digits."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from assistant.language import spelling
from assistant.language.suffixes import case_of
from assistant.language.words import fold

MAX_DIGITS = 6
_VALUES = (
    {word: n for n, word in enumerate(spelling.UNITS)}
    | {word: 10 * n for tens in (spelling.TENS, spelling.BOUND_TENS) for n, word in enumerate(tens) if word}
    | {"két": 2, "zéró": 0, "száz": 100, "ezer": 1000}
)
_PARTS = (
    {fold(word): (value, "") for word, value in _VALUES.items()}
    | {fold(word): (_VALUES[base], "ordinal") for base, word in spelling.ORDINAL_OF.items()}
    | {fold(word): (_VALUES[base], "label") for base, word in spelling.LABEL_OF.items()}
    | {"elso": (1, "ordinal"), "masodik": (2, "ordinal"), "hussz": (20, "")}  # hússzal
)
_PART = re.compile("|".join(sorted(_PARTS, key=len, reverse=True)))
_FORM = re.compile(r"(?P<ordinal>[aeo]?dik)|(?P<label>[aeo]?s)")
_ROMAN = re.compile(r"(X{0,2})(IX|IV|V?I{0,3})(?:[aeö]s)?")
_ROMAN_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")


@dataclass(frozen=True, slots=True)
class Numeral:
    digits: str
    form: str = ""  # "", "ordinal" or "label" (harmadik, hármas)
    case: str = ""
    parts: tuple[int, ...] = ()  # the values of a word's parts; empty for figures
    bound: bool = False  # it ends in tizen or huszon, so a unit must follow

    @property
    def ends_number(self) -> bool:
        return bool(self.form or self.case)


def _below_thousand(parts: Sequence[int]) -> int | None:
    total, rest = 0, list(parts)
    if rest[1:2] == [100] and 1 <= rest[0] <= 9:
        total, rest = rest[0] * 100, rest[2:]
    elif rest[:1] == [100]:
        total, rest = 100, rest[1:]
    for low, high in (10, 90), (1, 9):
        if rest and low <= rest[0] <= high:
            total += rest.pop(0)
    return None if rest else total


def _value(parts: Sequence[int]) -> int | None:
    """The number that these parts make together, if they make one."""
    if list(parts) == [0]:
        return 0
    if 1000 not in parts:
        return _below_thousand(parts)
    cut = parts.index(1000)
    thousands, rest = _below_thousand(parts[:cut]), _below_thousand(parts[cut + 1 :])
    return None if thousands is None or rest is None else (thousands or 1) * 1000 + rest


def _in_groups(parts: Sequence[int]) -> str:
    """Parts written as one word that make no single number: kilencvenötharminchét → 9537"""
    digits = ""
    while parts:
        size = next(
            n
            for n in range(min(len(parts), 9), 0, -1)
            if _value(parts[:n]) is not None and (n == 1 or parts[n : n + 1] != (100,) or parts[n - 1] > 9)
        )
        digits, parts = digits + str(_value(parts[:size])), parts[size:]
    return digits


@lru_cache(maxsize=1 << 14)
def read_word(key: str) -> Numeral | None:
    """A folded word as a number with its ending: harminchetessel → 37, a label, `with`."""
    key = re.sub("ggyel$", "gyvel", key)  # eggyel, néggyel
    parts: list[int] = []
    best, at = None, 0
    while match := _PART.match(key, at):
        value, form = _PARTS[match[0]]
        parts.append(value)
        at = match.end()
        doubled = match[0] == "hussz"
        if (case := case_of(key[at - doubled :])) is not None:
            best = Numeral(_in_groups(tuple(parts)), form, case, tuple(parts), match[0] in ("tizen", "huszon"))
        if form:
            break
    return best


def with_ending(numeral: Numeral, ending: str) -> Numeral | None:
    """Figures with the folded letters written after them (9537-essel), or None if those are no ending."""
    match = _FORM.match(ending)
    if match and (case := case_of(ending[match.end() :])) is not None:
        return replace(numeral, form=str(match.lastgroup), case=case)
    case = case_of(ending)
    return None if case is None else replace(numeral, case=case)


def read_roman(text: str) -> Numeral | None:
    match = _ROMAN.fullmatch(text)
    if not match or not (match[1] or match[2]):
        return None
    return Numeral(str(10 * len(match[1]) + _ROMAN_UNITS.index(match[2])), "ordinal")


def join(first: Numeral, second: Numeral, paused: bool) -> Numeral | None:
    """Two words as one number, if arithmetic allows: kilencezer + ötszáz, but not kilencvenöt + harminchét."""
    if first.ends_number or not first.parts or not second.parts:
        return None
    last = first.parts[-1]
    if last < 100 and second.parts[0] < 10 and not first.bound and (paused or last in (10, 20)):
        return None
    if second.parts[0] == 100 and last < 10 and (paused or len(second.parts) > 1) and 1000 not in first.parts:
        return None  # három százhúsz is 3 120, for 320 would be one word
    value = _value(first.parts + second.parts)
    return None if value is None else replace(second, digits=str(value), parts=first.parts + second.parts)
