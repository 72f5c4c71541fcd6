"""The cost of one transmission, from words to verdict and traffic alerts, in shifts of 1,000 and 10,000."""

import tempfile
from pathlib import Path

import numpy as np

from assistant.dispatch.shift import Shift
from assistant.inputs.transcript import read_transcript
from assistant.phrasebook.loader import load_line, shipped_lines
from benchmarks.measuring import seconds_of, spread_ms
from benchmarks.shifts import typed_rows
from tests.dialogue import write_table


def main():
    for name in shipped_lines():
        for count in 1_000, 10_000:
            line = load_line(name)  # anew, so that no cache is warm
            with tempfile.TemporaryDirectory() as folder:
                heard = read_transcript(write_table(Path(folder, "shift.csv"), typed_rows(line, count)), line.zone)
            shift = Shift(line)
            seconds = [seconds_of(shift.apply, event) for event in heard]
            print(f"{name}, {count}: mean {np.mean(seconds) * 1000:.2f} ms, {spread_ms(seconds)}", flush=True)


if __name__ == "__main__":
    main()
