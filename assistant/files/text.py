"""Reads a text file in whichever encoding it was saved."""

import codecs
import re
import unicodedata
from pathlib import Path

from assistant.errors import CodedError

_MARKED = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_LEGACY = ("cp1250", "cp852", "mac_latin2", "mac_roman")  # ISO 8859-2 has the Hungarian letters where cp1250 does
_HUNGARIAN_LETTERS = frozenset("áéíóöőúüűÁÉÍÓÖŐÚÜŰ")
_LOOKALIKES = str.maketrans("õûÕÛ\u00a0", "őűŐŰ ", "\ufeff\u200b\u00ad\x1a")


def _hungarian_letters(text: str) -> int:
    return sum(map(text.count, _HUNGARIAN_LETTERS))


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKED:
        if data.startswith(mark):
            return data.decode(encoding)
    if data[:200].count(0) > len(data[:200]) // 4:
        return data.decode("utf-16-le" if data[0] else "utf-16-be")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        text = max((data.decode(encoding, "replace") for encoding in _LEGACY), key=_hungarian_letters)
        partly_utf8 = _hungarian_letters(data.decode("utf-8", "ignore"))
        if partly_utf8 or 2 * _hungarian_letters(text) < len(re.findall(r"[^\W\x00-\x7f]", text)):
            raise  # damaged, or in another language's code page: a guess would garble it
        return text


def read_text(path: Path, limit: int) -> str:
    """`limit` is in bytes. Line ends become \\n."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise CodedError("file_unreadable", reason=error.strerror).at(path) from error
    if len(data) > limit:
        raise CodedError("file_too_large", most=limit // 1024).at(path)
    try:
        text = _decode(data)
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        raise CodedError("encoding_unknown").at(path, line) from error
    if "\0" in text:
        raise CodedError("not_text").at(path)
    if not text.strip():
        raise CodedError("file_empty").at(path)
    return unicodedata.normalize("NFC", text.translate(_LOOKALIKES)).replace("\r\n", "\n").replace("\r", "\n")
