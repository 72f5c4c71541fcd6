"""Hungarian case endings: what a written one means, and how to add one to a name."""

import re

# Folded endings, by the role they give. `when` is -kor; `with` and `other` say nothing about place or time.
_ENDINGS = {
    "to": "ra re ba be hoz hez",
    "until": "ig",
    "from": "rol bol tol",
    "at": "n on en ban ben nal nel",
    "when": "kor",
    "with": "val vel",
    "other": "nak nek t ot et at ert",
}
_CASE_OF = {ending: case for case, endings in _ENDINGS.items() for ending in endings.split()}
_LONGEST_FIRST = sorted(_CASE_OF, key=len, reverse=True)
_STRIPPED = sorted(
    [*_CASE_OF, "ja", "je", "ok", "ek", "ak", "tal", "gel", "sal", "sel", "a", "e"], key=len, reverse=True
)
_SHORTEST_STEM = 3
_ASSIMILATED_WITH = re.compile(r"[bcdfghjklmnprstvyz]{1,2}[ae]l")  # Bakkal, héttel

_HARMONY = {  # after a back, a front and a rounded front vowel
    "ra": ("ra", "re", "re"),
    "ról": ("ról", "ről", "ről"),
    "tól": ("tól", "től", "től"),
    "hoz": ("hoz", "hez", "höz"),
    "nál": ("nál", "nél", "nél"),
    "ba": ("ba", "be", "be"),
    "ból": ("ból", "ből", "ből"),
    "ban": ("ban", "ben", "ben"),
    "on": ("on", "en", "ön"),
    "ig": ("ig", "ig", "ig"),
}
SUFFIXES = tuple(_HARMONY)


def case_of(ending: str) -> str | None:
    """The role of a whole folded ending: "" for none, None if it is no case ending."""
    if not ending:
        return ""
    return _CASE_OF.get(ending) or ("with" if _ASSIMILATED_WITH.fullmatch(ending) else None)


def final_case(tail: str) -> str:
    """The role of the last ending in a run of them: jéig → until"""
    return next((_CASE_OF[ending] for ending in _LONGEST_FIRST if tail.endswith(ending)), "")


def inflect(name: str, suffix: str) -> str:
    """(Boba, ra) → Bobára. `suffix` is one of SUFFIXES."""
    vowels = re.findall("[aáeéiíoóöőuúüű]", name.lower())
    decisive = next((vowel for vowel in reversed(vowels[-2:]) if vowel not in "iíé"), "e")
    ending = _HARMONY[suffix][0 if decisive in "aáoóuú" else 2 if vowels[-1:] and vowels[-1] in "öőüű" else 1]
    if name[-1] in "aáeéiíoóöőuúüű":
        return name[:-1] + {"a": "á", "e": "é"}.get(name[-1], name[-1]) + ("n" if suffix == "on" else ending)
    return name + ending


def stem(key: str) -> str:
    """A folded word without its endings, roughly: enough for its inflected forms to meet in a search."""
    for _ in range(2):
        ending = next((e for e in _STRIPPED if key.endswith(e) and len(key) - len(e) >= _SHORTEST_STEM), "")
        key = key[: len(key) - len(ending)]
    return key
