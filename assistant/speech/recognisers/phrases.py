"""A line's speech as a plain list of phrases, for engines that take a grammar."""

import re
from itertools import groupby

from assistant.phrasebook.line import Line
from assistant.phrasebook.words.lexicon import forms_of
from assistant.speech.decoding.vocabulary import Vocabulary


def phrases_of(line: Line) -> list[str]:
    """Each digit is a phrase of its own, so that no number is likelier than the next."""
    texts = [form for form, _ in forms_of(line.book)]
    texts += [name for place in line.places for name in (place.name, *place.also)]
    texts += list(line.book.digits)
    for variant in (variant for template in line.templates.values() for variant in template.variants):
        texts += [
            " ".join(map(str, run))
            for is_word, run in groupby(variant, lambda piece: isinstance(piece, str))
            if is_word
        ]
    if line.lexicon.hungarian:
        texts += [entry.text for entry in Vocabulary.of(line).entries]
    return sorted({" ".join(re.findall(r"[^\W\d]+(?:'[^\W\d]+)?", text.lower())) for text in texts} - {""})
