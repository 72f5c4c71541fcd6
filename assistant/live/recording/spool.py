"""Speech in progress, kept on disk as it comes, so that a crash in mid-sentence loses none of it."""

import json
import uuid
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from assistant.audio.samples import RATE, from_pcm, to_pcm
from assistant.audio.sides import Side, Sides
from assistant.audio.stretch import Caller, Hole, Stretch, StretchAudio
from assistant.errors import VetelError

FORMAT = 2  # format 1 names no caller
_APPEND_SECONDS = 0.2


class _Spool:
    """A line of JSON, then 16-bit samples. A full disk is reported by the archive, so errors are passed over here."""

    def __init__(self, folder: Path, stretch: Stretch) -> None:
        self.path = folder / f"{uuid.uuid4().hex}.pcm"
        self.samples = 0
        about = {"format": FORMAT, "at": stretch.at, "speaker": stretch.speaker, "channel": stretch.channel}
        caller = {"caller": stretch.caller.model_dump()} if stretch.caller else {}
        self._unwritten = json.dumps(about | caller).encode() + b"\n"

    def append(self, pcm: bytes) -> None:
        self.samples += len(pcm) // 2
        self._unwritten += pcm
        with suppress(OSError), self.path.open("ab", buffering=0) as file:
            self._unwritten = self._unwritten[file.write(self._unwritten) :]


class Spools:
    """Those of one source: one for each side that is speaking."""

    def __init__(self, folder: Path, sides: Sides) -> None:
        self._folder, self._sides = folder, sides
        self._open: dict[tuple[Side, float], _Spool] = {}  # by the second of the source at which the speech began

    def keep_up(self) -> list[Path]:
        """Writes what has been said since. Returns the files of the speech that has ended."""
        sides = self._sides
        speaking = [(side, since) for side in sides.sides if (since := side.segmenter.speaking_since) is not None]
        for side, since in speaking:
            if (side, since) not in self._open:
                where = Stretch(sides.origin + since, 0, side.speaker, sides.channel, caller=sides.caller)
                self._open[side, since] = _Spool(self._folder, where)
            spool = self._open[side, since]
            if sides.seconds - since - spool.samples / RATE >= _APPEND_SECONDS:
                spool.append(to_pcm(side.segmenter.so_far(spool.samples)))
        return [self._open.pop(ended).path for ended in self._open.keys() - speaking]

    def leave_for_the_next_start(self) -> None:
        self._open.clear()


def left_over(folder: Path) -> Iterator[tuple[StretchAudio, Path]]:
    """The server stopped in the middle of each, so its end is missing."""
    for path in sorted(folder.glob("*.pcm"), key=lambda path: path.stat().st_mtime):
        header, _, pcm = path.read_bytes().partition(b"\n")
        pcm = pcm[: len(pcm) // 2 * 2]
        if pcm:
            about = json.loads(header)
            if about["format"] > FORMAT:
                raise VetelError(f"{path}: format {about['format']} needs a newer Vétel")
            stretch = Stretch(about["at"], len(pcm) / 2 / RATE, about["speaker"], about["channel"])
            if "caller" in about:
                stretch = replace(stretch, caller=Caller.model_validate(about["caller"]), marks=("broke_off",))
            end = Hole(start=stretch.seconds, stop=stretch.seconds, cause="gaps")
            yield StretchAudio(stretch.with_holes(end), from_pcm(pcm)), path
        else:
            path.unlink()
