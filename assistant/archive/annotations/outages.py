"""When Vétel itself was not listening or not judging, and when it ran in shadow."""

import json
from collections.abc import Mapping
from itertools import zip_longest
from pathlib import Path
from typing import Literal, NamedTuple

from assistant.archive import chain
from assistant.archive.annotations.kept import Annotation
from assistant.archive.reading import Period
from assistant.archive.store import Archive

OutageKind = Literal[
    "server_stopped", "server_killed", "server_unknown", "channel_dead", "recogniser_behind", "not_judging",
    "not_stored", "not_shown",
]  # fmt: skip
_PULSE_FILE = "pulse.json"
_PULSE_LOST_SECONDS = 30


class Outage(Annotation):
    kind_of_row = "outages"

    kind: OutageKind
    channel: str = ""
    until: float | None = None

    @classmethod
    def begun(cls, line: str, kind: OutageKind, at: float, channel: str = "") -> "Outage":
        return cls(id=f"{line}/{kind}/{channel}/{at:.3f}", line=line, at=at, kind=kind, channel=channel)


class ModeSwitch(Annotation):
    kind_of_row = "modes"

    shadow: bool


class Pulse(NamedTuple):
    """The last moment at which a server is known to have served a line."""

    at: float
    has_stopped: bool  # in good order


def read_pulses(folder: Path) -> dict[str, Pulse]:
    """None, if a power cut has left the file unreadable."""
    try:
        stored = json.loads((folder / _PULSE_FILE).read_bytes())["lines"]
        return {line: Pulse(float(at), bool(has_stopped)) for line, (at, has_stopped) in stored.items()}
    except (OSError, ValueError, TypeError, KeyError, AttributeError):
        return {}


class LastWritten(NamedTuple):
    """The head of the chain as a server left it, and the span that the archive then covered."""

    seq: int
    hash: str
    since: float
    until: float


def last_written(folder: Path) -> LastWritten | None:
    """Format 1 does not tell."""
    try:
        seq, digest, since, until = json.loads((folder / _PULSE_FILE).read_bytes())["written"]
        return LastWritten(int(seq), str(digest), float(since), float(until))
    except (OSError, ValueError, TypeError, KeyError):
        return None


def write_pulses(archive: Archive, pulses: Mapping[str, Pulse]) -> None:
    (since,) = archive.db.execute("SELECT at FROM chain ORDER BY seq LIMIT 1").fetchone()
    written = LastWritten(*chain.head(archive.db), since, max(pulse.at for pulse in pulses.values()))
    partial = archive.folder / f"{_PULSE_FILE}.part"
    partial.write_text(json.dumps({"format": 2, "lines": pulses, "written": written}))
    partial.replace(archive.folder / _PULSE_FILE)


def _absence(line: str, pulse: Pulse) -> Outage:
    return Outage.begun(line, "server_stopped" if pulse.has_stopped else "server_killed", pulse.at)


def note_start(archive: Archive, line: str, now: float) -> None:
    """Writes down for how long no server was there, and ends whatever stood when the last one went."""
    query = "SELECT at FROM chain WHERE stream = ? AND n IS NOT NULL ORDER BY n DESC LIMIT 1"
    if pulse := read_pulses(archive.folder).get(line):
        absence = _absence(line, pulse)
    elif last := archive.db.execute(query, (line,)).fetchone():
        absence = Outage.begun(line, "server_unknown", last[0])
    else:
        return
    for outage in (outage for outage in Outage.of_line(archive, line) if outage.until is None):
        outage.but(until=max(outage.at, absence.at)).keep(archive)
    if absence.at < now:
        absence.but(until=now).keep(archive)


def outages_in(archive: Archive, period: Period, now: float) -> list[Outage]:
    """With the present one, if no server is there to write it down."""
    found = Outage.of_line(archive, period.line, until=period.until)
    pulse = read_pulses(archive.folder).get(period.line)
    if pulse and pulse.at < period.until and (pulse.has_stopped or now - pulse.at > _PULSE_LOST_SECONDS):
        found.append(_absence(period.line, pulse))
    return [own for own in found if own.until is None or own.until >= period.since]


def note_mode(archive: Archive, line: str, shadow: bool, now: float, who: str) -> bool:
    """Whether this is a switch. A line is live until its first one."""
    earlier = ModeSwitch.of_line(archive, line)
    if is_a_switch := shadow != (earlier[-1].shadow if earlier else False):
        at = max([now, *(own.at + 0.001 for own in earlier)])  # the clock may have been put back
        ModeSwitch(id=f"{line}/{len(earlier)}", line=line, at=at, shadow=shadow).keep(archive)
        archive.log_access("shadow" if shadow else "live", who, line, line)
    return is_a_switch


def shadow_spans(archive: Archive, period: Period) -> list[tuple[float, float | None]]:
    switches = ModeSwitch.of_line(archive, period.line)
    spans = ((own.at, after.at if after else None) for own, after in zip_longest(switches, switches[1:]) if own.shadow)
    return [(start, end) for start, end in spans if start < period.until and (end is None or end >= period.since)]
