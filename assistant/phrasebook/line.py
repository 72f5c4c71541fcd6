"""A line, ready for use: its places, rules and templates, merged from its phrasebook files."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property
from zoneinfo import ZoneInfo

from assistant.language.words import fold
from assistant.phrasebook.book.schema import Book, Place, Settings
from assistant.phrasebook.grammar.reader import StatementReader
from assistant.phrasebook.grammar.templates import Template
from assistant.phrasebook.track import Track
from assistant.phrasebook.words.cues import Cues
from assistant.phrasebook.words.lexicon import Lexicon

DISPATCHER, CREW = "dispatcher", "crew"
ENTERED = "entered"  # the speaker of a transcript's row that the dispatcher entered by hand
_KIND_OF_PLACE = re.compile(r"[ ,(]+((vasut)?allomas|megallo(-?rakodo)?(hely)?|va|all|mh|mrh|station)[.) ]*$")


def _bare(name: str) -> str:
    return re.sub(r"[\W_]", "", fold(name))


@dataclass(frozen=True, eq=False)
class Line:
    id: str
    version: str  # a digest of its files
    book: Book  # merged; the sections in `rules` carry their rulebook's name
    lexicon: Lexicon
    templates: dict[str, Template]
    texts: tuple[str, ...]  # of its files, the base first, so that another process can rebuild it
    warnings: tuple[str, ...] = ()  # of mistakes in its files that an older format let pass

    @property
    def name(self) -> str:
        return self.book.name or self.id

    @cached_property
    def places(self) -> list[Place]:
        return self.book.every_place()

    @cached_property
    def track(self) -> Track:
        chains = (self.book.places or [], *self.book.branches)
        return Track(self.places, [tuple(place.name for place in chain) for chain in chains])

    @property
    def settings(self) -> Settings:
        return self.book.settings

    @cached_property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.settings.timezone)

    @cached_property
    def index(self) -> dict[str, int]:
        """Each place's position in `places`."""
        return {place.name: n for n, place in enumerate(self.places)}

    @cached_property
    def reader(self) -> StatementReader:
        verb_sets = {verbs for template in self.templates.values() for verbs in template.variant_verbs}
        return StatementReader(self.lexicon, list(verb_sets), self.cues)

    @cached_property
    def cues(self) -> Cues:
        return Cues(self.book.cues)

    @cached_property
    def reports_departures(self) -> bool:
        """Whether crews do, at the stations that have no staff."""
        return any((t.entry.effect, t.entry.speaker) == ("departure", CREW) for t in self.templates.values())

    def reports_departure_from(self, place: str) -> bool:
        """Where no dispatcher works the whole line, each station tells the next (F.2 15.9.1)."""
        own = self.track.places[place]
        return own.kind == "station" and (not self.book.seat or (self.reports_departures and own.reports))

    @cached_property
    def _parties(self) -> dict[str, str]:
        places = {fold(name): place.name for place in self.places for name in (place.name, *place.also)}
        neighbours = {fold(name): name for name in self.book.neighbours}
        roles = {fold(name): role for role, names in self.book.parties.items() for name in names}
        return neighbours | places | roles | {ENTERED: ENTERED, "rogzitve": ENTERED}

    @cached_property
    def _places(self) -> dict[str, str]:
        return {
            _bare(name): own for name, own in self._parties.items() if own in self.index or own in self.book.neighbours
        }

    def label(self, word: str, language: str) -> str:
        """A field, value, status or alert as the screens name it; any other word as it is."""
        if word.startswith(f"{CREW} "):
            return self.label(CREW, language) + word.removeprefix(CREW)
        return str(getattr(self.book.labels.get(word), language, word))

    def party(self, speaker: str) -> str:
        """One spelling for each speaker: Diszpécser → dispatcher, UKK → Ukk"""
        return self._parties.get(fold(unicodedata.normalize("NFKC", speaker).strip(" .:")), speaker.strip())

    def place_named(self, name: str) -> str:
        """The place or neighbour that a timetable writes so: `CSÖMÖDÉR - PÁKA`, `Bak vasútállomás`. "" if none."""
        spellings = (_bare(name), _bare(_KIND_OF_PLACE.sub("", fold(name))))
        return next((self._places[key] for key in spellings if key in self._places), "")

    def role(self, party: str) -> str:
        """A place speaks through its dispatcher. "" if the name does not tell."""
        if party == CREW or party.startswith(f"{CREW} "):
            return CREW
        return DISPATCHER if party == DISPATCHER or party in self.index or party in self.book.neighbours else ""
