"""Reads what was typed into a search: words, phrases in quotes, or a whole question."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from assistant.archive import terms
from assistant.language.verbs import PREFIXES
from assistant.language.words import Transcript, fold
from assistant.phrasebook.line import CREW, DISPATCHER, Line
from assistant.phrasebook.words.lexicon import Term

_PHRASE = re.compile(r'["„“”«»]([^"„“”«»]*)["„“”«»]')
_ASKING = frozenset(
    fold(
        "mikor hánykor mettől meddig hol hova hová honnan merre miért hogyan hány hányszor hányas mennyi mennyit melyik"
        " milyen ki kik kit kinek kivel mi mik mit miről mivel when where who what which why how did was were"
    ).split()
)
# What a question is built of, and says nothing about the answer. Each stands for all of its forms.
_FRAME = _ASKING | frozenset(
    fold(
        f"{' '.join(PREFIXES)} e egy és is hogy vagy van volt voltak lett lesz valaki valami bárki bármi valahol szó"
        " mond jelent beszél említ szól közöl kérdez történ kap ad hangz ma tegnap reggel este éjjel utoljára először"
        " már még ott itt ez az baj gond probléma helyzet óra órakor kapcsolatban körül előtt után között közelében"
        " mellett the to at in of about say said happen happened train"
    ).split()
)
_SHORTEST_IN_A_LABEL = 5  # letters


@dataclass(frozen=True)
class Sought:
    """One word or value of the query. Any of the `options` will do."""

    options: frozenset[str]
    text: str = ""
    sound: str = ""
    is_dispensable: bool = False  # a question may word it otherwise than the answer does
    is_a_verb: bool = False

    @property
    def expression(self) -> str:
        return f"({' OR '.join(sorted(self.options))})"


@dataclass(frozen=True)
class Asked:
    wanted: list[Sought]
    phrases: list[str]  # each as `terms.in_order` gives it


def _sought(unit: terms.Unit) -> Sought:
    options, said = unit.terms, unit.term
    if said.kind == "place":  # on a line that lacks the place it is an ordinary word
        options = options | terms.word_terms(unit.text.split()[0])
    return Sought(options, unit.text, terms.sound_of(unit.text) if said.kind == "unknown" else "")


def _named_by(line: Line, lemmas: Sequence[str]) -> Iterator[str]:
    """The messages, alerts and parties that the screens call so. An authority says `jöhet`, and not `engedély`."""

    def is_in_label(*keys: str) -> bool:
        labels = [line.book.labels[key] for key in keys if key in line.book.labels]
        words = (word for label in labels for word in fold(f"{label.hu} {label.en}").split())
        return any(lemma in word for word in words for lemma in lemmas if len(lemma) >= _SHORTEST_IN_A_LABEL)

    yield from (terms.tag("template", name) for name in line.templates if is_in_label(f"message_{name}"))
    yield from (terms.tag("alert", kind) for kind in line.book.alerts if is_in_label(kind))
    yield from (terms.tag("party", party) for party in map(line.party, lemmas) if party in (CREW, DISPATCHER))


def _in_a_question(line: Line, unit: terms.Unit) -> Sought | None:
    said, lemmas = unit.term, terms.lemmas_of(unit.text)
    if unit.is_a_value:
        return _sought(unit)
    if not _FRAME.isdisjoint(lemmas) or said.means("train", "station"):
        return None
    is_a_verb = terms.is_a_verb(unit.text)
    others = {*terms.verb_terms(line, said), *(() if is_a_verb else _named_by(line, sorted(lemmas)))}
    return replace(_sought(unit), options=unit.terms | others, is_dispensable=True, is_a_verb=is_a_verb)


def _is_telling(said: Term) -> bool:
    return not said.means("article", "numbered")


def _best_reading(text: str, lines: Sequence[Line]) -> tuple[Line, list[terms.Unit]]:
    """The line that knows the most of the query's places decides how it is read."""
    words = Transcript.of_text(text).words
    readings = [
        (line, list(terms.units(line, words, with_units=False)) or list(terms.units(line, words))) for line in lines
    ]
    return max(readings, key=lambda reading: sum(unit.term.kind == "place" for unit in reading[1]))


def read_words(text: str, lines: Sequence[Line]) -> list[Sought]:
    if not lines:
        return []
    first, *rest = fold(text).split() or [""]
    if "?" in text or (rest and (first in _ASKING or first.endswith("-e"))):
        line, units = _best_reading(terms.with_prefixes_in_front(text), lines)
        if asked := [sought for unit in units if _is_telling(unit.term) and (sought := _in_a_question(line, unit))]:
            return asked
    _, units = _best_reading(text, lines)
    return [_sought(unit) for unit in [unit for unit in units if _is_telling(unit.term)] or units]


def read_query(text: str, lines: Sequence[Line]) -> Asked:
    """A quotation mark that is never closed is passed over."""
    wanted, phrases = read_words(_PHRASE.sub(" ", text), lines), []
    for phrase in _PHRASE.findall(text) if lines else ():
        line, units = _best_reading(phrase, lines)
        if units:
            wanted += (replace(_sought(unit), sound="") for unit in units)
            phrases.append(terms.in_order(line, Transcript.of_text(phrase).words))
    return Asked(wanted, phrases)


def trains_in(text: str, lines: Sequence[Line]) -> list[str]:
    """9531-es, or several: 9531, 9542."""
    if figures := re.findall(r"(?:MRN ?)?[0-9]+", text.upper()):
        return [re.sub(r"MRN ?", "MRN ", number) if "MRN" in number else number.lstrip("0") for number in figures]
    numbers = (term for sought in read_words(text, lines) for term in sought.options if term.startswith("n_"))
    return [term.removeprefix("n_") for term in numbers] or [text]
