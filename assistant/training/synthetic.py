"""Random Hungarian text, spoken by espeak-ng. Learning a line's voices uses it, so it needs no `train` extra."""

from collections.abc import Callable
from functools import partial
from random import Random

from assistant.simulate import espeak
from assistant.training.corpus import HUNGARIAN, Clip
from assistant.training.labelling import hungarian_words
from assistant.training.sentences import call, close_numbers, everyday_sentence, sentence, word_list

Writer = Callable[[Random], str]


def _by_espeak(write: Writer, speeds: tuple[int, int], random: Random) -> list[Clip]:
    names = [name for name in espeak.variants() if name not in espeak.HELD_OUT and name != "fast"]
    voice = espeak.SyntheticVoice(
        random.choice(names), random.randint(*speeds), random.randint(15, 85), random.randint(20, 90)
    )
    text = write(random)
    return [Clip.of(espeak.speak(text, voice), hungarian_words(text), HUNGARIAN, voice.variant)]


def general_speech(random: Random) -> list[Clip]:
    """Any words and any numbers, in any of the voices that training may hear."""
    write = random.choices([everyday_sentence, close_numbers, word_list], [5, 4, 1])[0]
    return _by_espeak(write, (120, 240), random)


def espeak_synthesisers() -> dict[str, Callable[[Random], list[Clip]]]:
    """The lists are digits said slowly and one by one, as people say a train's number."""
    return {
        "espeak": partial(_by_espeak, sentence, (110, 260)),
        "espeak-lists": partial(_by_espeak, word_list, (80, 150)),
        "espeak-calls": partial(_by_espeak, call, (80, 230)),
        "espeak-numbers": partial(_by_espeak, close_numbers, (120, 250)),
    }
