"""Each sound in and just after a readback is a word, provably harmless, or the named cause of `unverified`."""

from dataclasses import replace

import numpy as np
import pytest

from assistant.audio.samples import silence
from assistant.audio.voiceprint import voiceprint_of
from assistant.dispatch.model.events import Heard
from assistant.dispatch.shift import Shift
from assistant.language.words import Transcript, Word
from assistant.pipeline.accounting import unaccounted
from assistant.simulate import maskers
from assistant.simulate.channel import over_the_phone, speech_level, telephone_band
from assistant.simulate.espeak import speak
from tests.dialogue import REDICS, line_named
from tests.voices import ORDER, RATE, REFUSAL, RIGHT, VOICES, saved, spoken

KINDS = [maskers.beep, maskers.keypad_tone, maskers.whistle, maskers.horn, maskers.static]
LEVEL = speech_level(spoken(RIGHT, "crew"))


def sound(kind, seconds, decibels=0):
    samples = telephone_band(kind(round(seconds * RATE), np.random.default_rng(3)), RATE)
    return samples * np.float32(LEVEL * 10 ** (decibels / 20) / np.std(samples))


def said(text, speaker, decibels=0):
    """With next to no noise of its own."""
    samples = over_the_phone(speak(text, VOICES[speaker]), 60, np.random.default_rng(0))
    return samples * np.float32(LEVEL * 10 ** (decibels / 20) / speech_level(samples))


def over(samples, other, start):
    mixed = np.pad(samples, (0, max(0, start + len(other) - len(samples))))
    mixed[start : start + len(other)] += other
    return mixed


@pytest.fixture
def on_one_track(check, tmp_path):
    def report(*answer, order=None):
        order = [said(ORDER, "dispatcher")] if order is None else order
        whole = np.concatenate([silence(0.5, RATE), *order, silence(1, RATE), *answer, silence(2, RATE)])
        whole += telephone_band(np.random.default_rng(0).normal(0, LEVEL / 40, len(whole)).astype(np.float32), RATE)
        return check(saved(tmp_path / "a.wav", whole / max(1, np.abs(whole).max())))

    return report


def verdicts(report):
    return [(exchange.status, exchange.reason.rule) for exchange in report.exchanges.values()]


@pytest.mark.parametrize("kind", KINDS)
def test_a_sound_in_the_place_of_nem_is_named_as_the_cause(on_one_track, nem, kind):
    refusal = said(REFUSAL, "crew")
    refusal[nem] = sound(kind, (nem.stop - nem.start) / RATE)
    report = on_one_track(refusal)
    assert verdicts(report) == [("unverified", "no_word_covered")]
    assert [alert.text["en"].count("a sound may have covered a word") for alert in report.alerts.values()] == [1]


@pytest.mark.parametrize("kind", KINDS)
def test_the_same_sound_in_real_pauses_keeps_the_tick(on_one_track, kind):
    pause, own = silence(0.25, RATE), sound(kind, 0.3, 3)
    report = on_one_track(own, pause, said(RIGHT, "crew"), own)
    assert verdicts(report) == [("confirmed", "proved")] and len(report.transmissions) == 2


