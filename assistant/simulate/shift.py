"""A short shift on the Rédics–Zalaegerszeg line, spoken by synthetic voices over a noisy telephone band."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from assistant.audio.samples import Samples, silence
from assistant.dispatch.model.timetable import Timetable
from assistant.files.shipped import EXAMPLES
from assistant.inputs.timetable import read_timetable
from assistant.language.spelling import cardinal
from assistant.language.times import clock, speak_time
from assistant.phrasebook.line import CREW, DISPATCHER, Line
from assistant.simulate.channel import over_the_phone
from assistant.simulate.espeak import SyntheticVoice, speak

LINE = "redics-zalaegerszeg"
TIMETABLE = EXAMPLES / "timetable.csv"  # invented
_BEGINS = 14 * 60  # the minute of that timetable at which the shift is spoken
_DISPATCHER, _FIRST, _SECOND = (
    (DISPATCHER, SyntheticVoice("m3", 160)),
    (CREW, SyntheticVoice("Andy", 165)),
    (CREW, SyntheticVoice("f4", 170)),
)
_SNR_DB = 20
_NO_TRAIN = "Vonatot nem indítok,"
_9537, _9539, _9542 = (f"a {cardinal(number)} számú vonat" for number in (9537, 9539, 9542))
_SCRIPT = (  # who, what, and the seconds of silence after it
    (_FIRST, f"Mehet-e körülbelül {{soon}} perckor {_9537} Gutorfölde állomásra? Szabó.", 1),
    (_DISPATCHER, f"{_NO_TRAIN} {_9537} Gutorfölde állomásig jöhet. Kovács.", 1),
    (_FIRST, "A kilenc öt három hét számú vonat Gutorfölde állomásig jöhet. Szabó.", 3),
    (_FIRST, "A kilencvenöt harminchét számú vonat Bak állomásról {now} perckor kihaladt. Szabó.", 1),
    (_DISPATCHER, "A kilencvenöt harminchét Bakról kihaladt, vettem.", 3),
    (_DISPATCHER, f"{_NO_TRAIN} {_9542} Csömödér-Páka állomásig jöhet. Kovács.", 1),
    (_SECOND, f"{_9542} Gutorfölde állomásig jöhet. Tóth.", 9),
    (_DISPATCHER, f"Hiba, ismétlem: {_9542} Csömödér-Páka állomásig jöhet. Kovács.", 1),
    (_SECOND, f"{_9542} Csömödér-Páka állomásig jöhet. Tóth.", 3),
    (_DISPATCHER, f"{_NO_TRAIN} {_9539} Bak állomás ellenőrző jelzőjéig jöhet. Kovács.", 1),
    (_SECOND, "Vettem, köszönöm.", 16),
    (_DISPATCHER, f"{_NO_TRAIN} a huszonkilencezer-négyszáztizennyolc számú vonat Lenti állomásig jöhet. Kovács.", 1),
    (_FIRST, "A huszonkilencezer-négyszáztizenhárom számú vonat Lenti állomásig jöhet. Varga.", 2),
)  # fmt: skip


@dataclass(frozen=True)
class ScriptedTransmission:
    speaker: str
    voice: SyntheticVoice
    text: str
    pause: float


@dataclass(frozen=True)
class SpokenTransmission:
    speaker: str
    samples: Samples  # 8 kHz
    pause: float


def timetable_for(line: Line, minutes_now: int) -> Timetable:
    """Moved round the clock, so that the trains of the shift are due now."""
    return read_timetable(TIMETABLE, line).later_by(minutes_now - _BEGINS)


def script(minutes_now: Callable[[], int]) -> Iterator[ScriptedTransmission]:
    """Each turn is worded when it is asked for, so the times in it are the clock's."""
    for (speaker, voice), text, pause in _SCRIPT:
        now = minutes_now()
        yield ScriptedTransmission(
            speaker, voice, text.format(now=speak_time(clock(now)), soon=speak_time(clock(now + 2))), pause
        )


def spoken_shift(minutes_now: Callable[[], int]) -> Iterator[SpokenTransmission]:
    for n, turn in enumerate(script(minutes_now)):
        speech = np.concatenate([silence(0.2), speak(turn.text, turn.voice), silence(0.2)])
        yield SpokenTransmission(turn.speaker, over_the_phone(speech, _SNR_DB, np.random.default_rng(n)), turn.pause)
