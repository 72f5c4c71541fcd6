"""What was said, as a recogniser or a typist gives it."""

import unicodedata
from collections.abc import Container, Iterable
from functools import lru_cache
from typing import Literal, Self

from pydantic import BaseModel, ConfigDict

_NOT_KEPT: set[str] = set()


class Record(BaseModel):
    """An immutable value that is stored and sent as JSON."""

    model_config = ConfigDict(frozen=True)

    def model_post_init(self, _: object) -> None:
        """pydantic keeps a set of the fields that were given, which outweighs them in memory. Nothing reads it."""
        object.__setattr__(self, "__pydantic_fields_set__", _NOT_KEPT)

    def but(self, **changes: object) -> Self:
        changed = self.model_copy(update=changes)
        changed.model_post_init(None)
        return changed


class Word(Record):
    text: str
    start: float = 0  # seconds into the transmission
    end: float = 0
    sounded_out: bool = False  # outside the line's vocabulary: one or more words, guessed from their sound
    clear: bool = True  # False if the audio may hold some other word that the recogniser cannot name


@lru_cache(maxsize=1 << 15)
def _typed(text: str) -> Word:
    """A long transcript has the same few words over and over, and they can be shared."""
    return Word(text=text)


class Alternative(Record):
    """The audio also allows these words in place of `words[start:stop]`."""

    start: int
    stop: int
    words: tuple[str, ...]
    remote: bool = False  # too unlikely to bar a confirmation, and too likely for calling a readback wrong


SoundKind = Literal["voice", "faint", "overlap", "masker", "tone"]


class Sound(Record):
    """A voice, a faint one, two at once, another sound that is loud enough to cover a word, or a narrow tone."""

    kind: SoundKind
    start: float
    stop: float


def seconds_under(sounds: Iterable[Sound], kinds: Container[SoundKind], start: float, stop: float) -> float:
    return sum(max(0, min(stop, own.stop) - max(start, own.start)) for own in sounds if own.kind in kinds)


def joined(sounds: Iterable[Sound], seconds: float) -> list[Sound]:
    """Those that lie within so many seconds of each other become one."""
    found: list[Sound] = []
    for own in sorted(sounds, key=lambda own: own.start):
        if found and own.start - found[-1].stop <= seconds:
            found[-1] = found[-1].but(stop=max(own.stop, found[-1].stop))
        else:
            found.append(own)
    return found


class Transcript(Record):
    words: tuple[Word, ...] = ()
    alternatives: tuple[Alternative, ...] = ()
    typed: bool = False
    # These two go no further than the splitting of a stretch into transmissions.
    sounds: tuple[Sound, ...] = ()
    voiceprints: tuple[str, ...] = ()  # one for each word

    @classmethod
    def of_text(cls, text: str) -> Self:
        return cls(words=tuple(_typed(word) for word in unicodedata.normalize("NFC", text).split()), typed=True)

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    def without(self, dropped: set[int]) -> Self:
        """Without the words at these places, and their rivals."""
        kept = (a for a in self.alternatives if dropped.isdisjoint(range(a.start, a.stop)))
        moved = (a.but(start=a.start - (n := sum(at < a.start for at in dropped)), stop=a.stop - n) for a in kept)
        words = tuple(word for at, word in enumerate(self.words) if at not in dropped)
        return self.but(words=words, alternatives=tuple(moved)) if dropped else self

    def then(self, other: "Transcript") -> Self:
        shift = len(self.words)
        moved = tuple(a.but(start=a.start + shift, stop=a.stop + shift) for a in other.alternatives)
        return self.but(words=self.words + other.words, alternatives=self.alternatives + moved)


_HUNGARIAN_ACCENTS = str.maketrans("áéíóöőúüű", "aeiooouuu")


@lru_cache(maxsize=1 << 15)
def fold(text: str) -> str:
    """Lower case without accents."""
    if (plain := text.lower().translate(_HUNGARIAN_ACCENTS)).isascii():
        return plain
    bare = "".join(c for c in unicodedata.normalize("NFD", text.lower()) if not unicodedata.combining(c))
    return unicodedata.normalize("NFC", bare)
