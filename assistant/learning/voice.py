"""Speaks a drill's sentence: text on standard input, WAV on standard output.

The server runs this as a process, because a rare text and voice crash espeak-ng.
"""

import io
import sys

from assistant.audio.samples import write_wav
from assistant.simulate.espeak import SyntheticVoice, speak

if __name__ == "__main__":
    wav = io.BytesIO()
    write_wav(wav, speak(sys.stdin.buffer.read().decode(), SyntheticVoice("m3", words_a_minute=150)))
    sys.stdout.buffer.write(wav.getvalue())
