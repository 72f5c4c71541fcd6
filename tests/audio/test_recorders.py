"""What real recorders deliver: echoes, copies, lost audio, odd formats, and calls in pieces."""

import json
import os
import time
from concurrent.futures import ProcessPoolExecutor
from datetime import UTC, datetime
from multiprocessing import get_context

import numpy as np
import pytest

from assistant.audio.samples import silence
from assistant.errors import VetelError
from tests.audio.reports import MISMATCH, verdict
from tests.voices import ORDER, RATE, REFUSAL, RIGHT, WRONG_PLACE, converted, dialogue, echoed, saved, spoken

SIX_OCLOCK = 1772341200  # on 1 March 2026, in Budapest


def in_turn(*clips, gap=1.0):
    return np.concatenate([piece for clip in clips for piece in (clip, silence(gap, RATE))])


@pytest.mark.parametrize(("seconds", "decibels"), [(0.003, 10), (0.06, 25), (0.18, 6), (0.48, 15)])
@pytest.mark.parametrize(("reply", "status"), [((), "missing"), ((WRONG_PLACE,), "mismatch"), ((RIGHT,), "confirmed")])
def test_an_echo_on_the_other_side_is_no_readback(check, tmp_path, seconds, decibels, reply, status):
    report = check(saved(tmp_path / "a.wav", echoed(dialogue(ORDER, *reply), seconds, decibels)))
    assert verdict(report)[0] == [status] and len(report.transmissions) == 1 + len(reply)


@pytest.mark.parametrize("form", ["m4a", "mp3 -b:a 16k", "wav -c:a gsm_ms", "opus -af volume=-20dB"])
@pytest.mark.parametrize("second", ["00", "09"])
def test_a_call_that_was_saved_twice_is_shown_once(check, tmp_path, form, second):
    ending, *options = form.split()
    first = saved(tmp_path / "a_20260301_060000.wav", spoken(ORDER))
    converted(first, tmp_path / f"b_20260301_0600{second}.{ending}", *options)
    report = check(tmp_path)
    assert verdict(report)[0] == ["missing"] and len(report.transmissions) == 1
    assert "a copy" in " ".join(report.notes)


def test_the_same_words_in_another_voice_are_no_copy(check, tmp_path):
    assert verdict(check(saved(tmp_path / "a.wav", dialogue(ORDER, ORDER.replace("Kovács", "Szabó")))))[0] == [
        "confirmed"
    ]


@pytest.mark.parametrize("in_the_order", [False, True])
def test_a_dropout_over_a_negation_is_never_confirmed(check, tmp_path, nem, in_the_order):
    damaged = spoken(REFUSAL, "crew").copy()
    damaged[nem] = 0
    turns = (damaged, spoken(RIGHT.replace("Szabó", "Kovács"))) if in_the_order else (spoken(ORDER), damaged)
    assert verdict(check(saved(tmp_path / "a.wav", in_turn(*turns))))[0] == ["unverified"]


def test_a_dropout_too_short_for_a_word_is_confirmed(check, tmp_path):
    damaged = spoken(RIGHT, "crew").copy()
    damaged[2 * RATE : 2 * RATE + 160] = 0
    assert verdict(check(saved(tmp_path / "a.wav", in_turn(spoken(ORDER), damaged))))[0] == ["confirmed"]


@pytest.mark.parametrize("gap", [0.15, 0.4])
def test_dead_silence_between_two_turns_hides_nothing(check, tmp_path, gap):
    turns = in_turn(spoken(ORDER), spoken(RIGHT, "crew"), gap=gap)
    assert verdict(check(saved(tmp_path / "a.wav", turns)))[0] == ["confirmed"]


