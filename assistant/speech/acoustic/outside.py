"""A large open CTC model in a folder of its own: Omnilingual ASR, wav2vec2 or MMS, exported to ONNX.

Each takes the waveform at 16 kHz, and scores its tokens every 20 ms.
"""

import json
from contextlib import suppress
from pathlib import Path

import numpy as np
import onnxruntime

from assistant.audio.samples import RATE, Samples
from assistant.errors import VetelError
from assistant.files.durable import write_durably
from assistant.speech.acoustic.alphabet import COLUMNS
from assistant.speech.acoustic.model import FRAME_SECONDS
from assistant.speech.acoustic.outside_digest import digest_of_model, sampled_digest, settings_files, weight_files
from assistant.speech.acoustic.spectrum import Matrix
from assistant.speech.acoustic.tokens import audio_settings, read_tokens
from assistant.speech.acoustic.windows import Windows

FORMAT = 2  # format 1 names its model by parts of the graph's file alone
CALIBRATION_FILE = "vetel-calibration.json"
_NAMES = ("model.int8.onnx", "model_quantized.onnx", "model.onnx")  # the smaller first
_FRAME = round(RATE * FRAME_SECONDS)
_LEAST_SAMPLES = RATE // 2
_LONGEST, _CORE, _CONTEXT = 30 * RATE, 24 * RATE, 3 * RATE  # Omnilingual ASR takes at most 40 s
_NEVER = 1e-30
_TYPES = {"tensor(float)": np.float32, "tensor(float16)": np.float16, "tensor(int32)": np.int32}
_COPYING_SECONDS = 2  # files that were copied together are about as old


def _file_in(folder: Path) -> Path:
    named = (place / name for place in (folder, folder / "onnx") for name in _NAMES)
    found = [path for path in named if path.is_file()][:1] or sorted(folder.glob("*.onnx"))
    if len(found) != 1:
        raise VetelError(f"{folder}: no model.onnx")
    return found[0]


class OutsideModel:
    def __init__(self, folder: Path) -> None:
        self._tokens, path = read_tokens(folder), _file_in(folder)
        self._calibration_file = folder / CALIBRATION_FILE
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads, options.log_severity_level = 1, 4
        try:
            self._session = onnxruntime.InferenceSession(path, options, ["CPUExecutionProvider"])
            frames, width = self._logits(np.zeros(2 * RATE, np.float32)).shape
        except Exception as error:  # ONNX Runtime's errors share no narrower class
            reason = str(error).splitlines()[0]
            raise VetelError(f"{path}: not a CTC model that takes a waveform, or a damaged one: {reason}") from error
        if abs(frames - 2 / FRAME_SECONDS) > 2:
            raise VetelError(f"{path}: it gives {frames / 2:.0f} frames a second; Vétel needs 50, at 16 kHz")
        if max(self._tokens.texts) >= width + 2:  # Transformers may list <s> and </s> beyond the model's last
            raise VetelError(f"{path}: it scores {width} tokens, and {len(self._tokens.texts)} are listed")
        columns = [self._tokens.column_of(token) for token in range(width)]
        self._gathering = np.eye(len(COLUMNS), dtype=np.float32)[columns]
        self._columns, self._weights = columns, weight_files(path)
        self.version = digest_of_model(self._weights, columns, [self._tokens.least_variance, audio_settings(folder)])

    def _logits(self, samples: Samples) -> Matrix:
        """A second input is the count of the samples (sherpa-onnx), or a mask of them (Transformers)."""
        if self._tokens.least_variance is not None:
            samples = (samples - samples.mean()) / np.sqrt(samples.var() + self._tokens.least_variance)
        audio, *others = self._session.get_inputs()
        given = {audio.name: samples[None].astype(_TYPES[audio.type])}
        for other in others:
            value = np.ones((1, len(samples))) if len(other.shape) == 2 else np.array([len(samples)])
            given[other.name] = value.astype(_TYPES.get(other.type, np.int64))
        return np.asarray(self._session.run([self._session.get_outputs()[0].name], given)[0][0], np.float32)

    def _window(self, samples: Samples) -> Matrix:
        logits = self._logits(np.pad(samples, (0, max(_FRAME, _LEAST_SAMPLES - len(samples)))))
        chances = np.exp(logits - logits.max(axis=1, keepdims=True)) @ self._gathering
        return np.asarray(np.log(chances / chances.sum(axis=1, keepdims=True) + _NEVER), np.float32)

    def log_probs(self, samples: Samples) -> Matrix:
        """(frame, column of the alphabet)"""
        return Windows(_LONGEST, _CORE, _CONTEXT, _FRAME).run(self._window, samples)

    def calibration(self) -> dict[str, float]:
        """Empty if none has been fitted to this very model."""
        if not self._calibration_file.exists():
            return {}
        try:
            stored = json.loads(self._calibration_file.read_bytes())
            if stored["format"] > FORMAT:
                raise VetelError(f"{self._calibration_file}: format {stored['format']} needs a newer Vétel")
            if stored["format"] == 1:
                return self._taken_over(stored["model"], dict(stored["calibration"]))
            return dict(stored["calibration"]) if stored["model"] == self.version else {}
        except (ValueError, KeyError, TypeError, RecursionError) as error:
            raise VetelError(f"{self._calibration_file}: damaged; delete it, and run `vetel calibrate`") from error

    def _taken_over(self, model: str, calibration: dict[str, float]) -> dict[str, float]:
        """Format 1 did not cover the other files, so it holds only if none of them has been written since."""
        graph, *others = *self._weights, *settings_files(self._calibration_file.parent)
        fitted = self._calibration_file.stat().st_mtime + _COPYING_SECONDS
        if model != sampled_digest(graph, self._columns) or any(path.stat().st_mtime > fitted for path in others):
            return {}
        with suppress(OSError):  # a folder that may only be read
            self.keep_calibration(calibration)
        return calibration

    def keep_calibration(self, calibration: dict[str, float]) -> None:
        stored = {"format": FORMAT, "model": self.version, "calibration": calibration}
        write_durably(self._calibration_file, json.dumps(stored).encode())
