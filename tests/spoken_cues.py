"""A short report for each phrase that a line's cues listen for."""

from itertools import cycle

from assistant.language.words import Transcript


def _said(phrase):
    return phrase.replace("*", "")


def _reports(cue):
    subjects, signs = [*map(_said, cue.about)], [*map(_said, cue.signs or cue.over)]
    yield from map(_said, cue.alone)
    if subjects and signs:
        pairs = zip(cycle(subjects), cycle(signs), range(max(len(subjects), len(signs))))
        yield from (f"{'az' if it[0] in 'aáeéiíoóöőuúüű' else 'a'} {it} {sign}" for it, sign, _ in pairs)
    for thing in (subjects or [*map(_said, cue.alone)])[:1]:
        yield from (f"{thing} {_said(phrase)}" for phrase in cue.over)


def cues_in(line, transcript):
    """Each as its name, and whether it is said to be over."""
    statements = line.reader.read_words(transcript.words)
    return {(sign.name, sign.over) for own in statements[:1] for sign in own.parse.signs}


def reports_of(line):
    """Each text with the cues that it gives when typed."""
    texts = dict.fromkeys(f"{text.capitalize()}." for cue in line.book.cues.values() for text in _reports(cue))
    return {text: cues for text in texts if (cues := cues_in(line, Transcript.of_text(text)))}
