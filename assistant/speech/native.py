"""Vétel's own Hungarian recogniser: encoder, head, graph, evidence."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from assistant.audio.samples import Samples
from assistant.errors import VetelError
from assistant.language.words import Alternative, Transcript, Word
from assistant.phrasebook.line import Line
from assistant.speech.ctc import greedy_phones
from assistant.speech.encoder import FRAME_SECONDS, Encoder, Matrix
from assistant.speech.evidence import Examiner, Rival
from assistant.speech.graph import Decoded, Graph
from assistant.speech.head import DEFAULT_HEAD, Head
from assistant.speech.vocabulary import SOUNDED_OUT, Entry, Vocabulary

_WORD_GAP_FRAMES = 10  # sounded-out phones further apart are two words
_MOST_RIVALS = 10  # a word with more is simply unclear
_MOST_ALTERNATIVES = 48
_FEWEST_PHONES = 2


@dataclass(frozen=True)
class Margins:
    """In nats. `benchmarks/calibrate.py` chooses them on voices that training did not hear."""

    rival: float = 2.0  # a rival closer than this is left open
    per_blur: float = 0.0  # added for each nat of the head's mean uncertainty over the transmission's phones
    misfit: float = 4.0  # a word is unclear if it fits worse than free phones by this,
    misfit_a_phone: float = 1.0  # plus this for each of its phones

    def reach(self, blur: float) -> float:
        return self.rival + self.per_blur * blur

    def tolerance(self, phones: int) -> float:
        return self.misfit + self.misfit_a_phone * phones


@dataclass(frozen=True)
class Hearing:
    """All that the audio says, before any margin is applied."""

    decoded: list[Decoded]
    misfits: list[float]
    rivals: list[Rival]
    blur: float

    def transcript(self, margins: Margins) -> Transcript:
        words, close = [], [rival for rival in self.rivals if rival.behind < margins.reach(self.blur)]
        crowded = {at for at in range(len(self.decoded)) if sum(rival.start == at for rival in close) > _MOST_RIVALS}
        close = sorted((rival for rival in close if rival.start not in crowded), key=lambda rival: rival.behind)
        crowded |= {at for rival in close[_MOST_ALTERNATIVES:] for at in range(rival.start, rival.stop)}
        for at, (word, misfit) in enumerate(zip(self.decoded, self.misfits, strict=True)):
            words.append(
                Word(
                    text=word.entry.text,
                    start=round(word.start * FRAME_SECONDS, 2),
                    end=round(word.stop * FRAME_SECONDS, 2),
                    sounded_out=word.entry.group == SOUNDED_OUT,
                    clear=word.entry.group == SOUNDED_OUT
                    or (at not in crowded and misfit <= margins.tolerance(len(word.entry.phones))),
                )
            )
        alternatives = (Alternative(start=r.start, stop=r.stop, words=r.words) for r in close[:_MOST_ALTERNATIVES])
        return Transcript(words=tuple(words), alternatives=tuple(alternatives))


def _gather_sounded_out(decoded: Sequence[Decoded]) -> list[Decoded]:
    words: list[Decoded] = []
    for word in decoded:
        last = words[-1] if words else None
        if last and last.entry.group == word.entry.group == SOUNDED_OUT and word.start - last.stop < _WORD_GAP_FRAMES:
            phones = tuple(phone for phone, _ in groupby(last.entry.phones + word.entry.phones))
            words[-1] = Decoded(Entry("".join(phones), SOUNDED_OUT, phones), last.start, word.stop)
        else:
            words.append(word)
    return words


def _blur(log_probs: Matrix) -> float:
    """The mean entropy of the frames that hold a phone."""
    spoken = log_probs[log_probs[:, 0] < np.log(0.5)]
    return float(-(np.exp(spoken) * spoken).sum(axis=1).mean()) if len(spoken) else 0.0


@lru_cache(maxsize=256)
def _compiled(line: Line) -> tuple[Graph, Examiner]:
    if not line.lexicon.hungarian:
        raise VetelError(f"the default engine hears only Hungarian; {line.id} needs --engine vosk and a --model")
    vocabulary = Vocabulary.of(line)
    return Graph(vocabulary), Examiner(line, vocabulary)


def listen(log_probs: Matrix, line: Line, reach: float | None) -> Hearing:
    """With no `reach`, the words are decoded and not examined."""
    graph, examiner = _compiled(line)
    decoded = _gather_sounded_out(graph.decode(log_probs)) if len(greedy_phones(log_probs)) >= _FEWEST_PHONES else []
    misfits, rivals = ([0.0] * len(decoded), []) if reach is None else examiner.examine(decoded, log_probs, reach)
    return Hearing(decoded, misfits, rivals, _blur(log_probs))


class NativeRecogniser:
    def __init__(self, head: Path | None = None, weights: Path | None = None) -> None:
        threadpool_limits(1, "blas")  # the head's products are too small to gain from threads
        self.head = Head.load(head or DEFAULT_HEAD)
        self.encoder = Encoder(weights)
        self.margins = Margins()
        self.version = f"vetel/{self.head.version}"

    def prepare(self, line: Line) -> None:
        _compiled(line)

    def log_probs(self, samples: Samples) -> Matrix:
        return self.head(self.encoder.encode(samples))

    def recognise(self, samples: Samples, line: Line, partial: bool = False) -> Transcript:
        log_probs = self.log_probs(samples)
        reach = None if partial else self.margins.reach(_blur(log_probs))
        return listen(log_probs, line, reach).transcript(self.margins)
