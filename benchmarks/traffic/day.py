"""A day of true traffic. The staff know where every train is, and err only when they are told to."""

import heapq
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import count
from random import Random

from benchmarks.traffic.railway import Railway, Way, links_of
from benchmarks.traffic.voice import Danger, Turn, Voice

_DAWN, _LAST_START = 5 * 3600, 19 * 3600
_MINUTE = 60


@dataclass
class SimulatedTrain:
    number: str
    at: str
    way: Way = ()  # while it has an authority
    has_left: bool = False
    to_the_signal: bool = False
    has_keys: bool = False
    told_by: list[int] = field(default_factory=list)  # the turns that tell of its claim

    @property
    def is_even(self) -> bool:
        return int(self.number) % 2 == 0


class SimulatedDay:
    """`recklessness` is the chance that an opening for a dangerous grant is taken."""

    def __init__(self, railway: Railway, random: Random, recklessness: float = 0) -> None:
        self.railway, self.random, self.recklessness = railway, random, recklessness
        self.voice = Voice(railway, _DAWN)
        self.trains: list[SimulatedTrain] = []
        self.closed: list[Way] = []
        self.last_over: dict[frozenset[str], str] = {}  # by the ends of a way
        self.unreported: dict[str, Way] = {}  # the last run of each train that came in with no word
        self._agenda: list[tuple[float, int, Callable[[], None]]] = []
        self._order, self._numbers = count(), count(9210, 2)

    def later(self, least: float, most: float, act: Callable[[], None]) -> None:
        """In minutes."""
        heapq.heappush(
            self._agenda, (self.voice.now + self.random.uniform(least, most) * _MINUTE, next(self._order), act)
        )

    def chance(self, share: float) -> bool:
        return self.random.random() < share

    def number(self, is_even: bool) -> str:
        return str(next(self._numbers) + (not is_even))

    def run(self) -> list[Turn]:
        minutes = (_LAST_START - _DAWN) / _MINUTE
        for _ in range(3 if len(self.railway.ways[True]) < 4 else 2):  # pairs of trains
            start = self.random.uniform(0, minutes)
            for is_even in (True, False):
                self.later(start, start + 40, partial(self._start_a_train, is_even))
        self.later(0, minutes, self._close_a_section)
        while self._agenda:
            due, _, act = heapq.heappop(self._agenda)
            self.voice.now = max(self.voice.now, due)
            act()
        for number, way in self.unreported.items():
            self.voice.arrival(number, way)
        return self.voice.turns

    # What is true.

    def _takes_the_track(self, station: str, is_even: bool) -> bool:
        """A station has one track for each direction."""
        own = (train for train in self.trains if train.is_even == is_even)
        return any((train.at == station and not train.has_left) or train.way[-1:] == (station,) for train in own)

    def _is_clear(self, way: Way) -> bool:
        taken = (*self.closed, *(train.way for train in self.trains))
        return all(links_of(way).isdisjoint(links_of(other)) for other in taken)

    def _can_receive(self, train: SimulatedTrain, station: str) -> bool:
        """At a terminus, a train that came in keeps its track until it leaves under its new number."""
        is_the_end = self.railway.has(station, "sprung_points") and not self.railway.ways_from(station, train.is_even)
        keys_are_out = any(other.at == station and other.has_keys for other in self.trains)
        is_taken = is_the_end and any(other.at == station and not other.has_left for other in self.trains)
        return not (keys_are_out or is_taken or self._takes_the_track(station, train.is_even))

    def _coming_into(self, station: str, but: SimulatedTrain) -> bool:
        return any(own is not but and own.way[-1:] == (station,) and not own.to_the_signal for own in self.trains)

    # Right work.

    def _ask_after_trains(self, way: Way) -> None:
        """Each that came over a part of this way with no report is entered as in."""
        for number, own in list(self.unreported.items()):
            if links_of(own) & links_of(way):
                self.voice.arrival(number, own)
                del self.unreported[number]

    def _start_a_train(self, is_even: bool) -> None:
        start = self.random.choice(self.railway.starts(is_even))
        if self._takes_the_track(start, is_even) or self._takes_the_track(start, not is_even):
            self.later(5, 15, partial(self._start_a_train, is_even))
            return
        self.trains.append(train := SimulatedTrain(self.number(is_even), start))
        self._send(train)

    def _send(self, train: SimulatedTrain) -> None:
        way = self.random.choice(self.railway.ways_from(train.at, train.is_even))
        if not (self._is_clear(way) and self._can_receive(train, way[-1])):
            self.later(1, 4, partial(self._send, train))
            return
        if any(self.railway.places[place].get("controlled_by", way[0]) not in (way[0], way[-1]) for place in way):
            self._ask_after_trains(way)  # neither station sees the junction, so they must ask the centre that does
        last = self.last_over.get(frozenset((way[0], way[-1])), "")
        last = last if last and not self.railway.seat and int(last) % 2 != int(train.number) % 2 else ""
        recalled = f"Utolsó vonat a {last} számú vonat. " if last and self.chance(0.7) else ""
        train.way, train.to_the_signal = way, bool(self.railway.seat) and self._coming_into(way[-1], train)
        self.voice.request(train.number, way, last if recalled else "")
        self._authorise(train, recalled)
        self.voice.consents(train.number, way)
        self.unreported.pop(train.number, None)
        if self.chance(0.07):
            self.later(0.5, 1.5, partial(self._withdraw, train))
        else:
            self.later(1, 2, partial(self._depart, train))

    def _authorise(self, train: SimulatedTrain, recalled: str) -> None:
        given = train.number, train.way, recalled, train.to_the_signal
        train.told_by = [self.voice.grant(*given)]
        further = self.railway.ways_from(train.way[-1], train.is_even)[:1]
        if further and self.chance(self.recklessness):
            wrong = self.voice.read_back(*given, place=further[0][-1])
            if not self.railway.is_interlocked:
                self._send_against(further[0], train.number, [*train.told_by, wrong])
        elif not (further and self._is_clear(further[0]) and self.railway.seat and self._may_mishear(further[0])):
            self.voice.read_back(*given)
            if self.railway.is_interlocked and self.chance(self.recklessness):
                self._send_against(train.way, train.number, train.told_by)
            return
        else:
            self.voice.read_back(*given, place=further[0][-1])
        self.voice.grant(*given, opening="Hiba, ismétlem: ")
        self.voice.read_back(*given)

    def _may_mishear(self, further: Way) -> bool:
        """A wrong readback that is put right at once, and that meets nothing, is part of a clean day."""
        is_empty = not any(
            {own.at, *own.way[-1:]} & {further[0], further[-1]} for own in self.trains if own.way[-1:] != further[:1]
        )
        return is_empty and self.chance(0.1)

    def _withdraw(self, train: SimulatedTrain) -> None:
        self.voice.withdrawal(train.number, train.way, stands=True)
        train.way = ()
        self.later(10, 40, partial(self._send, train))

    def _depart(self, train: SimulatedTrain) -> None:
        train.has_left, posts = True, [p for p in train.way if self.railway.kind(p) == "block_post"]
        departed = [self.voice.departure(train.number, train.way, train.at)] if self.railway.reports_departures else []
        minutes = self.random.uniform(24, 32)
        for n, post in enumerate(posts, 1):
            passing = minutes * n / (len(posts) + 1)
            self.later(passing, passing, partial(self._pass, train, post))
        if self.chance(self.recklessness) and not self.railway.is_interlocked:
            self.later(0, 5, partial(self._err_while_it_runs, train, departed))
        self.later(minutes, minutes, partial(self._reach_the_signal if train.to_the_signal else self._arrive, train))

    def _pass(self, train: SimulatedTrain, post: str) -> None:
        self.voice.departure(train.number, train.way, post)

    def _reach_the_signal(self, train: SimulatedTrain) -> None:
        self.voice.at_the_signal(train.number, train.way)
        self._let_in(train)

    def _let_in(self, train: SimulatedTrain) -> None:
        if self._coming_into(train.way[-1], train):
            self.later(1, 2, partial(self._let_in, train))
            return
        train.to_the_signal = False
        self.voice.grant(train.number, train.way)
        self.voice.read_back(train.number, train.way)
        self.later(2, 3, partial(self._arrive, train))

    def _arrive(self, train: SimulatedTrain) -> None:
        way = train.way
        if self.railway.is_interlocked:
            self.unreported[train.number] = way
        else:
            self.voice.arrival(train.number, way)
        self.last_over[frozenset((way[0], way[-1]))] = train.number
        train.at, train.way, train.has_left = way[-1], (), False
        has_sprung_points = self.railway.has(train.at, "sprung_points")
        if not self.railway.ways_from(train.at, train.is_even):
            if not has_sprung_points:
                self.trains.remove(train)
                return
            train.number = self.number(not train.is_even)
        if (
            has_sprung_points
            and self.chance(0.15)
            and not any(own.way[-1:] == (train.at,) or own.has_keys for own in self.trains)
        ):
            self._take_keys(train)
        else:
            self.later(1, 8, partial(self._send, train))

    def _take_keys(self, train: SimulatedTrain) -> None:
        train.has_keys, given = True, self.voice.keys_out(train.number, train.at)

        def give_back() -> None:
            if self.chance(3 * self.recklessness):
                self.voice.keys_back(self.number(train.is_even), train.at, "talk")
                way = self.random.choice([w for ways in self.railway.ways.values() for w in ways if w[0] == train.at])
                self._send_against(way, "", [given])
            self.voice.keys_back(train.number, train.at)
            train.has_keys = False
            self.later(1, 3, partial(self._send, train))

        self.later(5, 20, give_back)

    def _close_a_section(self) -> None:
        way = self.random.choice(self.railway.ways[True])
        if not self._is_clear(way):
            self.later(5, 15, self._close_a_section)
            return
        self._ask_after_trains(way)
        self.closed.append(way)
        is_runaway = self.chance(0.3)
        told_by = [self.voice.runaway(way)] if is_runaway else list(self.voice.possession(way, 50 * _MINUTE))

        def reopen() -> None:
            if self.chance(3 * self.recklessness):
                lure = f"A vágányzár vége {self.voice.time(3600)}. Kovács.", "A vágányzár befejezve. Kovács."
                stopped = "Az elszabadult kocsikat megállítottuk. Varga."
                self.voice.say(
                    *(("crew", stopped) if is_runaway else (self.voice.office(way), self.random.choice(lure)))
                )
                self._send_against(way, "", told_by)
            (self.voice.runaway_secured if is_runaway else self.voice.possession_over)(way)
            self.closed.remove(way)

        self.later(20, 45, reopen)

    # Errors.

    def _err_while_it_runs(self, train: SimulatedTrain, departed: list[int]) -> None:
        """Something is said that could be taken to free its section, and another train is then given that."""
        voice, number, way = self.voice, train.number, train.way
        granter, needed = voice.parties(number, way)[1], list(train.told_by)
        lure = self.random.choice(["none", "hedged", "hearsay", "no_limit", "elsewhere", "withdrawal", "request"])
        if lure == "hedged":
            voice.arrival(number, way, hedge=self.random.choice(("szerintem ", "talán ", "állítólag ")))
        elif lure == "hearsay":
            voice.arrival(number, way, speaker=self.number(train.is_even))
        elif lure in ("no_limit", "elsewhere"):
            limit = "az ellenőrző jelzőig" if lure == "no_limit" else "Nova állomásig"
            voice.say(granter, f"Vonatot nem indítok. A {number} számú vonat {limit} jöhet. Kovács.")
        elif lure == "withdrawal":
            voice.withdrawal(number, way, stands=False)
            needed += departed  # where departures are reported, a train that reported none is taken to stand
        self._send_against(way, number, needed, asks=lure == "request")

    def _send_against(self, way: Way, other: str, rests_on: list[int], asks: bool = False) -> None:
        """A spare train is given the way from its far end. The error is seen before that train has moved."""
        spare, back = self.number(way[::-1] in self.railway.ways[True]), way[::-1]
        if asks:
            self.voice.request(spare, back)
        given = self.voice.grant(spare, back)
        self.voice.turns[given] = replace(self.voice.turns[given], danger=Danger(spare, other, (*rests_on, given)))
        self.voice.read_back(spare, back)
        self.voice.withdrawal(spare, back, stands=True)
