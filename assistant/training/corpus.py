"""Clean labelled speech, kept in shards on disk: an interrupted build goes on, and a large corpus needs no memory."""

import json
import multiprocessing
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from random import Random
from typing import Self

import numpy as np
from numpy.typing import NDArray

from assistant.audio.samples import RATE, Samples, to_pcm
from assistant.errors import VetelError

HUNGARIAN = "hu"
SHARD_SECONDS = 120
_CLIPS_A_SHARD = 200
_ATTEMPTS = 3


@dataclass(frozen=True)
class Clip:
    pcm: NDArray[np.int16]
    words: tuple[tuple[str, ...], ...]  # the phones of each word
    language: str = HUNGARIAN
    speaker: str = ""

    @classmethod
    def of(cls, samples: Samples, words: Iterable[tuple[str, ...]], language: str, speaker: str = "") -> Self:
        level = np.float32(0.7 / max(float(np.abs(samples).max(initial=0)), 1e-6))
        return cls(np.frombuffer(to_pcm(samples * level), "<i2"), tuple(filter(None, words)), language, speaker)

    @property
    def samples(self) -> Samples:
        return np.asarray(self.pcm, np.float32) / np.float32(32768)

    @property
    def seconds(self) -> float:
        return len(self.pcm) / RATE

    @property
    def phones(self) -> tuple[str, ...]:
        return tuple(phone for word in self.words for phone in word)


def _save_shard(path: Path, clips: list[Clip]) -> None:
    """The index is written last, and shows that the shard is whole."""
    path.parent.mkdir(parents=True, exist_ok=True)
    np.save(path.with_suffix(".npy"), np.concatenate([clip.pcm for clip in clips]))
    index = [[len(clip.pcm), clip.words, clip.language, clip.speaker] for clip in clips]
    path.with_suffix(".part").write_text(json.dumps(index), encoding="utf-8")
    path.with_suffix(".part").rename(path)


def load_shards(folder: Path) -> Iterator[Clip]:
    for path in sorted(folder.glob("*.json")):
        pcm, at = np.asarray(np.load(path.with_suffix(".npy"), mmap_mode="r")), 0
        for length, words, language, speaker in json.loads(path.read_text(encoding="utf-8")):
            yield Clip(pcm[at : at + length], tuple(map(tuple, words)), language, speaker)
            at += length


def collect(folder: Path, clips: Iterator[Clip]) -> None:
    if (folder / "complete").exists():
        return
    folder.mkdir(parents=True, exist_ok=True)
    for number, shard in enumerate(iter(lambda: list(islice(clips, _CLIPS_A_SHARD)), [])):
        _save_shard(folder / f"{number:04}.json", shard)
    (folder / "complete").touch()


def _write_shard(path: Path, make_clips: Callable[[Random], Iterable[Clip]], seed: str) -> None:
    random, clips = Random(seed), list[Clip]()
    while sum(clip.seconds for clip in clips) < SHARD_SECONDS:
        clips += make_clips(random)
    _save_shard(path, clips)


def synthesise(folder: Path, make_clips: Callable[[Random], Iterable[Clip]], minutes: float) -> None:
    """Each shard is made in a child process, because a rare text and voice crash espeak-ng."""
    for number in range(max(1, round(minutes * 60 / SHARD_SECONDS))):
        path = folder / f"{number:04}.json"
        for attempt in range(_ATTEMPTS):
            if not path.exists():
                seed = f"{folder.name}/{number}" + "+" * attempt
                child = multiprocessing.get_context("fork").Process(target=_write_shard, args=(path, make_clips, seed))
                child.start()
                child.join()
        if not path.exists():
            raise VetelError(f"{path}: the synthesiser failed {_ATTEMPTS} times")
