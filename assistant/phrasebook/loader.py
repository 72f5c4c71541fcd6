"""Finds a line's phrasebook files, merges them and checks that they hold together."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from assistant.errors import VetelError
from assistant.files.shipped import PHRASEBOOKS
from assistant.files.yaml_file import YamlFile
from assistant.language.words import fold
from assistant.phrasebook.book.saying import SPOKEN_FORMS
from assistant.phrasebook.book.schema import FORMAT, Book, Cue, CueName, TemplateEntry
from assistant.phrasebook.book.sentences import PLACEHOLDER
from assistant.phrasebook.book.wording import SLOT_KINDS, Variant, expand
from assistant.phrasebook.grammar.templates import Template, compile_template
from assistant.phrasebook.joining import joined_branches
from assistant.phrasebook.line import Line
from assistant.phrasebook.words.lexicon import Lexicon

MAX_CHAIN = 12
_CUES_CHECKED_FROM = 4  # the format
_WORD_GROUPS = ("grammar", "verbs", "topics", "clauses", "asides", "parties")
_LISTS = ("conjugations", "chatter", "surnames", "names", "command_endings", "same_verbs")


@dataclass(frozen=True)
class _Source:
    file: YamlFile
    book: Book

    def cite(self, section: str) -> str:
        return f"{self.book.rulebook} {section}".strip() if section else ""


def line_id(path: Path) -> str:
    return re.sub(r"[^a-z0-9]+", "-", fold(path.stem)).strip("-") or "line"


def shipped_lines() -> list[str]:
    return sorted(path.stem for path in (PHRASEBOOKS / "lines").glob("*.yaml"))


def _locate(name: str, beside: Path) -> Path | None:
    shipped = {path.stem: path for path in (*PHRASEBOOKS.glob("*.yaml"), *PHRASEBOOKS.glob("lines/*.yaml"))}
    return shipped.get(fold(name)) or (beside / name if (beside / name).is_file() else None)


def _chain(path: Path) -> list[_Source]:
    """The base first."""
    sources: list[_Source] = []
    while True:
        file = YamlFile(path)
        sources.insert(0, _Source(file, file.parse(Book, FORMAT)))
        if (parent := sources[0].book.extends) is None:
            return sources
        if len(sources) == MAX_CHAIN:
            raise file.error(("extends",), f"files extend each other in a circle, or more than {MAX_CHAIN} deep")
        if (found := _locate(parent, path.parent)) is None:
            raise file.error(("extends",), f"no phrasebook is called {parent!r}")
        path = found


def _with_more_words(old: Cue, new: Cue) -> Cue:
    lists = {name: list(dict.fromkeys(words + getattr(new, name))) for name, words in old if isinstance(words, list)}
    return old.model_copy(update=lists)


def _merge(sources: Sequence[_Source]) -> Book:
    """Word lists grow; templates, rules and settings are replaced key by key; the rest as a whole."""
    merged: dict[str, Any] = {}
    for source in sources:
        if source.book.places is not None:
            merged.pop("branches", None)  # they belonged to the places that are replaced
        for key in source.book.model_fields_set:
            value, old = getattr(source.book, key), merged.get(key)
            if key in ("rules", "releases"):
                value = {kind: section and source.cite(section) for kind, section in value.items()}
            if old is None:
                merged[key] = value
            elif key in _WORD_GROUPS:
                merged[key] = old | {name: old.get(name, []) + forms for name, forms in value.items()}
            elif key == "cues":
                merged[key] = old | {name: _with_more_words(old.get(name, cue), cue) for name, cue in value.items()}
            elif key == "settings":
                merged[key] = old.model_copy(update={name: getattr(value, name) for name in value.model_fields_set})
            else:
                merged[key] = old + value if key in _LISTS else old | value if isinstance(value, dict) else value
    if merged.get("settings") and merged["settings"].longest_train_metres:
        merged["rules"] = {"train_too_long": ""} | merged.get("rules", {})  # the setting is enough to switch it on
    return Book.model_construct(**merged)


def _entries(sources: Sequence[_Source]) -> dict[str, tuple[TemplateEntry, _Source]]:
    entries: dict[str, tuple[TemplateEntry, _Source]] = {}
    for source in sources:
        for name, entry in source.book.templates.items():
            if entry is None:
                entries.pop(name, None)
            elif entry.like is None:
                entries[name] = entry, source
            elif entry.like in entries:
                own = {key: getattr(entry, key) for key in entry.model_fields_set}
                entries[name] = entries[entry.like][0].model_copy(update=own), source
            else:
                raise source.file.error(
                    ("templates", name, "like"), f"no template {entry.like!r} stands before this one"
                )
    return entries


def _with_checked_places(book: Book, sources: Sequence[_Source]) -> Book:
    source = next((s for s in reversed(sources) if s.book.places is not None), sources[-1])
    branched = next((s for s in reversed(sources) if s.book.branches), source)
    return book.model_copy(update={"branches": joined_branches(book, source.file, branched.file)})


def _misspelt_cues(sources: Sequence[_Source]) -> Iterator[tuple[VetelError, bool]]:
    """Each mistake, and whether its file states a format in which it is an error."""
    for source in sources:
        is_new = "format" in source.book.model_fields_set and source.book.format >= _CUES_CHECKED_FROM
        for name in sorted(source.book.cues.keys() - set(CueName)):
            yield source.file.error(("cues", name), f"unknown cue; the cues are {', '.join(CueName)}"), is_new


def _check(book: Book, sources: Sequence[_Source]) -> None:
    source = next((s for s in reversed(sources) if s.book.places is not None), sources[-1])
    seated = next((s for s in reversed(sources) if s.book.seat), None)
    for mistake, is_an_error in _misspelt_cues(sources):
        if is_an_error:
            raise mistake
    if seated is source and book.seat not in [place.name for place in book.every_place()]:
        raise source.file.error(("seat",), f"{book.seat} is not among the places")
    for source in sources:
        for kind in source.book.rules.keys() - book.alerts.keys():
            raise source.file.error(("rules", kind), f"unknown rule; the rules are {', '.join(book.alerts)}")
        for kind, text in source.book.alerts.items():
            for advice in filter(None, (text, text.lesser)):
                if re.search(r"[{}]", PLACEHOLDER.sub("", advice.hu + advice.en)):
                    raise source.file.error(("alerts", kind), "a brace does not belong to a {placeholder}")


def _templates(book: Book, sources: Sequence[_Source]) -> tuple[Lexicon, dict[str, Template]]:
    entries = {n: e for n, e in _entries(sources).items() if book.settings.double_track or not e[0].double_track}
    known_fields = {*SLOT_KINDS, *book.clauses, *book.choices, "limit"}
    variants: dict[str, tuple[Variant, ...]] = {}
    for name, (entry, source) in entries.items():
        try:
            variants[name] = expand(entry.wording)
        except ValueError as error:
            raise source.file.error(("templates", name, "wording"), str(error)) from error
        if entry.reply and entry.reply not in entries:
            raise source.file.error(("templates", name, "reply"), f"no template is called {entry.reply!r}")
        for key in "readback", "repeats", "needs":
            for unknown in set(getattr(entry, key) or ()) - known_fields:
                raise source.file.error(("templates", name, key), f"no field is called {unknown!r}")
    literals = {
        piece for found in variants.values() for variant in found for piece in variant if isinstance(piece, str)
    }
    lexicon = Lexicon(book, sorted(literals | set(SPOKEN_FORMS.values())))
    places, templates = [place.name for place in book.every_place()], {}
    for name, (entry, source) in entries.items():
        try:
            origin = source.cite(entry.section), source.book.places is not None
            templates[name] = compile_template(name, entry, origin, variants[name], lexicon, places)
        except ValueError as error:
            raise source.file.error(("templates", name, "wording"), str(error)) from error
    return lexicon, templates


def load_line(name: str | Path) -> Line:
    """A shipped line by its name, or the user's own by its path."""
    path = _locate(str(name), Path())
    if path is None:
        raise VetelError(
            f"unknown line {str(name)!r}: give one of {', '.join(shipped_lines())}, or a path to a line file"
        )
    return _assemble(line_id(path), _chain(path))


@lru_cache(maxsize=32)
def rebuild_line(name: str, texts: tuple[str, ...]) -> Line:
    files = [YamlFile(Path(name), text) for text in texts]
    return _assemble(name, [_Source(file, file.parse(Book, FORMAT)) for file in files])


def _assemble(name: str, sources: Sequence[_Source]) -> Line:
    book = _with_checked_places(_merge(sources), sources)
    _check(book, sources)
    lexicon, templates = _templates(book, sources)
    version = hashlib.sha256(repr([source.file.data for source in sources]).encode()).hexdigest()[:12]
    warnings = tuple(str(mistake) for mistake, _ in _misspelt_cues(sources))
    return Line(name, version, book, lexicon, templates, tuple(source.file.text for source in sources), warnings)
