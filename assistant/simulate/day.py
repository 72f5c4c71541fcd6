"""An invented day on any line: a timetable of trains that cross, and all that is said to run them by the rules."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from random import Random
from typing import NamedTuple

from assistant.dispatch.model.timetable import Stop, Timetable, Working
from assistant.language.suffixes import inflect
from assistant.phrasebook.book.sentences import fill
from assistant.phrasebook.line import CREW, DISPATCHER, ENTERED, Line

SPARE_TRAINS = ("48720", "48721")  # paths in the timetable that no train takes
_RUN_MINUTES, _STAND_MINUTES, _CROSSING_MINUTES = 16, 6, 16
_TURN_SECONDS = 7
TranscriptRow = tuple[str, str]  # the speaker and the words; no words are a silence


@dataclass(frozen=True)
class Leg:
    """A train's way over one section. Times are minutes after midnight."""

    train: str
    origin: str
    place: str
    leaves: int
    arrives: int
    second: bool = False  # it is the later of two that cross at `place`
    last_against: str = ""  # the last train over this section, which ran the other way
    final: bool = False


class Conversation(NamedTuple):
    """Turns that follow each other with no other talk between."""

    minute: float
    turns: list[TranscriptRow]
    mends: bool = False  # it puts a slip right


def _legs(train: str, stations: Sequence[str], crossing: str, arrives: int, leaves: int) -> Iterator[Leg]:
    middle, step = stations.index(crossing), _RUN_MINUTES + _STAND_MINUTES
    for n, (origin, place) in enumerate(pairwise(stations)):
        start = arrives - _RUN_MINUTES - (middle - 1 - n) * step if n < middle else leaves + (n - middle) * step
        yield Leg(train, origin, place, start, start + _RUN_MINUTES, final=place == stations[-1])


def stations_of(line: Line) -> list[str]:
    """Those of the main line."""
    return [
        name for name in line.track.chains[0] if line.track.is_station(name) and not line.track.places[name].bypassed
    ]


