"""A short recording that ships with Vétel, to try an installation on: an order, a right readback and a wrong one."""

from functools import cache
from pathlib import Path

import av

from assistant.audio.stretch import StretchAudio
from assistant.errors import VetelError
from assistant.inputs.calls import Call
from assistant.inputs.playback import Naming, Playback
from assistant.inputs.stamps import RecordingStart

PATH = Path(__file__).with_name("sample.mp3")  # espeak-ng, in voices that training did not hear
TEXTS = (  # they name no place, so they fit every line
    "A kilenc három nyolc kettő számú vonat a harmadik vágányról tíz óra húsz perckor köteles elindulni. Kovács.",
    "A kilenc három nyolc kettő számú vonat a harmadik vágányról tíz óra húsz perckor köteles elindulni. Szabó.",
    "A kilenc három nulla kettő számú vonat a harmadik vágányról tíz óra húsz perckor köteles elindulni. Szabó.",
)


@cache
def speech() -> list[StretchAudio]:
    try:
        found = list(Playback(Call([PATH]), RecordingStart(0, ""), Naming()).all())
    except (TypeError, AttributeError) as error:
        raise VetelError(f"no recording can be read with PyAV {av.__version__}: {error}") from error
    if len(found) != len(TEXTS):
        raise VetelError(f"{PATH}: {len(found)} pieces of speech were found in it, and it has {len(TEXTS)}")
    return found
