"""What a transmission is found by. The same functions cut a query, so that both meet on the same terms.

Every term is letters, digits and underscores, whatever was typed, so none can act as query syntax.
"""

import re
import zlib
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from assistant.dispatch.model.records import Transmission
from assistant.language.dictionary import is_ordinary, is_ordinary_when_folded
from assistant.language.nouns import noun_stems
from assistant.language.phones import pronounce
from assistant.language.verbs import PREFIXES, analyse
from assistant.language.words import Transcript, Word, fold
from assistant.phrasebook.line import Line
from assistant.phrasebook.words.lexicon import Term, key_of
from assistant.phrasebook.words.values import find_values

# Phones that a bad channel confuses share a letter.
_SOUND_CLASSES = {
    phone: letter
    for letter, phones in {
        "a": "a á", "o": "o u", "e": "e ö", "i": "é i ü", "p": "p b", "t": "t d ty gy", "k": "k g", "f": "f v h",
        "s": "sz z c", "x": "s zs cs", "n": "m n ny", "l": "l j", "r": "r",
    }.items()
    for phone in phones.split()
}  # fmt: skip
_GRAM = 3
_SHORT_NOUNS = ("ut", "oz", "ag", "fa", "ho", "ko", "lo", "or", "to", "ev", "iv", "ek")
_PREFIX_BEHIND = re.compile(rf"\b([^\W\d]+)(?:-e)? ({'|'.join(PREFIXES)})\b", re.IGNORECASE)
_PAST_OF_MAY = re.compile(r"(?:(?<=hat)ott|(?<=het)ett)$")


def tag(facet: str, value: object) -> str:
    folded = fold(str(value))
    return (
        f"{facet}_{folded if re.fullmatch('[a-z0-9_]{1,40}', folded) else zlib.crc32(folded.encode(errors='replace'))}"
    )


def place_tag(name: str) -> str:
    return tag("place", key_of(name))


def sound_of(text: str) -> str:
    return "".join(_SOUND_CLASSES.get(phone, "") for word in text.split() for phone in pronounce(word))


def sound_terms(sound: str) -> list[str]:
    return [f"sound_{sound[at : at + _GRAM]}" for at in range(len(sound) - _GRAM + 1)]


def _verb_lemmas(word: str) -> set[str]:
    """Without their prefixes, which may stand apart. `mehetett` is of the same verb as `mehet`."""
    return {fold(form.lemma) for form in analyse(word) or analyse(_PAST_OF_MAY.sub("", word))}


def is_a_verb(word: str) -> bool:
    return bool(_verb_lemmas(word.lower()))


@lru_cache(maxsize=1 << 15)
def lemmas_of(word: str) -> frozenset[str]:
    """The word, and each verb and noun that it may be a form of. If Hungarian has no such noun, any stem will do."""
    spelt = word.lower()
    stems = {stem for stem in noun_stems(spelt) if len(stem) > 2 or fold(stem) in _SHORT_NOUNS}
    may_lack_accents = spelt.isascii() and not is_ordinary(spelt)
    known = _verb_lemmas(spelt) | set(filter(is_ordinary_when_folded if may_lack_accents else is_ordinary, stems))
    return frozenset({key_of(word), *map(fold, known if known or is_ordinary(spelt) else stems)})


def with_prefixes_in_front(text: str) -> str:
    """`ért be` becomes `beért`."""
    return _PREFIX_BEHIND.sub(lambda found: own if is_a_verb(own := found[2] + found[1]) else found[0], text)


def word_terms(word: str) -> frozenset[str]:
    return frozenset(tag("w", lemma) for lemma in lemmas_of(word))


def verb_terms(line: Line, term: Term) -> set[str]:
    """The phrasebook's name for what a verb says: beért and megérkezett are both `arrived`."""
    names = {line.lexicon.conjugations.name_of(form) for form in term.forms} | (term.meanings & line.lexicon.verbs)
    return {tag("verb", name) for name in names - {""}}