def legs_of(line: Line, first: int, pairs: int) -> list[Leg]:
    """Pairs of trains from the minute `first` on. Each pair crosses at the middle station, or else at the far end."""
    stations = stations_of(line)
    crossing, legs = stations[len(stations) // 2], list[Leg]()
    for pair in range(pairs):
        start = max((leg.arrives + 30 for leg in legs), default=first)
        meet = start + len(stations) // 2 * (_RUN_MINUTES + _STAND_MINUTES)
        legs += _legs(str(9540 + 2 * pair), stations, crossing, meet, meet + _CROSSING_MINUTES)
        odd = _legs(str(9531 + 2 * pair), stations[::-1], crossing, meet + 4, meet + _CROSSING_MINUTES + 1)
        legs += (replace(leg, second=leg.place == crossing) for leg in odd)
    last: dict[frozenset[str], str] = {}
    legs.sort(key=lambda leg: leg.leaves)
    for n, leg in enumerate(legs):
        section = frozenset((leg.origin, leg.place))
        legs[n], last[section] = replace(leg, last_against=last.get(section, "")), leg.train
    return legs


def timetable_of(legs: Sequence[Leg]) -> Timetable:
    workings = []
    for train in dict.fromkeys(leg.train for leg in legs):
        own = [leg for leg in legs if leg.train == train]
        between = (Stop(place=a.place, arrival=a.arrives, departure=b.leaves) for a, b in pairwise(own))
        stops = Stop(place=own[0].origin, departure=own[0].leaves), *between
        workings.append(Working(train=train, stops=(*stops, Stop(place=own[-1].place, arrival=own[-1].arrives))))
    spares = (Working(train=train, stops=()) for train in SPARE_TRAINS)
    return Timetable(name="invented", workings=(*workings, *spares))


def spoken_time(minute: float) -> str:
    return f"{int(minute) // 60 % 24} óra {int(minute) % 60} perckor"


def say(sentence: str, leg: Leg) -> str:
    return fill(sentence, {"train": leg.train, "origin": leg.origin, "place": leg.place, "other": leg.last_against})


class Phrasing:
    """Words a leg as its line does: between a dispatcher and the driver, or between the two stations."""

    def __init__(self, line: Line, random: Random) -> None:
        self.line, self.random = line, random

    def parties(self, leg: Leg) -> tuple[str, str]:
        """Who asks, and who grants."""
        return (CREW, DISPATCHER) if self.line.book.seat else (leg.origin, leg.place)

    def _names_the_last_train(self, leg: Leg) -> bool:
        return bool(leg.last_against) and self.line.book.rules.get("last_train_unnamed") is not None

    def request(self, leg: Leg) -> TranscriptRow:
        last = "Utolsó vonat a(z) {other} számú vonat. " * self._names_the_last_train(leg)
        sentence = f"{last}Mehet-e kb. {spoken_time(leg.leaves)} a(z) {{train}} számú vonat {{place:ra}}? Szabó."
        return self.parties(leg)[0], say(sentence, leg)

    def _limit(self, leg: Leg, to_the_signal: bool) -> str:
        if to_the_signal:
            return f"{leg.place} állomás ellenőrző jelzőjéig"
        if not self.line.book.seat:
            return inflect(leg.place, "ra")
        return self.random.choice((f"{leg.place} állomásig", inflect(leg.place, "ig")))

    def grant(self, leg: Leg, to_the_signal: bool = False) -> TranscriptRow:
        last = "Utolsó vonat a(z) {other} számú vonat. " * self._names_the_last_train(leg)
        limit = self._limit(leg, to_the_signal)
        return self.parties(leg)[1], say(
            f"Vonatot nem indítok. {last}A(z) {{train}} számú vonat {limit} jöhet. Kovács.", leg
        )

    def readback(self, leg: Leg, to_the_signal: bool = False) -> TranscriptRow:
        last = "Utolsó vonat a(z) {other}. " * self._names_the_last_train(leg)
        form = self.random.choice(
            (
                "A(z) {train} számú vonat @ jöhet. Szabó.",
                "Értettem, {train} @ jöhet.",
                "Vonatot nem indítasz, a(z) {train} @ jöhet.",
            )
        )
        return self.parties(leg)[0], say(last + form.replace("@", self._limit(leg, to_the_signal)), leg)

    def waits_at_the_signal(self, leg: Leg) -> bool:
        return leg.second and self.line.settings.crossing == "always" and bool(self.line.book.seat)

    def authority(self, leg: Leg) -> Conversation:
        signal = self.waits_at_the_signal(leg)
        return Conversation(leg.leaves - 3, [self.request(leg), self.grant(leg, signal), self.readback(leg, signal)])

    def consents(self, leg: Leg) -> Iterator[Conversation]:
        ends = sorted(self.line.index[place] for place in (leg.origin, leg.place))
        for post in (place for place in self.line.places[ends[0] : ends[1]] if place.consent):
            consent = "{origin} szolgálati helytől {place} szolgálati helyig a(z) {train} számú vonat"
            given = post.name, say(f"{consent} közlekedéséhez hozzájárulok. Tóth.", leg)
            yield Conversation(leg.leaves - 2, [given, (leg.origin, say(f"{consent} közlekedéséhez hozzájárul.", leg))])

    def departure(self, leg: Leg) -> Iterator[Conversation]:
        asker, granter = self.parties(leg)
        if self.line.book.seat and not self.line.reports_departures:
            return
        place, verb = ("állomásról", "kihaladt") if self.line.book.seat else ("szolgálati helyről", "indult")
        report = say(f"A(z) {{train}} számú vonat {{origin}} {place} {spoken_time(leg.leaves)} {verb}. Szabó.", leg)
        yield Conversation(
            leg.leaves + 0.3, [(asker, report), (granter, say(f"{{train}} {{origin:ról}} {verb}, vettem.", leg))]
        )

    def _at_the_signal(self, leg: Leg) -> Conversation:
        there = "A(z) {train} számú vonat {place} állomás ellenőrző jelzőjéhez"
        report = CREW, say(f"{there} {spoken_time(leg.arrives - 2)} megérkezett. Szabó.", leg)
        heard = DISPATCHER, say(f"{there} megérkezett, vettem.", leg)
        return Conversation(leg.arrives - 2, [report, heard, self.grant(leg), self.readback(leg)])

    def arrival(self, leg: Leg) -> Iterator[Conversation]:
        report = say(f"A(z) {{train}} számú vonat {{place:ra}} {spoken_time(leg.arrives)} megérkezett.", leg)
        if self.waits_at_the_signal(leg):
            yield self._at_the_signal(leg)
        if leg.place == self.line.book.seat:
            yield Conversation(leg.arrives + 0.3, [(ENTERED, report)])
        elif self.line.book.seat:
            heard = DISPATCHER, say("A(z) {train} {place:ra} megérkezett, vettem.", leg)
            yield Conversation(leg.arrives + 0.3, [(CREW, f"{report} Szabó."), heard])
        elif self.line.places[self.line.index[leg.place]].reports:
            heard = leg.origin, say("A(z) {train} számú vonat visszajelentését {place:ról} vettem. Szabó.", leg)
            yield Conversation(leg.arrives + 0.3, [(leg.place, f"{report} Kovács."), heard])

    def calls(self, leg: Leg) -> list[Conversation]:
        """The authority comes first."""
        return [self.authority(leg), *self.consents(leg), *self.departure(leg), *self.arrival(leg)]


def transcript(calls: Iterable[Conversation]) -> Iterator[tuple[float, str, str]]:
    """Each turn with its second of the day. A call waits until the channel is free."""
    free = float("-inf")
    for call in sorted(calls, key=lambda call: call.minute):
        free = max(free, call.minute * 60)
        for speaker, words in call.turns:
            if words:
                yield free, speaker, words
            free += _TURN_SECONDS
