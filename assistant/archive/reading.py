"""Reads the archive by time: a conversation, a shift's records, the line as it stood."""

import hashlib
import json
from collections.abc import Collection, Iterator
from dataclasses import asdict, dataclass
from typing import Any, TypeVar

from assistant.archive.search import Hit, hit_of
from assistant.archive.store import Archive, position_of
from assistant.archive.versions import Versions
from assistant.audio.samples import RATE, Samples, from_pcm
from assistant.dispatch.model.claims import Claim
from assistant.dispatch.model.records import Alert, Exchange, Movement, Occurrence, Train, TrainRun
from assistant.dispatch.traffic.movements import in_order
from assistant.errors import CodedError
from assistant.language.words import Record
from assistant.phrasebook.line import Line

MAX_DAYS = 400
_CONTEXT_SECONDS = 180
_HISTORY_SECONDS = 20 * 3600  # no train is remembered longer
_PLANNED_SECONDS = 3 * 86_400  # in a longer period, the plan would only blot the graph
_R = TypeVar("_R", bound=Record)


@dataclass(frozen=True)
class Period:
    line: str
    since: float
    until: float

    def __post_init__(self) -> None:
        if not 0 < self.until - self.since <= MAX_DAYS * 86_400:
            raise CodedError("period_unfit", "until", days=MAX_DAYS)


def find(archive: Archive, transmission: int) -> Hit | None:
    row = archive.db.execute("SELECT * FROM transmissions WHERE id = ?", (transmission,)).fetchone()
    return hit_of(archive, row) if row else None


def transmissions(archive: Archive, period: Period) -> Iterator[Hit]:
    query = "SELECT * FROM transmissions WHERE position >= ? AND position < ? AND line = ? ORDER BY position"
    for row in archive.db.execute(query, (position_of(period.since), position_of(period.until), period.line)):
        yield hit_of(archive, row)


def extent(archive: Archive) -> tuple[float, float] | None:
    """When the first transmission and the last were said."""
    query = "SELECT at FROM transmissions ORDER BY position {} LIMIT 1"
    first, last = (archive.db.execute(query.format(order)).fetchone() for order in ("ASC", "DESC"))
    return (first[0], last[0]) if first else None


def conversation(archive: Archive, hit: Hit) -> list[Hit]:
    """What was said on the same channel in the minutes around it."""
    at, channel = hit.transmission.at, hit.transmission.channel
    nearby = transmissions(archive, Period(hit.line, at - _CONTEXT_SECONDS, at + _CONTEXT_SECONDS))
    return [other for other in nearby if other.transmission.channel == channel]


def original_audio(archive: Archive, recording: int) -> bytes:
    """The FLAC file, if it is still what the chain says."""
    row = archive.db.execute("SELECT path, sha256 FROM recordings WHERE id = ?", (recording,)).fetchone()
    path, digest = row or ("", "")
    flac = (archive.folder / path).read_bytes() if (archive.folder / path).is_file() else b""
    if hashlib.sha256(flac).hexdigest() != digest:
        raise CodedError("recording_damaged", recording=recording)
    return flac


def audio_of(archive: Archive, hit: Hit) -> Samples:
    if hit.recording is None:
        raise CodedError("has_no_audio", transmission=hit.transmission.id)
    original_audio(archive, hit.recording)
    (start,) = archive.db.execute("SELECT start FROM transmissions WHERE id = ?", (hit.transmission.id,)).fetchone()
    length = hit.transmission.end - hit.transmission.at
    return from_pcm(archive.pcm(hit.recording))[round(start * RATE) : round((start + length) * RATE)]


def _records(archive: Archive, period: Period, kind: str, model: type[_R]) -> Iterator[_R]:
    query = "SELECT body FROM records WHERE kind = ? AND line = ? AND at >= ? AND at < ? ORDER BY at"
    for (body,) in archive.db.execute(query, (kind, period.line, period.since, period.until)):
        yield model.model_validate_json(body)


def exchanges(archive: Archive, period: Period) -> Iterator[Exchange]:
    return _records(archive, period, "exchanges", Exchange)


def alerts(archive: Archive, period: Period) -> Iterator[Alert]:
    return _records(archive, period, "alerts", Alert)


def movements(archive: Archive, period: Period) -> list[Movement]:
    """In the order in which they happened. An earlier release kept the time of speech only with the exchange."""
    said = {exchange.id: exchange.at for exchange in exchanges(archive, period)}
    found = _records(archive, period, "movements", Movement)
    return sorted((m if m.said else m.but(said=said.get(m.exchange)) for m in found), key=in_order)


def runs(archive: Archive, period: Period) -> list[TrainRun]:
    earlier = Period(period.line, period.since - _HISTORY_SECONDS, min(period.until, period.since + _PLANNED_SECONDS))
    return [run for run in _records(archive, earlier, "runs", TrainRun) if run.end >= period.since]


def occurrences(archive: Archive, period: Period) -> list[Occurrence]:
    """Those that stood at any time in the period."""
    query = "SELECT body FROM records WHERE kind = 'occurrences' AND line = ? AND at < ? ORDER BY at"
    found = (Occurrence.model_validate_json(body) for (body,) in archive.db.execute(query, (period.line, period.until)))
    return [occurrence for occurrence in found if not occurrence.ended or occurrence.ended.at >= period.since]


