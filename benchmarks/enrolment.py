"""What five minutes of reading gain: python -m benchmarks.enrolment FOLDER [OTHER_SETS...]

Four Festival voices read the practice prompts over a telephone line at 20 dB, and Vétel learns from the result.
Both models then hear new exchanges of those voices, and of voices that did not enrol. What is in FOLDER is used again.
"""

import argparse
import time
from pathlib import Path
from random import Random

import numpy as np

from assistant.archive.store import Archive
from assistant.audio.samples import RATE, resample, write_wav
from assistant.evaluation.labels import read_cases, write_labels
from assistant.learning.lessons import learn
from assistant.learning.prompts import prompt_for
from assistant.learning.readings import Readings
from assistant.learning.shelf import Shelf
from assistant.learning.takes import flaw_of
from assistant.phrasebook.book.saying import say
from assistant.simulate import espeak
from assistant.simulate.channel import TELEPHONE_RATE
from assistant.simulate.exchanges import make_drill, usual_template
from assistant.speech.engines import EngineSettings
from assistant.speech.recognisers.native import NativeRecogniser
from benchmarks.accuracy import show
from benchmarks.synthesisers import festival
from benchmarks.testset import over_the_air
from tests.dialogue import REDICS, line_named

ENROLLED = ("czech_dita", "czech_machac", "czech_ph", "suo_fi_lj_diphone")
NOT_ENROLLED = ("czech_krb", "hy_fi_mv_diphone")
_TAKES = 2  # of one prompt, before the reader skips it


def enrol(data, line, minutes):
    recogniser, random, noise = NativeRecogniser(), Random(1), np.random.default_rng(1)
    with Archive(data, create=True) as archive:
        archive.note_line(line)
    with Readings(data) as readings:
        for voice in ENROLLED:
            readings.agree(voice)
            prompts = [prompt_for(line, readings.reader(voice).id, n) for n in range(round(minutes * 14))]
            takes = [(p.text, voice, random.uniform(0.8, 1.05)) for p in prompts for _ in range(_TAKES)]
            spoken, seconds = festival.speak_all(takes), 0
            for prompt in prompts:
                reader = readings.reader(voice)
                for take in spoken[_TAKES * prompt.number :][:_TAKES]:
                    samples = resample(over_the_air(take, 20, "plain", None, noise), TELEPHONE_RATE, RATE)
                    seconds += len(samples) / RATE
                    if not flaw_of(samples, recogniser.log_probs(samples), prompt.text):
                        readings.add(reader, line.id, prompt, samples)
                        break
                    readings.count_refusal(reader)
                else:
                    readings.skip(reader, prompt.number)
                if seconds >= minutes * 60:
                    break
            print(readings.reader(voice), flush=True)


def write_exchanges(folder, line, groups, seed):
    """`groups` has, for each name, the voices and the counts of right and of wrong readbacks."""
    random, noise, rows, requests = Random(seed), np.random.default_rng(seed), [], []
    folder.mkdir(parents=True)
    for group, (voices, right, wrong) in groups.items():
        for n in range(right + wrong):
            drill = make_drill(line, usual_template(line, random), random, wrong=n >= right)
            for turn, voice in zip((drill.message, drill.readback), random.sample(voices, 2), strict=True):
                requests.append((say(turn.variant, turn.values, random), voice, random.uniform(0.8, 1.05)))
                cells = {"text": requests[-1][0], "speaker": turn.speaker, "exchange": f"{group} {n}", "group": group}
                rows.append({"file": f"{len(rows)}.wav", "line": line.id, **cells})
    by_festival = iter(festival.speak_all([request for request in requests if request[1]]))
    for row, (text, voice, _) in zip(rows, requests, strict=True):
        samples = next(by_festival) if voice else espeak.speak(text, espeak.held_out_voice(random))
        write_wav(folder / row["file"], over_the_air(samples, 20, "plain", None, noise), TELEPHONE_RATE)
    write_labels(folder, rows)


def report(title, model, folders):
    recogniser = NativeRecogniser(model)
    for folder in folders:
        show(f"{title}, {folder.name}", recogniser, read_cases(folder))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("others", type=Path, nargs="*", help="more sets from benchmarks.testset, to hear with both")
    parser.add_argument("--minutes", type=float, default=5, help="that each voice reads for, refused takes included")
    parser.add_argument("--seed", type=int, default=1, help="of the new exchanges")
    arguments = parser.parse_args()
    line, data, exchanges = line_named(REDICS), arguments.folder / "data", arguments.folder / f"new-{arguments.seed}"
    if not data.exists():
        enrol(data, line, arguments.minutes)
    if not Shelf(data).last_lesson():
        started = time.monotonic()
        lesson = learn(data, EngineSettings(), "benchmark", lambda stage, share: None)
        print(f"Learnt from {lesson.seconds} s in {time.monotonic() - started:.0f} s", lesson.objection, flush=True)
    if not exchanges.exists():
        groups = {"enrolled": (ENROLLED, 200, 500), "Festival": (NOT_ENROLLED, 50, 50), "espeak": (("", ""), 100, 100)}
        write_exchanges(exchanges, line, groups, arguments.seed)
    for title, version in ("After", Shelf(data).last_lesson().version), ("Before", ""):
        report(title, Shelf(data).engine(EngineSettings(), version).model, [exchanges, *arguments.others])


if __name__ == "__main__":
    main()
