"""The working copy on which one event is applied. It notes every change and leaves the old state untouched."""

from collections import defaultdict
from collections.abc import ItemsView, Iterable, Iterator, Mapping, ValuesView
from functools import cached_property
from typing import TypeVar

from assistant.dispatch.model.claims import Claim, ClaimKind
from assistant.dispatch.model.events import Corrections, Heard
from assistant.dispatch.model.records import (
    Alert,
    Change,
    Duty,
    Exchange,
    Floor,
    LastTrain,
    Movement,
    Occurrence,
    OccurrenceKind,
    Plan,
    State,
    Station,
    Timer,
    TimerKind,
    Train,
    TrainRun,
    Transmission,
)
from assistant.language.times import clock, local_minutes, nearest_moment
from assistant.language.words import Record
from assistant.phrasebook.grammar.templates import Template
from assistant.phrasebook.line import Line

_Row = TypeVar("_Row")
_DORMANT_ALIKE = 2  # so that one is left when a rule allows a train to stand with the other
_NO_DUTY, _NO_PLAN = Duty(), Plan()


class Table(Mapping[str, _Row]):
    """One of the state's tables, copied when it is first written. With `changes`, each write is noted there."""

    def __init__(self, name: str, rows: dict[str, _Row], changes: list[Change] | None = None) -> None:
        self.name, self.rows, self._changes, self.is_written = name, rows, changes, False

    def __getitem__(self, key: str) -> _Row:
        return self.rows[key]

    def __contains__(self, key: object) -> bool:
        return key in self.rows

    def items(self) -> ItemsView[str, _Row]:
        return self.rows.items()

    def __iter__(self) -> Iterator[str]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def values(self) -> ValuesView[_Row]:
        return self.rows.values()

    def _writable(self, key: str, row: _Row | None, undone: bool = False) -> dict[str, _Row]:
        if not self.is_written:
            self.rows, self.is_written = dict(self.rows), True
        if self._changes is not None:
            self._changes.append(Change(self.name, key, row if isinstance(row, Record) else None, undone))
        return self.rows

    def put(self, key: str, row: _Row) -> None:
        self._writable(key, row)[key] = row

    def drop(self, key: str) -> None:
        if key in self.rows:
            del self._writable(key, None)[key]

    def erase(self, key: str) -> None:
        """It never should have been, so it leaves the reports too."""
        if key in self.rows:
            del self._writable(key, None, undone=True)[key]


class _OpenClaims:
    """Those that have not ended, the oldest first."""

    def __init__(self, rows: Iterable[Claim]) -> None:
        self.all = [claim for claim in rows if claim.held]

    @cached_property
    def by_train(self) -> dict[str, list[Claim]]:
        found = defaultdict[str, list[Claim]](list)
        for claim in self.all:
            found[claim.train].append(claim)
        return dict(found)

    @cached_property
    def current(self) -> list[Claim]:
        awake, dormant = list[Claim](), defaultdict[tuple[object, ...], list[Claim]](list)
        for claim in self.all:
            key = (claim.kind, claim.held, claim.direction, claim.terms.limit) if claim.is_dormant else None
            (dormant[key] if key else awake).append(claim)
        latest = (claim for alike in dormant.values() for claim in alike[-_DORMANT_ALIKE:])
        return sorted((*latest, *awake), key=lambda claim: claim.renewed)


class ClaimTable(Table[Claim]):
    """Only `claims.table` writes to it."""

    index: _OpenClaims | None = None

    def _writable(self, key: str, row: Claim | None, undone: bool = False) -> dict[str, Claim]:
        self.index = None
        return super()._writable(key, row, undone)

    def _open(self) -> _OpenClaims:
        self.index = self.index or _OpenClaims(self.rows.values())
        return self.index

    def open(self, *kinds: ClaimKind) -> list[Claim]:
        """The claims that have not ended, the oldest first: all, or those of these kinds."""
        return [claim for claim in self._open().all if claim.kind in kinds] if kinds else self._open().all

    def current(self) -> list[Claim]:
        """The open ones, the last renewed last. Of dormant ones that are alike, the latest stand for the rest."""
        return self._open().current

    def of_train(self, number: str) -> list[Claim]:
        """The open ones, of any of its runs."""
        return self._open().by_train.get(number, [])

    def of_run(self, run: str) -> list[Claim]:
        return [claim for claim in self.of_train(run.partition("@")[0]) if claim.run == run]


