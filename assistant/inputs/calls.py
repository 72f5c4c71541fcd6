"""A recorded call: one file, or a file for each leg, with what its name and its sidecar tell."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import tzinfo
from functools import cached_property
from pathlib import Path

from assistant.audio.decoding import Loss
from assistant.audio.recording import Blocks, CutShort, Recording, side_by_side
from assistant.audio.samples import RATE
from assistant.errors import VetelError
from assistant.inputs.radios import Sidecar, read_sidecar, sidecar_path
from assistant.inputs.stamps import RecordingStart, day_in_folders, in_the_right_pass, start_in_name, start_in_tags

LEGS = ("out", "in")  # what the exchange sent, and what it received
_LEG = re.compile(r"(.+)[-_.](?:(out|tx)|in|rx)", re.IGNORECASE)


def leg_of(path: Path) -> tuple[Path, str] | None:
    """The call's name without the leg, and the leg."""
    match = _LEG.fullmatch(path.stem)
    return (path.with_name(match[1] + path.suffix.lower()), LEGS[not match[2]]) if match else None


def paired(paths: Sequence[Path]) -> list[tuple[Path, ...]]:
    """The files of each call, in the order given."""
    legs = {leg: path for path in paths if (leg := leg_of(path))}
    calls: list[tuple[Path, ...]] = []
    for path in paths:
        leg = leg_of(path)
        both = tuple(legs[leg[0], name] for name in LEGS if leg and (leg[0], name) in legs)
        calls.append(both if len(both) == len(LEGS) and path in both else (path,))
    return list(dict.fromkeys(calls))


class Call:
    def __init__(self, paths: Iterable[Path], sidecar: Sidecar | None = None) -> None:
        self.recordings = [Recording(path) for path in paths]
        self.path = self.recordings[0].path
        self.has_legs = len(self.recordings) > 1
        self.name = (leg[0] if self.has_legs and (leg := leg_of(self.path)) else self.path).stem
        self.sidecar, self.sidecar_fault = sidecar or Sidecar(), ""
        if sidecar is None and (path := sidecar_path(self.path)):
            try:
                self.sidecar = read_sidecar(path)
            except VetelError as error:
                self.sidecar_fault = f"{error}; its call was heard without it"

    @property
    def channels(self) -> int:
        return sum(recording.channels for recording in self.recordings)

    @property
    def series(self) -> tuple[object, ...]:
        """Equal for the files that one recorder writes one after another."""
        own_call = self.path if self.has_legs or self.sidecar.keyings else None
        return re.sub(r"\d+", "0", str(self.path)), self.channels, own_call

    @cached_property
    def seconds(self) -> float:
        declared = [recording.seconds for recording in self.recordings if not recording.unclosed]
        return max(declared) if len(declared) == len(self.recordings) and all(declared) else self.seconds_from(0)

    def seconds_from(self, start: float) -> float:
        """Found by decoding."""
        samples = 0
        with suppress(CutShort):
            for block in self.blocks(start, whole=False):
                samples += 0 if isinstance(block, Loss) else len(block)
        return samples / RATE

    def named_start(self, zone: tzinfo) -> RecordingStart | None:
        start = self.sidecar.start or start_in_name(self.path.with_stem(self.name), zone)
        if start and start.is_repeated:
            return in_the_right_pass(start, self.seconds_from(0), self.path.stat().st_mtime)
        return start

    def stated_start(self, zone: tzinfo) -> RecordingStart | None:
        """The metadata come after the name, for converting a file rewrites them."""
        tags = self.recordings[0].tags
        return self.named_start(zone) or start_in_tags(tags, zone) or day_in_folders(self.path, zone)

    def blocks(self, start: float = 0, whole: bool = True) -> Blocks:
        return side_by_side([(own.blocks(start, whole), own.channels) for own in self.recordings], whole)
