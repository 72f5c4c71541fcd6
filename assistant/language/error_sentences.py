"""An error as a whole sentence for a person, in that person's language."""

from assistant.errors import CodedError
from assistant.language.suffixes import with_articles

LANGUAGES = ("hu", "en")
_ROW = {"hu": "{file}, {row}. sor", "en": "{file}:{row}"}


def sentence_for(error: CodedError, language: str) -> str:
    """The field is left out, for a form points at it."""
    text = with_articles(error.sentence(language)).removesuffix(".")
    where = _ROW[language].format(file=error.file, row=error.row) if error.row else error.file
    return f"{where}: {text}." if where else f"{text[:1].upper()}{text[1:]}."


def in_each_language(error: CodedError) -> dict[str, str]:
    return {language: sentence_for(error, language) for language in LANGUAGES}
