"""Clean labelled speech, kept in shards so that an interrupted build goes on where it stopped."""

import multiprocessing
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from random import Random

import numpy as np

from assistant.audio.samples import RATE, Samples, from_pcm, to_pcm
from assistant.errors import VetelError
from assistant.language.phones import pronounce_all
from assistant.simulate import espeak

SHARD_SECONDS = 120
_ATTEMPTS = 3


@dataclass(frozen=True)
class Clip:
    pcm: bytes
    phones: tuple[str, ...]

    @property
    def samples(self) -> Samples:
        return from_pcm(self.pcm)


def hungarian_clip(samples: Samples, text: str) -> Clip:
    return Clip(to_pcm(samples), pronounce_all(re.findall(r"\w+", text)))


def espeak_clip(write: Callable[[Random], str], random: Random, speeds: tuple[int, int]) -> Clip:
    names = [name for name in espeak.variants() if name not in espeak.HELD_OUT and name != "fast"]
    voice = espeak.Voice(random.choice(names), random.randint(*speeds), random.randint(15, 85), random.randint(20, 90))
    text = write(random)
    return hungarian_clip(espeak.speak(text, voice), text)


def save_shard(path: Path, clips: Iterable[Clip]) -> None:
    kept = list(clips)
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.with_suffix(".part").open("wb") as file:
        np.savez(
            file,
            pcm=np.frombuffer(b"".join(clip.pcm for clip in kept), np.uint8),
            ends=np.cumsum([len(clip.pcm) for clip in kept]),
            phones=np.array([" ".join(clip.phones) for clip in kept]),
        )
    path.with_suffix(".part").rename(path)


def load_shards(folder: Path) -> Iterator[Clip]:
    for path in sorted(folder.glob("*.npz")):
        with np.load(path) as shard:
            for pcm, phones in zip(np.split(shard["pcm"], shard["ends"][:-1]), shard["phones"], strict=True):
                yield Clip(pcm.tobytes(), tuple(phones.split()))


def _write_shard(path: Path, make_clip: Callable[[Random], Clip], seed: str) -> None:
    random, clips = Random(seed), list[Clip]()
    while sum(len(clip.pcm) for clip in clips) < 2 * RATE * SHARD_SECONDS:
        clips.append(make_clip(random))
    save_shard(path, clips)


def synthesise(folder: Path, make_clip: Callable[[Random], Clip], minutes: float) -> None:
    """Each shard is made in a child process, because a rare text and voice crash espeak-ng."""
    for number in range(round(minutes * 60 / SHARD_SECONDS)):
        path = folder / f"{number:04}.npz"
        for attempt in range(_ATTEMPTS):
            if not path.exists():
                seed = f"{folder.name}/{number}" + "+" * attempt
                child = multiprocessing.get_context("fork").Process(target=_write_shard, args=(path, make_clip, seed))
                child.start()
                child.join()
        if not path.exists():
            raise VetelError(f"{path}: the synthesiser failed {_ATTEMPTS} times")
