"""Where the second model lies once it has been fetched, and whether it is whole."""

import json
import os
from pathlib import Path

from assistant.errors import VetelError
from assistant.files.digests import sha256_of

NAME = "whisper-small"
FORMAT = 1
MANIFEST = "vetel-second-model.json"


def whisper_folder() -> Path:
    if named := os.environ.get("VETEL_SECOND_MODEL"):
        return Path(named)
    return Path(os.environ.get("XDG_DATA_HOME") or Path("~/.local/share").expanduser(), "vetel", NAME)


def is_fetched() -> bool:
    return os.path.lexists(whisper_folder() / MANIFEST)


def check_whole(folder: Path) -> None:
    """A damaged weight would raise no error of its own, and only mishear."""
    again = "run `vetel model --fetch` again"
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        if manifest["format"] > FORMAT:
            raise VetelError(f"{folder}: a second model of format {manifest['format']} needs a newer Vétel")
        damaged = [name for name, digest in manifest["files"].items() if sha256_of(folder / name) != digest]
    except OSError as error:
        raise VetelError(f"{error.filename}: cannot read the second model: {error.strerror}; {again}") from error
    except (ValueError, KeyError, TypeError, AttributeError):
        damaged = [MANIFEST]
    if damaged:
        raise VetelError(f"{folder / damaged[0]}: the second model is damaged; {again}")
