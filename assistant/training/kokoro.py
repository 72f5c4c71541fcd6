"""Kokoro-82M, a neural synthesiser, fed Hungarian phones. Its Romance and Hindi voices say them best."""

import json
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from random import Random

import numpy as np
import onnxruntime
from huggingface_hub import hf_hub_download

from assistant.audio.samples import RATE, Samples, resample
from assistant.simulate.espeak import to_ipa
from assistant.training.corpus import HUNGARIAN, Clip
from assistant.training.labelling import hungarian_words
from assistant.training.sentences import sentence, word_list
from assistant.training.synthetic import Writer

_REPOSITORY = "onnx-community/Kokoro-82M-v1.0-ONNX"
_NATIVE_RATE = 24_000
_LEADS = (
    "if_sara im_nicola im_nicola em_alex em_alex ef_dora em_santa pm_alex pf_dora pm_santa hm_omega hm_psi hf_alpha"
)
_RESPELT = {"ts": ["ʦ", "ts"], "tʃ": ["ʧ"], "ɑ": ["ɒ", "ɔ"], "c": ["tʲ", "tj"], "ɟ": ["dʲ", "dj", "ɟ"], "ø": ["ø", "œ"]}


class Kokoro:
    def __init__(self, voices: Path) -> None:
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = 1
        options.log_severity_level = 3
        self._session = onnxruntime.InferenceSession(hf_hub_download(_REPOSITORY, "onnx/model.onnx"), options)
        self._tokens = json.loads(Path(hf_hub_download(_REPOSITORY, "tokenizer.json")).read_bytes())["model"]["vocab"]
        self._styles = {p.stem: np.fromfile(p, np.float32).reshape(-1, 1, 256) for p in sorted(voices.glob("*.bin"))}

    def speak(self, text: str, random: Random, speeds: tuple[float, float]) -> Samples:
        """In a new voice each time: a lead voice blended with any other."""
        ipa = to_ipa(text, "hu") + text[-1]
        for written, choices in _RESPELT.items():
            ipa = ipa.replace(written, random.choice(choices))
        tokens = [self._tokens[symbol] for symbol in ipa if symbol in self._tokens]
        lead, other = random.choice(_LEADS.split()), random.choice(["ff_siwis"] * 12 + list(self._styles))
        blend = random.uniform(0, 0.45)
        inputs = {
            "input_ids": np.array([[0, *tokens, 0]]),
            "style": (1 - blend) * self._styles[lead][len(tokens)] + blend * self._styles[other][len(tokens)],
            "speed": np.array([random.uniform(*speeds)], np.float32),
        }
        return resample(self._session.run(None, inputs)[0].ravel(), _NATIVE_RATE, RATE)


_kokoro = cache(Kokoro)


def _by_kokoro(voices: Path, write: Writer, speeds: tuple[float, float], random: Random) -> list[Clip]:
    text = write(random)
    return [Clip.of(_kokoro(voices).speak(text, random, speeds), hungarian_words(text), HUNGARIAN, "kokoro")]


def kokoro_synthesisers(voices: Path) -> dict[str, Callable[[Random], list[Clip]]]:
    return {
        "kokoro": partial(_by_kokoro, voices, sentence, (0.85, 1.25)),
        "kokoro-lists": partial(_by_kokoro, voices, word_list, (0.6, 0.95)),
    }
