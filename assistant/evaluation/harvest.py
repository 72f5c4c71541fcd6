"""Makes a labelled folder of the archived transmissions whose text a dispatcher has corrected."""

from pathlib import Path

from assistant.archive import reading
from assistant.archive.annotations.persons import is_erased
from assistant.archive.store import Archive
from assistant.audio.samples import write_wav
from assistant.errors import VetelError
from assistant.evaluation.labels import as_plain_cell, write_labels


def harvest(archive: Archive, folder: Path, who: str) -> int:
    """Returns the number of recordings written."""
    if folder.exists() and any(folder.iterdir()):
        raise VetelError(f"{folder}: not empty; name a new folder")
    hits = [hit for hit in reading.with_corrected_text(archive) if not is_erased(archive, hit.transmission)]
    if not hits:
        raise VetelError("no recording in the archive has a corrected text")
    archive.log_access("export", who, f"{len(hits)} corrected transmissions")
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    rows = []
    for hit in hits:
        said, name = hit.transmission, f"{hit.transmission.id}.wav"
        write_wav(folder / name, reading.audio_of(archive, hit))
        rows.append(
            {"file": name, "text": as_plain_cell(said.corrections["text"]), "speaker": as_plain_cell(said.speaker)}
        )
    write_labels(folder, rows)
    return len(rows)
