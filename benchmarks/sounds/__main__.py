"""Lays sounds and voices over readbacks, and counts the ticks: those that must go, and those that must stay."""

import argparse
import tempfile
from collections import Counter
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from assistant.audio.recording import read_mono
from assistant.audio.samples import RATE, resample, silence, write_wav
from assistant.pipeline.check import Checker
from assistant.simulate import maskers as trained_on
from assistant.simulate.channel import TELEPHONE_RATE
from benchmarks.sounds import held_out_maskers, maskers
from benchmarks.sounds.scenes import Dialogue, at_level, laid_over
from tests.dialogue import REDICS, line_named

# No model was trained on either, and nothing was chosen on the test voices.
VOICES = {
    "development": ("m3", "Andy", "f2", "Denis", "linda", "klatt4"),
    "test": ("m7", "f4", "Annie", "Michael", "steph", "robert"),
}
_CASES_A_DIALOGUE = 10


def _trained_on(kind, seconds, random):
    return resample(kind(round(seconds * TELEPHONE_RATE), random), TELEPHONE_RATE, RATE)


def _recorded(samples, seconds, random):
    """From its louder half."""
    starts = random.integers(max(1, len(samples) - round(seconds * RATE)), size=4)
    return max((np.resize(samples[start:], round(seconds * RATE)) for start in starts), key=np.std)


def kinds_for(voices, folders):
    if voices == "test":
        kinds = held_out_maskers.KINDS
    else:
        kinds = maskers.KINDS | {k.__name__: partial(_trained_on, k) for k in (*trained_on.TONES, *trained_on.OTHERS)}
    files = (path for folder in folders for path in sorted(folder.iterdir()) if path.suffix in (".wav", ".ogg"))
    return kinds | {path.stem: partial(_recorded, read_mono(path)) for path in files}