class Unit(NamedTuple):
    """One word or value. It is found by any of its `terms`."""

    terms: frozenset[str]
    text: str
    term: Term
    is_a_value: bool = False


def _figures(line: Line, words: Sequence[Word]) -> tuple[list[Unit], set[int]]:
    """The numbers and times, and the words that only go with a value."""
    terms = line.reader.terms(words)
    values, found = find_values(terms), []
    for value in (value for value in values if value.kind not in ("limit", "place", "letter")):
        digits = re.sub(r"\D", "", value.value)
        own = tag("t" if value.kind == "time" and len(digits) > 2 else "n", digits)
        found.append(Unit(frozenset([own]), value.value, terms[value.start], is_a_value=True))
    return found, {at for value in values if value.value != "signal" for at in range(*value.words)}


def units(line: Line, words: Sequence[Word], with_units: bool = True) -> Iterator[Unit]:
    """A query leaves out the nouns that go with a value, so that `14 óra 5 perckor` finds `14:05` too."""
    figures, valued = _figures(line, words)
    yield from figures
    for term in line.lexicon.terms(words):
        if term.kind == "place":
            yield Unit(frozenset([place_tag(term.key)]), term.text, term, is_a_value=True)
        elif term.kind in ("word", "unknown", "letter") and (
            with_units or term.kind != "word" or term.first not in valued
        ):
            is_repaired = term.kind == "word" and term.key != key_of(term.text)
            for word in term.text.split():
                yield Unit(word_terms(word) | (word_terms(term.key) if is_repaired else set()), word, term)


def in_order(line: Line, words: Sequence[Word]) -> str:
    """For finding a phrase: each word folded, and each number in figures. `Nem, jöhet` does not hold `nem jöhet`."""
    terms, found = line.reader.terms(words), list[str]()
    for term in terms:
        found += [term.numeral.digits] if term.numeral else map(key_of, term.text.split())
        found += ["."] * (term.means("negation") and bool(term.stop) and term is not terms[-1])
    return f" {' '.join(found)} "


def _wordings(transmission: Transmission) -> list[Sequence[Word]]:
    texts = transmission.corrections.get("text", ""), transmission.machine_text
    return [transmission.words, *(Transcript.of_text(text).words for text in texts if text)]


def words_in_order(line: Line, transmission: Transmission) -> str:
    return "|".join(in_order(line, words) for words in _wordings(transmission))


def doubtful_words(transmission: Transmission) -> list[tuple[int, Word]]:
    return [(at, word) for at, word in enumerate(transmission.words) if word.sounded_out or not word.clear]


def text_terms(line: Line, transmission: Transmission) -> set[str]:
    found = [unit for words in _wordings(transmission) for unit in units(line, words)]
    terms = {term for unit in found for term in (*unit.terms, *verb_terms(line, unit.term))}
    if (joined := with_prefixes_in_front(transmission.text)) != transmission.text:
        terms.update(*(verb_terms(line, term) for term in line.lexicon.terms(Transcript.of_text(joined).words)))
    if person := transmission.entered_by or (transmission.caller and transmission.caller.account):
        terms.add(tag("person", person))
    if transmission.caller and transmission.caller.train:
        terms.add(tag("train", transmission.caller.train))
    terms.update(term for _, word in doubtful_words(transmission) for term in sound_terms(sound_of(word.text)))
    terms.update(tag(facet, value) for facet, value in (("line", line.id), ("party", transmission.speaker)))
    terms.update(tag("channel", name) for name in (transmission.channel, transmission.channel.partition("/")[0]))
    for part in transmission.parts:
        terms.add(tag("template", part.template))
        terms.update(field_terms(part.fields))
    return terms


def field_terms(fields: dict[str, str | bool]) -> Iterator[str]:
    for name, value in fields.items():
        if name.endswith("train"):
            yield from (tag("train", value), tag("n", re.sub(r"\D", "", str(value))))
        elif name.endswith("place"):
            yield place_tag(str(value))
        elif name in ("time", "until"):
            yield tag("t", str(value).replace(":", ""))
