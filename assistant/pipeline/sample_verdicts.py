"""Whether what a recogniser made of the sample recording leads to the right verdicts."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from assistant.dispatch.model.events import Heard
from assistant.inputs import sample
from assistant.language.words import Transcript
from assistant.phrasebook.line import CREW, DISPATCHER, Line
from assistant.pipeline.check import judge
from assistant.pipeline.hearing import heard_in

_VERDICTS = ["confirmed", "mismatch"]  # of its two readbacks


def _verdicts(line: Line, transcripts: Sequence[Transcript]) -> list[str]:
    """Each readback is judged as the only answer to the order."""
    order, *readbacks = zip((speech.stretch for speech in sample.speech()), transcripts, strict=True)
    verdicts = []
    for readback in readbacks:
        heard, ids, now = list[Heard](), count(), 0.0
        for (stretch, transcript), speaker in (order, DISPATCHER), (readback, CREW):
            if transcript.typed:
                heard.append(
                    Heard(id=next(ids), at=now, end=now + 1, transcript=transcript, speaker=speaker, clocked=False)
                )
            else:
                heard += heard_in(line, replace(stretch, at=now, speaker=speaker), transcript, ids, clocked=False)
            now += stretch.seconds + 1
        verdicts.append(next((str(exchange.status) for exchange in judge(line, heard).exchanges.values()), "nothing"))
    return verdicts


def problem_with(line: Line, transcripts: Sequence[Transcript], model: str) -> str:
    """Empty if all is well. A learnt model may be in doubt about one of the two readbacks, but never wrong.

    Another engine, or a line that lacks the wording, only has to come back with some verdict.
    """
    found = _verdicts(line, transcripts)
    if (
        not model.startswith("vetel/")
        or _verdicts(line, [Transcript.of_text(text) for text in sample.TEXTS]) != _VERDICTS
    ):
        return ""
    right = [own == meant for own, meant in zip(found, _VERDICTS, strict=True)]
    if all(right) or (any(right) and "unverified" in found):
        return ""
    return f"a right readback came out as {found[0]}, and a wrong one as {found[1]}"
