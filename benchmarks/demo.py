"""The demo speaks the time of day. This checks its shift at many times, and exits 1 if any verdict is not as meant."""

import argparse
import sys
from datetime import datetime
from itertools import count

from assistant.audio.samples import RATE, resample
from assistant.audio.stretch import Stretch
from assistant.dispatch.model.events import Tick
from assistant.dispatch.shift import Shift
from assistant.language.times import DAY_MINUTES, clock
from assistant.pipeline.hearing import heard_in
from assistant.simulate.channel import TELEPHONE_RATE
from assistant.simulate.shift import LINE, script, spoken_shift
from assistant.speech.recognisers.native import NativeRecogniser
from tests.dialogue import line_named

_MEANT = ["confirmed"] * 4 + ["missing", "mismatch"], ["readback_mismatch", "readback_missing", "readback_mismatch"]


def outcome(line, recogniser, minute, transcripts):
    """`transcripts` keeps what was heard in each sentence, so that only those with a time in them are heard anew."""
    shift, ids, now = Shift(line), count(), datetime(2026, 6, 3, tzinfo=line.zone).timestamp() + 60 * minute
    for n, (written, turn) in enumerate(zip(script(lambda: minute), spoken_shift(lambda: minute), strict=True)):
        samples = resample(turn.samples, TELEPHONE_RATE, RATE)
        if (n, written.text) not in transcripts:
            transcripts[n, written.text] = recogniser.recognise(samples, line)
        for heard in heard_in(line, Stretch(now, len(samples) / RATE, turn.speaker), transcripts[n, written.text], ids):
            shift.apply(heard)
        now += len(samples) / RATE + turn.pause
        shift.apply(Tick(at=now))
    return [e.status for e in shift.state.exchanges.values()], [alert.kind for alert in shift.state.alerts.values()]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--every", type=int, default=7, metavar="MINUTES")
    minutes = range(0, DAY_MINUTES, parser.parse_args().every)
    line, recogniser, transcripts, odd = line_named(LINE), NativeRecogniser(), {}, 0
    for minute in minutes:
        if (found := outcome(line, recogniser, minute, transcripts)) != _MEANT:
            odd += 1
            print(clock(minute), *found, flush=True)
    print(f"{len(minutes) - odd} of {len(minutes)} times of day gave the verdicts that are meant")
    return int(odd > 0)


if __name__ == "__main__":
    sys.exit(main())
