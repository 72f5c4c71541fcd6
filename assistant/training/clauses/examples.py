"""The labelled clauses as tokens: as they were written, as the recogniser wrote them down, and changed at random."""

import json
import zlib
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np

from assistant.audio.samples import RATE, resample
from assistant.errors import VetelError
from assistant.language.classifier import GUESSED, SYMBOL
from assistant.language.words import Transcript, Word, fold
from assistant.phrasebook.grammar.reader import StatementReader
from assistant.phrasebook.loader import load_line, shipped_lines
from assistant.phrasebook.words.lexicon import Lexicon
from assistant.phrasebook.words.remarks import tokens_of
from assistant.simulate import channel, espeak
from assistant.speech.engines import EngineSettings, load_recogniser

_HELD_OUT_OF = 8  # one clause in so many sets the bounds, and is not trained on
_LINE = "redics-zalaegerszeg"  # the recogniser listens for its words
_LETTERS = "aáeéioöubdfghjklmnprstvz"

Tokens = tuple[str, ...]


class LabelledClause(NamedTuple):
    text: str
    label: str
    is_known: bool = False  # from the folder `known`: it weighs more, and is never held out

    @property
    def is_held_out(self) -> bool:
        return not self.is_known and zlib.crc32(fold(self.text).encode()) % _HELD_OUT_OF == 0


class TokenExample(NamedTuple):
    tokens: Tokens
    label: str


def read_labelled(paths: Sequence[Path], classes: Sequence[str]) -> list[LabelledClause]:
    """`## class` heads the clauses of a class. One that two files put in different classes is left out."""
    labels, known = dict[str, set[str]](), dict[str, str]()
    for path in paths:
        label = ""
        for number, row in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
            if row.startswith("## "):
                label = row[3:].strip()
            elif row.strip() and not row.startswith("#"):
                if label not in classes:
                    raise VetelError(f"{path}, line {number}: it must stand under one of {', '.join(classes)}")
                if path.parent.name == "known":
                    known[row.strip()] = label
                labels.setdefault(row.strip(), set()).add(label)
    others = (
        LabelledClause(text, min(found)) for text, found in labels.items() if len(found) == 1 and text not in known
    )
    return [*(LabelledClause(text, label, is_known=True) for text, label in known.items()), *others]


@cache
def _reader() -> StatementReader:
    """It knows the places of every shipped line."""
    lines = [load_line(name) for name in shipped_lines()]
    names = [name for line in lines for place in line.places for name in (place.name, *place.also)]
    return StatementReader(Lexicon(lines[0].book.model_copy(update={"neighbours": names}), ()))


def tokens_in(words: Sequence[Word]) -> Tokens:
    return tokens_of(_reader().terms(words))


def as_typed(clauses: Sequence[LabelledClause]) -> list[TokenExample]:
    examples = (TokenExample(tokens_in(Transcript.of_text(clause.text).words), clause.label) for clause in clauses)
    return [example for example in examples if example.tokens]


def _stored(path: Path) -> dict[str, list[Word]]:
    rows = path.read_text(encoding="utf-8").split("\n")[:-1] if path.exists() else []
    return {text: [Word(**word) for word in words] for text, words in map(json.loads, rows)}


def recognise(clauses: Sequence[LabelledClause], path: Path) -> None:
    """Adds each to the file as the recogniser hears it in a synthetic voice, unless it is there already."""
    recogniser, line, stored = load_recogniser(EngineSettings()), load_line(_LINE), _stored(path)
    voices = [name for name in espeak.variants() if name not in espeak.HELD_OUT and name != "fast"]
    with path.open("a", encoding="utf-8", buffering=1) as file:
        for text in (clause.text for clause in clauses if clause.text not in stored):
            random, noise = Random(text), np.random.default_rng(zlib.crc32(text.encode()))
            voice = espeak.SyntheticVoice(random.choice(voices), random.randint(150, 220), random.randint(30, 70))
            samples = channel.over_the_phone(espeak.speak(text, voice), random.uniform(12, 30), noise)
            words = recogniser.recognise(resample(samples, channel.TELEPHONE_RATE, RATE), line).words
            print(json.dumps([text, [word.model_dump() for word in words]], ensure_ascii=False), file=file)


def as_heard(clauses: Sequence[LabelledClause], path: Path) -> list[TokenExample]:
    stored = _stored(path)
    examples = (
        TokenExample(tokens_in(stored[clause.text]), clause.label) for clause in clauses if clause.text in stored
    )
    return [example for example in examples if example.tokens]


def _misheard(word: str, random: Random) -> Iterator[str]:
    """A letter may be lost or changed, and the word may be cut in two."""
    at, chance = random.randrange(len(word)), random.random()
    if chance < 0.25 and len(word) > 2:
        word = word[:at] + random.choice(["", random.choice(_LETTERS)]) + word[at + 1 :]
    pieces = (word[:at], word[at:]) if random.random() < 0.2 else (word,)
    yield from (GUESSED + piece for piece in pieces if piece)


def changed(tokens: Tokens, random: Random) -> Tokens:
    """Without its punctuation, without its accents, or misheard: each now and then."""
    if random.random() < 0.3:
        tokens = tuple(token for token in tokens if token not in (f"{SYMBOL},", f"{SYMBOL}?")) or tokens
    if random.random() < 0.05:
        return tuple(map(fold, tokens))
    if random.random() > 0.15:
        return tokens
    is_plain = [token.isalpha() and random.random() < 0.6 for token in tokens]
    return tuple(
        piece
        for token, plain in zip(tokens, is_plain, strict=True)
        for piece in (_misheard(token, random) if plain else (token,))
    )


def signatures() -> list[LabelledClause]:
    """A name that the recogniser can only sound out must pass as harmless."""
    return [LabelledClause(name, "harmless") for name in load_line(_LINE).book.names]
