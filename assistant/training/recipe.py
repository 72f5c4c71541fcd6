"""What the model learns from: how each source of speech is made, and how often it is drawn."""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from random import Random

import numpy as np
from numpy.random import Generator

from assistant.speech.acoustic.model import Model
from assistant.speech.acoustic.phones import AcousticModel
from assistant.training import augment, corpus, people
from assistant.training.augment import Example
from assistant.training.corpus import HUNGARIAN, Clip
from assistant.training.kokoro import kokoro_synthesisers
from assistant.training.revoice import revoiced
from assistant.training.splice import runs_of_words
from assistant.training.synthetic import espeak_synthesisers

SYNTHETIC_MINUTES = {
    "espeak": 120,
    "espeak-lists": 6,
    "espeak-calls": 20,
    "espeak-numbers": 30,
    "kokoro": 30,
    "kokoro-lists": 6,
}
SHARES = {
    "hungarian": 0.17,
    "revoiced": 0.13,
    "spliced": 0.08,
    "words": 0.12,
    "foreign": 0.10,
    "debian": 0.03,
    "espeak": 0.17,
    "espeak-lists": 0.02,
    "espeak-calls": 0.09,
    "espeak-numbers": 0.07,
    "kokoro": 0.10,
    "kokoro-lists": 0.02,
    "noise": 0.02,
}
_MULTIPLIED_SECONDS = 3600  # of Hungarian speech; with more than this, there is little need for imitations of it
Sources = dict[str, list[Clip]]


def _collected(folder: Path, clips: Iterable[Clip]) -> list[Clip]:
    corpus.collect(folder, iter(clips))
    return list(corpus.load_shards(folder))


def _name(*about: object) -> str:
    return hashlib.sha256(repr(about).encode()).hexdigest()[:12]


def recorded(folders: Sequence[Path], work: Path) -> Sources:
    """The people in the corpora under these folders."""
    sources: Sources = {"hungarian": [], "foreign": []}
    corpora = {table: readings for folder in folders for table, readings in people.corpora_in(folder).items()}
    for table, readings in corpora.items():
        name = f"{table.parent.name}-{_name(table.resolve(), table.read_bytes())}"
        for clip in _collected(work / name, people.clips_of(readings)):
            sources["hungarian" if clip.language == HUNGARIAN else "foreign"].append(clip)
    return sources


def multiplied(hungarian: Sequence[Clip], aligner: Model, work: Path) -> Sources:
    """The same speech in other voices, cut into other runs of words, and cut into single words in many voices."""
    random, acoustic = Random(0), AcousticModel(aligner)
    share = _MULTIPLIED_SECONDS / max(1.0, sum(clip.seconds for clip in hungarian))
    clips = [clip for clip in hungarian if random.random() < share]
    name = _name([clip.words for clip in clips])
    voices = (copy for clip in clips for copy in revoiced(clip, random, copies=6))
    runs = (run for clip in clips for run in runs_of_words(clip, acoustic.log_probs(clip.samples), random, copies=4))
    sources = {
        "revoiced": _collected(work / f"revoiced-{name}", voices),
        "spliced": _collected(work / f"spliced-{name}", runs),
    }
    lone = {clip.words: clip for clip in (*sources["spliced"], *clips) if len(clip.words) == 1}.values()
    words = (copy for clip in lone for copy in (clip, *revoiced(clip, random, copies=4)))
    return sources | {"words": _collected(work / f"words-{name}", words)}


def synthesised(voices: Path | None, work: Path, share: float = 1.0) -> Sources:
    """Without Kokoro's voices, there is only espeak-ng."""
    sources = {}
    synthesisers = espeak_synthesisers() | (kokoro_synthesisers(voices) if voices else {})
    for name, make_clips in synthesisers.items():
        corpus.synthesise(work / name, make_clips, SYNTHETIC_MINUTES[name] * share)
        sources[name] = list(corpus.load_shards(work / name))
    return sources


def from_debian(work: Path) -> Sources:
    return {"debian": _collected(work / "debian", people.clips_of(people.from_debian()))}


def shares_for(sources: Sources) -> dict[str, float]:
    """Real Hungarian takes more of the training the more of it there is: two thirds with eight hours or more."""
    hours = sum(clip.seconds for clip in sources.get("hungarian", [])) / 3600
    return SHARES | {"hungarian": SHARES["hungarian"] * min(8.0, max(1.0, hours))}


class Mixture:
    """Draws a source by its share, a language by its amount of speech, and a transmission from that."""

    def __init__(self, sources: Sources, shares: Mapping[str, float]) -> None:
        self._makers: list[Callable[[Generator], Example]] = [augment.no_speech]
        weights = [shares["noise"]]
        for name, clips in sources.items():
            languages = defaultdict(list)
            for clip in clips:
                languages[clip.language].append(clip)
            for own in languages.values():
                self._makers.append(partial(augment.transmission, own))
                weights.append(shares.get(name, 0) * len(own) / len(clips))
        self._chances = np.array(weights) / sum(weights)

    def __call__(self, random: Generator) -> Example:
        return self._makers[random.choice(len(self._makers), p=self._chances)](random)
