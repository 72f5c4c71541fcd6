"""Writes recognised speech as a person would: values in figures, and a message with its wording's punctuation.

This is only for reading. No verdict rests on it, and the words stay stored as they were spoken.
"""

import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

from assistant.language.words import Word, fold
from assistant.phrasebook.book.saying import SPOKEN_FORMS
from assistant.phrasebook.book.wording import Blank, Variant
from assistant.phrasebook.grammar.statements import Statement
from assistant.phrasebook.line import Line
from assistant.phrasebook.messages.matcher import choose
from assistant.phrasebook.words.lexicon import Term
from assistant.phrasebook.words.roles import Value

_LABEL_ENDING = re.compile(r"[aáeoö]s(?:[a-záéíóöőúüű]{0,4})$")  # harminchet-es, öt-össel
_TIME_ENDING = re.compile(r"(kor|ig|tól|től)$")
_SPEED_UNIT = re.compile(r"kilométer per ór(a|ás|ával)")
_SPEED_ENDINGS = {"a": "", "ás": "-s", "ával": "-val"}
_MARKS = ".,?!:"
_NUMBER, _PLACE, _NAME = "<number>", "<place>", "<name>"
_Figure = tuple[int, int, str]  # these words, written so


def _time(term: Term) -> Iterator[_Figure]:
    """Only a time that was said as hours and minutes: `fél három` may be either of two."""
    ending = _TIME_ENDING.search(term.text)
    if re.fullmatch(r"\d\d:\d\d\??", term.key) and (ending or not term.case):
        yield term.first, term.last + 1, term.key[:5] + (f"-{ending[0]}" if ending else "")


def _number(value: Value, terms: Sequence[Term]) -> Iterator[_Figure]:
    """A number with any other ending than a label's stays in words: `hússzal`."""
    numbers = [term for term in terms if term.numeral]
    if not numbers or not (last := numbers[-1].numeral) or "+" in value.value[1:]:
        return
    figures, stop = "".join(term.numeral.digits for term in numbers if term.numeral), numbers[-1].last + 1
    unit = [term for term in terms if term.first >= stop]
    if last.form == "label" and (ending := _LABEL_ENDING.search(numbers[-1].text)):
        figures += f"-{ending[0]}"
    elif last.form == "ordinal" and not last.case:
        figures += "."
    elif last.ends_number:
        return
    elif unit and (spoken := _SPEED_UNIT.fullmatch(unit[0].text)):
        figures, stop = f"{figures} km/h{_SPEED_ENDINGS[spoken[1]]}", unit[0].last + 1
    yield numbers[0].first, stop, figures


def _figures(statement: Statement) -> Iterator[_Figure]:
    for value in statement.parse.values:
        terms = statement.parse.terms[value.start : value.stop]
        if value.start in statement.extent and value.kind == "time":
            yield from _time(terms[0])
        elif value.start in statement.extent and value.kind not in ("number", "place", "limit", "letter"):
            yield from _number(value, terms)


def _punctuated(variant: Variant) -> list[tuple[str, str]]:
    """Each word of a wording as `_tokens` would give it, with the mark that follows it."""
    found: list[tuple[str, str]] = []
    for piece in variant:
        if isinstance(piece, Blank):
            found.append(({"place": _PLACE}.get(piece.kind, _NAME if piece.name == "name" else _NUMBER), ""))
            continue
        spoken = SPOKEN_FORMS.get(piece, piece)
        found += [(fold(word), "") for word in spoken.rstrip(_MARKS).split()]
        if found and spoken[-1] in _MARKS:
            found[-1] = found[-1][0], spoken[-1]
    joined: list[tuple[str, str]] = []
    for token, mark in found:  # a time and a speed are one token with their units
        if joined and joined[-1][0] == _NUMBER and token.startswith(("perc", "km/h")):
            joined[-1] = _NUMBER, mark
        else:
            joined.append((token, mark))
    return joined


def _tokens(statement: Statement, written: Sequence[str]) -> dict[int, str]:
    """By the index of their first word."""
    tokens = {at: fold(written[at]) for at in range(*statement.words) if written[at]}
    tokens |= {at: _NUMBER for at, token in tokens.items() if token[0].isdecimal()}
    for at in statement.extent:
        term = statement.parse.terms[at]
        if term.first in tokens and (term.kind == "place" or at in statement.parse.signature):
            tokens[term.first] = _PLACE if term.kind == "place" else _NAME
    return tokens


def _marks(line: Line, statement: Statement, written: Sequence[str]) -> dict[int, str]:
    """The wording's marks where the words on both sides are the wording's, and a full stop around the signature."""
    tokens, template = _tokens(statement, written), choose(line, statement)
    if template is None or not tokens:
        return {}
    positions, said = list(tokens), list(tokens.values())
    wordings = [_punctuated(variant) for variant in template.variants]
    matchers = [SequenceMatcher(None, said, [token for token, _ in wording], autojunk=False) for wording in wordings]
    wording, matcher = max(zip(wordings, matchers, strict=True), key=lambda pair: pair[1].ratio())
    blocks = matcher.get_matching_blocks()
    marks = {positions[ours + n]: wording[theirs + n][1] for ours, theirs, size in blocks for n in range(size - 1)}
    unsigned = [at for at, token in tokens.items() if token != _NAME] or positions
    if statement.terms[0].means("acknowledge") and statement.terms[0].first == statement.terms[0].last:
        marks[positions[0]] = ","
    marks[positions[-1]] = "."
    if not marks.get(unsigned[-1]) or unsigned[-1] == positions[-1]:
        marks[unsigned[-1]] = "?" if statement.asked and "?" not in marks.values() else "."
    return marks


def written_form(line: Line, words: Sequence[Word]) -> tuple[str, ...]:
    """One text for each word. A figure stands in place of its first word, and its other words are empty."""
    written, statements = [word.text for word in words], line.reader.read_words(words)
    for start, stop, figures in (figure for statement in statements for figure in _figures(statement)):
        if not any(word.sounded_out for word in words[start:stop]):
            written[start:stop] = [figures, *[""] * (stop - start - 1)]
    marks = {at: mark for statement in statements for at, mark in _marks(line, statement, written).items()}
    opens_a_sentence = True
    for at in (at for at, text in enumerate(written) if text):
        text = written[at][0].upper() + written[at][1:] if opens_a_sentence else written[at]
        written[at] = text.removesuffix(marks.get(at, "")) + marks.get(at, "")
        opens_a_sentence = marks.get(at, "") in (".", "?", "!")
    return tuple(written)
