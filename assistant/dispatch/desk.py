"""The working copy on which one event is applied. It notes every change and leaves the old state untouched."""

from collections import defaultdict
from collections.abc import Container
from dataclasses import dataclass
from typing import Any

from assistant.dispatch.records import Alert, Change, Duty, Exchange, State, Station, Timer, Train
from assistant.language.times import clock, local_minutes, nearest_moment
from assistant.language.words import Record
from assistant.phrasebook.line import Line

LANGUAGES = ("hu", "en")


@dataclass(frozen=True)
class Cause:
    """What an alert is about."""

    transmission: int | None = None
    exchange: str | None = None
    train: str = ""
    field: str = ""
    party: str = ""
    lesser: bool = False  # the message is no order
    doubtful: bool = False  # it rests on a value that was not heard clearly


class Desk:
    def __init__(self, line: Line, state: State, now: float, clocked: bool = True) -> None:
        self.line, self.state, self.now, self.clocked = line, state, now, clocked
        self.changes: list[Change] = []
        self.raised: list[Alert] = []
        self._copied: set[str] = set()

    def table(self, name: str) -> dict[str, Any]:
        """A table that may be written, copied on first use."""
        if name not in self._copied:
            self._copied.add(name)
            self.state = self.state.but(**{name: dict(getattr(self.state, name))})
        rows: dict[str, Any] = getattr(self.state, name)
        return rows

    def adopt(self, trial: "Desk") -> None:
        """Keeps what was tried on a desk that started from this one's state."""
        self.state = trial.state
        self.changes += trial.changes
        self.raised += trial.raised

    def put(self, table: str, key: str, record: Record) -> None:
        if table != "transmissions":
            self.table(table)[key] = record
        self.changes.append(Change(table, key, record))

    def drop(self, table: str, key: str) -> None:
        if key in getattr(self.state, table):
            del self.table(table)[key]
            self.changes.append(Change(table, key, None))

    @property
    def duty(self) -> Duty:
        return self.state.duty.get("", Duty())

    def train(self, number: str) -> Train:
        return self.state.trains.get(number) or Train(number=number, last=self.now)

    def update_train(self, number: str, **changes: object) -> None:
        self.put("trains", number, self.train(number).but(last=self.now, **changes))

    def station(self, name: str) -> Station:
        return self.state.stations.get(name) or Station(name=name)

    def update_exchange(self, key: str, **changes: object) -> Exchange:
        exchange = self.state.exchanges[key].but(**changes)
        self.put("exchanges", key, exchange)
        return exchange

    def start_timer(self, timer: Timer) -> None:
        self.stop_timer(timer.kind, *timer.subject)
        self.put("timers", ":".join((timer.kind, *timer.subject)), timer)

    def stop_timer(self, kind: str, *subject: str) -> None:
        """What the timer was waiting for has come, so its alert ends too."""
        key = ":".join((kind, *subject))
        if (timer := self.state.timers.get(key)) and timer.alert:
            self.resolve(timer.alert)
        self.drop("timers", key)

    def moment(self, time: str) -> float | None:
        """A spoken time on the shift's own time scale, if the time of day is known."""
        return nearest_moment(time, self.now, self.line.zone) if time and self.clocked else None

    def time_of_day(self, moment: float) -> str:
        return clock(local_minutes(moment, self.line.zone))

    def alert(self, kind: str, cause: Cause, section: str = "", **details: object) -> None:
        """Raises an alert if the line has this rule. `details` fill its sentence."""
        book = self.line.book
        rule = book.rules.get(kind)
        key = ":".join(
            map(str, (kind, cause.transmission, cause.train, cause.field, cause.party, details.get("other", "")))
        )
        if rule is None or key in self.state.alerts:
            return
        advice = (cause.lesser and book.alerts[kind].lesser) or book.alerts[kind]
        section, text = section or rule, {}
        for language in LANGUAGES:
            words = {"train": cause.train, "field": cause.field, "party": cause.party or "other_party", **details}
            labelled = defaultdict(
                lambda: "?", {name: self._label(name, str(word), language) for name, word in words.items()}
            )
            sentence = getattr(advice, language).format_map(labelled) + (f" ({section})." if section else ".")
            text[language] = f"{getattr(book.labels['doubtful'], language)}: {sentence}" if cause.doubtful else sentence
        alert = Alert(
            id=key,
            kind=kind,
            severity="warning" if cause.doubtful and advice.severity == "critical" else advice.severity,
            at=self.now,
            text=text,
            section=section,
            say=self._prompt(kind, cause),
            train=cause.train or None,
            field=cause.field or None,
            transmission=cause.transmission,
            exchange=cause.exchange,
            party=cause.party,
            expected=str(details.get("expected", "")),
            heard=str(details.get("heard", "")),
        )
        self.put("alerts", key, alert)
        self.raised.append(alert)
        if cause.exchange in self.state.exchanges:
            self.update_exchange(cause.exchange, alerts=(*self.state.exchanges[cause.exchange].alerts, key))

    def _prompt(self, kind: str, cause: Cause) -> str:
        exchange = self.state.exchanges.get(cause.exchange or "")
        if exchange and kind.startswith("readback") and exchange.kind != "order":
            kind = exchange.kind
        prompt, message = self.line.book.prompts.get(kind, ""), exchange.say if exchange else ""
        if "{message}" in prompt and not message:
            return ""
        return prompt.replace("{train}", cause.train or "…").replace("{message}", message)

    def _label(self, name: str, word: str, language: str) -> str:
        return self.line.label(word.rstrip("_0123456789") if name == "field" else word, language) or "?"

    def resolve(self, key: str) -> None:
        if (alert := self.state.alerts.get(key)) and not alert.ended:
            self.put("alerts", key, alert.but(ended="resolved", ended_at=self.now))

    def resolve_of(self, exchange: str, kinds: Container[str] | None = None) -> None:
        """Ends an exchange's alerts, or those of these kinds."""
        for key in self.state.exchanges[exchange].alerts if exchange in self.state.exchanges else ():
            if kinds is None or key.partition(":")[0] in kinds:
                self.resolve(key)
