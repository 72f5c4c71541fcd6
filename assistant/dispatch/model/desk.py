"""The working copy on which one event is applied. It notes every change and leaves the old state untouched."""

from collections.abc import Iterator

from assistant.dispatch.model.claims import Claim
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
from assistant.dispatch.model.tables import AlertTable, ClaimTable, Table
from assistant.language.times import clock, local_minutes, nearest_moment
from assistant.phrasebook.grammar.templates import Template
from assistant.phrasebook.line import Line

_NO_DUTY, _NO_PLAN = Duty(), Plan()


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
        self.alerts = AlertTable("alerts", state.alerts, self.changes)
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
        self._tables = [table for table in vars(self).values() if type(table) in (Table, ClaimTable, AlertTable)]

    @property
    def state(self) -> State:
        written = {table.name: table.rows for table in self._tables if table.is_written}
        return self._first.but(**written) if written else self._first

    def trial(self) -> "Desk":
        """A desk on which something can be tried, and then adopted or forgotten."""
        state = self.state
        self._lay_out(state)  # from now on, each of the two copies a table before it writes
        trial = Desk(self.line, state, self.now, self.corrections)
        trial.clocked, trial.transmission = self.clocked, self.transmission
        return trial

    def adopt(self, trial: "Desk") -> None:
        self._lay_out(trial.state)
        self.transmission = trial.transmission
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
