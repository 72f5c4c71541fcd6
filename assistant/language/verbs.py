"""Hungarian verbs by rule: the forms of a verb, and the verb of a form, with its prefix, mood and person."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Literal, NamedTuple

from assistant.language.dictionary import is_ordinary
from assistant.language.suffixes import harmony

# jöhet; jöjjön; jön; jött; jönne; jönni. An auxiliary makes the last two: jönnie kell, jönni fog.
Mood = Literal["may", "do", "does", "did", "would", "infinitive", "must", "will"]
PREFIXES = (
    "keresztül", "vissza", "tovább", "félre", "hozzá", "össze", "előre", "hátra", "végig", "abba", "haza", "szét",
    "meg", "fel", "föl", "ide", "oda", "túl", "be", "ki", "el", "le", "át", "rá",
)  # fmt: skip


class VerbForm(NamedTuple):
    prefix: str
    lemma: str  # without -ik: érkez
    mood: Mood
    person: int  # 1, 2 or 3, in either number


# In an ending, A is a or e, Á is á or é, O is o, e or ö, and U is u or ü. Bars part the three persons.
_VOWELS = {"A": "aee", "Á": "áéé", "O": "oeö", "U": "uüü", "Ó": "óőő"}
_PRESENT = "Ok Om Unk lAk | sz Asz Ol Od tOk OtOk | - ik nAk AnAk"
_PRESENT_WITH_J = ("uk | átok | a ák", "ük", "ük")
_PRESENT_FRONT = "| itek | i ik"
_PAST = "Am Unk Uk AlAk | Ál Ad AtOk ÁtOk | - A Ak Ák"
_COMMAND = "Ak Am Unk Uk AlAk | - Ál Ad AtOk ÁtOk | On A AnAk Ák ék"
_CONDITIONAL = "ék Ám Ánk | Ál Ád ÁtOk | A Á ÁnAk Ák"
_INFINITIVE = "Om Unk | Od OtOk | i iA iUk"
_FLEETING_VOWEL = re.compile(r"(?<=[aáeéiíoóöőuúüű][^aáeéiíoóöőuúüű])[eoö](?=[zlrg]$)")
_SIBILANT = re.compile(r"(sz|s|z)$")
# The present, then the stems of may, did, do, and would with the infinitive.
_IRREGULAR = {
    "jön": ("jövök jövünk | jössz | jön jönnek", "jö", "jött", "jöjj", "jönn"),
    "megy": ("megyek megyünk | mész mégy | megy mennek", "me", "ment", "menj", "menn"),
    "tesz": ("", "te", "tett", "tegy", "tenn"),
    "vesz": ("", "ve", "vett", "vegy", "venn"),
    "visz": ("", "vi", "vitt", "vigy", "vinn"),
    "hisz": ("", "hi", "hitt", "higgy", "hinn"),
}
_ODD_COMMANDS = {"jön": "| gyere gyertek", "tesz": "| tedd tégy", "vesz": "| vedd végy", "visz": "| vidd"}
_BACK_WITH_I = ("hív", "ír", "nyit", "bír", "indít", "irt", "tilt", "szid", "sikl")


def _command_stem(lemma: str) -> str:
    if lemma.endswith("szt"):
        return lemma[:-3] + "ssz"
    if re.search(r"[aáeéoóöőuúüű]t$|[^í]it$", lemma):
        return lemma[:-1] + "ss"
    return lemma + "s" if lemma.endswith("t") else _with_j(lemma)


def _with_j(lemma: str) -> str:
    """After a sibilant, j doubles it: hozza, mássza."""
    return _SIBILANT.sub(lambda sound: sound[0][0] + sound[0], lemma) if _SIBILANT.search(lemma) else lemma + "j"


def _ended(stem: str, endings: str, vowel: int) -> Iterator[tuple[str, int]]:
    for person, group in enumerate(endings.split("|"), 1):
        for ending in group.split():
            spelt = "".join(_VOWELS[letter][vowel] if letter in _VOWELS else letter for letter in ending)
            yield stem + spelt.strip("-"), person


def _present(stem: str, vowel: int) -> Iterator[tuple[str, int]]:
    yield from _ended(stem, _PRESENT, vowel)
    yield from _ended(_with_j(stem), _PRESENT_WITH_J[vowel], vowel)
    yield from _ended(stem, _PRESENT_FRONT if vowel else "|", vowel)


def _forms(lemma: str) -> Iterator[tuple[Mood, Iterator[tuple[str, int]]]]:
    vowel = 0 if lemma in _BACK_WITH_I else harmony(lemma)
    plain, link, low = min(vowel, 1), "oeö"[vowel], "aee"[vowel]
    regular = "", lemma, "", _command_stem(lemma), ""
    present, may, past, command, infinitive = _IRREGULAR.get(lemma, regular)
    may += "hat" if plain == 0 else "het"
    yield "does", _ended("", present, vowel) if present else _present(lemma, vowel)
    if (shorter := _FLEETING_VOWEL.sub("", lemma)) != lemma:  # jelez, jelzem
        yield "does", _ended(shorter, "Ok Om Unk | Od | i ik", vowel)
    yield "may", _present(may, plain)
    yield "may", _ended(may, "| | Ó ÓAk Ók", plain)
    short = re.sub("ssz$", "sz", command) if command.endswith("ssz") else command[:-1]  # hozd, kösd, tartsd
    short = command if command.endswith("ts") else short
    yield "do", _ended(command, _COMMAND, vowel)
    yield "do", _ended("", _ODD_COMMANDS.get(lemma, "|" if present else f"| {lemma}d {short}d"), vowel)
    for stem in [past] if past else [f"{lemma}t", f"{lemma}{link}tt"]:
        yield "did", _ended(stem, _PAST, plain)
    yield "did", _ended(lemma, "| | vA", vowel)
    for stem in [infinitive] if infinitive else [f"{lemma}n", f"{lemma}{low}n"]:
        yield "would", _ended(stem, _CONDITIONAL, plain)
        yield "infinitive", _ended(stem, _INFINITIVE, vowel)
    yield "would", _ended(f"{may}n", _CONDITIONAL, plain)
    yield "would", _ended(may, "tAm tUnk | tÁl | Ott tAk", plain)  # jöhetett: it could have


@lru_cache(maxsize=4096)
def conjugate(lemma: str) -> dict[str, tuple[VerbForm, ...]]:
    """Every form of a verb without a prefix, and a few that nobody says. Some have two readings: fogadja."""
    found: dict[str, tuple[VerbForm, ...]] = {}
    for mood, words in _forms(lemma):
        for word, person in words:
            if (form := VerbForm("", lemma, mood, person)) not in found.get(word, ()):
                found[word] = (*found.get(word, ()), form)
    return found


def split_prefix(word: str) -> Iterator[tuple[str, str]]:
    """Each way to take a prefix off, the first being none."""
    yield "", word
    yield from ((prefix, word[len(prefix) :]) for prefix in PREFIXES if word.startswith(prefix) and word != prefix)


def _is_verb(lemma: str) -> bool:
    return lemma in _IRREGULAR or any(is_ordinary(lemma + ending) for ending in ("ni", "ani", "eni"))


def _lemmas(word: str) -> set[str]:
    """What may be left when an ending goes, with a t that the command swallowed or a vowel that fell out."""
    stems = {word[:cut] for cut in range(max(2, len(word) - 8), len(word) + 1)}
    swallowed = {re.sub("ssz$", "szt", stem) for stem in stems} | {re.sub("ss?$", "t", stem) for stem in stems}
    single = {re.sub("ssz$", "sz", stem) for stem in stems}
    single |= {stem[:-1] + vowel + stem[-1] for stem in stems if stem[-1] in "zlrg" for vowel in "eoö"}
    irregular = {lemma for lemma in _IRREGULAR if word in conjugate(lemma)}
    return irregular or {stem for stem in stems | swallowed | single if stem[-1] not in "ae"}


@lru_cache(maxsize=1 << 14)
def analyse(word: str) -> tuple[VerbForm, ...]:
    """The readings of a lower-case word as a form of any verb whose infinitive is an ordinary word."""
    return tuple(
        form._replace(prefix=prefix)
        for prefix, rest in split_prefix(word)
        for lemma in sorted(_lemmas(rest))
        if _is_verb(lemma) or _is_verb(prefix + lemma)
        for form in conjugate(lemma).get(rest, ())
    )
