"""Whatever the head puts out, decoding ends in a transcript that the rest can read."""

from itertools import count
from random import Random

import numpy as np
from hypothesis import example, given
from hypothesis import strategies as st

from assistant.audio.stretch import Stretch
from assistant.language.phones import PHONES, pronounce_all
from assistant.phrasebook.loader import shipped_lines
from assistant.pipeline.check import judge
from assistant.pipeline.hearing import heard_in
from assistant.speech.acoustic.model import FRAME_SECONDS, SYMBOLS
from tests.dialogue import line_named
from tests.speech.phones import transcribed

WORDS = "a az hat hét két egy négy öt száz ezer tizenhárom számú vonat nem jöhet állomásig óra perckor kihaladt"


def garbled(random):
    """Known words among nonsense, with faint and doubled phones, in noise."""
    phones = []
    for _ in range(random.randint(0, 10)):
        nonsense = random.choices(PHONES, k=random.randint(1, 7))
        phones += nonsense if random.random() < 0.3 else pronounce_all([random.choice(WORDS.split())])
    noise = np.random.default_rng(random.getrandbits(32))
    logits = noise.normal(0, random.uniform(0, 3), (4 * len(phones) + 1, len(SYMBOLS)))
    logits[:, 0] += 8
    for n, phone in enumerate(phones):
        logits[4 * n, SYMBOLS.index(phone)] += random.uniform(6, 18)
        logits[4 * n, random.randrange(len(SYMBOLS))] += random.uniform(0, 14)
    return (logits - np.logaddexp.reduce(logits, axis=1, keepdims=True)).astype(np.float32)


@example("mernye-tab", 325)  # a rival that holds a sounded-out word scores best
@given(st.sampled_from(shipped_lines()), st.integers(0, 2**32))
def test_words_keep_their_order_and_rivals_replace_words_that_are_there(name, seed):
    line, log_probs = line_named(name), garbled(Random(seed))
    transcript, seconds = transcribed(log_probs, line), len(log_probs) * FRAME_SECONDS
    assert all(0 <= word.start < word.end <= round(seconds, 2) for word in transcript.words)
    assert list(transcript.words) == sorted(transcript.words, key=lambda word: word.start)
    assert all(0 <= other.start < other.stop <= len(transcript.words) for other in transcript.alternatives)
    report = judge(line, list(heard_in(line, Stretch(0, seconds, "dispatcher"), transcript, count())))
    if report.transmissions or len(transcript.text) > 12:  # less may be taken for noise
        assert " ".join(heard.text for heard in report.transmissions.values()) == transcript.text
