import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from assistant.audio.g711 import decode_alaw, decode_ulaw, encode_alaw
from assistant.audio.resampling import Gatherer
from assistant.audio.samples import RATE, silence
from assistant.audio.segmenter import MAX_SECONDS, Segmenter
from assistant.simulate import channel
from assistant.simulate.espeak import SyntheticVoice, speak

PHRASE = speak("a kilencezer-ötszáz számú vonat jöhet", SyntheticVoice("m3"))
LENGTH = len(PHRASE) / RATE


def hiss(seconds, level):
    return channel.hiss(round(seconds * RATE), np.random.default_rng(0)) * np.float32(level)


def beep(seconds=0.4):
    return (0.3 * np.sin(2 * np.pi * 1400 * np.arange(round(seconds * RATE)) / RATE)).astype(np.float32)


def segments(*pieces, size=RATE, noise=0.002):
    audio, segmenter = np.concatenate(pieces), Segmenter()
    audio = audio + hiss(len(audio) / RATE, noise)
    return [s for at in range(0, len(audio), size) for s in segmenter.feed(audio[at : at + size])] + segmenter.flush()


@settings(max_examples=12)
@given(st.integers(37, 3 * RATE))
def test_speech_is_found_whole_whatever_the_chunk_size(size):
    first, second = segments(silence(1), PHRASE, silence(1), PHRASE, silence(1), size=size)
    assert 0.6 < first.start <= 1 and LENGTH + 0.9 < first.end < second.start <= LENGTH + 2


def test_speech_at_the_very_start_and_end_is_kept():
    (segment,) = segments(PHRASE)
    assert segment.start == 0 and segment.end > LENGTH - 0.1


def test_a_pause_foretells_the_segment_that_it_ends():
    segmenter, audio = Segmenter(), np.concatenate([silence(1), PHRASE, silence(1)])
    audio, pause = audio + hiss(len(audio) / RATE, 0.002), RATE + len(PHRASE) + RATE // 3
    assert segmenter.feed(audio[:pause]) == []
    foretold = segmenter.so_far()[: segmenter.length_if_over]
    (segment,) = segmenter.feed(audio[pause:])
    assert np.array_equal(segment.samples, foretold)


def test_a_breath_does_not_split():
    assert len(segments(PHRASE, silence(0.4), PHRASE)) == 1


@pytest.mark.parametrize(
    "sound",
    [silence(5), hiss(5, 0.2), hiss(0.15, 0.4), hiss(0.01, 0.9), beep()],
    ids=["silence", "hiss", "squelch", "click", "beep"],
)
def test_what_is_not_speech_gives_nothing(sound):
    assert segments(silence(1), sound, silence(1)) == []


def test_a_beep_does_not_join_two_transmissions():
    assert len(segments(PHRASE, silence(0.35), beep(), silence(0.35), PHRASE)) == 2


def test_speech_is_found_at_5_db_and_when_very_quiet():
    assert len(segments(silence(2), PHRASE, silence(2), noise=channel.speech_level(PHRASE) / 1.78)) == 1
    assert len(segments(silence(2), PHRASE / 200, silence(2), noise=0)) == 1


def test_endless_speech_is_cut_and_none_of_it_lost():
    found = segments(*[PHRASE] * 50)
    assert [s.cut for s in found] == [True] * (len(found) - 1) + [False] and max(
        s.seconds for s in found
    ) <= MAX_SECONDS
    assert sum(s.seconds for s in found) == pytest.approx(50 * LENGTH, abs=0.2)


def test_g711_matches_the_standard():
    assert (decode_alaw(bytes([0xD5, 0x55, 0xAA, 0x2A])) * 32768).tolist() == [8, -8, 32256, -32256]
    assert (decode_ulaw(bytes([0xFF, 0x80, 0x00])) * 32768).tolist() == [0, 32124, -32124]
    assert encode_alaw(decode_alaw(bytes(range(256)))) == bytes(range(256))


@given(st.lists(st.integers(0, 900), min_size=1, max_size=12))
def test_live_telephone_audio_is_resampled_alike_however_it_is_cut_and_is_not_held_back(sizes):
    def tone(count, rate):
        return np.sin(2 * np.pi * 3300 * np.arange(count) / rate).astype(np.float32)

    gatherer, blocks = Gatherer(1, live=True), []
    for piece in np.split(tone(sum(sizes), 8000), np.cumsum(sizes)[:-1]):
        gatherer.add(piece[:, None], 8000)
        blocks.append(gatherer.block())
    assert 2 * sum(sizes) - sum(map(len, blocks)) <= 64
    whole = np.concatenate([*blocks, gatherer.block(last=True)])[:, 0]
    assert len(whole) == 2 * sum(sizes) and np.allclose(whole[64:-64], tone(len(whole), 16_000)[64:-64], atol=0.001)
