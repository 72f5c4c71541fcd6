"""What the shipped head learns from: how much of each source, and how it is made."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from random import Random

from assistant.speech.encoder import Encoder
from assistant.training import corpus, features, foreign
from assistant.training.kokoro import Kokoro
from assistant.training.sentences import sentence, word_list

CLEAN_MINUTES = {"kokoro": 40, "kokoro-lists": 6, "espeak": 244, "espeak-lists": 6}


@dataclass(frozen=True)
class Batch:
    """So many hours of features, from these sources of clean speech; with none, from noise."""

    name: str
    hours: float
    sources: tuple[str, ...] = ()
    softened: bool = False


FIRST_STAGE = (
    Batch("kokoro", 6, ("kokoro",)),
    Batch("espeak", 6, ("espeak",)),
    Batch("foreign", 8, ("foreign",)),
    Batch("noise", 1 / 3),
)
# People say numbers slowly and one by one, and with fainter consonants than any synthesiser.
SECOND_STAGE = (
    Batch("lists", 2, ("kokoro-lists", "espeak-lists"), softened=True),
    Batch("kokoro-soft", 2, ("kokoro",), softened=True),
    Batch("espeak-soft", 1, ("espeak",), softened=True),
)


def _speakers(voices: Path) -> dict[str, Callable[[Random], corpus.Clip]]:
    kokoro = cache(lambda: Kokoro(voices))

    def by_kokoro(text: str, random: Random, speeds: tuple[float, float]) -> corpus.Clip:
        return corpus.hungarian_clip(kokoro().speak(text, random, speeds), text)

    return {
        "kokoro": lambda random: by_kokoro(sentence(random), random, (0.85, 1.25)),
        "kokoro-lists": lambda random: by_kokoro(word_list(random), random, (0.6, 0.95)),
        "espeak": lambda random: corpus.espeak_clip(sentence, random, (110, 260)),
        "espeak-lists": lambda random: corpus.espeak_clip(word_list, random, (80, 150)),
    }


def prepare(batch: Batch, work: Path, voices: Path) -> Path:
    """Makes the batch's speech and then its features, and returns the folder of those."""
    clips: list[corpus.Clip] = []
    for source in batch.sources:
        folder = work / "corpus" / source
        if source == "foreign":
            foreign.collect(folder)
        else:
            corpus.synthesise(folder, _speakers(voices)[source], CLEAN_MINUTES[source])
        clips += corpus.load_shards(folder)
    make = features.spoken(clips, batch.softened) if clips else features.no_speech
    features.extract(make, work / "features" / batch.name, batch.hours, Encoder())
    return work / "features" / batch.name
