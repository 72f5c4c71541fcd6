"""Speech at 8 kHz by speaker: people's recordings, and espeak-ng's voices. Decoding is slow, so it is kept on disk."""

import pickle
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from random import Random

import numpy as np

from assistant.audio.recording import read_mono
from assistant.audio.samples import RATE, Samples, resample
from assistant.simulate import espeak
from assistant.simulate.channel import TELEPHONE_RATE, speech_level
from assistant.training.people import corpora_in
from assistant.training.sentences import call, close_numbers, everyday_sentence, sentence

Speakers = dict[str, list[Samples]]
SYNTHETIC = "espeak/"  # begins the name of a synthetic voice
_HELD_OUT_ONE_IN = 10
_PITCHES, _CLIPS = (25, 50, 75), 8  # of each synthetic voice
_EDGE_DB = -25


def _prepared(samples: Samples) -> Samples:
    """At a level of 1, without the silence at either end."""
    narrow = resample(samples, RATE, TELEPHONE_RATE)
    narrow = narrow / np.float32(speech_level(narrow))
    frames = np.square(narrow[: len(narrow) // 80 * 80]).reshape(-1, 80).mean(axis=1)
    loud = np.flatnonzero(frames > 10 ** (_EDGE_DB / 10))
    return narrow[max(0, loud[0] - 3) * 80 : (loud[-1] + 6) * 80]


def _people(folders: Iterable[Path]) -> Iterator[tuple[str, Samples]]:
    for corpus in (corpus for folder in folders for corpus in corpora_in(folder).values()):
        for own in corpus:
            if (samples := read_mono(own.path)).any():
                yield own.speaker, samples


def _synthetic() -> Iterator[tuple[str, Samples]]:
    """A voice changes its pace, and a little its pitch, from one clip to the next."""
    random = Random(0)
    for variant in (name for name in espeak.variants() if name not in espeak.HELD_OUT and name != "fast"):
        for pitch in _PITCHES:
            for _ in range(_CLIPS):
                pace, reach = random.randint(125, 225), random.randint(35, 70)
                voice = espeak.SyntheticVoice(variant, pace, pitch + random.randint(-10, 10), reach)
                write = random.choice([sentence, everyday_sentence, everyday_sentence, close_numbers, call])
                yield f"{SYNTHETIC}{variant}/{pitch}", espeak.speak(write(random), voice)


def load_speakers(folders: Iterable[Path], kept: Path) -> Speakers:
    if not kept.exists():
        speakers = defaultdict(list)
        for source in _people(folders), _synthetic():
            for name, samples in source:
                speakers[name].append(_prepared(samples))
        kept.with_suffix(".part").write_bytes(pickle.dumps(dict(speakers)))
        kept.with_suffix(".part").rename(kept)
    loaded: Speakers = pickle.loads(kept.read_bytes())
    return loaded


def family_of(name: str) -> str:
    """One synthetic voice at two pitches is neither the same speaker nor another."""
    return name.rpartition("/")[0] if name.startswith(SYNTHETIC) else name


def is_held_out(name: str) -> bool:
    return zlib.crc32(family_of(name).encode()) % _HELD_OUT_ONE_IN == 0
