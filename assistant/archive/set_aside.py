"""The recordings that gave no transmission, each with the reason. They are kept, and can be played."""

from sqlite3 import Row

from assistant.archive.reading import Period, original_audio
from assistant.archive.store import Archive, position_of, stretch_of
from assistant.audio.samples import Samples, from_pcm
from assistant.audio.stretch import SetAside

MOST_LISTED = 200
_GAVE_NOTHING = """done AND NOT EXISTS (SELECT 1 FROM transmissions t WHERE t.recording = r.id
                   AND t.position BETWEEN (r.at - 1) * :slots AND (r.at + r.seconds + 1) * :slots)"""


def _set_aside(row: Row) -> SetAside:
    return SetAside.of(stretch_of(row))


def listed(archive: Archive, period: Period) -> list[SetAside]:
    """The newest first."""
    query = f"""SELECT * FROM recordings r WHERE (stream = :line OR stream BETWEEN :imports AND :imports || '~')
                AND at >= :since AND at < :until AND {_GAVE_NOTHING} ORDER BY at DESC LIMIT {MOST_LISTED}"""
    given = vars(period) | {"imports": f"import:{period.line}:", "slots": position_of(1)}
    return [_set_aside(row) for row in archive.db.execute(query, given)]


def find(archive: Archive, line: str, recording: int) -> SetAside | None:
    query = f"SELECT * FROM recordings r WHERE id = :id AND line = :line AND {_GAVE_NOTHING}"
    row = archive.db.execute(query, {"id": recording, "line": line, "slots": position_of(1)}).fetchone()
    return _set_aside(row) if row else None


def audio_of(archive: Archive, recording: int) -> Samples:
    original_audio(archive, recording)
    return from_pcm(archive.pcm(recording))
