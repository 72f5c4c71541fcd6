"""The espeak-ng synthesiser, from the `espeakng-loader` wheel. One per process; not thread-safe."""

import ctypes
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from random import Random
from typing import Any

import espeakng_loader
import numpy as np

from assistant.audio.samples import RATE, Samples, from_pcm, resample
from assistant.errors import VetelError

_SYNCHRONOUS, _DONT_EXIT, _UTF8, _IPA = 2, 0x8000, 1, 2
_WORDS_A_MINUTE, _PITCH, _PITCH_RANGE = 1, 3, 4
_CALLBACK = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.POINTER(ctypes.c_short), ctypes.c_int, ctypes.c_void_p)

# Training never hears these variants: the demo, the tests and the benchmarks speak with them.
HELD_OUT = ("m3", "m7", "f2", "f4", "Andy", "Annie", "Denis", "linda", "Michael", "steph", "robert", "klatt4")


@dataclass(frozen=True)
class SyntheticVoice:
    variant: str
    words_a_minute: int = 165
    pitch: int = 50  # 0-99
    pitch_range: int = 50  # 0-99
    language: str = "hu"


def held_out_voice(random: Random) -> SyntheticVoice:
    return SyntheticVoice(random.choice(HELD_OUT), random.randint(140, 220), random.randint(30, 70))


class _Library:
    def __init__(self) -> None:
        self.call = ctypes.CDLL(espeakng_loader.get_library_path())
        self.call.espeak_TextToPhonemes.restype = ctypes.c_char_p
        self.rate = self.call.espeak_Initialize(_SYNCHRONOUS, 0, espeakng_loader.get_data_path().encode(), _DONT_EXIT)
        if self.rate <= 0:
            raise VetelError(f"espeak-ng cannot read its data in {espeakng_loader.get_data_path()}")
        self.chunks: list[bytes] = []
        self._callback = _CALLBACK(self._collect)
        self.call.espeak_SetSynthCallback(self._callback)

    def _collect(self, samples: Any, count: int, _events: int) -> int:
        if count > 0:
            self.chunks.append(ctypes.string_at(samples, 2 * count))
        return 0

    def select(self, name: str) -> None:
        if self.call.espeak_SetVoiceByName(name.encode()):
            raise VetelError(f"espeak-ng has no voice {name!r}")


_library = cache(_Library)


def variants() -> list[str]:
    return sorted(path.name for path in Path(espeakng_loader.get_data_path(), "voices", "!v").iterdir())


def speak(text: str, voice: SyntheticVoice) -> Samples:
    library = _library()
    library.select(f"{voice.language}+{voice.variant}")
    for key, value in (_WORDS_A_MINUTE, voice.words_a_minute), (_PITCH, voice.pitch), (_PITCH_RANGE, voice.pitch_range):
        library.call.espeak_SetParameter(key, value, 0)
    library.chunks.clear()
    encoded = text.encode() + b"\0"
    library.call.espeak_Synth(encoded, ctypes.c_size_t(len(encoded)), 0, 1, 0, _UTF8, None, None)
    return np.trim_zeros(resample(from_pcm(b"".join(library.chunks)), library.rate, RATE))


def to_ipa(text: str, language: str) -> str:
    library = _library()
    library.select(language)
    cursor = ctypes.c_char_p(text.encode())
    clauses = []
    while cursor.value:
        clauses.append(library.call.espeak_TextToPhonemes(ctypes.byref(cursor), _UTF8, _IPA).decode())
    return ", ".join(clause for clause in clauses if clause)
