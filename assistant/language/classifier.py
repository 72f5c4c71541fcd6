"""Sorts a few spoken words into classes, with a small network over their letters, lemmas and moods.

A word is the sum of its features' vectors. Each member of the ensemble looks at three words at a time, and keeps the
strongest sign of each kind that it finds anywhere, so that a short warning is not drowned by a long chat.
"""

import json
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from assistant.language.suffixes import as_noun
from assistant.language.verbs import analyse
from assistant.language.words import fold

SYMBOL, GUESSED = "@", "~"  # a token that is no word, and a word that was only sounded out, begin with these
_GRAM_LETTERS = (2, 3, 4, 5)
_LONGEST_WORD = 30  # letters

Vector = NDArray[np.float32]


@lru_cache(maxsize=1 << 16)
def features_of(token: str) -> tuple[str, ...]:
    """Accents count only for the lemma, since some transcripts have none."""
    if token.startswith(SYMBOL):
        return token, token.partition(":")[0]
    word = token.removeprefix(GUESSED)[:_LONGEST_WORD]
    framed = f"<{fold(word)}>"
    features = [framed, *(framed[at : at + n] for n in _GRAM_LETTERS for at in range(len(framed) - n + 1))]
    for form in analyse(word):
        features += f"={fold(form.lemma)}", f"={fold(form.prefix + form.lemma)}", f"+{form.mood}{form.person}"
    features += (f"={stem}" for stem, _ in as_noun(fold(word)))
    return tuple(dict.fromkeys([*features, GUESSED] if token.startswith(GUESSED) else features))


class Classifier:
    def __init__(self, path: Path) -> None:
        with np.load(path) as file:
            about = json.loads(str(file["about"]))
            self._rows = {feature: row for row, feature in enumerate(file["features"].tobytes().decode().split(" "))}
            self._vectors, self._scales = file["vectors"], file["scales"].astype(np.float32)
            self._window, self._window_bias = file["window"].astype(np.float32), file["window_bias"].astype(np.float32)
            self._out, self._out_bias = file["out"].astype(np.float32), file["out_bias"].astype(np.float32)
        self.classes: tuple[str, ...] = tuple(about["classes"])
        self.bounds: dict[str, float] = about["bounds"]  # set on clauses that training did not see
        self._vector_of = lru_cache(maxsize=1 << 13)(self._sum_of_features)
        self.probabilities = lru_cache(maxsize=1 << 10)(self._probabilities)

    def knows(self, token: str) -> bool:
        """Whether training met this very word more than once or twice."""
        return features_of(token)[0] in self._rows

    def _sum_of_features(self, token: str) -> Vector:
        features = features_of(token)
        rows = [self._rows[feature] for feature in features if feature in self._rows]
        vector: Vector = self._scales[rows] @ self._vectors[rows].astype(np.float32) / np.float32(len(features) ** 0.5)
        return vector.reshape(len(self._window), -1)

    def _probabilities(self, tokens: Sequence[str]) -> dict[str, float]:
        """`tokens` must be a tuple, with at least one in it."""
        members, width, _ = self._window.shape
        words = np.zeros((members, len(tokens) + 2, width // 3), np.float32)
        for at, token in enumerate(tokens, 1):
            words[:, at] = self._vector_of(token)
        windows = np.concatenate((words[:, :-2], words[:, 1:-1], words[:, 2:]), axis=2)
        signs = np.maximum((windows @ self._window).max(axis=1) + self._window_bias, 0)
        scores = signs.ravel() @ self._out + self._out_bias
        odds = np.exp(scores - scores.max())
        return dict(zip(self.classes, (odds / odds.sum()).tolist(), strict=True))
