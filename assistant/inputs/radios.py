"""Which radio speaks from which second of a call, as an upload's `sources` or a sidecar JSON file lists it."""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from assistant.audio.stretch import StretchAudio
from assistant.errors import VetelError
from assistant.files.text import read_text
from assistant.inputs.stamps import RecordingStart

MAX_SIDECAR_BYTES = 1024 * 1024
_SHORTEST_TURN_SECONDS = 0.5
_LONGEST_PAUSE_SECONDS = 3600
_NO_RADIO = ("", "0", "-1", "None")


@dataclass(frozen=True)
class Keying:
    """A radio's key was pressed."""

    position: float  # seconds into the audio
    radio: str
    pause: float = 0  # seconds that the recorder has cut out before this point, in all


@dataclass(frozen=True)
class Sidecar:
    start: RecordingStart | None = None
    keyings: Sequence[Keying] = ()


def keyings_in(listed: Any) -> list[Keying]:
    """From a list of `pos` and `src`, and perhaps `time`. Raises ValueError."""
    try:
        rows = sorted((float(row["pos"]), str(row["src"]), float(row.get("time") or 0)) for row in listed)
    except (TypeError, KeyError, AttributeError, OverflowError) as error:
        raise ValueError("not a list of pos and src") from error
    if not all(math.isfinite(position + time) for position, _, time in rows):
        raise ValueError("not a list of pos and src")
    keyings, pause = [], 0.0
    for position, radio, time in rows:
        cut_out = time - rows[0][2] - position + rows[0][0]
        if time and rows[0][2] and pause + 1 < cut_out < _LONGEST_PAUSE_SECONDS:  # `time` is in whole seconds
            pause = cut_out
        keyings.append(Keying(position, radio, pause))
    return keyings


def sidecar_path(recording: Path) -> Path | None:
    names = (f"{stem}{ending}" for stem in (recording.stem, recording.name) for ending in (".json", ".JSON"))
    return next((path for name in names if (path := recording.with_name(name)).is_file()), None)


def read_sidecar(path: Path) -> Sidecar:
    """As trunk-recorder writes it beside each call."""
    try:
        about = {key.lower(): value for key, value in json.loads(read_text(path, MAX_SIDECAR_BYTES)).items()}
        start, keyings = float(about.get("start_time") or 0), keyings_in(about.get("srclist", about.get("sources", [])))
    except (ValueError, TypeError, AttributeError, RecursionError, OverflowError) as error:
        raise VetelError(f"{path}: not a JSON object with a start_time and a srcList of pos and src") from error
    if start > 1e12:  # milliseconds
        start /= 1000
    return Sidecar(RecordingStart(start, "its sidecar") if 1e9 < start < 1e10 else None, keyings)


def by_radio(
    speech: StretchAudio, begins: float, keyings: Sequence[Keying], callers: Mapping[str, str]
) -> Iterator[StretchAudio]:
    """Splits speech that `begins` so many seconds into the call, and names its speakers."""

    def part(start: float, stop: float, keying: Keying) -> StretchAudio:
        unknown = speech.stretch.speaker if keying.radio in _NO_RADIO else f"radio {keying.radio[:20]}"
        own = speech.part(start, stop)
        return own.but(speaker=callers.get(keying.radio) or unknown, at=own.stretch.at + keying.pause)

    seconds, offset = speech.stretch.seconds, 0.0
    current = next((k for k in reversed(keyings) if k.position < begins + _SHORTEST_TURN_SECONDS), keyings[0])
    for keying in keyings:
        at = keying.position - begins
        goes_on = keying.radio == current.radio and keying.radio not in _NO_RADIO and keying.pause == current.pause
        if not goes_on and offset + _SHORTEST_TURN_SECONDS <= at <= seconds - _SHORTEST_TURN_SECONDS:
            yield part(offset, at, current)
            offset, current = at, keying
    yield part(offset, seconds, current)
