"""The small network that the models of sounds and of voices share: a fine spectrum in, a row of scores a frame out."""

import json
from pathlib import Path
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from onnx import TensorProto, helper

from assistant.audio.samples import Samples
from assistant.speech.acoustic.onnx_graph import GraphBuilder, session_of
from assistant.speech.acoustic.spectrum import Matrix

NARROW_RATE, FRAME_SECONDS = 8_000, 0.02
FRAME = round(NARROW_RATE * FRAME_SECONDS)
PLANES, BINS = 4, 136  # 100 to 3,475 Hz, fine enough to show each harmonic of a voice
_WINDOW, _FIRST_BIN = 320, 4
_HANN = np.hanning(_WINDOW).astype(np.float32)
_DEPTH = 7  # powers of ten below the loud frames
_HEIGHTS = np.linspace(-1, 1, BINS, dtype=np.float32)


def planes_of(narrow: Samples) -> Matrix:
    """(plane, frame, bin): both halves of each frame, its rise above the steady noise, and the bin's own height."""
    frames, hop = max(1, len(narrow) // FRAME), FRAME // 2
    padded = np.pad(narrow, ((_WINDOW - hop) // 2, _WINDOW + FRAME))
    spectrum = np.fft.rfft(sliding_window_view(padded, _WINDOW)[::hop][: 2 * frames] * _HANN)
    power = (np.square(spectrum.real) + np.square(spectrum.imag))[:, _FIRST_BIN : _FIRST_BIN + BINS]
    loud = np.percentile(power.sum(axis=1), 90) + np.float32(1e-12)
    levels = np.log10(power / loud + np.float32(10.0**-_DEPTH)) / 2 + 1.5
    both = (levels[::2] + levels[1::2]) / 2
    rise = both - np.partition(both, frames // 6, axis=0)[frames // 6]
    return np.stack([levels[::2], levels[1::2], rise, np.broadcast_to(_HEIGHTS, both.shape)], dtype=np.float32)


class FrameNetwork:
    """Convolutions over time and pitch, then residual ones over time alone."""

    def __init__(self, path: Path) -> None:
        with np.load(path) as file:
            arrays = {name: file[name] for name in file.files}
        about = json.loads(str(arrays.pop("about")))
        graph, x = GraphBuilder(), "planes"

        def convolved(name: str, x: str, **attributes: Any) -> str:
            return graph.node("Conv", x, arrays[f"{name}.weight"], arrays[f"{name}.bias"], **attributes)

        for n, stride in enumerate(about["strides"]):
            reach = [size // 2 for size in arrays[f"front.{n}.weight"].shape[2:]]
            x = graph.node("Relu", convolved(f"front.{n}", x, strides=[1, stride], pads=reach * 2))
        x = graph.node("Relu", convolved("join", x))
        for n, step in enumerate(about["dilations"]):
            wider = convolved(f"blocks.{n}", x, dilations=[step, 1], pads=[step, 0, step, 0])
            x = graph.node("Add", x, graph.node("Relu", wider))
        given = helper.make_tensor_value_info("planes", TensorProto.FLOAT, [1, PLANES, "frames", BINS])
        scores = helper.make_tensor_value_info(convolved("output", x), TensorProto.FLOAT, None)
        self._session = session_of(graph.graph(path.stem, [given], [scores]))

    def __call__(self, planes: Matrix) -> Matrix:
        """(frame, score)."""
        scores: Matrix = self._session.run(None, {"planes": planes[None]})[0][0, :, :, 0].T
        return scores