def test_a_recording_that_stops_in_a_word_before_the_signature_is_not_confirmed(check, tmp_path):
    reply = spoken("A kilencezer-ötszázharmincnégy jöhet Gutorfölde állomásig, vááááárjál.", "crew")
    report = check(saved(tmp_path / "a.wav", np.concatenate([in_turn(spoken(ORDER)), reply[: -RATE * 8 // 10]])))
    assert verdict(report) == (["unverified"], ["audio"])


def test_a_readback_that_begins_before_the_order_has_ended_is_not_confirmed(check, tmp_path):
    sides = dialogue(ORDER, RIGHT, gap=0)
    sides[:, 1] = np.roll(sides[:, 1], -3 * RATE)
    assert "confirmed" not in verdict(check(saved(tmp_path / "a.wav", sides)))[0]


@pytest.mark.parametrize(
    "form",
    [
        "al -f alaw",
        "ULAW -f mulaw",
        "pcm -f mulaw",
        "pcm -f s16le",
        "sln -f s16le",
        "sln16 -f s16le -ar 16000",
        "sln48 -f s16le -ar 48000",
        "g722 -f g722 -ar 16000",
        "g726-32 -f g726le -b:a 32k",
        "gsm -f gsm",
    ],
)
def test_a_headerless_telephone_file(check, tmp_path, form):
    ending, *options = form.split()
    (tmp_path / "calls").mkdir()
    source = saved(tmp_path / "a.wav", dialogue(ORDER, WRONG_PLACE, stereo=False))
    converted(source, tmp_path / "calls" / f"a.{ending}", *options)
    assert verdict(check(tmp_path / "calls")) == MISMATCH


def test_a_telephone_codec_with_no_decoder_is_named(check, tmp_path):
    (tmp_path / "a.g719").write_bytes(bytes(1600))
    with pytest.raises(VetelError, match=r"no decoder for \.g719"):
        check(tmp_path / "a.g719")


def test_every_file_of_a_folder_is_accounted_for(check, tmp_path):
    saved(tmp_path / "1.wav", dialogue(ORDER, WRONG_PLACE))
    saved(tmp_path / "beep.wav", np.sin(np.arange(2 * RATE), dtype=np.float32) / 4)
    saved(tmp_path / "quiet.wav", silence(1, RATE))
    for name in "notes.txt", "torn.mp3":
        (tmp_path / name).write_text("not audio")
    report = check(tmp_path)
    notes = "\n".join(report.notes)
    assert verdict(report) == MISMATCH and "torn.mp3: not an audio file" in report.failures[0]
    assert all(note in notes for note in ("notes.txt", "beep.wav: it holds sound", "quiet.wav: it holds only silence"))


def test_a_second_track_is_the_other_party(check, tmp_path):
    left, right = (saved(tmp_path / f"{n}.wav", side) for n, side in enumerate(dialogue(ORDER, WRONG_PLACE).T))
    assert verdict(check(converted(left, tmp_path / "a.mka", "-i", right, "-map", "0", "-map", "1"))) == MISMATCH


def test_sides_wired_the_opposite_way_do_not_cancel(check, tmp_path):
    mono = dialogue(ORDER, WRONG_PLACE, stereo=False)
    assert verdict(check(saved(tmp_path / "a.wav", np.stack([mono, -mono], axis=1)))) == MISMATCH


@pytest.fixture(scope="module")
def same_call_each_time():
    """The synthesiser's samples depend on what it has said before, and so would the byte that the junk follows."""
    with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
        return fresh.submit(dialogue, ORDER, WRONG_PLACE, gap=4).result()


@pytest.mark.parametrize("ending", ["mp3", "aac"])
@pytest.mark.parametrize("junk", [b"\0", np.random.default_rng(0).bytes(300)], ids=["pad byte", "junk"])
def test_junk_between_frames_costs_only_itself(check, tmp_path, same_call_each_time, ending, junk):
    path = converted(saved(tmp_path / "a.wav", same_call_each_time), tmp_path / f"a.{ending}")
    data = path.read_bytes()
    path.write_bytes(data[: len(data) * 52 // 100] + junk + data[len(data) * 52 // 100 :])
    assert verdict(check(path)) == MISMATCH


def test_a_change_of_format_midway(check, tmp_path):
    order = converted(saved(tmp_path / "1.wav", in_turn(spoken(ORDER))), tmp_path / "1.mp3", "-ar", "22050")
    reply = converted(
        saved(tmp_path / "2.wav", spoken(WRONG_PLACE, "crew")), tmp_path / "2.mp3", "-ar", "44100", "-ac", "2"
    )
    (tmp_path / "both.mp3").write_bytes(order.read_bytes() + reply.read_bytes())
    assert verdict(check(tmp_path / "both.mp3")) == MISMATCH


@pytest.mark.parametrize("legs", [("out", "in"), ("in", "out"), ("TX", "RX")])
def test_two_legs_are_one_call(check, tmp_path, legs):
    for leg, side in zip(legs, echoed(dialogue(ORDER, WRONG_PLACE), 0.1, 20).T, strict=True):
        saved(tmp_path / f"1772341200.7-{leg}.wav", side)
    report = check(tmp_path)
    assert verdict(report) == MISMATCH
    assert [transmission.speaker for transmission in report.transmissions.values()] == ["dispatcher", "crew"]


@pytest.mark.parametrize("sidecar", [True, False])
def test_turns_with_their_pause_cut_out(check, tmp_path, sidecar):
    order = spoken(ORDER)[: -RATE // 5]
    saved(tmp_path / "call.wav", np.concatenate([order, spoken(WRONG_PLACE, "crew")]))
    if sidecar:
        sources = [{"src": 1, "pos": 0}, {"src": 2, "pos": len(order) / RATE}]
        (tmp_path / "call.json").write_text(json.dumps({"start_time": SIX_OCLOCK, "srcList": sources}))
    report = check(tmp_path)
    assert verdict(report) == MISMATCH and len(report.transmissions) == 2 and report.clocked == sidecar


def test_a_broken_sidecar_is_named_and_its_call_heard(check, tmp_path):
    saved(tmp_path / "call.wav", dialogue(ORDER, WRONG_PLACE))
    (tmp_path / "call.json").write_text('{"srcList": [{"pos": "soon"}]}')
    report = check(tmp_path)
    assert verdict(report) == MISMATCH and "call.json: not a JSON object" in report.notes[0]


def test_files_that_follow_each_other_are_one_stream(check, tmp_path):
    whole = dialogue(ORDER, WRONG_PLACE, stereo=False)
    for second in range(0, len(whole) // RATE, 4):
        saved(tmp_path / f"20260301_0600{second:02}.wav", whole[second * RATE : (second + 4) * RATE])
    report = check(tmp_path)
    assert verdict(report) == MISMATCH and len(report.transmissions) == 2


def test_a_fresh_file_named_in_another_zone_gets_advice(check, tmp_path):
    named = datetime.fromtimestamp(time.time() - 6, UTC)
    assert "--name-timezone UTC" in check(saved(tmp_path / f"{named:%Y%m%d_%H%M%S}.wav", spoken(ORDER))).notes[0]


def test_a_transcript_in_whole_minutes_misses_no_readback(check, tmp_path):
    (tmp_path / "a.tsv").write_text(f"time\tspeaker\ttext\n14:05\tdispatcher\t{ORDER}\n14:06\tcrew\t{RIGHT}\n", "utf-8")
    assert verdict(check(tmp_path / "a.tsv")) == (["confirmed"], [])


@pytest.mark.parametrize("names", [("060000", "060009"), ("0001", "0002")])
def test_files_in_the_folders_of_two_days_are_no_exchange(check, tmp_path, names):
    saved(tmp_path / "2026/03/01" / f"{names[0]}.wav", spoken(ORDER))
    saved(tmp_path / "2026/03/02" / f"{names[1]}.wav", spoken(RIGHT, "crew"))
    assert verdict(check(tmp_path))[0][0] == "missing"


def test_the_hour_that_autumn_repeats(check, tmp_path):
    change = datetime(2026, 10, 25, 1, tzinfo=UTC).timestamp()
    order = saved(tmp_path / "20261025_025955.wav", spoken(ORDER))
    readback = saved(tmp_path / "20261025_020004.wav", spoken(WRONG_PLACE, "crew"))
    os.utime(order, (0, 0)), os.utime(readback, (0, 0))
    assert "the order may be wrong" in " ".join(check(tmp_path).notes)
    os.utime(order, (change + 2, change + 2)), os.utime(readback, (change + 10, change + 10))
    assert verdict(check(tmp_path))[0] == ["mismatch"]
