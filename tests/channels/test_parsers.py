import io
import struct
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from assistant.audio.samples import from_pcm, write_wav
from assistant.channels.audiosocket_frames import FrameReader, frame
from assistant.channels.pcm import PcmReader, ProtocolError
from assistant.channels.rtp_packets import Gap, JitterBuffer, parse


def packet(sequence, payload=b"\xd5" * 160, kind=8, flags=0x80, timestamp=None, source=7):
    return (
        struct.pack(
            "!BBHLL",
            flags,
            kind,
            sequence % 2**16,
            (sequence * 160 if timestamp is None else timestamp) % 2**32,
            source,
        )
        + payload
    )


def test_rtp_skips_sources_extension_and_padding():
    plain = parse(packet(1, b"\x01\x02\x03"))
    dressed = parse(packet(1, bytes(8) + b"\xbe\xde\0\1abcd" + b"\x01\x02\x03" + b"\0\0\3", flags=0xB2))
    assert plain.payload == dressed.payload == b"\x01\x02\x03"


def test_rtcp_is_passed_over():
    assert parse(packet(1, kind=200)) is None


def test_a_silence_left_out_around_dtmf_is_no_loss():
    buffer = JitterBuffer()
    buffer.add(parse(packet(1)), 160, 8000, 0)
    for sequence in 2, 3:
        buffer.pass_over(parse(packet(sequence, bytes(4), kind=101)))
    buffer.add(parse(packet(4, timestamp=1920)), 160, 8000, 0.2)
    assert [item for item in buffer.release(1) if isinstance(item, Gap)] == [Gap(0.2, 0)]


def test_a_truncated_rtp_header_is_refused_at_every_length():
    whole = packet(1, bytes(4) + b"\xbe\xde\0\1abcd", flags=0x91)
    for length in range(len(whole)):
        with pytest.raises(ProtocolError):
            parse(whole[:length])


@given(
    st.binary(max_size=60).map(lambda data: bytes([0x80 | data[0] & 0x3F, 8]) + data[1:] if data else data)
    | st.binary(max_size=60)
)
def test_any_datagram_is_parsed_or_refused(datagram):
    try:
        found = parse(datagram)
    except ProtocolError:
        return
    assert found is None or len(found.payload) <= len(datagram) - 12


@given(st.integers(0, 2**32), st.sets(st.integers(1, 48), max_size=8), st.randoms(use_true_random=False))
def test_the_jitter_buffer_gives_full_length_in_order(first, lost, random):
    arrivals = [
        (n * 0.02 + random.uniform(0, 0.1), n)
        for n in range(50)
        if n not in lost
        for _ in range(random.choice([1, 1, 2]))
    ]
    buffer, out = JitterBuffer(), []
    for at, n in sorted(arrivals):
        buffer.add(parse(packet(65_520 + n, bytes([n]) * 160, timestamp=first + n * 160)), 160, 8000, at)
        out += buffer.release(at)
    out += buffer.release(9)
    gaps = [item for item in out if isinstance(item, Gap)]
    assert [item.payload[0] for item in out if item not in gaps] == [n for n in range(50) if n not in lost]
    assert sum(gap.seconds for gap in gaps) == sum(gap.lost_seconds for gap in gaps) == pytest.approx(len(lost) / 50)


@given(st.binary(max_size=80), st.integers(1, 9))
def test_any_bytes_give_audiosocket_frames_or_a_refusal(data, size):
    reader, frames, data = FrameReader(), [], frame(0x10, b"ab") + data
    with suppress(ProtocolError):
        for at in range(0, len(data), size):
            for found in reader.read(data[at : at + size]):
                frames.append(found)
    assert frames[0] == (0x10, b"ab") and data.startswith(b"".join(frame(*found) for found in frames))


@given(st.lists(st.binary(max_size=9)))
def test_an_odd_byte_is_carried_to_the_next_chunk(chunks):
    reader, whole = PcmReader(8000), b"".join(chunks)
    assert [sample for chunk in chunks for sample in reader.read(chunk)] == list(from_pcm(whole[: len(whole) // 2 * 2]))


def test_every_chunk_may_have_its_own_wav_header():
    chunk, samples = io.BytesIO(), np.full(10, 0.5, np.float32)
    write_wav(chunk, samples, 12_000)
    reader = PcmReader(8000)
    assert all(np.array_equal(reader.read(chunk.getvalue()), samples) for _ in range(2)) and reader.rate == 12_000
    with pytest.raises(ProtocolError, match="16-bit"):
        reader.read(chunk.getvalue()[:20] + b"\6" + chunk.getvalue()[21:])
