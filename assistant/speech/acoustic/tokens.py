"""What the files beside an outside model say: its tokens, which of them is the blank, and how it takes its audio."""

import json
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from assistant.errors import VetelError
from assistant.files.text import read_text
from assistant.speech.acoustic.alphabet import BY_LETTER, COLUMN_OF, FOREIGN

_MAX_BYTES = 16 * 1024 * 1024  # MMS lists over a thousand languages in one file
_BLANKS = ("<blk>", "<eps>", "<blank>")  # sherpa-onnx takes the first of these that is listed, and else token 0
_PADDING = ("<pad>", "[PAD]")
_AUDIO_KEYS = ("feature_extractor", "audio_processor")
_BETWEEN_WORDS = "|▁"


@dataclass(frozen=True)
class Tokens:
    texts: dict[int, str]
    blank: int
    least_variance: float | None  # added before the audio is scaled to unit variance; None if it is not scaled

    def column_of(self, token: int) -> int:
        """A space or a comma is as good as a blank, for the graph finds the words by itself."""
        text = unicodedata.normalize("NFC", self.texts.get(token, FOREIGN * 2))
        if token == self.blank or not text.strip():
            return 0
        if len(text) > 1:
            return COLUMN_OF[FOREIGN]
        if text in _BETWEEN_WORDS or unicodedata.category(text).startswith("P"):
            return 0
        letters = BY_LETTER.spell(text)
        return COLUMN_OF[letters[0] if len(letters) == 1 else FOREIGN]


def _of_sherpa(path: Path) -> Tokens:
    """A row is a token, a space and its number. The token may be a space itself."""
    texts = {}
    for number, row in enumerate(read_text(path, _MAX_BYTES).split("\n"), 1):
        *text, token = row.strip(" \t\r").replace("\t", " ").rsplit(" ", 1)
        if token.isdecimal():
            texts[int(token)] = "".join(text).strip(" ")
        elif token:
            raise VetelError(f"{path}:{number}: a row must be a token, a space and its number")
    numbers = {text: token for token, text in texts.items()}
    return Tokens(texts, next((numbers[name] for name in _BLANKS if name in numbers), 0), 1e-5)


def _table_in(path: Path) -> dict[str, Any]:
    try:
        table = json.loads(read_text(path, _MAX_BYTES)) if path.exists() else {}
    except (ValueError, RecursionError) as error:
        raise VetelError(f"{path}: not JSON: {error}") from error
    if not isinstance(table, dict):
        raise VetelError(f"{path}: not a JSON object")
    return table


def audio_settings(folder: Path) -> dict[str, Any]:
    """Transformers keeps them in a file of their own, or since version 5 inside the processor's, which then wins."""
    processor = _table_in(folder / "processor_config.json")
    inner: dict[str, Any] = next((processor[key] for key in _AUDIO_KEYS if isinstance(processor.get(key), dict)), {})
    return _table_in(folder / "preprocessor_config.json") | inner


def _of_transformers(path: Path) -> Tokens:
    """The blank is the padding token. MMS has a table of tokens for each language."""
    numbers = _table_in(path)
    if any(isinstance(table, dict) for table in numbers.values()):
        numbers = numbers.get("hun", {})
    if not isinstance(numbers, dict) or not all(isinstance(token, int) for token in numbers.values()):
        raise VetelError(f"{path}: each token needs its number")
    named = _table_in(path.with_name("tokenizer_config.json")).get("pad_token")
    name = named.get("content") if isinstance(named, dict) else named
    blank = next((numbers[text] for text in (str(name), *_PADDING) if text in numbers), None)
    if blank is None and numbers:
        raise VetelError(f"{path}: it has no padding token, which is the model's blank")
    is_scaled = audio_settings(path.parent).get("do_normalize", True)
    return Tokens({token: text for text, token in numbers.items()}, blank or 0, 1e-7 if is_scaled else None)


def read_tokens(folder: Path) -> Tokens:
    if (path := folder / "tokens.txt").is_file():
        tokens = _of_sherpa(path)
    elif (path := folder / "vocab.json").is_file():
        tokens = _of_transformers(path)
    else:
        raise VetelError(f"{folder}: no tokens.txt or vocab.json; a Vosk or Whisper model needs its --engine")
    columns = {tokens.column_of(token) for token in tokens.texts}
    if lacking := [letter for letter in BY_LETTER.symbols if COLUMN_OF[letter] not in columns]:
        raise VetelError(f"{path}: this model cannot write Hungarian, for it has no token for {' '.join(lacking)}")
    return tokens
