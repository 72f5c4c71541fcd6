"""Fits the mix of first and second opinions on test sets, and tells what each listener adds to their verdicts.

usage: python -m benchmarks.opinions FOLDER... [--output models/second-opinion.json]

It needs `vetel model --fetch`. The sets are those that it is fitted on, so its counts are no measure of accuracy.
"""

import argparse
import itertools
import json
from dataclasses import dataclass, replace
from pathlib import Path

from assistant.evaluation.labels import read_cases
from assistant.evaluation.scores import Scores, stretches_of
from assistant.pipeline.hearing import heard_in
from assistant.speech.confidence.doubts import Bounds, doubts_in, transcript_with
from assistant.speech.recognisers.native import NativeRecogniser, examiner_of, listen
from assistant.speech.second import mixing
from assistant.speech.second.listeners import AtOtherSpeeds, WhispersDecoder
from assistant.speech.second.overruling import overruled
from assistant.speech.whisper.installed import whisper_folder
from assistant.speech.whisper.network import Whisper
from assistant.training.calibrate import Known, regression, truths
from tests.dialogue import line_named

LISTENERS = (AtOtherSpeeds, WhispersDecoder)
_SHOWN = ("train_right", "wrong_confirmed", "wrong_caught", "right_confirmed", "right_called_wrong")


@dataclass
class Hearing:
    stretch: object
    log_probs: object
    doubts: object
    rivals: list
    opinions: dict  # by listener
    truths: object  # None unless the clip is one stretch


def hearings_of(case, recogniser, listeners):
    line = line_named(case.line)
    for clip, stretches in zip(case.clips, stretches_of(case), strict=True):
        own = []
        for speech in stretches:
            evidence = listen(log_probs := recogniser.log_probs(speech.samples), line)
            rivals = mixing.worth_asking(doubts := doubts_in(evidence, recogniser.calibration))
            opinions = {one.name: one.opinion(speech.samples, doubts.decoded, rivals) for one in listeners}
            known = truths(Known(evidence, (), clip.text)) if len(stretches) == 1 else None
            own.append(Hearing(speech.stretch, log_probs, doubts, rivals, opinions, known))
        yield own


def fit(hearings, listener):
    rivals, words = [], []
    for own in (own for own in hearings if own.truths):
        opinion, (was_said, is_wrong) = own.opinions[listener.name], own.truths
        rivals += [(mixing.rival_features(own.doubts, opinion, r), was_said[r]) for r in opinion.rivals]
        words += [
            (mixing.word_features(own.doubts, opinion, at), is_wrong[at]) for at in opinion.words if at in is_wrong
        ]
    return mixing.Mix(regression(rivals, {}), regression(words, {}) if words else {})


def show(title, cases):
    scores = Scores()
    for folder, case, clips in cases:
        line, ids = line_named(case.line), itertools.count()

        def transcript(own, line=line):
            return transcript_with(overruled(own.doubts, own.log_probs, examiner_of(line).slots_in), Bounds())

        heard = [
            [e for own in clip for e in heard_in(line, own.stretch, transcript(own), ids, False)] for clip in clips
        ]
        scores.add(replace(case, group=folder.name), line, heard)
    for group, rates in scores.groups.items():
        print(title, group, *(f"{name} {rate.count}/{rate.total}" for name, rate in rates.items() if name in _SHOWN))


def fit_all(cases):
    hearings, mixes = [own for _, _, clips in cases for clip in clips for own in clip], {}
    show("first", cases)
    for listener in LISTENERS:
        asked = [own for own in hearings if mixing.is_asked(listener, own.doubts, own.rivals)]
        mixes[listener.name] = fit(asked, listener)
        for own in asked:
            own.doubts = mixing.mixed(own.doubts, own.opinions[listener.name], mixes[listener.name])
        show(f"{listener.name} (asked {len(asked)} of {len(hearings)} times)", cases)
    return mixes


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("--output", type=Path)
    arguments = parser.parse_args()
    recogniser = NativeRecogniser()
    listeners = AtOtherSpeeds(recogniser.log_probs), WhispersDecoder(Whisper(whisper_folder()))
    cases = ((folder, case) for folder in arguments.folders for case in read_cases(folder) if len(case.clips) == 2)
    mixes = fit_all([(folder, case, list(hearings_of(case, recogniser, listeners))) for folder, case in cases])
    if arguments.output:
        arguments.output.write_text(json.dumps({name: mix._asdict() for name, mix in mixes.items()}, indent=2) + "\n")


if __name__ == "__main__":
    main()
