"""Runs Whisper small: audio to what the decoder attends to, and a tree of tokens to the chances of the next ones."""

import math
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
import onnxruntime
from tokenizers import Tokenizer

from assistant.audio.samples import RATE, Samples
from assistant.speech.acoustic.onnx_graph import session_options, signed_products_are_exact
from assistant.speech.acoustic.spectrum import Matrix, log_mel, positions
from assistant.speech.whisper.graphs import HEAD_WIDTH, HEADS, LAYERS, WIDTH, by_layer
from assistant.speech.whisper.installed import check_whole

LONGEST_SECONDS, _SHORTEST_SECONDS, _TAIL_SECONDS = 30, 4, 0.5
_SILENCE = -1.5  # in Whisper's spectrum
_LONGEST_TEXT = 448  # tokens
ROOT = -1  # the parent of the first token
_OPENING, _END = "<|startoftranscript|><|hu|><|transcribe|><|notimestamps|>", "<|endoftext|>"
_POSITIONS = positions(LONGEST_SECONDS * 50, WIDTH)
_AUDIO, _PAST = by_layer("audio_keys", "audio_values"), by_layer("past_keys", "past_values")
_NO_PAST = [np.zeros((HEADS, HEAD_WIDTH, 0), np.float32), np.zeros((HEADS, 0, HEAD_WIDTH), np.float32)] * LAYERS
Encoded = list[Matrix]


def _session(path: Path) -> Any:
    options = session_options()
    if not signed_products_are_exact():
        options.add_session_config_entry("session.x64quantprecision", "1")
    return onnxruntime.InferenceSession(path, options, ["CPUExecutionProvider"])


class TokenTree:
    """Texts that the decoder has read over one piece of audio. Each token sees only its own ancestors."""

    def __init__(self, decoder: Any, encoded: Encoded) -> None:
        self._decoder, self._audio = decoder, dict(zip(_AUDIO, encoded, strict=True))
        self._past = _NO_PAST
        self._ancestors: list[list[int]] = []  # of each node, itself included

    def __len__(self) -> int:
        return len(self._ancestors)

    def grow(self, nodes: Sequence[tuple[int, int]], asked: Sequence[int]) -> Matrix:
        """Adds each (parent, token). After each that is `asked` about, the log-probability of every token."""
        mask = np.full((len(nodes), len(self) + len(nodes)), -np.inf, np.float32)
        for row, (parent, _) in enumerate(nodes):
            self._ancestors.append([*(self._ancestors[parent] if parent != ROOT else ()), len(self)])
            mask[row, self._ancestors[-1]] = 0
        inputs = {
            "tokens": np.array([token for _, token in nodes], np.int64),
            "depths": np.array([len(own) - 1 for own in self._ancestors[-len(nodes) :]], np.int64),
            "asked": np.array(asked, np.int64),
            "mask": mask,
        }
        past = dict(zip(_PAST, self._past, strict=True))
        following, *self._past = self._decoder.run(None, inputs | self._audio | past)
        return np.asarray(following, np.float32)


class Whisper:
    def __init__(self, folder: Path) -> None:
        self._encoder, self._decoder = _session(folder / "encoder.onnx"), _session(folder / "decoder.onnx")
        self._tokenizer = Tokenizer.from_file(str(folder / "tokenizer.json"))
        *self.opening, self.end = self._tokenizer.encode(_OPENING + _END, add_special_tokens=False).ids
        self.most_tokens = _LONGEST_TEXT - len(self.opening)

    def tokens_of(self, text: str) -> list[int]:
        return list(self._tokenizer.encode(f" {text}", add_special_tokens=False).ids)

    def text_of(self, tokens: Sequence[int]) -> str:
        return str(self._tokenizer.decode(list(tokens))).strip()

    def can_hold(self, samples: Samples) -> bool:
        return len(samples) <= LONGEST_SECONDS * RATE

    def encode(self, samples: Samples) -> Encoded:
        """Whisper was made for windows of 30 s. One just longer than the audio does as well, in far less time."""
        seconds = min(max(_SHORTEST_SECONDS, math.ceil(len(samples) / RATE + _TAIL_SECONDS)), LONGEST_SECONDS)
        mel = log_mel(np.pad(samples, (0, seconds * RATE - len(samples))))
        if not samples.any():
            mel[:] = _SILENCE
        inputs = {"mel": np.ascontiguousarray(mel.T[None]), "positions": _POSITIONS[: len(mel) // 2]}
        return list(self._encoder.run(None, inputs))

    def tree(self, encoded: Encoded) -> TokenTree:
        return TokenTree(self._decoder, encoded)

    def log_likelihoods(self, encoded: Encoded, texts: Sequence[Sequence[int]]) -> list[list[float]]:
        """Of each token of each text, as the beginning of what was said."""
        nodes: dict[tuple[int, int], int] = {}
        steps = []
        for tokens in texts:
            whole, parent, parents = [*self.opening, *tokens], ROOT, []
            for token in whole[:-1]:
                parent = nodes.setdefault((parent, token), len(nodes))
                parents.append(parent)
            steps.append(list(zip(parents, whole[1:], strict=True))[len(self.opening) - 1 :])
        following = self.tree(encoded).grow(list(nodes), range(len(nodes)))
        return [[float(following[step]) for step in own] for own in steps]


@lru_cache(maxsize=1)
def whisper_in(folder: Path) -> Whisper:
    """One for all the recognisers of a process. Raises VetelError if it is not whole."""
    check_whole(folder)
    return Whisper(folder)
