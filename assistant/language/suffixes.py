"""Hungarian case endings: what a written one means, and how to add one to a name."""

import re

# Folded endings, by their case. `when` is -kor; the last three say nothing about place or time.
_ENDINGS = {
    "to": "ra re ba be hoz hez",
    "until": "ig",
    "from": "rol bol tol",
    "at": "n on en ban ben nal nel",
    "when": "kor",
    "with": "val vel",
    "object": "t ot et at",
    "for": "nak nek ert",
}
_CASE_OF = {ending: case for case, endings in _ENDINGS.items() for ending in endings.split()}
_PLURAL_OR_OWNER = re.compile(r"|j?[ae]i?|i|[aeo]?[kmd]|u?nk|j?uk|[aeo]?t[oe]k")
_LONGEST_ENDINGS = 7  # letters
_SHORTEST_STEM = 3
_ASSIMILATED_WITH = re.compile(r"[bcdfghjklmnprstvyz]{1,2}[ae]l")  # Bakkal, héttel
_ARTICLE = re.compile(r"\b([Aa])\(z\) (?=(\S+))")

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


def case_after(tail: str) -> str | None:
    """The case of all that follows a noun's stem, where a plural or an owner may come first: jéig → until"""
    cases = (case_of(tail[cut:]) for cut in range(len(tail) + 1) if _PLURAL_OR_OWNER.fullmatch(tail[:cut]))
    return next((case for case in cases if case is not None), None)


def as_noun(key: str) -> list[tuple[str, str]]:
    """Each stem and case that a folded word may be, the whole word last."""
    cuts = range(max(_SHORTEST_STEM, len(key) - _LONGEST_ENDINGS), len(key))
    return [*((key[:cut], case) for cut in cuts if (case := case_after(key[cut:])) is not None), (key, "")]


def harmony(word: str) -> int:
    """0 if its endings take back vowels, 1 for front ones, and 2 for rounded front ones."""
    vowels = re.findall("[aáeéiíoóöőuúüű]", word.lower())
    decisive = next((vowel for vowel in reversed(vowels[-2:]) if vowel not in "iíé"), "e")
    if decisive in "aáoóuú":
        return 0
    return 2 if vowels[-1:] and vowels[-1] in "öőüű" else 1


def inflect(name: str, suffix: str) -> str:
    """(Boba, ra) → Bobára. `suffix` is one of SUFFIXES."""
    ending = _HARMONY[suffix][harmony(name)]
    if name[-1] in "aáeéiíoóöőuúüű":
        return name[:-1] + {"a": "á", "e": "é"}.get(name[-1], name[-1]) + ("n" if suffix == "on" else ending)
    return name + ending


def inflect_place(name: str, suffix: str) -> str:
    """A settlement whose name ends in -i is one that things are in, not on: Lentiben, Lentibe, Lentiből."""
    inner = {"on": "ban", "ra": "ba", "ról": "ból"} if name.endswith("i") else {}
    return inflect(name, inner.get(suffix, suffix))


def article_before(word: str) -> str:
    """`az` before a vowel, and before the numbers that begin with one: öt, ötven, egy, ezer."""
    begins_with_a_vowel = re.match(r"\W*([aáeéiíoóöőuúüű5]|1(\d{3})*(?!\d)|mrn\b)", word.lower())
    return "az" if begins_with_a_vowel else "a"


def with_articles(sentence: str) -> str:
    """Each `a(z)` becomes the article that the next word takes."""
    return _ARTICLE.sub(lambda found: found[1] + article_before(found[2])[1:] + " ", sentence)
