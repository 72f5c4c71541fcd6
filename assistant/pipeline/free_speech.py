"""Which transmissions get a machine text, and their audio. No verdict rests on such a text."""

from assistant.audio.samples import RATE, Samples
from assistant.audio.stretch import Stretch
from assistant.dispatch.model.events import Heard
from assistant.phrasebook.line import Line
from assistant.phrasebook.messages.matcher import choose
from assistant.speech.engines import Recogniser, second_stage_of

_LONGEST_NAME = 12  # letters; a signature is often only guessed at


def is_free_speech(line: Line, heard: Heard) -> bool:
    """More of it is guessed than a name, or some of it is no message. A single word is left as it is."""
    words = heard.transcript.words
    if sum(len(word.text) for word in words if word.sounded_out) > _LONGEST_NAME:
        return True
    return len(words) > 1 and not all(choose(line, statement) for statement in line.reader.read_words(words))


def audio_of(heard: Heard, stretch: Stretch, samples: Samples) -> Samples:
    return samples[max(0, round((heard.at - stretch.at) * RATE)) : round((heard.end - stretch.at) * RATE)]


def machine_text_of(recogniser: Recogniser, line: Line, heard: Heard, stretch: Stretch, samples: Samples) -> str:
    second = second_stage_of(recogniser)
    return second.machine_text(audio_of(heard, stretch, samples)) if second and is_free_speech(line, heard) else ""
