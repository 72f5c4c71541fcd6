"""What a transmission is found by. The same functions cut a query, so that both meet on the same terms.

Every term is letters, digits and underscores, whatever was typed, so none can act as query syntax.
"""

import re
import zlib
from collections.abc import Iterable, Iterator

from assistant.dispatch.model.records import Transmission
from assistant.language.phones import pronounce
from assistant.language.suffixes import stem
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


def word_terms(term: Term) -> set[str]:
    return {tag("w", stem(key_of(word))) for word in term.text.split()}


def units(line: Line, words: Iterable[Word], with_units: bool = True) -> Iterator[tuple[set[str], Term, bool]]:
    """Each thing said: what it is found by, its term, and whether all of those or any one of them stands for it.

    A query leaves out the nouns that go with a value, so that `14 óra 5 perckor` finds `14:05` too.
    """
    words = list(words)
    terms = line.reader.terms(words)
    values = find_values(terms)
    for value in values:
        if value.kind not in ("limit", "place", "letter"):
            digits = re.sub(r"\D", "", value.value)
            yield {tag("t" if value.kind == "time" and len(digits) > 2 else "n", digits)}, terms[value.start], True
    valued = {at for value in values for at in range(*value.words)}
    for term in line.lexicon.terms(words):
        if term.kind == "place":
            yield {place_tag(term.key)}, term, True
        elif term.kind in ("word", "unknown", "letter") and (
            with_units or term.kind != "word" or term.first not in valued
        ):
            repaired = term.kind == "word" and term.key != key_of(term.text)
            yield word_terms(term) | ({tag("w", stem(term.key))} if repaired else set()), term, not repaired


def doubtful_words(transmission: Transmission) -> list[tuple[int, Word]]:
    return [(at, word) for at, word in enumerate(transmission.words) if word.sounded_out or not word.clear]


def text_terms(line: Line, transmission: Transmission) -> set[str]:
    texts = transmission.corrections.get("text", ""), transmission.machine_text
    wordings = transmission.words, *(Transcript.of_text(text).words for text in texts)
    terms = {term for words in wordings for found, _, _ in units(line, words) for term in found}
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
