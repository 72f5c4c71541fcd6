"""What was said, as a recogniser or a typist gives it."""

import unicodedata
from typing import Self

from pydantic import BaseModel, ConfigDict


class Record(BaseModel):
    """An immutable value that is stored and sent as JSON."""

    model_config = ConfigDict(frozen=True)

    def but(self, **changes: object) -> Self:
        return self.model_copy(update=changes)


class Word(Record):
    text: str
    start: float = 0  # seconds into the transmission
    end: float = 0
    sounded_out: bool = False  # outside the line's vocabulary: one or more words, guessed from their sound
    clear: bool = True  # False if the audio may hold some other word that the recogniser cannot name


class Alternative(Record):
    """The audio also allows these words in place of `words[start:stop]`."""

    start: int
    stop: int
    words: tuple[str, ...]
    remote: bool = False  # too unlikely to bar a confirmation, and too likely for calling a readback wrong


class Transcript(Record):
    words: tuple[Word, ...] = ()
    alternatives: tuple[Alternative, ...] = ()
    typed: bool = False

    @classmethod
    def of_text(cls, text: str) -> Self:
        return cls(words=tuple(Word(text=word) for word in unicodedata.normalize("NFC", text).split()), typed=True)

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    def then(self, other: "Transcript") -> Self:
        shift = len(self.words)
        moved = tuple(a.but(start=a.start + shift, stop=a.stop + shift) for a in other.alternatives)
        return self.but(words=self.words + other.words, alternatives=self.alternatives + moved)


_HUNGARIAN_ACCENTS = str.maketrans("áéíóöőúüű", "aeiooouuu")


def fold(text: str) -> str:
    """Lower case without accents."""
    if (plain := text.lower().translate(_HUNGARIAN_ACCENTS)).isascii():
        return plain
    bare = "".join(c for c in unicodedata.normalize("NFD", text.lower()) if not unicodedata.combining(c))
    return unicodedata.normalize("NFC", bare)
