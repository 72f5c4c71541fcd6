"""Telephone audio with no header, which only its file's ending describes. The endings are Asterisk's."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np


@dataclass(frozen=True)
class Coding:
    codec: str  # FFmpeg's name
    rate: int
    packet_bytes: int
    packet_seconds: float
    bits: int = 0  # a sample, where the codec must be told


def _linear(rate: int) -> Coding:
    return Coding("pcm_s16le", rate, rate // 5, 0.1)


_ALAW, _ULAW = Coding("pcm_alaw", 8_000, 800, 0.1), Coding("pcm_mulaw", 8_000, 800, 0.1)
CODINGS = {
    **dict.fromkeys((".al", ".alaw", ".alw", ".g711a"), _ALAW),
    **dict.fromkeys((".ul", ".ulaw", ".ulw", ".mu", ".pcm", ".g711u"), _ULAW),
    **dict.fromkeys((".sln", ".slin", ".raw"), _linear(8_000)),
    **{f".sln{khz}": _linear(44_100 if khz == 44 else khz * 1000) for khz in (12, 16, 24, 32, 44, 48, 96, 192)},
    **{f".g726-{8 * bits}": Coding("g726le", 8_000, 100 * bits, 0.1, bits) for bits in (2, 3, 4, 5)},
    ".g722": Coding("g722", 16_000, 800, 0.1),
    ".gsm": Coding("gsm", 8_000, 33, 0.02),
    ".g729": Coding("g729", 8_000, 10, 0.01),
    ".ilbc": Coding("ilbc", 8_000, 50, 0.03),
    ".vox": Coding("adpcm_ima_oki", 8_000, 400, 0.1),
    ".siren7": Coding("siren", 16_000, 80, 0.02),
}
UNREAD = (".g723", ".g723sf", ".g719", ".siren14")  # Asterisk's too
_HEADERS = (b"RIFF", b".snd", b"OggS", b"fLaC", b"#!iL")


def coding_of(path: Path, head: bytes) -> Coding | None:
    """None if the file has a header. To Asterisk `.pcm` is µ-law, and to most other programs it is 16-bit."""
    if head.startswith(_HEADERS):
        return None
    if path.suffix.lower() == ".pcm" and len(head) > 1:
        low, high = np.abs(np.frombuffer(head, np.int8, len(head) // 2 * 2).reshape(-1, 2).astype(int)).mean(axis=0)
        return _linear(8_000) if high <= low / 2 else _ULAW
    return CODINGS.get(path.suffix.lower())
