"""Those who give a second opinion. Each gets one side's audio and its own rivals, and nothing of what is expected."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple, Protocol

import numpy as np

from assistant.audio.samples import RATE, Samples, resample, silence
from assistant.speech.acoustic.model import FRAME_SECONDS
from assistant.speech.acoustic.spectrum import Matrix
from assistant.speech.confidence.calibration import Features
from assistant.speech.confidence.evidence import Rival, frames_of
from assistant.speech.confidence.rivals import phones_in, texts_of
from assistant.speech.decoding.ctc import Strings
from assistant.speech.decoding.graph import Decoded
from assistant.speech.decoding.vocabulary import VocabularyEntry
from assistant.speech.whisper.network import Encoded, Whisper

_FRAME = round(FRAME_SECONDS * RATE)
_LONGEST_EXCERPT = round(20 / FRAME_SECONDS)  # frames
_SPEEDS = (0.9, 1.1)
_MOST_NATS = 15.0  # beyond this a listener is no surer
_OWN_TASTE = 0.8  # of the decoder's score over silence, which is taken off so that no likely number is favoured
_SURE_NATS = 10.0


class Opinion(NamedTuple):
    rivals: dict[Rival, Features]  # `behind` is in nats, and below 0 for a rival that the listener prefers
    words: dict[int, Features]
    sure_of: dict[Rival, bool]  # where another model is sure: that the rival was said, or that it was not


class SecondListener(Protocol):
    name: str
    least_doubt: float  # it is asked only if some rival has this chance

    def opinion(self, samples: Samples, decoded: Sequence[Decoded], rivals: Sequence[Rival]) -> Opinion: ...


class _Excerpt(NamedTuple):
    words: range
    first_frame: int
    samples: Samples
    rivals: list[Rival]


def _excerpts(samples: Samples, decoded: Sequence[Decoded], rivals: Sequence[Rival], around: int) -> Iterator[_Excerpt]:
    """The audio of the rivals, with so many words around each. Those that lie close together share an excerpt."""
    groups: list[tuple[range, list[Rival]]] = []
    for rival in sorted(rivals, key=lambda rival: rival.stop):
        words = range(max(0, rival.start - around), min(len(decoded), rival.stop + around))
        joined = range(min(words.start, groups[-1][0].start), words.stop) if groups else words
        is_short = decoded[joined[-1]].stop - decoded[joined[0]].start <= _LONGEST_EXCERPT
        if groups and words.start <= groups[-1][0].stop and is_short:
            groups[-1] = joined, [*groups[-1][1], rival]
        else:
            groups.append((words, [rival]))
    for words, own in groups:
        first, last = frames_of(decoded, words.start, words.stop, -(-len(samples) // _FRAME))
        yield _Excerpt(words, first, samples[first * _FRAME : last * _FRAME], own)


def _run_together(words: Sequence[VocabularyEntry]) -> list[str]:
    """Where one word ends on the phone that begins the next, it is heard once."""
    return [phone for phone, _ in groupby(phones_in(words))]


def _bounded(nats: float) -> float:
    return max(-_MOST_NATS, min(nats, _MOST_NATS))


class AtOtherSpeeds:
    """The same acoustic model. A word that it hears only at one speed was probably not said."""

    name, least_doubt = "speeds", 0.05
    _AROUND = 2  # words

    def __init__(self, log_probs: Callable[[Samples], Matrix]) -> None:
        self._log_probs = log_probs

    def _behind(self, excerpt: _Excerpt, decoded: Sequence[Decoded], speed: float) -> Iterator[float]:
        """Each rival is scored with the words on both sides, for at another speed their edges move."""
        log_probs = self._log_probs(resample(excerpt.samples, round(RATE * speed), RATE))
        said = [word.entry for word in decoded]
        for rival in excerpt.rivals:
            start, stop = max(0, rival.start - 1), min(len(said), rival.stop + 1)
            frames = frames_of(decoded, start, stop, excerpt.first_frame + len(excerpt.samples) // _FRAME)
            first, last = (max(0, frame - excerpt.first_frame) / speed for frame in frames)
            other_words = [*said[start : rival.start], *rival.words, *said[rival.stop : stop]]
            strings = Strings.of([_run_together(said[start:stop]), _run_together(other_words)])
            own, other = strings.log_likelihoods(log_probs[int(first) : int(np.ceil(last))])
            yield _bounded(float(own - other))

    def opinion(self, samples: Samples, decoded: Sequence[Decoded], rivals: Sequence[Rival]) -> Opinion:
        found = {}
        for excerpt in _excerpts(samples, decoded, rivals, self._AROUND):
            at_each_speed = (self._behind(excerpt, decoded, speed) for speed in _SPEEDS)
            for rival, *behind in zip(excerpt.rivals, *at_each_speed, strict=True):
                found[rival] = {"behind": float(np.mean(behind)), "behind_at_first": _bounded(rival.acoustic)}
        return Opinion(found, {}, {})


class WhispersDecoder:
    """It is given each sentence, with its numbers in words, and tells how likely the audio makes it."""

    name, least_doubt = "whisper", 0.01
    _AROUND = 12  # words

    def __init__(self, whisper: Whisper) -> None:
        self.whisper = whisper

    @cached_property
    def _silence(self) -> Encoded:
        return self.whisper.encode(silence(1))

    def _tokens(self, words: Sequence[str]) -> list[int]:
        text = " ".join(words)
        return self.whisper.tokens_of(text[:1].upper() + text[1:]) if text else []

    def _on_excerpt(self, excerpt: _Excerpt, decoded: Sequence[Decoded], opinion: Opinion) -> None:
        """Each rival is read up to the word after it, for a word's last token may be the beginning of another."""
        said, offset = [decoded[at].entry.text for at in excerpt.words], excerpt.words.start
        edges = [len(self._tokens(said[:count])) for count in range(len(said) + 1)]
        texts = [[*self._tokens(said), self.whisper.end]]
        if not self.whisper.can_hold(excerpt.samples) or len(texts[0]) > self.whisper.most_tokens // 2:
            return
        for rival in excerpt.rivals:
            start, stop = rival.start - offset, rival.stop - offset
            ending = [self.whisper.end] * (stop == len(said))
            texts.append(self._tokens(said[: stop + 1]) + ending)
            texts.append(self._tokens([*said[:start], *texts_of(rival.words), *said[stop : stop + 1]]) + ending)
        heard, unheard = (
            self.whisper.log_likelihoods(audio, texts)
            for audio in (self.whisper.encode(excerpt.samples), self._silence)
        )
        scores = [sum(own) - _OWN_TASTE * sum(other) for own, other in zip(heard, unheard, strict=True)]
        gains = np.subtract(heard[0], unheard[0])[:-1]
        grasp = float(gains.mean())  # how well it follows this voice at all
        for rival, own, other in zip(excerpt.rivals, scores[1::2], scores[2::2], strict=True):
            behind = _bounded(own - other)
            opinion.rivals[rival] = {"behind": behind, "grasp": grasp, "behind_by_grasp": behind * grasp}
            if abs(behind) >= _SURE_NATS:
                opinion.sure_of[rival] = behind < 0
        for at, (first, last) in zip(excerpt.words, pairwise(edges), strict=True):
            misfit, gain = np.log1p(-sum(heard[0][first:last])), np.arcsinh(gains[first:last].sum() / 3)
            opinion.words[at] = {"misfit": float(misfit), "gain": float(gain)}

    def opinion(self, samples: Samples, decoded: Sequence[Decoded], rivals: Sequence[Rival]) -> Opinion:
        opinion = Opinion({}, {}, {})
        for excerpt in _excerpts(samples, decoded, rivals, self._AROUND):
            self._on_excerpt(excerpt, decoded, opinion)
        return opinion
