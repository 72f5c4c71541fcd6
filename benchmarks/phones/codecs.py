"""What a codec of push-to-talk costs the recogniser: a set from `benchmarks.testset`, heard with and without each."""

import argparse
import shutil
import tempfile
from pathlib import Path

import numpy as np

from assistant.audio import voice_codecs
from assistant.audio.recording import read_mono
from assistant.audio.samples import write_wav
from assistant.evaluation.labels import read_cases
from assistant.speech.recognisers.native import NativeRecogniser
from benchmarks.accuracy import show


def _through(samples, codec, bits_a_second):
    if codec == "opus":
        encoder, decoder = voice_codecs.OpusEncoder(bits_a_second), voice_codecs.OpusDecoder()
    else:
        encoder, decoder = voice_codecs.AlawEncoder(), voice_codecs.AlawDecoder()
    decoded = np.concatenate([decoder.read(packet) for packet, _ in encoder.packets(samples, last=True)])
    return decoded, voice_codecs.OPUS_RATE if codec == "opus" else voice_codecs.ALAW_RATE


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--bits", type=int, default=voice_codecs.OPUS_BITS_A_SECOND, help="of Opus, a second")
    parser.add_argument("--codecs", nargs="+", choices=("pcm", "opus", "alaw"), default=("pcm", "opus", "alaw"))
    arguments = parser.parse_args()
    recogniser = NativeRecogniser()
    for codec in arguments.codecs:
        with tempfile.TemporaryDirectory() as scratch:
            shutil.copytree(arguments.folder, scratch, dirs_exist_ok=True)
            for path in Path(scratch).rglob("*.wav") if codec != "pcm" else ():
                write_wav(path, *_through(read_mono(path), codec, arguments.bits))
            show(codec, recogniser, read_cases(Path(scratch)))


if __name__ == "__main__":
    main()
