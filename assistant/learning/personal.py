"""Which legal holds keep a person's voice lessons from being erased."""

from pathlib import Path

from assistant.archive.annotations import persons
from assistant.archive.database import FILE
from assistant.archive.retention import LegalHold, holds
from assistant.archive.store import Archive
from assistant.learning.readings import FOLDER, Readings


def holds_on_lessons(data: Path, name: str) -> list[LegalHold]:
    """Those that cover one of this person's readings or transmissions."""
    if not (data / FILE).is_file():
        return []
    with Archive(data) as archive:
        if not (standing := holds(archive)):
            return []
        moments = [(hit.line, hit.transmission.at) for hit in persons.transmissions_of(archive, name)]
    if (data / FOLDER).is_dir():
        with Readings(data) as readings:
            moments += readings.moments_of(name)
    return [
        own for own in standing if any(own.line in ("", line) and own.start <= at <= own.stop for line, at in moments)
    ]