def claims(archive: Archive, period: Period) -> list[Claim]:
    """Those that stood at any time in the period, however old. An import's count only beside its own words."""
    query = """SELECT body FROM records WHERE kind = 'claims' AND line = :line AND at < :until
               AND (json_array_length(body, '$.held') OR json_extract(body, '$.releases[#-1].at') >= :since)
               AND (stream = :line OR stream IN (SELECT stream FROM transmissions
                                                 WHERE position >= :first AND position < :end AND line = :line))
               ORDER BY at"""
    values = asdict(period) | {"first": position_of(period.since), "end": position_of(period.until)}
    return [Claim.model_validate_json(row[0]) for row in archive.db.execute(query, values)]


def has_a_movement(archive: Archive, exchange: Exchange) -> bool:
    """It may name a time outside the period in which it was said."""
    query, prefix = "SELECT 1 FROM records WHERE id > ? AND id < ?", f"movements/{exchange.id}"
    return bool(archive.db.execute(query, (f"{prefix}:", f"{prefix};")).fetchone())


def last_visibility(archive: Archive, line: str, before: float) -> str:
    """The kind of the last movement that told of it, if there is one."""
    query = """SELECT json_extract(body, '$.kind') FROM records WHERE kind = 'movements' AND line = ? AND at < ?
               AND id GLOB '*:visibility_*' ORDER BY at DESC, entry DESC LIMIT 1"""
    row = archive.db.execute(query, (line, before)).fetchone()
    return str(row[0]) if row else ""


def record(archive: Archive, table: str, key: str, model: type[_R]) -> _R | None:
    row = archive.db.execute("SELECT body FROM records WHERE id = ?", (f"{table}/{key}",)).fetchone()
    return model.model_validate_json(row[0]) if row else None


def exchange(archive: Archive, key: str) -> Exchange | None:
    return record(archive, "exchanges", key, Exchange)


def history(archive: Archive, line: Line, period: Period) -> list[dict[str, Any]]:
    """Each state that a train or a station took, in order. Those from before the period give its opening state."""
    query = """SELECT id, kind, at, body, entry FROM records
               WHERE kind IN ('trains', 'stations') AND line = ? AND at >= ? AND at < ? ORDER BY at, entry"""
    versions, found = Versions(archive.db, line), []
    for key, kind, at, body, entry in archive.db.execute(
        query, (line.id, period.since - _HISTORY_SECONDS, period.until)
    ):
        if body and kind == "trains":
            body = (
                versions.from_entry(entry).train(Train.model_validate_json(body)).model_dump_json(exclude_defaults=True)
            )
        name = key.partition("/")[2].rpartition("/")[0]
        found.append({"table": kind, "key": name, "at": at, "record": body and json.loads(body)})
    return found


def access_log(archive: Archive, limit: int, lines: Collection[str] = ()) -> list[dict[str, Any]]:
    """The newest first. With `lines`, only what is known to be about one of those."""
    query = """SELECT at, line, body FROM chain WHERE kind = 'access' AND n IS NULL AND body IS NOT NULL
               AND (:lines = '[]' OR line IN (SELECT value FROM json_each(:lines))) ORDER BY seq DESC LIMIT :limit"""
    found = archive.db.execute(query, {"lines": json.dumps(list(lines)), "limit": limit})
    rows = ((at, line, json.loads(body)) for at, line, body in found)
    return [
        {"at": at, "line": line} | {name: body[name] for name in ("action", "who", "subject")}
        for at, line, body in rows
    ]


def places_in_recordings(archive: Archive, period: Period) -> list[tuple[int, int, float, float]]:
    """Of each spoken transmission: its id, its recording, the second at which it begins there, and its length."""
    query = """SELECT id, recording, start, json_extract(body, '$.end') - at FROM transmissions
               WHERE position >= ? AND position < ? AND line = ? AND recording IS NOT NULL"""
    rows = archive.db.execute(query, (position_of(period.since), position_of(period.until), period.line))
    return [tuple(row) for row in rows]


def with_corrected_text(archive: Archive) -> Iterator[Hit]:
    query = """SELECT * FROM transmissions
               WHERE recording IS NOT NULL AND json_extract(body, '$.corrections.text') != '' ORDER BY position"""
    return (hit_of(archive, row) for row in archive.db.execute(query))


def confirmed_after_listening(archive: Archive) -> Iterator[tuple[Exchange, Hit]]:
    """The transmissions of exchanges that were confirmed by hand, if whoever confirmed them played them."""
    query = "SELECT body FROM chain WHERE kind = 'access' AND n IS NULL AND json_extract(body, '$.action') = 'play'"
    played = {(row["who"], row["subject"]) for row in (json.loads(body) for (body,) in archive.db.execute(query))}
    query = "SELECT body FROM records WHERE kind = 'exchanges' AND json_extract(body, '$.confirmed_by') != ''"
    for (body,) in archive.db.execute(query):
        own = Exchange.model_validate_json(body)
        for number in own.transmissions if own.status == "confirmed" and own.is_vouched_for else ():
            if (own.confirmed_by, f"transmission {number}") in played and (hit := find(archive, number)):
                yield own, hit
