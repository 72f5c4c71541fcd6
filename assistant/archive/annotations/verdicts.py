"""What can be reviewed: each alert, each tick, and each piece of speech that got no verdict."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import Literal

from pydantic import Field

from assistant.archive import reading
from assistant.archive.reading import Period
from assistant.archive.store import Archive, position_of
from assistant.dispatch.model.records import Alert, Exchange
from assistant.language.words import Record
from assistant.phrasebook.line import Line

VerdictKind = Literal["alert", "tick", "speech"]
_WITH_NO_VERDICT = """SELECT id, at FROM transmissions t WHERE position >= ? AND position < ? AND line = ?
    AND json_extract(body, '$.parts') IS NULL AND json_extract(body, '$.entered_by') IS NULL
    AND NOT EXISTS (SELECT 1 FROM records WHERE transmission = t.id)"""


class Origin(Record):
    channel: str = ""
    model: str = ""
    stream: str = Field("", description="The line's live work, or one import")


class Reviewable(Record):
    """It holds nobody's words."""

    id: str
    kind: VerdictKind
    at: float
    transmissions: tuple[int, ...]
    origin: Origin
    train: str = ""
    alert_kind: str = ""
    awaits_entry: bool = False


def whole_days(line: Line, first: date, last: date) -> Period:
    since, until = (datetime.combine(day, time(), line.zone).timestamp() for day in (first, last + timedelta(1)))
    return Period(line.id, since, until)


def day_of(line: Line, moment: float) -> date:
    return datetime.fromtimestamp(moment, line.zone).date()


def origin_of(archive: Archive, transmissions: tuple[int, ...], record: str = "") -> Origin:
    """That of the last of them that is still kept. Else only the stream is known, from this record."""
    query = "SELECT json_extract(body, '$.channel'), model, stream FROM transmissions WHERE id = ?"
    for number in reversed(transmissions):
        if row := archive.db.execute(query, (number,)).fetchone():
            return Origin(channel=(row[0] or "").partition("/")[0], model=row[1] or "", stream=row[2])
    row = archive.db.execute("SELECT stream FROM records WHERE id = ?", (record,)).fetchone()
    return Origin(stream=row[0] if row else "")


def was_read_back(exchange: Exchange) -> bool:
    return exchange.kind != "request" and exchange.channel != "entered" and bool(exchange.answers)


def is_a_tick(exchange: Exchange) -> bool:
    """Vétel's own. It stays one when a later order takes its place."""
    is_confirmed = exchange.status == "confirmed" or (
        exchange.status == "superseded" and all(own.status == "confirmed" for own in exchange.answers.values())
    )
    return was_read_back(exchange) and is_confirmed and not exchange.confirmed_by


def _of_tick(archive: Archive, exchange: Exchange) -> Reviewable:
    said = exchange.transmissions
    origin = origin_of(archive, said, f"exchanges/{exchange.id}")
    return Reviewable(
        id=f"tick:{exchange.id}", kind="tick", at=exchange.at, transmissions=said, origin=origin, train=exchange.train
    )


def _of_alert(archive: Archive, alert: Alert) -> Reviewable:
    """With its exchange as far as that had got, for a right readback may have followed."""
    exchange = reading.exchange(archive, alert.exchange) if alert.exchange else None
    said = exchange.transmissions if exchange else ()
    if alert.transmission in said:
        said = said[: said.index(alert.transmission) + 1]
    elif alert.transmission is not None:
        said = (*said, alert.transmission)
    return Reviewable(
        id=f"alert:{alert.id}",
        kind="alert",
        at=alert.at,
        transmissions=said,
        origin=origin_of(archive, said, f"alerts/{alert.id}"),
        train=alert.train or "",
        alert_kind=alert.kind,
        awaits_entry=alert.is_counted_apart,
    )


def _of_speech(archive: Archive, number: int, at: float) -> Reviewable:
    origin = origin_of(archive, (number,))
    return Reviewable(id=f"speech:{number}", kind="speech", at=at, transmissions=(number,), origin=origin)


def reviewables(archive: Archive, period: Period) -> Iterator[Reviewable]:
    yield from (_of_alert(archive, alert) for alert in reading.alerts(archive, period))
    yield from (_of_tick(archive, own) for own in reading.exchanges(archive, period) if is_a_tick(own))
    span = position_of(period.since), position_of(period.until), period.line
    yield from (_of_speech(archive, *row) for row in archive.db.execute(_WITH_NO_VERDICT, span).fetchall())


def find_reviewable(archive: Archive, line: str, key: str) -> Reviewable | None:
    kind, _, rest = key.partition(":")
    if kind == "speech":
        query, values = "SELECT at FROM transmissions WHERE id = ? AND line = ?", (rest, line)
    else:
        table = "alerts" if kind == "alert" else "exchanges"
        query, values = "SELECT at FROM records WHERE id = ? AND line = ?", (f"{table}/{rest}", line)
    if not (row := archive.db.execute(query, values).fetchone()):
        return None
    return next((own for own in reviewables(archive, Period(line, row[0], row[0] + 1)) if own.id == key), None)
