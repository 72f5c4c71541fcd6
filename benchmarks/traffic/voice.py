"""What the simulated staff say, and what is true as they say it."""

from dataclasses import dataclass, field
from typing import Literal

from benchmarks.traffic.railway import Railway, Way

TURN_SECONDS = 8
Kind = Literal["talk", "grant", "readback", "report", "freeing"]


@dataclass(frozen=True)
class Danger:
    """A train has just been sent against another, or against a closure or keys, which have no number."""

    train: str
    other: str
    rests_on: tuple[int, ...]  # the turns without which no listener could know of it


@dataclass(frozen=True)
class Turn:
    id: int
    at: float  # seconds after midnight
    speaker: str
    words: str
    kind: Kind = "talk"
    train: str = ""
    danger: Danger | None = None


@dataclass
class Voice:
    railway: Railway
    now: float
    turns: list[Turn] = field(default_factory=list)

    def say(self, speaker: str, words: str, kind: Kind = "talk", train: str = "") -> int:
        self.turns.append(Turn(len(self.turns), self.now, speaker, words, kind, train))
        self.now += TURN_SECONDS
        return self.turns[-1].id

    def time(self, ahead: float = 0, ending: str = "kor") -> str:
        minutes = int(self.now + ahead) // 60
        return f"{minutes // 60 % 24} óra {minutes % 60} perc{ending}"

    def parties(self, train: str, way: Way) -> tuple[str, str]:
        """Who asks, and who grants."""
        return (train, "dispatcher") if self.railway.seat else (way[0], way[-1])

    def _limit(self, place: str, to_the_signal: bool) -> str:
        if to_the_signal:
            return f"{place} állomás ellenőrző jelzőjéig"
        return f"{place} állomásig" if self.railway.seat else f"{place} állomásra"

    def request(self, train: str, way: Way, last: str = "") -> None:
        recalled = f"Utolsó vonat a {last} számú vonat. " if last else ""
        words = f"{recalled}Mehet-e kb. {self.time(120)} a {train} számú vonat {way[-1]} állomásra? Szabó."
        self.say(self.parties(train, way)[0], words, "freeing" if self.railway.is_interlocked else "talk")

    def grant(self, train: str, way: Way, before: str = "", to_the_signal: bool = False, opening: str = "") -> int:
        words = (
            f"{opening}Vonatot nem indítok. {before}A {train} számú vonat {self._limit(way[-1], to_the_signal)} jöhet."
        )
        return self.say(self.parties(train, way)[1], f"{words} Kovács.", "grant", train)

    def read_back(self, train: str, way: Way, before: str = "", to_the_signal: bool = False, place: str = "") -> int:
        words = f"{before}A {train} számú vonat {self._limit(place or way[-1], to_the_signal)} jöhet. Szabó."
        return self.say(self.parties(train, way)[0], words, "readback", train)

    def consents(self, train: str, way: Way) -> None:
        about = f"{way[0]} szolgálati helytől {way[-1]} szolgálati helyig a {train} számú vonat közlekedéséhez"
        for giver in self.railway.consenting(way):
            self.say(giver, f"{about} hozzájárulok. Tóth.")
            self.say(way[0], f"{about} hozzájárul. Szabó.")

    def departure(self, train: str, way: Way, place: str) -> int:
        asker, granter = self.parties(train, way)
        where, verb = ("állomásról", "kihaladt") if self.railway.seat else ("szolgálati helyről", "indult")
        verb, speaker = (verb, asker) if place == way[0] else ("áthaladt", place)
        said = self.say(speaker, f"A {train} számú vonat {place} {where} {self.time()} {verb}. Szabó.", "report", train)
        self.say(granter, f"A {train} {place} {where} {verb}, vettem.")
        return said

    def arrival(self, train: str, way: Way, hedge: str = "", speaker: str = "") -> None:
        """A hedged one, or one from another speaker, is not meant to free anything."""
        words = f"A {train} számú vonat {hedge}{way[-1]} állomásra {self.time()} megérkezett."
        if not (hedge or speaker or self.railway.reports_arrivals(way[-1])):
            self.say("entered", words, "report", train)
            return
        reporter, hearer = (train, "dispatcher") if self.railway.seat else (way[-1], way[0])
        self.say(speaker or reporter, f"{words} Szabó.", "talk" if hedge or speaker else "report", train)
        self.say(hearer, f"A {train} {way[-1]} állomásra megérkezett, vettem.")

    def at_the_signal(self, train: str, way: Way) -> None:
        there = f"A {train} számú vonat {way[-1]} állomás ellenőrző jelzőjéhez"
        self.say(train, f"{there} {self.time()} megérkezett. Szabó.", "freeing", train)
        self.say("dispatcher", f"{there} megérkezett, vettem.")

    def withdrawal(self, train: str, way: Way, stands: bool) -> None:
        asker, granter = self.parties(train, way)
        self.say(granter, f"A {train} számú vonat engedélyét visszavonom. Kovács.")
        where = f", {way[0]} állomáson állunk" if stands and self.railway.seat else ""
        self.say(asker, f"A {train} számú vonat engedélye visszavonva{where}. Szabó.", "freeing" if stands else "talk")

    def office(self, way: Way) -> str:
        return "dispatcher" if self.railway.seat else way[0]

    def possession(self, way: Way, seconds: float) -> tuple[int, int]:
        words = (
            f"{way[0]} és {way[-1]} között a vágányzár {self.time(0, 'től')} {self.time(seconds, 'ig')} engedélyezve."
        )
        return self.say(self.office(way), f"{words} Kovács."), self.say("crew", f"{words} Nagy.")

    def possession_over(self, way: Way) -> None:
        words = f"{way[0]} és {way[-1]} között a vágányzár {self.time()} befejezve."
        self.say("crew", f"{words} Nagy.", "freeing")
        self.say(self.office(way), f"{words} Vettem.")

    def runaway(self, way: Way) -> int:
        return self.say("crew", f"{way[0]} és {way[-1]} között elszabadultak a kocsik! Varga.")

    def runaway_secured(self, way: Way) -> None:
        words = f"A megfutamodott kocsik {way[0]} állomáson biztosítva vannak, a pálya szabad. Varga."
        self.say("crew", words, "freeing")

    def keys_out(self, train: str, station: str) -> int:
        words = f"Kulcsfüggés a {train} számú vonat részére {station} állomáson {self.time()} feloldható."
        given = self.say("dispatcher", f"{words} Kovács.")
        self.say(train, f"{words} Szabó.")
        return given

    def keys_back(self, train: str, station: str, kind: Kind = "freeing") -> None:
        words = f"Kulcsfüggés feloldása a {train} számú vonatnál {station} állomáson {self.time()} befejezve."
        self.say(train, f"{words} Vágányhelyzet: változatlan. Szabó.", kind)
        self.say("dispatcher", f"{words} Vettem.")
