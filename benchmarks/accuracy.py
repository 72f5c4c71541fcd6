"""Scores the default engine on test sets from `benchmarks.testset`, and stock faster-whisper base beside it.

Whisper is slow, so the two are compared on the first cases of each kind at 20 dB.
"""

import argparse
import tempfile
from collections import Counter
from itertools import count
from pathlib import Path

from rapidfuzz.distance import Levenshtein

from assistant.evaluation.labels import read_cases
from assistant.evaluation.scores import Rate, Scores, hear_case, phones_of, stretches_of
from assistant.pipeline.free_speech import machine_text_of
from assistant.pipeline.hearing import heard_in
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


def with_both_models(model=None):
    recogniser = NativeRecogniser(model).with_second_model()
    if not recogniser.has_second_model:
        raise SystemExit(recogniser.second_model_trouble or "run `vetel model --fetch` first")
    return recogniser


def show_machine_texts(recogniser, cases):
    """Where there is no machine text, a reader has the words that were judged."""
    errors, written = Rate(), Rate()
    for case in (case for case in cases if len(case.clips) == 1):
        texts, line = [], line_named(case.line)
        for speech in next(stretches_of(case)):
            for heard in heard_in(line, speech.stretch, recogniser.recognise(speech.samples, line), count()):
                text = machine_text_of(recogniser, line, heard, speech.stretch, speech.samples)
                texts.append(text or heard.transcript.text)
                written.add(bool(text))
        said = phones_of(case.clips[0].text)
        errors.add(Levenshtein.distance(said, phones_of(" ".join(texts))), len(said))
    if errors.total:
        print(f"Off-script transmissions with a machine text: {written}. Phone errors with those: {errors}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--beside", type=int, metavar="N", help="compare on N exchanges of each source of voices")
    parser.add_argument("--model", type=Path, help="another model than the shipped one")
    parser.add_argument("--second", action="store_true", help="with the second model, which must have been fetched")
    arguments = parser.parse_args()
    cases = read_cases(arguments.folder)
    if arguments.second:
        both = with_both_models(arguments.model)
        show("with the second model", both, cases)
        show_machine_texts(both, cases)
        return
    if not arguments.beside:
        show("the whole set", NativeRecogniser(arguments.model), cases)
        return
    cases = list(_first_of_each_kind(cases, arguments.beside))
    show("the first cases", NativeRecogniser(arguments.model), cases)
    with tempfile.TemporaryDirectory() as scratch:
        show("the first cases", WhisperRecogniser(whisper_folder(Path(scratch)), threads=1), cases)


if __name__ == "__main__":
    main()