class Desk:
    def __init__(self, line: Line, state: State, now: float, corrections: Corrections | None = None) -> None:
        self.line, self.now, self.corrections = line, now, corrections or {}
        self.clocked = True
        self.transmission: int | None = None  # the one that is being taken in
        self.changes: list[Change] = []
        self.raised: list[Alert] = []
        self.alerts_before = state.alerts
        self._lay_out(state)

    def _lay_out(self, state: State) -> None:
        self._first = state
        self.trains: Table[Train] = Table("trains", state.trains, self.changes)
        self.claims = ClaimTable("claims", state.claims, self.changes)
        self.stations: Table[Station] = Table("stations", state.stations, self.changes)
        self.exchanges: Table[Exchange] = Table("exchanges", state.exchanges, self.changes)
        self.alerts: Table[Alert] = Table("alerts", state.alerts, self.changes)
        self.movements: Table[Movement] = Table("movements", state.movements, self.changes)
        self.timers: Table[Timer] = Table("timers", state.timers, self.changes)
        self._duty: Table[Duty] = Table("duty", state.duty, self.changes)
        self.runs: Table[TrainRun] = Table("runs", state.runs, self.changes)
        self.occurrences: Table[Occurrence] = Table("occurrences", state.occurrences, self.changes)
        self._plan: Table[Plan] = Table("plan", state.plan)
        self.last_trains: Table[LastTrain] = Table("last_trains", state.last_trains)
        self.unfinished: Table[tuple[Heard, ...]] = Table("unfinished", state.unfinished)
        self.roll: Table[float] = Table("roll", state.roll)
        self.floor: Table[Floor] = Table("floor", state.floor)
        self._tables = [table for table in vars(self).values() if type(table) in (Table, ClaimTable)]

    @property
    def state(self) -> State:
        written = {table.name: table.rows for table in self._tables if table.is_written}
        return self._first.but(**written) if written else self._first

    def trial(self) -> "Desk":
        """A desk on which something can be tried, and then adopted or forgotten."""
        state, index = self.state, self.claims.index
        self._lay_out(state)  # from now on, each of the two copies a table before it writes
        trial = Desk(self.line, state, self.now, self.corrections)
        self.claims.index = trial.claims.index = index
        trial.clocked, trial.transmission = self.clocked, self.transmission
        return trial

    def adopt(self, trial: "Desk") -> None:
        self._lay_out(trial.state)
        self.transmission, self.claims.index = trial.transmission, trial.claims.index
        self.changes += trial.changes
        self.raised += trial.raised

    def show(self, transmission: Transmission) -> None:
        self.changes.append(Change("transmissions", str(transmission.id), transmission))

    @property
    def horizon(self) -> float:
        """What was last heard of before this moment is old."""
        return self.now - self.line.settings.forget_hours * 3600

    @property
    def duty(self) -> Duty:
        return self._duty.get("") or _NO_DUTY

    def update_duty(self, **changes: object) -> None:
        self._duty.put("", self.duty.but(**changes))

    @property
    def plan(self) -> Plan:
        return self._plan.get("") or _NO_PLAN

    def update_plan(self, **changes: object) -> None:
        self._plan.put("", self.plan.but(**changes))

    def standing(self, *kinds: OccurrenceKind) -> Iterator[Occurrence]:
        """The occurrences that have not ended: all, or those of these kinds."""
        return (o for o in list(self.occurrences.values()) if not o.ended and (not kinds or o.kind in kinds))

    def train(self, number: str) -> Train:
        return self.trains.get(number) or Train(number=number, run=f"{number}@{self.now:.3f}", last=self.now)

    def paths(self, number: str) -> list[Claim]:
        """The open claims along which today's train of this number may be running, the oldest first."""
        train = self.trains.get(number)
        return [claim for claim in self.claims.of_run(train.run) if claim.is_path] if train else []

    def authority_in(self, exchange: Exchange) -> Claim | None:
        """The open claim that this exchange gave."""
        given = (claim for claim in self.paths(exchange.train) if exchange.id in claim.terms.exchanges)
        return next((claim for claim in given if claim.kind == "authority"), None)

    def update_train(self, number: str, **changes: object) -> None:
        self.trains.put(number, self.train(number).but(last=self.now, **changes))

    def station(self, name: str) -> Station:
        return self.stations.get(name) or Station(name=name)

    def template_of(self, exchange: Exchange) -> Template:
        return self.line.templates[exchange.message.template]

    def update_exchange(self, key: str, **changes: object) -> Exchange:
        self.exchanges.put(key, self.exchanges[key].but(**changes))
        return self.exchanges[key]

    def start_timer(self, timer: Timer) -> None:
        self.stop_timer(timer.kind, *timer.subject)
        self.timers.put(":".join((timer.kind, *timer.subject)), timer)

    def stop_timer(self, kind: TimerKind, *subject: str) -> None:
        """What the timer was waiting for has come, so its alert ends too."""
        key = ":".join((kind, *subject))
        if (timer := self.timers.get(key)) and timer.alert:
            self.resolve(timer.alert)
        self.timers.drop(key)

    def moment(self, time: str) -> float | None:
        """A spoken time on the shift's own time scale, if the time of day is known."""
        return nearest_moment(time, self.now, self.line.zone) if time[:1].isdecimal() and self.clocked else None

    def time_of_day(self, moment: float) -> str:
        return clock(local_minutes(moment, self.line.zone))

    def resolve(self, key: str) -> None:
        if (alert := self.alerts.get(key)) and not alert.ended:
            self.alerts.put(key, alert.but(ended="resolved", ended_at=self.now))

    def resolve_of(self, exchange: str, kinds: tuple[str, ...] | None = None) -> None:
        """Ends an exchange's alerts, or those of these kinds."""
        for key in self.exchanges[exchange].alerts if exchange in self.exchanges else ():
            if kinds is None or (key in self.alerts and self.alerts[key].kind in kinds):
                self.resolve(key)
