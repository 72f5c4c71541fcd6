"""Tries the margins of the default engine on test sets, which should have other seeds than those reported.

The best margins settle the most readbacks rightly, where one wrong verdict costs many right ones.
"""

import argparse
import itertools
from dataclasses import replace
from pathlib import Path

from assistant.evaluation.labels import read_cases
from assistant.evaluation.scores import Scores
from assistant.inputs.calls import Call
from assistant.inputs.playback import Naming, Playback
from assistant.inputs.stamps import Start
from assistant.pipeline.hearing import heard_in
from assistant.speech.margins import Margins
from assistant.speech.native import NativeRecogniser, listen
from tests.dialogue import line_named

_WORTH = {"right_confirmed": 1, "wrong_caught": 1, "right_called_wrong": -10, "wrong_confirmed": -50}
_GRID = {"rival": (-2, -1, 0), "numbers": (2.5, 3.6, 5), "remote": (3, 4), "unknown": (5.5, 6.5, 8)}
_WIDEST = Margins(rival=0, numbers=5, remote=4)


def stretches(case):
    """For each clip its stretches with their samples, timed as `vetel evaluate` times them."""
    now = 0.0
    for clip in case.clips:
        found = list(Playback(Call([clip.path]), Start(now, "", 0), Naming(speaker=clip.speaker)).all())
        now = found[-1].stretch.end + 1 if found else now
        yield found


def score(hearings, margins):
    scores = Scores()
    for case, clips in hearings:
        line, ids = line_named(case.line), itertools.count()
        heard = [
            [
                event
                for stretch, hearing in clip
                for event in heard_in(line, stretch, hearing.transcript(margins), ids, clocked=False)
            ]
            for clip in clips
        ]
        scores.add(case, line, heard)
    return scores


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", type=Path, nargs="+")
    recogniser, hearings = NativeRecogniser(), []
    for case in (case for folder in parser.parse_args().folders for case in read_cases(folder)):
        line = line_named(case.line)
        clips = [
            [(speech.stretch, listen(recogniser.log_probs(speech.samples), line, _WIDEST)) for speech in clip]
            for clip in stretches(case)
        ]
        hearings.append((case, clips))
    for values in itertools.product(*_GRID.values()):
        margins = replace(Margins(), **dict(zip(_GRID, values, strict=True)))
        rates = score(hearings, margins).groups["all"]
        worth = sum(weight * rates[name].count for name, weight in _WORTH.items())
        counts = (f"{name} {rates[name].count}/{rates[name].total}" for name in _WORTH)
        print(margins, *counts, f"worth {worth}", flush=True)


if __name__ == "__main__":
    main()
