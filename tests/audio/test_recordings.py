"""From a file to a verdict, through the real recogniser."""

import struct

import numpy as np
import pytest

from assistant.audio.recording import read_mono
from assistant.errors import VetelError
from assistant.simulate import channel
from tests.audio.reports import MISMATCH, verdict
from tests.voices import ORDER, RATE, RIGHT, WRONG_DIGIT, WRONG_PLACE, converted, dialogue, saved, spoken


@pytest.mark.parametrize("stereo", [True, False])
@pytest.mark.parametrize(
    ("readback", "expected"),
    [
        (RIGHT, (["confirmed"], [])),
        (WRONG_DIGIT, (["mismatch"], ["train"])),
        (WRONG_PLACE, MISMATCH),
        ("Vettem.", (["missing"], [None])),
    ],
)
def test_verdicts(check, tmp_path, stereo, readback, expected):
    assert verdict(check(saved(tmp_path / "a.wav", dialogue(ORDER, readback, stereo=stereo)))) == expected


@pytest.mark.parametrize("gap", [0.2, 0.45])
def test_a_quick_readback_on_a_mono_channel_is_a_transmission_of_its_own(check, tmp_path, gap):
    report = check(saved(tmp_path / "a.wav", dialogue(ORDER, WRONG_PLACE, stereo=False, gap=gap)))
    assert len(report.transmissions) == 2 and verdict(report) == MISMATCH


@pytest.mark.parametrize(
    "form",
    [
        "a.wav -c:a pcm_alaw",
        "a.wav -c:a pcm_mulaw",
        "a.wav -c:a gsm_ms -ac 1",
        "a.wav -c:a adpcm_ima_wav",
        "a.wav -c:a adpcm_ms",
        "a.wav -c:a pcm_u8",
        "a.wav -c:a pcm_s24le -ar 96000",
        "a.wav -c:a pcm_s32le -ar 12000",
        "a.wav -c:a pcm_f32le -ar 11025",
        "a.wav -metadata title=LIST",
        "a.wav -af volume=-45dB",
        "a.mp3 -ar 22050",
        "a.m4a -ar 44100",
        "a.opus",
        "a.flac",
        "a.ogg",
        "Őrbottyán:12.WAV -f wav",
    ],
)
def test_every_format_gives_the_same_verdict(check, tmp_path, form):
    name, *options = form.split()
    source = saved(tmp_path / "source.wav", dialogue(ORDER, WRONG_PLACE))
    assert verdict(check(converted(source, tmp_path / name, *options))) == MISMATCH


@pytest.mark.parametrize("declared", [0, 0x7FFF_FFFF, 0xFFFF_FFFF])
def test_an_unclosed_header_gives_the_audio_that_is_there(check, tmp_path, declared):
    path = saved(tmp_path / "a.wav", dialogue(ORDER, WRONG_PLACE))
    data, size = path.read_bytes(), struct.pack("<L", declared)
    path.write_bytes(data[:4] + size + data[8:40] + size + data[44:])
    assert verdict(check(path)) == MISMATCH


@pytest.mark.parametrize(
    "mix",
    [[[0, 1], [1, 0]], [[1, 1], [1, 1]], [[1, 0], [1, 0]], [[1, 0.2], [0.2, 1]]],
    ids=["swapped", "really mono", "one side dead", "crosstalk"],
)
def test_stereo_as_it_really_comes(check, tmp_path, mix):
    report = check(saved(tmp_path / "a.wav", dialogue(ORDER, WRONG_PLACE) @ np.array(mix, np.float32)))
    assert verdict(report) == MISMATCH and len(report.transmissions) == 2


def test_a_leak_into_the_other_side_is_no_readback(check, tmp_path):
    leaky = dialogue(ORDER, "Jó napot kívánok.") @ np.array([[1, 0.3], [0, 1]], np.float32)
    assert verdict(check(saved(tmp_path / "a.wav", leaky)))[0] == ["missing"]


def test_both_speaking_at_once_is_marked(check, tmp_path):
    report = check(
        saved(
            tmp_path / "a.wav",
            dialogue(ORDER, RIGHT, gap=0)[:, 0:1] * [1, 0]
            + np.roll(dialogue(ORDER, RIGHT, gap=0)[:, 1:], -3 * RATE) * [0, 1],
        )
    )
    assert ("overlap",) in [transmission.marks for transmission in report.transmissions.values()]


def test_a_folder_is_one_shift_in_the_order_of_its_time_stamps(check, tmp_path):
    saved(tmp_path / "b_20260301_060000.wav", spoken(ORDER))
    saved(tmp_path / "a_20260301_060100.wav", spoken(RIGHT, "crew"))
    report = check(tmp_path)
    assert verdict(report)[0] == ["confirmed"] and [alert.kind for alert in report.alerts.values()] == [
        "readback_missing"
    ]


@pytest.mark.parametrize(
    "make", [lambda n, r: np.zeros(n, np.float32), channel.hiss, lambda n, r: channel.cab_noise(n, r, RATE)]
)
def test_silence_and_noise_give_no_transmission(check, tmp_path, make):
    random = np.random.default_rng(3)
    bursts = [piece for _ in range(5) for piece in (make(2 * RATE, random) / 10, np.zeros(RATE, np.float32))]
    assert check(saved(tmp_path / "a.wav", np.concatenate(bursts))).transmissions == {}


@pytest.mark.parametrize("suffix", [".wav", ".flac", ".m4a", ".mp3"])
def test_a_file_cut_short_is_refused(tmp_path, suffix):
    path = converted(saved(tmp_path / "source.wav", spoken(ORDER)), tmp_path / f"a{suffix}")
    data = path.read_bytes()
    for length in 3, 30, len(data) // 2:
        path.write_bytes(data[:length])
        with pytest.raises(VetelError, match=rf"a\{suffix}: "):
            read_mono(path)


def test_a_playlist_cannot_make_it_read_another_file(tmp_path):
    saved(tmp_path / "other.wav", spoken(ORDER))
    (tmp_path / "a.wav").write_text("ffconcat version 1.0\nfile other.wav\n")
    with pytest.raises(VetelError, match="not an audio file"):
        read_mono(tmp_path / "a.wav")
