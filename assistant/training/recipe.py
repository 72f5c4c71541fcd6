"""What the shipped head learns from: how much of each source, and how it is made."""

from pathlib import Path
from random import Random

from assistant.speech.encoder import Encoder
from assistant.training import corpus, features, foreign
from assistant.training.kokoro import Kokoro
from assistant.training.sentences import sentence

CLEAN_MINUTES = {"kokoro": 40, "espeak": 244}
FEATURE_HOURS = {"kokoro": 6, "espeak": 6, "foreign": 8, "noise": 1 / 3}


def _speak_with_kokoro(folder: Path, voices: Path) -> None:
    kokoro = Kokoro(voices)

    def clip(random: Random) -> corpus.Clip:
        text = sentence(random)
        return corpus.hungarian_clip(kokoro.speak(text, random), text)

    corpus.synthesise(folder, clip, CLEAN_MINUTES["kokoro"])


def prepare(name: str, work: Path, voices: Path) -> Path:
    """Makes one source's speech and then its features, and returns the folder of those."""
    clean, cached = work / "corpus" / name, work / "features" / name
    if name == "kokoro":
        _speak_with_kokoro(clean, voices)
    elif name == "espeak":
        corpus.synthesise(clean, corpus.espeak_clip, CLEAN_MINUTES["espeak"])
    elif name == "foreign":
        foreign.collect(clean)
    source = features.no_speech if name == "noise" else features.spoken(list(corpus.load_shards(clean)))
    features.extract(source, cached, FEATURE_HOURS[name], Encoder())
    return cached
