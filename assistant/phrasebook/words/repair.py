"""Finds what a misspelt word was meant to be, where there is only one answer."""

from collections.abc import Mapping, Sequence

from rapidfuzz import process
from rapidfuzz.distance import OSA

from assistant.language.suffixes import case_of

SHORTEST_REPAIRED = 5  # letters
_TWO_EDITS_FROM = 9  # letters
_LONGEST_ENDING = 4


def nearest_forms(key: str, forms: Sequence[str]) -> list[str]:
    """A prefix or an ending changes the meaning, so the first two letters and the last must stand."""
    edits = 2 if len(key) >= _TWO_EDITS_FROM + 2 else 1
    near = process.extract(key, forms, scorer=OSA.distance, score_cutoff=edits)
    return [form for form, distance, _ in near if distance == near[0][1] and (form[:2], form[-1]) == (key[:2], key[-1])]


def nearest_place(key: str, places: Mapping[str, str]) -> tuple[str, str] | None:
    """The name and the case. A misspelt name counts only if no other place is nearly as close."""
    found: dict[str, tuple[int, str]] = {}
    for cut in range(len(key), max(SHORTEST_REPAIRED, len(key) - _LONGEST_ENDING) - 1, -1):
        if (case := case_of(key[cut:])) is None:
            continue
        for stem, edits, _ in process.extract(key[:cut], list(places), scorer=OSA.distance, score_cutoff=3):
            if len(stem) >= SHORTEST_REPAIRED:
                found[places[stem]] = min(found.get(places[stem], (9, "")), (int(edits), case))
    ranked = sorted(found, key=lambda name: found[name])
    if not ranked or found[ranked[0]][0] > (2 if len(ranked[0]) >= _TWO_EDITS_FROM else 1):
        return None
    if len(ranked) > 1 and found[ranked[1]][0] - found[ranked[0]][0] < 2:
        return None
    return ranked[0], found[ranked[0]][1]