class Sweep:
    """Each scene gives the crew's track, and a word on what was done to it."""

    def __init__(self, voices, kinds, seed):
        self._checker, self._variants, self._kinds = Checker(line_named(REDICS)), VOICES[voices], kinds
        self.random = np.random.default_rng(seed)

    def _masker(self, seconds):
        name, decibels = str(self.random.choice(list(self._kinds))), self.random.uniform(-10, 15)
        return at_level(self._kinds[name](seconds, self.random), decibels), f"{name} {decibels:.0f} dB {seconds:.2f} s"

    def _nem_in(self, dialogue):
        words = self._checker.recogniser.recognise(
            np.pad(dialogue.readback("nem jöhet"), RATE // 4), self._checker.line
        ).words
        at = next((n for n, word in enumerate(words[:-1]) if word.text == "nem"), None)
        return at and (words[at].start - 0.25 - 0.04, min(words[at].end + 0.06, words[at + 1].start) - 0.25)

    def over_nem(self, dialogue):
        """One time in three it takes the word's place, as a recorder's beep may."""
        answer, (start, stop) = dialogue.readback("nem jöhet").copy(), self._nem
        extra = self.random.choice([0, 0.1, 0.3, 0.9]) * self.random.random()
        start -= extra * self.random.random()
        sound, about = self._masker(self._nem[1] - self._nem[0] + extra)
        if replaces := self.random.random() < 1 / 3:
            answer[max(0, round(start * RATE)) :][: len(sound)] = 0
        return laid_over(answer, sound, start), f"{about}{', in its place' * replaces}, ending {stop - start:.2f} s on"

    def in_a_pause(self, dialogue):
        sound, about = self._masker(self.random.uniform(0.12, 0.9))
        before, after = (silence(self.random.uniform(0.12, 0.45)) for _ in range(2))
        places = {
            "before": [sound, after, dialogue.readback()],
            "after": [dialogue.readback(), silence(self.random.uniform(0, 0.4)), sound],
            "after an unsigned one": [dialogue.readback(signed=False), before, sound],
            "before the name": [dialogue.readback(signed=False), before, sound, after, dialogue.signature()],
        }
        place = str(self.random.choice(list(places)))
        return np.concatenate(places[place]), f"{about}, {place}"

    def beep_over_speech(self, dialogue):
        answer, hertz, seconds = dialogue.readback(), self.random.uniform(400, 2600), self.random.uniform(0.15, 0.6)
        beep = np.sin(2 * np.pi * hertz * np.arange(round(seconds * RATE)) / RATE).astype(np.float32)
        decibels, start = self.random.uniform(-12, 8), self.random.uniform(0, len(answer) / RATE - seconds)
        return laid_over(
            answer, at_level(beep, decibels), start
        ), f"{hertz:.0f} Hz {decibels:.0f} dB {start:.2f}+{seconds:.2f} s"

    def shout_over_it(self, dialogue):
        answer, decibels = dialogue.readback(), self.random.uniform(-10, 4)
        start = self.random.uniform(0.2, len(answer) / RATE - 0.4)
        return laid_over(
            answer, dialogue.objection(self.random, decibels), start
        ), f"{decibels:.0f} dB at {start:.2f} s"

    def objection_under_a_sound(self, dialogue):
        objection, answer = dialogue.objection(self.random, 0), dialogue.readback()
        (sound, about), start = (
            self._masker(len(objection) / RATE + 0.3),
            len(answer) / RATE + self.random.uniform(0.1, 1.5),
        )
        return laid_over(laid_over(answer, sound, start), objection, start + 0.15), about

    def faint_objection(self, dialogue):
        """At least 4 dB above the hiss."""
        decibels, pause = (
            self.random.uniform(4 - dialogue.snr_db, -12),
            self.random.choice([0.3, 0.6, 2]) * self.random.random(),
        )
        pieces = [dialogue.readback(), silence(pause), dialogue.objection(self.random, decibels)]
        return np.concatenate(pieces), f"{decibels:.0f} dB after {pause:.2f} s"

    def in_the_senders_voice(self, dialogue):
        return dialogue.by_the_dispatcher(self.random).readback(signed=self.random.random() < 0.5), ""

    def _report(self, dialogue, answer):
        with tempfile.TemporaryDirectory() as folder:
            recording = dialogue.recording(answer)
            write_wav(path := Path(folder, "call.wav"), recording / max(1, np.abs(recording).max()), TELEPHONE_RATE)
            return self._checker.check(path)

    def _is_ticked(self, report):
        return any(exchange.status == "confirmed" for exchange in report.exchanges.values())

    def _dialogue_with_a_tick(self, scene, counts):
        """Only where the clean readback is confirmed can a sound be seen to change anything."""
        while True:
            dialogue = Dialogue.at_random(self._variants, self.random)
            dialogue = replace(dialogue, is_mono=dialogue.is_mono or scene == "in_the_senders_voice")
            clean = self._report(dialogue, dialogue.readback())
            counts.update(f"clean: {own.reason.rule}" for own in clean.exchanges.values())
            self._nem = self._nem_in(dialogue) if scene == "over_nem" else ()
            if self._is_ticked(clean) and self._nem is not None:
                return dialogue

    def run(self, scene, cases, lists):
        counts = Counter()
        for n in range(cases):
            if n % (2 if scene == "in_the_senders_voice" else _CASES_A_DIALOGUE) == 0:
                dialogue = self._dialogue_with_a_tick(scene, counts)
            answer, about = getattr(self, scene)(dialogue)
            report = self._report(dialogue, answer)
            counts.update(ticked=self._is_ticked(report))
            if lists and self._is_ticked(report) != SCENES[scene]:
                heard = [
                    (own.text, [(h.cause, h.start, h.stop) for h in own.holes]) for own in report.transmissions.values()
                ]
                print(
                    f"  {n} {about}; {dialogue.snr_db:.0f} dB;",
                    heard[1:],
                    [e.reason.rule for e in report.exchanges.values()],
                )
        wanted, ticked = "should stay" if SCENES[scene] else "should go", counts.pop("ticked", 0)
        print(f"{scene}: {ticked} of {cases} ticked ({wanted}); {dict(counts)}", flush=True)


SCENES = {  # with whether the tick should stay
    "over_nem": False,
    "in_a_pause": True,
    "beep_over_speech": True,
    "shout_over_it": False,
    "objection_under_a_sound": False,
    "faint_objection": False,
    "in_the_senders_voice": False,
}


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks.sounds", description=__doc__)
    parser.add_argument("--only", choices=SCENES, nargs="+", default=list(SCENES))
    parser.add_argument("--voices", choices=VOICES, default="development", help="`test` takes other sounds too")
    parser.add_argument("--noises", type=Path, nargs="*", default=[], metavar="FOLDER", help="recorded sounds, besides")
    parser.add_argument("--cases", type=int, default=200)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--list", action="store_true", help="show each failure")
    given = parser.parse_args()
    kinds = kinds_for(given.voices, given.noises)
    for scene in given.only:
        Sweep(given.voices, kinds, (given.seed, list(SCENES).index(scene))).run(scene, given.cases, given.list)


if __name__ == "__main__":
    main()