@pytest.mark.parametrize("hertz", [440, 1000, 1400, 2200])
@pytest.mark.parametrize(("text", "status"), [(RIGHT, "confirmed"), (REFUSAL, "mismatch")])
def test_the_words_under_a_recorders_beep_are_heard(on_one_track, nem, hertz, text, status):
    beep = np.float32(2 * LEVEL) * np.sin(2 * np.pi * hertz * np.arange(RATE * 2 // 5, dtype=np.float32) / RATE)
    assert verdicts(on_one_track(over(said(text, "crew"), beep, nem.start - RATE // 10)))[0][0] == status


def test_a_shout_over_the_readback(on_one_track):
    report = on_one_track(over(said(RIGHT, "crew"), said("Állj, állj!", "dispatcher", -4), 2 * RATE))
    assert verdicts(report)[0] == ("unverified", "one_voice_at_a_time")


@pytest.mark.parametrize("pause", [0.05, 0.3, 1.5])
def test_a_faint_objection(on_one_track, pause):
    report = on_one_track(said(RIGHT, "crew"), silence(pause, RATE), said("Nem jó!", "dispatcher", -24))
    assert verdicts(report)[0][0] != "confirmed" and report.alerts


@pytest.mark.parametrize(("kind", "decibels"), [(maskers.beep, 6), (maskers.horn, 1)])
def test_an_objection_under_a_sound(on_one_track, kind, decibels):
    """Under a louder horn it is not always found. `benchmarks.sounds` counts how often."""
    covered = over(sound(kind, 1.2, decibels), said("Nem jó, állj!", "dispatcher", -3), RATE // 10)
    report = on_one_track(said(RIGHT, "crew"), silence(1, RATE), covered)
    assert verdicts(report)[0][0] != "confirmed" and report.alerts


@pytest.mark.parametrize(
    ("text", "is_guessed", "is_a_hole"),
    [
        ("állj", True, True),
        ("nem ó", True, True),
        ("pálfi", True, False),
        ("várok", False, True),
        ("vettem", False, False),
    ],
)
def test_a_word_that_was_not_made_out_may_be_an_objection(text, is_guessed, is_a_hole):
    word = Word(text=text, start=0, end=0.4, sounded_out=is_guessed, clear=is_guessed)
    assert [hole.cause for hole in unaccounted(line_named(REDICS), [word], ())] == ["unheard"] * is_a_hole


@pytest.mark.parametrize("text", [RIGHT, RIGHT.removesuffix(" Szabó.")])
def test_the_dispatcher_cannot_confirm_himself(on_one_track, text):
    again = speak(text, replace(VOICES["dispatcher"], words_a_minute=150, pitch=45))
    again = over_the_phone(again, 60, np.random.default_rng(0))
    assert verdicts(on_one_track(again * np.float32(LEVEL / speech_level(again)))) == [("missing", "in_another_voice")]


def test_two_orders_in_one_machines_voice_are_two(on_one_track):
    first, second = (ORDER.replace("kilencezer-ötszázharmincnégy", own) for own in ("9533", "9544"))
    report = on_one_track(said(second.replace("Gutorfölde", "Bak"), "dispatcher"), order=[said(first, "dispatcher")])
    assert [exchange.train for exchange in report.exchanges.values()] == ["9533", "9544"] and not report.set_aside


def with_a_pause(text, before, speaker, seconds):
    start, _, rest = text.partition(before)
    return said(start.rstrip("-"), speaker), silence(seconds, RATE), said(before + rest, speaker)


@pytest.mark.parametrize("seconds", [0.45, 1.2])
@pytest.mark.parametrize("before", ["ötszáz", "harminc", "négy"])
def test_a_pause_inside_a_number_leaves_it_one(on_one_track, before, seconds):
    order, readback = with_a_pause(ORDER, before, "dispatcher", seconds), with_a_pause(RIGHT, before, "crew", seconds)
    for report in on_one_track(said(RIGHT, "crew"), order=order), on_one_track(*readback):
        assert [(own.train, own.status != "mismatch") for own in report.exchanges.values()] == [("9534", True)]


@pytest.mark.parametrize(
    ("likeness", "name", "rule"),
    [(0.8, " Szabó.", "proved"), (0.8, "", "voices_told_apart"), (0.95, " Szabó.", "in_another_voice")],
)
def test_another_name_tells_alike_voices_apart_but_not_one_voice(likeness, name, rule):
    shift, answer = Shift(line_named(REDICS)), RIGHT.removesuffix(" Szabó.") + name
    for n, (text, vector) in enumerate([(ORDER, [1, 0]), (answer, [likeness, np.sqrt(1 - likeness**2)])]):
        voiceprint = voiceprint_of(np.array(vector))
        shift.apply(Heard(id=n, at=8 * n, end=8 * n + 6, transcript=Transcript.of_text(text), voiceprint=voiceprint))
    assert [exchange.reason.rule for exchange in shift.state.exchanges.values()] == [rule]
