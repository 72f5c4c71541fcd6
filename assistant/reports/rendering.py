"""The Jinja environment of the printed pages, with their words in both languages. Everything is escaped."""

import base64
import hashlib
from datetime import datetime, tzinfo
from pathlib import Path

import jinja2
import yaml

from assistant.dispatch.model.records import Transmission
from assistant.phrasebook.line import Line

_PAGES = Path(__file__).parent / "pages"
_WORDS: dict[str, dict[str, str]] = yaml.safe_load((_PAGES / "words.yaml").read_text(encoding="utf-8"))
_STYLE = (_PAGES / "print.css").read_text(encoding="utf-8")
STYLE_HASH = "sha256-" + base64.b64encode(hashlib.sha256(_STYLE.encode()).digest()).decode()
_ENVIRONMENT = jinja2.Environment(
    loader=jinja2.FileSystemLoader(_PAGES), autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True
)


def local_time(moment: float, zone: tzinfo) -> str:
    return f"{datetime.fromtimestamp(moment, zone):%Y-%m-%d %H:%M:%S}"


def has_word(key: str) -> bool:
    return key in _WORDS


def word(key: str, line: Line, language: str) -> str:
    return _WORDS[key][language] if key in _WORDS else line.label(key, language)


def render(page: str, line: Line, language: str, **values: object) -> str:
    def when(moment: float, form: str = "%H:%M:%S") -> str:
        return datetime.fromtimestamp(moment, line.zone).strftime(form)

    template = _ENVIRONMENT.get_template(page)
    return template.render(
        line=line, language=language, style=_STYLE, when=when, t=lambda key: word(key, line, language), **values
    )


def with_machine_text(heard: str, said: Transmission, language: str) -> str:
    """It stands beside the words that were judged, and never in their place."""
    return f"{heard} [{_WORDS['machine_text'][language]}: {said.machine_text}]" if said.machine_text else heard
