"""How often a glimpse takes a long transmission of a labelled folder for small talk, which past capacity must wait."""

import argparse
from collections import Counter
from pathlib import Path

from assistant.audio.recording import read_mono
from assistant.audio.samples import RATE
from assistant.evaluation.labels import read_cases
from assistant.live.judging.small_talk import SHORTEST_SECONDS, glimpse_of, is_small_talk
from assistant.speech.recognisers.native import NativeRecogniser
from tests.dialogue import line_named


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", type=Path, nargs="+")
    recogniser = NativeRecogniser()
    for folder in parser.parse_args().folders:
        counts = Counter()
        for case in read_cases(folder):
            line = line_named(case.line)
            for samples in (read_mono(clip.path) for clip in case.clips):
                if len(samples) >= SHORTEST_SECONDS * RATE:
                    counts[is_small_talk(line, recogniser.recognise(glimpse_of(samples), line))] += 1
        print(f"{folder}: {counts[True]} of {counts.total()} would wait")


if __name__ == "__main__":
    main()
