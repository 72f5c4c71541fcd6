"""Recognised speech to `Heard` events, and the sides of a recording to their rightful parties."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from assistant.audio.stretch import LONG_LOSS_SECONDS, Hole, Stretch, holes_between
from assistant.audio.voiceprint import together
from assistant.dispatch.model.events import Heard
from assistant.language.words import Transcript, Word, seconds_under
from assistant.phrasebook.line import CREW, DISPATCHER, Line
from assistant.phrasebook.messages.matcher import choose
from assistant.phrasebook.messages.message import as_message, lacking
from assistant.pipeline.accounting import unaccounted
from assistant.pipeline.splitting import TransmissionSpan, is_signed, split

_ECHO_SECONDS = 60
_BESIDE_SECONDS, _BETWEEN_DIGITS_SECONDS = 0.15, 0.8
_A_SYLLABLE_SECONDS = 0.15


def _numbers_beside(line: Line, words: Sequence[Word], hole: Hole) -> Iterator[tuple[float, float]]:
    """The rest of a number may be in the hole, even after a pause between its digits."""
    for word in words:
        is_near = max(hole.start - word.end, word.start - hole.stop) < _BETWEEN_DIGITS_SECONDS
        if is_near and any(term.numeral for term in line.lexicon.terms([word])):
            yield word.start, word.end


def _calls_an_emergency(line: Line, transcript: Transcript) -> bool:
    templates = (choose(line, statement) for statement in line.reader.read(transcript))
    return any(template and template.entry.effect == "emergency" for template in templates)


def _doubting(line: Line, transcript: Transcript, holes: Sequence[Hole], calls_a_stop: bool) -> Transcript:
    """A word beside lost audio may be a part of another. An alarm stands, however it was cut."""
    cuts = [hole for hole in holes if hole.cause in ("gaps", "cut")]
    lost = [span for hole in cuts for span in _numbers_beside(line, transcript.words, hole)]
    if cuts and not (calls_a_stop or _calls_an_emergency(line, transcript)):
        lost += [(hole.start - _BESIDE_SECONDS, hole.stop + _BESIDE_SECONDS) for hole in cuts]
    lost += [(hole.start, hole.stop) for hole in holes if hole.cause == "covered" and not calls_a_stop]
    words = (
        word.but(clear=False) if any(word.start < stop and start < word.end for start, stop in lost) else word
        for word in transcript.words
    )
    return transcript.but(words=tuple(words)) if lost else transcript


def _could_hide_a_word(hole: Hole, line: Line, words: Sequence[Word]) -> bool:
    """Dead silence around a transmission is a pause, and an abrupt end after its signature is a key that was released.

    A name that is only sounded out is no such signature, for it may be the beginning of any word.
    """
    if hole.basis == "known":
        return True
    if hole.basis == "faint":
        said = line.reader.read_words(words)
        is_plain = all(word.clear and not word.sounded_out for word in words) and not any(own.heads for own in said)
        return not (is_plain or any(own.values for own in said))
    if hole.basis == "stalled":
        beside = words[:1] if hole.start <= 0 else words[-1:]
        return any(term.numeral for term in line.lexicon.terms(beside))
    middles = [(word.start + word.end) / 2 for word in words]
    if not middles or hole.start < middles[0]:
        return False
    if hole.stop < middles[-1]:
        return True
    signed = not words[-1].sounded_out and any(map(is_signed, line.reader.read_words(words)[-1:]))
    return hole.basis == "abrupt" and not signed


def _holes_in(span: TransmissionSpan, line: Line, stretch: Stretch) -> tuple[Hole, ...]:
    near = holes_between(stretch.holes, span.offset, span.offset + span.seconds)
    words = span.transcript.words
    return (
        *(own for own in near if _could_hide_a_word(own, line, words)),
        *unaccounted(line, words, span.transcript.sounds),
    )


def _calls_a_stop(line: Line, span: TransmissionSpan) -> bool:
    return any(statement.bids_a_stop for statement in line.reader.read(span.transcript))


def _heard(line: Line, stretch: Stretch, span: TransmissionSpan, key: int, clocked: bool) -> Heard:
    holes, words = _holes_in(span, line, stretch), span.transcript.but(sounds=(), voiceprints=())
    return Heard(
        id=key,
        at=stretch.at + span.offset,
        end=stretch.at + span.offset + span.seconds,
        holes=holes,
        transcript=_doubting(line, words, holes, _calls_a_stop(line, span)) if holes else words,
        speaker=stretch.speaker,
        channel=stretch.channel,
        clocked=clocked,
        marks=tuple(dict.fromkeys((*stretch.marks, *(hole.cause for hole in holes)))),
        resolution=stretch.resolution,
        caller=stretch.caller,
        voiceprint="" if stretch.speaker else together(span.transcript.voiceprints),
    )


def heard_in(
    line: Line, stretch: Stretch, transcript: Transcript, ids: Iterator[int], clocked: bool = True
) -> list[Heard]:
    """A long loss is heard too, and a voice that gave no words. Of a copy, only a stop call is heard."""
    found = split(line, transcript, stretch)
    lost = [hole.stop - hole.start for hole in stretch.holes if hole.cause == "gaps" and hole.basis != "dead"]
    if not found and max(lost, default=0) >= LONG_LOSS_SECONDS:
        found = [TransmissionSpan(0, stretch.seconds, Transcript())]
    elif not found and seconds_under(transcript.sounds, ("voice",), 0, stretch.seconds) >= _A_SYLLABLE_SECONDS:
        wordless = TransmissionSpan(0, stretch.seconds, Transcript(sounds=transcript.sounds))
        found = [wordless] if unaccounted(line, (), transcript.sounds) else []
    if stretch.copy:
        found, stretch = [span for span in found if _calls_a_stop(line, span)], replace(stretch, marks=("copy",))
    return [_heard(line, stretch, span, next(ids), clocked) for span in found]


def _openings(line: Line, heard: Sequence[Heard]) -> Iterator[tuple[str, str]]:
    """For each whole message that only one party may say, and that echoes none before it: who may, and who did."""
    last_said: dict[frozenset[str], float] = {}
    for event in heard:
        for statement in line.reader.read_words(event.transcript.words):
            template, key = choose(line, statement), statement.verbs
            echo = event.at - last_said.get(key, -_ECHO_SECONDS) < _ECHO_SECONDS
            last_said[key] = event.end
            if echo or not (template and template.entry.speaker and template.required):
                continue
            if set(lacking(template, as_message(line, template, statement))) <= {"name"}:
                yield template.entry.speaker, event.speaker


def swapped_channels(line: Line, heard: Sequence[Heard]) -> set[str]:
    """Those on which the dispatcher is on the second side, going by who opens which messages."""
    by_channel = defaultdict(list)
    for event in heard:
        if event.speaker in (DISPATCHER, CREW):
            by_channel[event.channel].append(event)
    votes = {
        name: [rightful == speaker for rightful, speaker in _openings(line, own)] for name, own in by_channel.items()
    }
    return {name for name, right in votes.items() if right.count(False) > 2 * right.count(True)}


def swapped(heard: Heard, channels: set[str]) -> Heard:
    other = {DISPATCHER: CREW, CREW: DISPATCHER}.get(heard.speaker, heard.speaker)
    return heard.but(speaker=other) if heard.channel in channels else heard
