"""Makes a labelled folder of the archived transmissions whose text a dispatcher has corrected."""

from pathlib import Path

from assistant.archive import reading
from assistant.archive.store import Archive
from assistant.audio.samples import write_wav
from assistant.errors import VetelError
from assistant.evaluation.labels import write_labels


def harvest(archive: Archive, folder: Path, who: str) -> int:
    """Returns the number of recordings written."""
    if folder.exists() and any(folder.iterdir()):
        raise VetelError(f"{folder}: not empty; name a new folder")
    hits = list(reading.with_corrected_text(archive))
    if not hits:
        raise VetelError("no recording in the archive has a corrected text")
    archive.log_access("export", who, f"{len(hits)} corrected transmissions")
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    rows = []
    for hit in hits:
        said, name = hit.transmission, f"{hit.transmission.id}.wav"
        write_wav(folder / name, reading.audio_of(archive, hit))
        cells = {"text": said.corrections["text"], "speaker": said.speaker}
        # A spreadsheet would take these signs for the start of a formula, and none of them is spoken.
        rows.append({"file": name} | {column: text.lstrip("=+-@ \t\r\n") for column, text in cells.items()})
    write_labels(folder, rows)
    return len(rows)
