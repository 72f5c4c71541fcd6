"""Audio to verdict on one core, beside the bare encoder and stock faster-whisper base, clip by clip in one run.

With --second FOLDER, the verdict with the second model beside faster-whisper small, on the first cases of a test set.
"""

import argparse
import subprocess
import sys
import tempfile
from collections import Counter
from itertools import count
from pathlib import Path
from random import Random

import numpy as np
from faster_whisper import WhisperModel

from assistant.audio.copies import Copies
from assistant.audio.samples import RATE, resample
from assistant.audio.stretch import Stretch, StretchAudio
from assistant.dispatch.shift import Shift
from assistant.evaluation.labels import read_cases
from assistant.files.shipped import MODELS
from assistant.phrasebook.book.saying import say
from assistant.phrasebook.loader import load_line
from assistant.pipeline.hearing import heard_in
from assistant.simulate import channel, espeak
from assistant.simulate.exchanges import drillable, make_drill
from assistant.speech.acoustic.encoder import Encoder
from assistant.speech.acoustic.model import Model
from assistant.speech.acoustic.spectrum import log_mel
from assistant.speech.recognisers.native import NativeRecogniser
from assistant.speech.recognisers.whisper_engine import WhisperRecogniser
from benchmarks.accuracy import show, with_both_models
from benchmarks.measuring import run_vetel, seconds_of
from tests import voices
from tests.dialogue import REDICS, line_named
from tests.weights import whisper_folder

_EXCHANGES = 15
_GET_READY = f"""
from assistant.phrasebook.loader import load_line
from assistant.speech.recognisers.native import NativeRecogniser
NativeRecogniser().prepare(load_line("{REDICS}"))
"""


def _clips(line):
    random, noise = Random(1), np.random.default_rng(1)
    for n in range(_EXCHANGES):
        drill = make_drill(line, random.choice([t for t in drillable(line) if t.own]), random, wrong=n % 2)
        for turn in drill.message, drill.readback:
            speech = espeak.speak(say(turn.variant, turn.values, random), espeak.held_out_voice(random))
            yield turn.speaker, resample(channel.over_the_phone(speech, 20, noise), channel.TELEPHONE_RATE, RATE)


def side_by_side(folder):
    line, recogniser, spent, ids = load_line(REDICS), NativeRecogniser(), Counter(), count()
    whisper, shift = WhisperModel(str(whisper_folder(folder)), compute_type="int8", cpu_threads=1), Shift(line)

    copies = Copies()

    def to_verdict(stretch, samples):
        for speech in copies.sift(StretchAudio(stretch, samples)):
            for heard in heard_in(line, speech.stretch, recogniser.recognise(speech.samples, line), ids):
                shift.apply(heard)

    def transcribe(samples):
        return list(whisper.transcribe(samples, language="hu", beam_size=5, temperature=0)[0])

    clips, encoder = list(_clips(line)), Encoder(Model.load().arrays)
    recogniser.recognise(clips[0][1], line)
    for n, (speaker, samples) in enumerate(clips):
        spent["audio"] += len(samples) / RATE
        spent["encoder"] += seconds_of(encoder, log_mel(samples))
        spent["vetel"] += seconds_of(to_verdict, Stretch(12.0 * n, len(samples) / RATE, speaker), samples)
        spent["whisper"] += seconds_of(transcribe, samples)
    print(", ".join(f"{name} {seconds:.2f} s" for name, seconds in spent.items()))
    print(f"{spent['whisper'] / spent['vetel']:.1f} times as fast as faster-whisper")
    print(f"{spent['vetel'] / spent['encoder']:.2f} times the bare encoder's time")
    print(f"{spent['audio'] / spent['vetel']:.0f} times real time")


def with_the_second_model(folder, scratch):
    cases = read_cases(folder)[:_EXCHANGES]
    for recogniser in with_both_models(), WhisperRecogniser(whisper_folder(scratch, "small"), threads=1):
        for case in cases:
            recogniser.prepare(line_named(case.line))
        print(f"{seconds_of(show, 'the first cases', recogniser, cases):.1f} s")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--second", type=Path, metavar="FOLDER")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        if arguments.second:
            with_the_second_model(arguments.second, Path(scratch))
            return
        side_by_side(Path(scratch))
        talk = np.concatenate([voices.dialogue(voices.ORDER, voices.RIGHT, take=take) for take in range(6)])
        minute = voices.saved(Path(scratch, "minute.wav"), talk[: 60 * voices.RATE])
        _, seconds, megabytes = run_vetel("check", minute, "--line", REDICS)
    print(f"`vetel check` on a minute of speech, start-up included: {seconds:.1f} s, at most {megabytes:.0f} MB")
    ready = seconds_of(subprocess.check_call, [sys.executable, "-c", _GET_READY])
    print(f"a new process is ready to recognise in {ready:.1f} s")
    print(f"models/: {sum(path.stat().st_size for path in MODELS.iterdir()) / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
