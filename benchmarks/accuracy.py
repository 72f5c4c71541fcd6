"""Scores the default engine on test sets from `benchmarks.testset`, and stock faster-whisper base beside it.

Whisper is slow, so the two are compared on the first cases of each kind at 20 dB.
"""

import argparse
import tempfile
from collections import Counter
from pathlib import Path

from assistant.evaluation.labels import read_cases
from assistant.evaluation.scores import Scores, hear_case
from assistant.speech.recognisers.native import NativeRecogniser
from assistant.speech.recognisers.whisper_engine import WhisperRecogniser
from tests.dialogue import line_named
from tests.weights import whisper_folder


def _first_of_each_kind(cases, most):
    taken = Counter()
    for case in cases:
        kind = tuple(case.group.split(";")[:2]), len(case.clips)
        taken[kind] += 1
        if case.group.startswith("20 dB") and taken[kind] <= most // (3 - len(case.clips)) ** 2:
            yield case


def show(title, recogniser, cases):
    scores = Scores()
    for case in cases:
        line = line_named(case.line)
        scores.add(case, line, hear_case(case, line, recogniser.recognise))
    print(f"== {title}: {recogniser.version}, {len(cases)} cases", *scores.table(), sep="\n", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--beside", type=int, metavar="N", help="compare on N exchanges of each source of voices")
    parser.add_argument("--model", type=Path, help="another model than the shipped one")
    arguments = parser.parse_args()
    cases = read_cases(arguments.folder)
    if not arguments.beside:
        show("the whole set", NativeRecogniser(arguments.model), cases)
        return
    cases = list(_first_of_each_kind(cases, arguments.beside))
    show("the first cases", NativeRecogniser(arguments.model), cases)
    with tempfile.TemporaryDirectory() as scratch:
        show("the first cases", WhisperRecogniser(whisper_folder(Path(scratch)), threads=1), cases)


if __name__ == "__main__":
    main()
