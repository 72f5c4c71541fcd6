"""The notation of a wording: words, {slots}, [optional parts] and (one|other) choices."""

import re
from dataclasses import dataclass
from itertools import product

from assistant.language.suffixes import SUFFIXES

MAX_VARIANTS = 64
MAX_NESTING = 4
FREE_TEXT = "text"
SLOT_KINDS = {
    **dict.fromkeys(["train", "opposing_train", "other_train"], "train"),
    **dict.fromkeys(["place", "from_place", "to_place"], "place"),
    **dict.fromkeys(["time", "until"], "time"),
    **dict.fromkeys(["track", "other_track", "from_track", "to_track"], "track"),
    **{kind: kind for kind in ["speed", "length", "chainage", "phone", "wait_minutes", "letter", "number"]},
    **dict.fromkeys(["name", "reason", "post", "remark"], FREE_TEXT),
}
_PIECE = re.compile(r"\{[^{}]*\}|[][()|{}]|[^][()|{}\s]+")
_CLOSER = {"[": "]", "(": ")"}


@dataclass(frozen=True)
class Blank:
    """A slot as it stands in a wording."""

    name: str
    suffix: str = ""

    @property
    def kind(self) -> str:
        return SLOT_KINDS[self.name]


Variant = tuple[str | Blank, ...]


def _blank(piece: str) -> Blank:
    name, _, suffix = piece[1:-1].partition(":")
    if name not in SLOT_KINDS:
        raise ValueError(f"unknown slot {piece}; the slots are {', '.join(SLOT_KINDS)}")
    if suffix and (suffix not in SUFFIXES or SLOT_KINDS[name] != "place"):
        raise ValueError(f"{piece}: only a place takes a suffix, one of {', '.join(SUFFIXES)}")
    return Blank(name, suffix)


def _choices(pieces: list[str], closer: str | None, depth: int) -> list[Variant]:
    """Takes pieces off the end of the list, up to and with `closer`."""
    if depth > MAX_NESTING:
        raise ValueError(f"brackets are nested more than {MAX_NESTING} deep")
    finished: list[Variant] = []
    current: list[Variant] = [()]
    while (piece := pieces.pop() if pieces else None) != closer:
        if piece is None:
            raise ValueError(f"{closer} is missing")
        if piece == "|" and closer:
            finished, current = finished + current, [()]
            continue
        if piece in ("]", ")", "|", "{", "}"):
            raise ValueError(f"unexpected {piece}")
        if piece in _CLOSER:
            endings = _choices(pieces, _CLOSER[piece], depth + 1) + ([()] if piece == "[" else [])
        else:
            endings = [(_blank(piece) if piece.startswith("{") else piece,)]
        current = [start + ending for start, ending in product(current, endings)]
        if len(finished) + len(current) > MAX_VARIANTS:
            raise ValueError(f"the wording has more than {MAX_VARIANTS} variants")
    return finished + current


def expand(wording: str) -> tuple[Variant, ...]:
    """Every way to say a wording, the fullest first. Raises ValueError for bad notation."""
    variants = tuple(dict.fromkeys(_choices(_PIECE.findall(wording)[::-1], None, 0)))
    if not all(variants):
        raise ValueError("the wording can be empty")
    return variants
