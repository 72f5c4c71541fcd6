"""Tunes the model on a railway's own recordings, and keeps the result only if it is better on some held aside."""

import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from rapidfuzz.distance import Levenshtein

from assistant.audio.recording import read_mono
from assistant.errors import VetelError
from assistant.evaluation.labels import Case, Labelled
from assistant.evaluation.scores import Scores, hear_case, phones_of
from assistant.phrasebook.line import Line
from assistant.speech.acoustic.model import Model
from assistant.speech.decoding.ctc import greedy_phones
from assistant.speech.recognisers.native import NativeRecogniser
from assistant.training.tuning import blended, clip_of, tuned

FEWEST_CASES = 20
_HELD_ASIDE = 4  # one case in so many
_STEPS_BACK = (0.25, 0.5, 0.75)  # shares of the way from the tuned model to the old one


@dataclass(frozen=True)
class AdaptScores:
    """On the recordings held aside."""

    phone_errors: float
    wrong_verdicts: int  # wrong readbacks confirmed, and right ones called wrong
    fields_right: float

    def beats(self, old: "AdaptScores") -> bool:
        return (
            self.phone_errors < old.phone_errors
            and self.wrong_verdicts <= old.wrong_verdicts
            and self.fields_right >= old.fields_right
        )


def _phones(clip: Labelled) -> tuple[str, ...]:
    return phones_of(clip.spoken)


def _try(model: Model, cases: Sequence[tuple[Case, Line]]) -> AdaptScores:
    recogniser, scores, errors, total = NativeRecogniser(model), Scores(), 0, 0
    for case, line in cases:
        scores.add(case, line, hear_case(case, line, recogniser.recognise))
        for clip in case.clips:
            errors += Levenshtein.distance(_phones(clip), greedy_phones(recogniser.log_probs(read_mono(clip.path))))
            total += len(_phones(clip))
    rates = scores.groups["all"]
    return AdaptScores(
        errors / max(total, 1),
        rates["wrong_confirmed"].count + rates["right_called_wrong"].count,
        rates["fields_right"].share,
    )


def least_step_back(
    old: Model, new: Model, score: Callable[[Model], AdaptScores]
) -> tuple[Model, AdaptScores, AdaptScores]:
    """Tuning can lose a value that the old model had right. A model between the two often has the gain without that.

    Returns the first that beats the old one, or else the tuned one, with the old model's scores and its own.
    """
    before, after = score(old), score(new)
    if after.beats(before):
        return new, before, after
    for model in (blended(old, new.weights(), share) for share in _STEPS_BACK):
        if (scores := score(model)).beats(before):
            return model, before, scores
    return new, before, after


def adapt(old: Model, cases: Sequence[tuple[Case, Line]], output: Path) -> tuple[AdaptScores, AdaptScores]:
    """The old model's trial and the new one's. `output` is written only if the new one beats the old."""
    if len(cases) < FEWEST_CASES:
        raise VetelError(f"{len(cases)} labelled cases are too few; adapting needs {FEWEST_CASES}")
    for case, _ in cases:
        for clip in case.clips:
            _phones(clip)
    shuffled = sorted(cases, key=lambda pair: zlib.crc32(pair[0].clips[0].path.name.encode(errors="replace")))
    aside, rest = shuffled[: len(cases) // _HELD_ASIDE], shuffled[len(cases) // _HELD_ASIDE :]
    new = tuned(old, [clip_of(read_mono(clip.path), clip.spoken) for case, _ in rest for clip in case.clips])
    new, before, after = least_step_back(old, new, lambda model: _try(model, aside))
    if after.beats(before):
        new.save(output)
    return before, after
