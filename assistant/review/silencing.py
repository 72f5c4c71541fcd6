"""Takes a private passage out of a copy of a transmission: its sound, its words, and all that may quote them."""

from collections.abc import Iterable, Sequence

from assistant.archive.search import Hit
from assistant.audio.samples import RATE
from assistant.dispatch.model.records import Alert
from assistant.language.error_sentences import LANGUAGES
from assistant.language.words import Word
from assistant.phrasebook.line import Line
from assistant.review.incidents import Silence

GAP = "[…]"
_MARGIN_SECONDS = 0.15  # the recogniser's times of a word are no closer than this


def without_quotes(line: Line, alert: Alert) -> Alert:
    named = {language: line.label(alert.kind, language) for language in LANGUAGES}
    return alert.but(text=named, say="", expected="", heard="")


def _is_touched(word: Word, silences: Sequence[Silence]) -> bool:
    return any(word.start - _MARGIN_SECONDS < own.stop and own.start < word.end + _MARGIN_SECONDS for own in silences)


def silenced(hit: Hit, silences: Sequence[Silence]) -> Hit:
    """Typed words have no times, so they all go. So do corrections and machine text."""
    said, words = hit.transmission, list[Word]()
    for piece in said.shown():
        own = [said.words[at] for at in piece.words]
        if hit.recording and not any(_is_touched(word, silences) for word in own):
            words.append(own[0].but(text=piece.text, end=own[-1].end, clear=piece.clear))
        elif not words or words[-1].text != GAP:
            words.append(Word(text=GAP))
    kept = said.but(
        words=tuple(words),
        text=" ".join(word.text for word in words),
        written=(),
        parts=tuple(part.but(fields={}, spans={}) for part in said.parts),
        corrections={},
        machine_text="",
    )
    return hit.but(transmission=kept)


def with_zeros(pcm: bytes, spans: Iterable[tuple[float, float]]) -> bytes:
    """Between these seconds. The length stays."""
    data = bytearray(pcm)
    for span in spans:
        start, stop = (min(len(data), 2 * max(0, round(seconds * RATE))) for seconds in span)
        data[start:stop] = bytes(stop - start)
    return bytes(data)
