"""The words that the default recogniser can spell, and which of them tend to follow each other."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise, product

from assistant.language import spelling
from assistant.language.dictionary import frequencies
from assistant.language.phones import pronounce
from assistant.language.suffixes import SUFFIXES, inflect
from assistant.language.words import Transcript
from assistant.phrasebook.book.saying import REASONS, SPOKEN_FORMS
from assistant.phrasebook.book.schema import Cue
from assistant.phrasebook.book.wording import FREE_TEXT, Blank, Variant
from assistant.phrasebook.grammar.statements import ASKED
from assistant.phrasebook.grammar.verbs import STOP
from assistant.phrasebook.line import Line
from assistant.phrasebook.words.lexicon import HEARER, OPPOSITE, forms_of
from assistant.speech.acoustic.alphabet import BY_SOUND, Alphabet

NUMBER, PLACE, NAME, SOUNDED_OUT, EDGE = "<number>", "<place>", "<name>", "<sounded out>", "<edge>"
LETTER = "<letter>"
_LETTERS = ("á", "bé", "cé", "dé")
ARTICLE = "a"  # the group of a and az
FILLER, _FILLER_RARITY = "ööö", 3.0
_UNPRESCRIBED = 1.5  # the rarity of a word that no wording has
_SHORT_WORDS = ("ha", "ne", "és", "is", "de", "ez", "jó", "ön")
_OPENERS = ("acknowledge", "correction", "rejection", "repeat")  # after these a message begins anew
_FORMS_OF_A_STEM = 2
_INFLECTED = ("station", "signal", "track", "train")
_NOUN_SUFFIXES = ("ra", "ról", "on", "ig", "tól", "hoz", "nál")


@dataclass(frozen=True)
class VocabularyEntry:
    text: str
    group: str  # a class such as NUMBER, or the word itself
    phones: tuple[str, ...]
    rarity: float = 0  # nats; the same for every value of one form, so that none is favoured
    shape: str = ""  # of a number: zero, unit, two digits, hundred, k for thousand, x alone; a capital has an ending


def _number_words() -> Iterator[tuple[str, float, str]]:
    for number in (*range(100), *range(100, 1001, 100)):
        word, label = spelling.cardinal(number), spelling.label(number)
        shape, back = "uthk"[len(str(number)) - 1] if number else "z", label.endswith(("as", "os", "ás"))
        yield word, 0, shape
        yield label, 1, shape.upper()
        yield label + ("sal" if back else "sel"), 2, shape.upper()
        yield label + ("nak" if back else "nek"), 2, shape.upper()
        if word.endswith("kettő"):
            yield word.removesuffix("kettő") + "két", 0, shape
        if number < 60:
            yield f"{word}kor", 2, "X"
            yield word.replace("tíz", "tiz").replace("hét", "het") + "ig", 3, "X"
        if 0 < number <= 12:
            yield spelling.ordinal(number), 0, "X"
    yield from (("kettőszáz", 0, "h"), ("egyszáz", 1, "h"))


def _place_words(line: Line) -> Iterator[tuple[str, float]]:
    for name in (*(n for place in line.places for n in (place.name, *place.also)), *line.book.neighbours):
        yield name, 0
        yield from ((inflect(name, suffix), 0.5 if suffix in ("ig", "ra", "ról", "on") else 2) for suffix in SUFFIXES)


def _spoken(text: str) -> list[str]:
    spoken = SPOKEN_FORMS.get(text, text).lower().strip(f"{OPPOSITE}{HEARER}*")
    return [word for word in re.findall(r"[^\W\d]+(?:-[^\W\d]+)*", spoken) if "/" not in spoken]


def _groups_of(variant: Variant) -> list[str]:
    groups = [EDGE]
    for piece in variant:
        if not isinstance(piece, Blank):
            groups += _spoken(piece)
        elif piece.kind == "time":
            groups += [NUMBER, "óra", NUMBER]
        elif piece.kind == FREE_TEXT:
            groups.append(NAME if piece.name == "name" else SOUNDED_OUT)
        else:
            groups.append({"place": PLACE, "letter": LETTER}.get(piece.kind, NUMBER))
    return [*groups, EDGE]


def _wordings(line: Line) -> Iterator[list[str]]:
    return (_groups_of(variant) for template in line.templates.values() for variant in template.variants)


@cache
def _words_that_begin_with(letter: str) -> list[str]:
    return [word for word in frequencies() if word.startswith(letter)]


@cache
def _forms_of_stem(stem: str) -> list[str]:
    """Itself, and if that is no common word, the commonest that begin with it."""
    longer = (
        [] if stem in frequencies() else [word for word in _words_that_begin_with(stem[:1]) if word.startswith(stem)]
    )
    return [stem, *sorted(longer, key=lambda word: -frequencies()[word])[:_FORMS_OF_A_STEM]]


def _with_short_words_joined(words: Sequence[str]) -> list[str]:
    """By itself such a word would be heard in any noise, so it is one entry with its neighbour: `áll át`."""
    joined: list[str] = []
    for word in words:
        if joined and any(len(own) <= 2 and own not in _SHORT_WORDS for own in (word, joined[-1])):
            joined[-1] += f" {word}"
        else:
            joined.append(word)
    return joined


def _ways_to_say(phrases: Iterable[str]) -> list[list[str]]:
    written = (phrase.lower().split() for phrase in phrases)
    forms = ([_forms_of_stem(word[:-1]) if word.endswith("*") else [word] for word in words] for words in written)
    spoken = (_spoken(" ".join(words)) for own in forms for words in product(*own))
    return [_with_short_words_joined(words) for words in spoken if words]


def _reports(cue: Cue) -> Iterator[list[str]]:
    """Each phrase of the cue, which a signature may follow, and each subject with what is said of it."""
    subjects, predicates = _ways_to_say((*cue.about, *cue.alone)), _ways_to_say((*cue.signs, *cue.over))
    yield from _ways_to_say((*cue.unless, *cue.also))
    yield from ([*words, NAME] for words in (*subjects, *predicates))
    yield from ([subject[-1], predicate[0]] for subject in subjects for predicate in predicates)


def _phrases(line: Line) -> Iterator[list[str]]:
    yield from _wordings(line)
    for form, meaning in forms_of(line.book):
        if meaning != "surname" and (words := _spoken(form)) and (meaning != "filler" or len(pronounce(form)) > 3):
            yield words
            if form.endswith("*") and meaning in _INFLECTED:
                yield from ([*words[:-1], inflect(words[-1], suffix)] for suffix in _NOUN_SUFFIXES)
    yield from ([EDGE, NUMBER, PLACE], [NUMBER, "vonat"], [NUMBER, "plusz", NUMBER])
    yield from (["vonatot", reason, "ok"] for reason in REASONS)


def _forms_by_verb(line: Line) -> dict[str, list[str]]:
    found = defaultdict(list)
    for form, _ in forms_of(line.book):
        statement = line.reader.read_wording(Transcript.of_text(" ".join(_spoken(form))).words)
        for verb in statement.verbs if statement else ():
            found[verb.rstrip(ASKED)].append(form)
    return found


def _loosen(followers: defaultdict[str, set[str]], line: Line) -> None:
    """People do not recite: any form of a verb may stand for the prescribed one, or be negated."""
    negation = line.book.grammar["negation"][0]
    for verb, forms in _forms_by_verb(line).items():
        spoken = [words for form in forms if (words := _spoken(form)) and ARTICLE not in words]
        if verb == STOP:  # it may be all that is said
            followers[EDGE] |= {words[0] for words in spoken}
        firsts, after = {words[0] for words in spoken}, set().union(*(followers[words[-1]] for words in spoken))
        for group in [group for group, found in followers.items() if found & firsts]:
            followers[group] |= {*firsts, negation}
        followers[negation] |= firsts
        for words in spoken:
            followers[words[-1]] |= after
    for form, meaning in forms_of(line.book):
        if meaning in _OPENERS and (opener := _spoken(form)):
            followers[opener[-1]] |= followers[EDGE]
            followers[EDGE].add(opener[0])
    followers[ARTICLE].discard(ARTICLE)


def _spellings(text: str, alphabet: Alphabet) -> list[tuple[str, ...]]:
    """Two words in one entry may run into each other, or be said apart."""
    apart = [alphabet.spell_text(text)] if " " in text else []
    return list(dict.fromkeys((*alphabet.spellings(text), *apart)))


@dataclass(frozen=True)
class Vocabulary:
    entries: list[VocabularyEntry]
    followers: dict[str, set[str]]  # by group
    meanings: dict[str, frozenset[str]]  # of the words that are a group by themselves
    alphabet: Alphabet

    @classmethod
    def of(cls, line: Line, alphabet: Alphabet = BY_SOUND) -> "Vocabulary":
        def spelt(words: Sequence[tuple[str, float]], group: str) -> list[VocabularyEntry]:
            return [
                VocabularyEntry(text, group or text, own, rarity)
                for text, rarity in words
                for own in _spellings(text, alphabet)
            ]

        followers: defaultdict[str, set[str]] = defaultdict(set)
        words: set[str] = set()

        def learn(phrases: Iterable[list[str]]) -> None:
            for phrase in phrases:
                words.update(phrase)
                for first, second in pairwise(phrase):
                    followers[first].add(second)

        learn(_phrases(line))
        _loosen(followers, line)
        # Only now, or a word that follows one form of a verb in a cue would be expected after every form of it.
        learn(phrase for cue in line.book.cues.values() for phrase in _reports(cue))
        numbers = [
            VocabularyEntry(t, NUMBER, phones, rarity, shape)
            for t, rarity, shape in _number_words()
            for phones in alphabet.spellings(t)
        ]
        words -= {LETTER, NUMBER, PLACE, NAME, SOUNDED_OUT, EDGE, *(entry.text for entry in numbers)}
        prescribed = {word for phrase in _wordings(line) for word in phrase}
        long_or_usual = (w for w in sorted(words) if len(w) > 2 or w in prescribed or w in _SHORT_WORDS)
        sayable = [word for word in long_or_usual if word != "az" and re.search("[aáeéiíoóöőuúüű]", word)]
        entries = [
            *spelt([(word, 0 if word in prescribed else _UNPRESCRIBED) for word in sayable], ""),
            *spelt([(FILLER, _FILLER_RARITY)], ""),
            *spelt([("az", 0)], ARTICLE),
            VocabularyEntry("a", ARTICLE, ("h", "a"), 1.0),  # with a breath before it
            VocabularyEntry("a", ARTICLE, ("á",), 1.0),  # with unrounded lips, as in the north
            *numbers,
            *spelt(list(_place_words(line)), PLACE),
            *spelt([(name, 0) for name in line.book.surnames], NAME),
            *spelt([(letter, 0) for letter in _LETTERS], LETTER),
        ]
        return cls(entries, dict(followers), {word: line.lexicon.meanings_of(word) for word in sayable}, alphabet)
