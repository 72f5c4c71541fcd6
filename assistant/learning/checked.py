"""Speech from real work that a person has checked: corrected transmissions, and exchanges confirmed after listening."""

import re
from collections import Counter
from collections.abc import Callable, Container, Iterator
from typing import NamedTuple

from assistant.archive import reading
from assistant.archive.annotations.persons import is_erased
from assistant.archive.search import Hit
from assistant.archive.store import Archive
from assistant.audio.samples import RATE, Samples
from assistant.dispatch.model.records import Exchange, Transmission
from assistant.errors import VetelError
from assistant.language import spelling
from assistant.language.times import speak_time
from assistant.learning.takes import flaw_of, misfit
from assistant.phrasebook.book.saying import SPOKEN_FORMS
from assistant.speech.acoustic.spectrum import Matrix

_MOST_OF_ONE_TRAIN = 3  # the same few trains run every day, and the model must not come to expect them
MOST_SECONDS, LONGEST_SECONDS = 1800, 20
_GROUPS = {4: (2, 2), 5: (2, 3), 6: (3, 3)}


class Checked(NamedTuple):
    source: str  # readings, corrected, confirmed or reviewed
    samples: Samples
    text: str


def _ways_to_say(word: str) -> list[str]:
    """Empty if it has figures that cannot be read."""
    bare = word.strip(",.?!:;")
    if not re.search(r"\d", bare):
        return [SPOKEN_FORMS.get(word, SPOKEN_FORMS.get(bare, word))]
    if time := re.fullmatch(r"((?:[01]?[0-9]|2[0-3]):[0-5][0-9])(?:-(\w+))?", bare):
        return [speak_time(time[1]) + (time[2] or "")]
    if not (found := re.fullmatch(r"([0-9]{1,6})(?:-([^\W\d]+))?", bare)):
        return []
    digits, ending = found.groups()
    if ending:
        return [spelling.label(int(digits)) if re.fullmatch(".s", ending) else spelling.cardinal(int(digits)) + ending]
    ways = [spelling.cardinal(int(digits)), spelling.in_groups(digits, *_GROUPS.get(len(digits), ()))]
    return [*ways, spelling.in_groups(digits), spelling.label(int(digits)), spelling.ordinal(int(digits))]


def as_spoken(text: str, log_probs: Matrix) -> str:
    """Each figure in the way of saying it that fits the audio best. The value stays the person's. "" if none can."""
    ways = [_ways_to_say(word) for word in text.split()]
    if not all(ways):
        return ""
    chosen = [own[0] for own in ways]
    for at, own in enumerate(ways):
        if len(own) > 1:
            fits = {way: misfit(log_probs, " ".join([*chosen[:at], way, *chosen[at + 1 :]])) for way in own}
            chosen[at] = min(fits, key=fits.__getitem__)
    return " ".join(chosen)


def _with_number(texts: list[str], said: Transmission, span: tuple[int, int], number: str) -> list[str] | None:
    """With `number` in the place of the one that was heard in that span. None if there is not exactly one."""
    figures = [at for at in range(*span) if said.written and said.written[at][:1].isdigit()]
    if len(figures) != 1 or not number.isdecimal():
        return None
    first = figures[0]
    end = next((at for at in range(first + 1, span[1]) if said.written[at]), span[1])
    return [*texts[:first], re.sub(r"\d+", number, said.written[first]), *[""] * (end - first - 1), *texts[end:]]


def _as_confirmed(exchange: Exchange, said: Transmission) -> tuple[str, float] | None:
    """Its words with the numbers that were confirmed, and the second at which they end.

    A surname that was only guessed is cut off. None if any other word is a guess, for nobody has checked those.
    """
    words = list(said.words[:-1] if said.words and said.words[-1].sounded_out else said.words)
    if len(said.parts) != 1 or said.marks or said.corrections.get("text"):
        return None
    part, texts, checked = said.parts[0], [word.text for word in words], set[int]()
    if ("negated" in part.fields) != exchange.message.negated:
        return None
    for name, span in part.spans.items():
        if name not in part.fields or not (value := exchange.message.get(name)):
            continue
        checked.update(range(*span))
        if part.fields[name] != value or name in said.corrections:
            if (mended := _with_number(texts, said, span, value)) is None:
                return None
            texts = mended
    if any(word.sounded_out or not word.clear for at, word in enumerate(words) if at not in checked):
        return None
    return " ".join(texts), said.words[-1].start if len(words) < len(said.words) else said.end - said.at


def _candidates(archive: Archive) -> Iterator[tuple[str, Hit, str, float]]:
    for hit in reading.with_corrected_text(archive):
        yield "corrected", hit, hit.transmission.corrections["text"], hit.transmission.end - hit.transmission.at
    for exchange, hit in reading.confirmed_after_listening(archive):
        if found := _as_confirmed(exchange, hit.transmission):
            yield "confirmed", hit, *found


def checked_speech(
    archive: Archive, log_probs_of: Callable[[Samples], Matrix], without: Container[int] = ()
) -> Iterator[Checked]:
    """The newest first. As in practice, a recording that does not fit its text is left out."""
    uses, seconds = Counter[str | bool](), 0.0
    for source, hit, text, end in sorted(_candidates(archive), key=lambda found: -found[1].transmission.at):
        if hit.transmission.id in without or is_erased(archive, hit.transmission):
            continue
        trains = [part.fields["train"] for part in hit.transmission.parts if "train" in part.fields]
        if seconds > MOST_SECONDS or end > LONGEST_SECONDS or any(uses[t] >= _MOST_OF_ONE_TRAIN for t in trains):
            continue
        try:
            samples = reading.audio_of(archive, hit)[: round(end * RATE)]
        except VetelError:  # `vetel verify` is the one to report it
            continue
        log_probs = log_probs_of(samples)
        if not flaw_of(samples, log_probs, spoken := as_spoken(text, log_probs)):
            uses.update(trains)
            seconds += end
            yield Checked(source, samples, spoken)
