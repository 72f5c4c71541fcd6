"""What a transmission is found by. The same functions cut a query, so that both meet on the same terms.

Every term is letters, digits and underscores, whatever was typed, so none can act as query syntax.
"""

import re
import zlib
from collections.abc import Iterable, Iterator

from assistant.dispatch.records import Transmission
from assistant.language.phones import pronounce
from assistant.language.suffixes import stem
from assistant.language.words import Transcript, Word, fold
from assistant.phrasebook.lexicon import Item, key_of
from assistant.phrasebook.line import Line
from assistant.phrasebook.mentions import find_mentions, join_numbers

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


def word_terms(item: Item) -> set[str]:
    return {tag("w", stem(key_of(word))) for word in item.text.split()}


def units(line: Line, words: Iterable[Word]) -> Iterator[tuple[set[str], Item, bool]]:
    """Each thing said: its terms, its item, and whether all of the terms or any one of them stands for it."""
    items = join_numbers(line.lexicon.items(list(words)))
    values = [m for m in find_mentions(items) if m.kind not in ("limit", "place", "letter")]
    for mention in values:
        value = mention.value.rstrip("~?")
        yield {tag("t" if mention.kind == "time" else "n", re.sub(r"\D", "", value))}, items[mention.start], True
    for item in items:
        if item.kind == "place":
            yield {place_tag(item.key)}, item, True
        elif item.kind in ("word", "unknown"):
            repaired = item.kind == "word" and item.key != key_of(item.text)
            yield word_terms(item) | ({tag("w", stem(item.key))} if repaired else set()), item, not repaired


def doubtful_words(transmission: Transmission) -> list[tuple[int, Word]]:
    return [(at, word) for at, word in enumerate(transmission.words) if word.sounded_out or not word.clear]


def text_terms(line: Line, transmission: Transmission) -> set[str]:
    corrected = Transcript.of_text(transmission.corrections.get("text", "")).words
    terms = {term for words in (transmission.words, corrected) for found, _, _ in units(line, words) for term in found}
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
