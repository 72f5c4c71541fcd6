"""A short recording that ships with Vétel, to show that this installation can read a file."""

from pathlib import Path

import av

from assistant.audio.stretch import Speech
from assistant.errors import VetelError
from assistant.inputs.calls import Call
from assistant.inputs.playback import Naming, Playback
from assistant.inputs.stamps import Start

PATH = Path(__file__).with_name("sample.mp3")  # espeak-ng, in a voice that training did not hear
WORDS = "vonatot nem indítok"


def speech() -> list[Speech]:
    try:
        found = list(Playback(Call([PATH]), Start(0, ""), Naming()).all())
    except (TypeError, AttributeError) as error:
        raise VetelError(f"no recording can be read with PyAV {av.__version__}: {error}") from error
    if not found:
        raise VetelError(f"{PATH}: no speech was found in it")
    return found
