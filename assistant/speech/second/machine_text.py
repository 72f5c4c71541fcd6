"""Free speech as a person can read it: Whisper's decoder proposes, and the acoustic model keeps it to the sounds.

Left alone, the decoder writes sentences into silence and noise.
"""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from assistant.audio.samples import RATE, Samples
from assistant.language import spelling
from assistant.speech.acoustic.alphabet import Alphabet
from assistant.speech.acoustic.model import FRAME_SECONDS
from assistant.speech.acoustic.spectrum import Matrix
from assistant.speech.decoding.ctc import Strings, greedy_phones
from assistant.speech.whisper.network import ROOT, Whisper

_BEAM, _PROPOSALS = 5, 80
_SOUNDS_WEIGHT = 0.5  # against the decoder's own score
_TOKEN_BONUS = 0.3  # nats, or the search would favour short texts
_FEWEST_PHONES = 6
_LONGEST_SECONDS, _PAUSE_FRAMES = 14, 20  # longer speech is cut in two at a pause
_MOST_MISFIT = 1.0  # nats a phone
_SPARE_TOKENS = 8  # beyond one for each phone
# Any other sign has no sound, and so would fit anything. A text may end in the first byte of a letter.
_HUNGARIAN = re.compile(r"[a-záéíóöőúüű0-9 .,:;?!-]*\ufffd?", re.IGNORECASE)


class _Candidate(NamedTuple):
    tokens: tuple[int, ...]
    log_likelihood: float  # by the decoder
    fit: float  # to the sounds, in nats

    @property
    def score(self) -> float:
        return self.log_likelihood + _SOUNDS_WEIGHT * self.fit + _TOKEN_BONUS * len(self.tokens)


def _as_spoken(text: str) -> str:
    return re.sub(r"[0-9]{1,6}", lambda figures: f" {spelling.cardinal(int(figures[0]))} ", text)


class _Search:
    def __init__(self, whisper: Whisper, log_probs: Matrix, alphabet: Alphabet) -> None:
        self._whisper, self._log_probs, self._alphabet = whisper, log_probs, alphabet

    def _fits(self, texts: list[tuple[int, ...]]) -> NDArray[np.float64]:
        """A text that has ended must fit all of the audio, and any other its beginning."""
        written = [self._whisper.text_of(tokens) for tokens in texts]
        spelt = [self._alphabet.spell_text(_as_spoken(text)) for text in written]
        by_frame = Strings.of(spelt).log_likelihoods_by_frame(self._log_probs)
        has_ended = [tokens[-1] == self._whisper.end for tokens in texts]
        fits = np.where(has_ended, by_frame[-1], by_frame.max(axis=0))
        return np.asarray(np.where([bool(_HUNGARIAN.fullmatch(text)) for text in written], fits, -np.inf), np.float64)

    def _longer(self, going: list[_Candidate], following: Matrix) -> list[tuple[int, _Candidate]]:
        """The best ways to go on by one token, each with the index of the candidate that it lengthens."""
        choices = self._whisper.end + 1  # the later tokens are no text
        steps = following[:, :choices]
        likeliest = np.argpartition(-(steps + [[own.score] for own in going]).ravel(), _PROPOSALS)[:_PROPOSALS]
        proposed = [divmod(int(at), choices) for at in likeliest]
        texts = [(*going[row].tokens, token) for row, token in proposed]
        longer = (
            (row, _Candidate(tokens, going[row].log_likelihood + float(steps[row, token]), float(fit)))
            for (row, token), tokens, fit in zip(proposed, texts, self._fits(texts), strict=True)
        )
        return sorted(longer, key=lambda pair: -pair[1].score)[:_BEAM]

    def best(self, samples: Samples, most_tokens: int) -> _Candidate | None:
        """None if the decoder never ends, as when it has fallen into repeating itself."""
        tree, opening = self._whisper.tree(self._whisper.encode(samples)), self._whisper.opening
        following = tree.grow(list(enumerate(opening, ROOT)), [len(opening) - 1])
        going, ended = [_Candidate((), 0, 0)], list[_Candidate]()
        for _ in range(most_tokens):
            first_node, longer = len(tree) - len(going), self._longer(going, following)
            ended += [own for _, own in longer if own.tokens[-1] == self._whisper.end]
            to_beat = max((own.score for own in ended), default=-np.inf)
            longer = [(row, own) for row, own in longer if own.tokens[-1] != self._whisper.end and own.score > to_beat]
            if not longer:
                break
            going = [own for _, own in longer]
            following = tree.grow([(first_node + row, own.tokens[-1]) for row, own in longer], range(len(longer)))
        return max(ended, key=lambda own: own.score, default=None)


def _middle_pause(log_probs: Matrix) -> int:
    """The frame in the middle third around which there is least speech."""
    third, quiet = len(log_probs) // 3, np.convolve(np.exp(log_probs[:, 0]), np.ones(_PAUSE_FRAMES), "same")
    return third + int(quiet[third : 2 * third].argmax())


def machine_text(whisper: Whisper, samples: Samples, log_probs: Matrix, alphabet: Alphabet) -> str:
    """Empty unless the acoustic model hears speech, and the text fits what it hears."""
    if len(samples) > _LONGEST_SECONDS * RATE:
        frame = _middle_pause(log_probs)
        at = round(frame * FRAME_SECONDS * RATE)
        halves = (samples[:at], log_probs[:frame]), (samples[at:], log_probs[frame:])
        texts = [machine_text(whisper, *half, alphabet) for half in halves]
        return " ".join(text or "…" for text in texts) if any(texts) else ""
    phones = len(greedy_phones(log_probs))
    if phones < _FEWEST_PHONES:
        return ""
    best = _Search(whisper, log_probs, alphabet).best(samples, min(phones + _SPARE_TOKENS, whisper.most_tokens))
    if best is None or -best.fit > _MOST_MISFIT * phones:
        return ""
    text = re.sub(
        r"^\W+|(?<=[.?!] )-\s*", "", whisper.text_of(best.tokens).rstrip("\ufffd")
    )  # such as a subtitle's dash
    return text[:1].upper() + text[1:]
