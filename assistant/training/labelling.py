"""The phones of a transcript, word by word.

Another language gets the nearest Hungarian phones. A label such as `a|á` accepts either, so that a foreign sound does
not blur the Hungarian ones around it.
"""

import re
from itertools import groupby

from assistant.language import spelling
from assistant.language.phones import pronounce
from assistant.simulate.espeak import to_ipa
from assistant.training.corpus import HUNGARIAN

_ESPEAK_NAMES = {"en": "en-us", "es": "es-419"}
_NEAREST = {
    "aː": "á", "a": "á|a", "ɑː": "a|á", "ɑ̃": "a|o", "ɑ": "a|á", "ɐ": "a|á", "ʌ": "a|á", "ɒ": "a", "æ": "e",
    "eː": "é", "e": "e|é", "ɛ̃": "e", "ɛ": "e", "iː": "i", "i": "i", "ɪ": "i|é", "ɨ": "i|ü", "ᵻ": "i|é",
    "oː": "o", "o": "o", "ɔ̃": "o", "ɔ": "o|a", "u": "u", "ʊ": "u|o", "y": "ü", "ʏ": "ö|ü", "ø": "ö", "œ": "ö",
    "ɵ": "ö|o", "ə": "ö|e|a", "ɜ": "ö", "ɚ": "ö r", "ɯ": "ü|ö|u", "ɤ": "ö|o", "ʉ": "ü|u",
    "tʃ": "cs", "tɕ": "cs", "ts": "c", "tʲ": "ty|t", "dʲ": "gy|d", "dʒ": "gy|zs", "dʑ": "gy|zs",
    "nʲ": "ny", "c": "ty", "ɟ": "gy", "ɲ": "ny", "ŋ": "n", "ɡ": "g", "ɣ": "g|h", "x": "h", "ɦ": "h", "s": "sz",
    "ʃ": "s", "ɕ": "s", "ʒ": "zs", "ʑ": "zs", "θ": "sz|f", "ð": "d|z", "β": "b|v", "ʋ": "v", "w": "v|u", "ɥ": "ü",
    "r̝": "r zs|s", "ɾ": "r|d", "ɹ": "r", "ʁ": "r|h", "ʎ": "j|l", "ʝ": "j", "ɭ": "l", "ɫ": "l", "ʀ": "r|h",
    "ʂ": "s", "ʐ": "zs", "ç": "h", "χ": "h", "ħ": "h", "ɬ": "h|s", "q": "k", "ɱ": "m", "ɳ": "n",
    **{same: same for same in "pbtdkfvzmnlrjh"},
}  # fmt: skip
_TRILLED = {"ɾ": "r"}
_DIFFERS = {"en": {}, "cs": {"e": "e", "eː": "e|é"}, "nl": {"ɑ": "a"}, "ru": {"y": "i|ü"}}
_SYMBOL = re.compile("|".join(sorted(_NEAREST, key=len, reverse=True)))
_UNSURE_READING = re.compile(r"\d[.,:]?\d{2}|\d[.,:]\d|\d[-.] ?\w|[qw]|[^glnt]y|[\[(<%*#@/&+=]", re.IGNORECASE)


def hungarian_words(text: str) -> list[tuple[str, ...]]:
    spelt = re.sub(r"\d+", lambda figures: spelling.cardinal(int(figures[0])), text)
    return [pronounce(word) for word in re.findall(r"\w+", spelt)]


def _foreign_words(text: str, language: str) -> list[tuple[str, ...]]:
    nearest = _NEAREST | _DIFFERS.get(language, _TRILLED)
    ipa = re.sub(r"\(.*?\)", "", to_ipa(text, _ESPEAK_NAMES.get(language, language)))
    sounds = ([phone for symbol in _SYMBOL.findall(word) for phone in nearest[symbol].split()] for word in ipa.split())
    return [tuple(phone for phone, _ in groupby(word)) for word in sounds]


def label(text: str, language: str) -> list[tuple[str, ...]] | None:
    """None if the spelling does not tell what was said: a foreign name, a date, a stage direction."""
    if language == HUNGARIAN:
        return None if _UNSURE_READING.search(text) else hungarian_words(text)
    return None if re.search(r"[\[(<%*#]", text) else _foreign_words(text, language)
