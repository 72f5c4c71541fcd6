"""A line, ready for use: its places, rules and templates, merged from its phrasebook files."""

import unicodedata
from dataclasses import dataclass
from functools import cached_property
from zoneinfo import ZoneInfo

from assistant.language.words import fold
from assistant.phrasebook.lexicon import Lexicon
from assistant.phrasebook.reader import Reader
from assistant.phrasebook.schema import Book, Place, Settings
from assistant.phrasebook.templates import Template

DISPATCHER, CREW = "dispatcher", "crew"


@dataclass(frozen=True, eq=False)
class Line:
    id: str
    version: str  # a digest of its files
    book: Book  # merged; the sections in `rules` carry their rulebook's name
    lexicon: Lexicon
    templates: dict[str, Template]
    texts: tuple[str, ...]  # of its files, the base first, so that another process can rebuild it

    @property
    def name(self) -> str:
        return self.book.name or self.id

    @property
    def places(self) -> list[Place]:
        return self.book.places or []

    @property
    def settings(self) -> Settings:
        return self.book.settings

    @cached_property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.settings.timezone)

    @cached_property
    def index(self) -> dict[str, int]:
        """Each place's position, counted the way even trains run."""
        return {place.name: n for n, place in enumerate(self.places)}

    @cached_property
    def reader(self) -> Reader:
        return Reader(self.lexicon, list({verbs for t in self.templates.values() for verbs in t.variant_verbs}))

    @cached_property
    def _parties(self) -> dict[str, str]:
        places = {fold(name): place.name for place in self.places for name in (place.name, *place.also)}
        neighbours = {fold(name): name for name in self.book.neighbours}
        return neighbours | places | {fold(name): role for role, names in self.book.parties.items() for name in names}

    def label(self, word: str, language: str) -> str:
        """A field, value, status or alert as the screens name it; any other word as it is."""
        return str(getattr(self.book.labels.get(word), language, word))

    def party(self, speaker: str) -> str:
        """One spelling for each speaker: Diszpécser → dispatcher, UKK → Ukk"""
        return self._parties.get(fold(unicodedata.normalize("NFKC", speaker).strip(" .:")), speaker.strip())

    def role(self, party: str) -> str:
        """A place speaks through its dispatcher. "" if the name does not tell."""
        if party == CREW or party.startswith(f"{CREW} "):
            return CREW
        return DISPATCHER if party == DISPATCHER or party in self.index or party in self.book.neighbours else ""
