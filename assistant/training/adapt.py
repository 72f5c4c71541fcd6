"""Tunes the head on a railway's own recordings, and keeps the result only if it is better on some held aside."""

import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from rapidfuzz.distance import Levenshtein

from assistant.audio.recording import read_mono
from assistant.errors import VetelError
from assistant.evaluation.labels import Case, Labelled
from assistant.evaluation.scores import Scores, hear_case, phones_of
from assistant.phrasebook.line import Line
from assistant.phrasebook.saying import SPOKEN_FORMS
from assistant.speech.ctc import greedy_phones
from assistant.speech.head import Head
from assistant.speech.native import NativeRecogniser
from assistant.training.features import degrade
from assistant.training.fit import Example, Schedule, fit
from assistant.training.network import Network

FEWEST_CASES = 20
_HELD_ASIDE = 4  # one case in so many
_DEGRADED_COPIES = 2
_SCHEDULE = Schedule(epochs=8, peak_rate=3e-4)


@dataclass(frozen=True)
class Trial:
    """On the recordings held aside."""

    phone_errors: float
    wrong_verdicts: int  # wrong readbacks confirmed, and right ones called wrong
    fields_right: float

    def beats(self, old: "Trial") -> bool:
        return (
            self.phone_errors < old.phone_errors
            and self.wrong_verdicts <= old.wrong_verdicts
            and self.fields_right >= old.fields_right
        )


def _phones(clip: Labelled) -> tuple[str, ...]:
    if any(character.isdigit() for character in clip.text):
        raise VetelError(f"{clip.path}: its text has figures; write numbers in words, as they were spoken")
    return phones_of(" ".join(SPOKEN_FORMS.get(word, word) for word in clip.text.split()))


def _examples(recogniser: NativeRecogniser, clips: Sequence[Labelled]) -> Iterator[Example]:
    random = np.random.default_rng(0)
    for clip in clips:
        samples = read_mono(clip.path)
        for audio in (
            samples,
            *(degrade(samples, random, ["g711"]) for _ in range(_DEGRADED_COPIES * bool(samples.any()))),
        ):
            yield Example(recogniser.encoder.encode(audio).astype(np.float16), _phones(clip))


def _try(recogniser: NativeRecogniser, head: Head, cases: Sequence[tuple[Case, Line]]) -> Trial:
    recogniser.head, scores, errors, total = head, Scores(), 0, 0
    for case, line in cases:
        scores.add(case, line, hear_case(case, line, recogniser.recognise))
        for clip in case.clips:
            errors += Levenshtein.distance(_phones(clip), greedy_phones(recogniser.log_probs(read_mono(clip.path))))
            total += len(_phones(clip))
    rates = scores.groups["all"]
    return Trial(
        errors / max(total, 1),
        rates["wrong_confirmed"].count + rates["right_called_wrong"].count,
        rates["fields_right"].share,
    )


def adapt(recogniser: NativeRecogniser, cases: Sequence[tuple[Case, Line]], output: Path) -> tuple[Trial, Trial]:
    """The old head's trial and the new one's. `output` is written only if the new one beats the old."""
    if len(cases) < FEWEST_CASES:
        raise VetelError(f"{len(cases)} labelled cases are too few; adapting needs {FEWEST_CASES}")
    for case, _ in cases:
        for clip in case.clips:
            _phones(clip)
    shuffled = sorted(cases, key=lambda pair: zlib.crc32(pair[0].clips[0].path.name.encode(errors="replace")))
    aside, rest = shuffled[: len(cases) // _HELD_ASIDE], shuffled[len(cases) // _HELD_ASIDE :]
    old = recogniser.head
    examples = list(_examples(recogniser, [clip for case, _ in rest for clip in case.clips]))
    tuned = fit(Network.from_head(old), examples, _SCHEDULE)
    # Halfway back to the old head: a few minutes of one railway's speech must not wipe out what it knew.
    new = Head({name: (old.weights[name] + weights) / 2 for name, weights in tuned.weights.items()})
    before, after = _try(recogniser, old, aside), _try(recogniser, new, aside)
    if after.beats(before):
        new.save(output)
    return before, after
