"""Raw 16-bit audio that arrives in chunks of any length."""

from assistant.audio import riff
from assistant.audio.recording import MAX_RATE, MIN_RATE
from assistant.audio.samples import Samples, from_pcm

MAX_CHUNK_BYTES = 1 << 20
MAX_CONNECTIONS = 512  # to one listener


class ProtocolError(Exception):
    """A peer sent what its protocol does not allow. Only that connection ends."""


def checked_rate(rate: object) -> int:
    if isinstance(rate, bool) or not isinstance(rate, int | float) or not MIN_RATE <= rate <= MAX_RATE:
        raise ProtocolError(f"the sample rate must be a number from {MIN_RATE} to {MAX_RATE}")
    return int(rate)


class PcmReader:
    """Carries an odd byte over to the next chunk, and takes off a WAV header wherever a chunk starts with one."""

    def __init__(self, rate: int, channels: int = 1) -> None:
        self.rate, self._channels, self._rest = rate, channels, b""

    def read(self, chunk: bytes) -> Samples:
        """Stereo comes interleaved."""
        if riff.is_wav(chunk):
            self._rest, chunk = b"", self._after_header(chunk)
        data = self._rest + chunk
        whole = len(data) - len(data) % (2 * self._channels)
        self._rest = data[whole:]
        return from_pcm(data[:whole])

    def _after_header(self, chunk: bytes) -> bytes:
        form, audio = riff.format_of(chunk), riff.find_chunk(chunk, b"data")
        if audio is None:
            raise ProtocolError("a WAV header is cut short")
        if form:
            if not form.is_pcm or (form.channels, form.bits) != (self._channels, 16):
                raise ProtocolError(f"a WAV chunk must be 16-bit PCM with {self._channels} channel(s)")
            self.rate = checked_rate(form.rate)
        return chunk[audio.start :]
