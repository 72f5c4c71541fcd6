"""Stands in for the acoustic model, so that a test decides exactly how each phone was heard."""

import numpy as np

from assistant.language.phones import pronounce_all
from assistant.speech.acoustic.model import SYMBOLS, shipped_calibration
from assistant.speech.confidence.calibration import Calibration
from assistant.speech.confidence.doubts import Bounds, transcript_of
from assistant.speech.recognisers.native import listen

CALIBRATION = Calibration.of(shipped_calibration())


def sounding_like(text, doubts=()):
    """Sure of every phone, but for `doubts`: the index of a phone, another symbol, and its odds against that phone."""
    phones = pronounce_all(text.split())
    logits = np.zeros((3 * len(phones), len(SYMBOLS)), np.float32)
    logits[:, 0] = 15
    logits[range(0, len(logits), 3), [SYMBOLS.index(phone) for phone in phones]] = 30
    for at, symbol, odds in doubts:
        logits[3 * at, SYMBOLS.index(symbol)] = 30 + np.log(odds)
    return logits - np.logaddexp.reduce(logits, axis=1, keepdims=True)


def transcribed(log_probs, line):
    return transcript_of(listen(log_probs, line), CALIBRATION, Bounds())
