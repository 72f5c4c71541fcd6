"""The symbols in which a model hears: phones for Vétel's own, and letters for one that was trained to write.

Both are columns of one table, so the graph, the evidence and the calibration serve either. Where they speak of a word's
phones, they mean its symbols in the model's alphabet.
"""

from collections.abc import Callable
from dataclasses import dataclass

from assistant.language.phones import PHONES, pronounce, pronunciations
from assistant.language.tokens import words_in
from assistant.speech.acoustic.model import SYMBOLS

Spelling = tuple[str, ...]
FOREIGN = "?"  # a model's token that no Hungarian word has
COLUMNS = (*SYMBOLS, "y", FOREIGN)  # Vétel's own model has only the first of them
COLUMN_OF = {symbol: column for column, symbol in enumerate(COLUMNS)}
_LETTERS = tuple("aáeéioöuübcdfghjklmnprstvyz")
_READ_AS = str.maketrans({"í": "i", "ó": "o", "ő": "ö", "ú": "u", "ű": "ü", "w": "v", "q": "k", "x": "ksz"})


@dataclass(frozen=True)
class Alphabet:
    symbols: tuple[str, ...]
    spell: Callable[[str], Spelling]
    spellings: Callable[[str], list[Spelling]]  # with the forms that the next word may bring about

    def spell_text(self, text: str) -> Spelling:
        return tuple(symbol for word in words_in(text) for symbol in self.spell(word))


def _letters_of(word: str) -> Spelling:
    """As among the phones, a long vowel is its short one, except á and é."""
    return tuple(letter for letter in word.lower().translate(_READ_AS) if letter in _LETTERS)


BY_SOUND = Alphabet(PHONES, pronounce, pronunciations)
BY_LETTER = Alphabet(_LETTERS, _letters_of, lambda word: [_letters_of(word)])
