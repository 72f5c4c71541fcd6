"""All that stands on a line at one moment, for the hand-over. It is taken from the claims, so none can be left out."""

from collections.abc import Iterable
from dataclasses import dataclass
from operator import attrgetter
from typing import TypeVar

from assistant.archive import reading
from assistant.archive.reading import Period
from assistant.archive.store import Archive
from assistant.dispatch.claims.table import as_it_stood
from assistant.dispatch.model.claims import Claim
from assistant.dispatch.model.records import Alert, Exchange, Occurrence, State, Station, Train, TrainRun
from assistant.phrasebook.line import Line

_Row = TypeVar("_Row", Claim, Occurrence, Alert, Exchange)
_CHANGES_AHEAD_SECONDS, _TRAINS_AHEAD_SECONDS = 48 * 3600, 3 * 3600


@dataclass(frozen=True)
class Situation:
    claims: list[Claim]
    trains: dict[str, Train]
    stations: list[Station]
    occurrences: list[Occurrence]
    alerts: list[Alert]
    unsettled: list[Exchange]
    last_orders: list[Exchange]  # those that gave no authority, and that none has followed
    poor_visibility: bool
    changes: list[TrainRun]
    coming: list[TrainRun]


def _with(archive: Archive, table: str, archived: Iterable[_Row], current: State, moment: float) -> list[_Row]:
    """What has stood for long may have expired from the archive, and is then only in the line's state."""
    rows = {row.id: row for row in archived}
    for key, row in getattr(current, table).items():
        rows[key] = rows.get(key) or reading.record(archive, table, key, type(row)) or row
    return sorted((row for row in rows.values() if row.at < moment), key=attrgetter("at"))


def occurrences_in(archive: Archive, period: Period, current: State) -> list[Occurrence]:
    """Those that stood at any time in the period, as they were at its end."""
    found = _with(archive, "occurrences", reading.occurrences(archive, period), current, period.until)
    lasting = (own for own in found if not own.ended or own.ended.at >= period.since)
    return [own.but(ended=None) if own.ended and own.ended.at >= period.until else own for own in lasting]


def _stood(alert: Alert, moment: float, claimed: set[str]) -> bool:
    """A conflict that was called a false alarm stands for as long as its claims do."""
    is_silenced = alert.closed_as == "false_alarm" and len(alert.claims) > 1 and claimed >= set(alert.claims)
    return alert.ended != "retracted" and (not alert.ended or (alert.ended_at or 0) >= moment or is_silenced)


def _since_their_authority(line: Line, exchanges: Iterable[Exchange]) -> list[Exchange]:
    orders = list[Exchange]()
    for exchange in (own for own in exchanges if own.kind == "order" and own.message.template in line.templates):
        effect = line.templates[exchange.message.template].entry.effect
        if effect in ("authority", "proceed") and not exchange.message.negated:
            orders = [own for own in orders if own.train != exchange.train]
        elif exchange.status == "confirmed":
            orders.append(exchange)
    return orders


def situation(archive: Archive, line: Line, period: Period, current: State) -> Situation:
    """At the period's end. `current` is the line's state now."""
    moment = period.until
    lately = Period(line.id, moment - line.settings.forget_hours * 3600, moment)
    last = {(row["table"], row["key"]): row["record"] for row in reading.history(archive, line, lately)}
    trains = {key: Train.model_validate(own) for (table, key), own in last.items() if table == "trains" and own}
    stations = (Station.model_validate(own) for (table, _), own in last.items() if table == "stations" and own)
    every_claim = _with(archive, "claims", reading.claims(archive, lately), current, moment)
    claims = [claim for own in every_claim if (claim := as_it_stood(own, moment)).held]
    alerts = _with(archive, "alerts", reading.alerts(archive, lately), current, moment)
    exchanges = _with(archive, "exchanges", reading.exchanges(archive, lately), current, moment)
    ahead = reading.runs(archive, Period(line.id, moment, moment + _CHANGES_AHEAD_SECONDS))
    changed = (run for run in (*reading.runs(archive, period), *ahead) if run.change)
    visibility = reading.last_visibility(archive, line.id, moment)
    return Situation(
        claims=claims,
        trains=trains,
        stations=[station for station in stations if station.keys_out or station.shunting],
        occurrences=[own for own in occurrences_in(archive, period, current) if not own.ended],
        alerts=[alert for alert in alerts if _stood(alert, moment, {claim.id for claim in claims})],
        unsettled=[own for own in exchanges if own.kind == "order" and not own.settled],
        last_orders=[own for own in _since_their_authority(line, exchanges) if own.train in trains],
        poor_visibility=visibility == "visibility_poor"
        if visibility
        else any(d.poor_visibility for d in current.duty.values()),
        changes=list({run.id: run for run in changed}.values()),
        coming=[
            run
            for run in ahead
            if run.change != "cancelled" and run.stops and moment <= run.at < moment + _TRAINS_AHEAD_SECONDS
        ],
    )
