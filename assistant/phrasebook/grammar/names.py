"""The pass that finds people's names. An ordinary word is never taken for one, for it might be `Talán.`"""

from collections.abc import Sequence

from assistant.language.dictionary import is_also_a_name, is_ordinary, is_ordinary_without_accents
from assistant.language.suffixes import as_noun
from assistant.language.words import fold
from assistant.phrasebook.grammar.parse import Parse, terms_of
from assistant.phrasebook.words.lexicon import Lexicon, Term, term_at
from assistant.phrasebook.words.remarks import may_be_a_name
from assistant.phrasebook.words.roles import Value

_NAME_WORDS = 3
_SOUNDED_OUT_LETTERS = 24  # of a name and a post; after a lone verb, half as many
_BESIDE_A_NAME = ("party", "post", "here", "courtesy", "closing", "acknowledge", "assent", "yes", "frame", "article")


def _is_ordinary_word(term: Term) -> bool:
    spelt = term.text.lower()
    if is_also_a_name(spelt):
        return False
    stems = (stem for stem, case in as_noun(term.key) if case)
    unaccented = spelt.isascii() and is_ordinary_without_accents(spelt)
    return (
        bool(term.forms) or is_ordinary(spelt) or unaccented or any(is_ordinary(spelt[: len(stem)]) for stem in stems)
    )


def _is_listed(lexicon: Lexicon, term: Term) -> bool:
    return fold(term.text).removesuffix("ne") in lexicon.names or fold(term.text) in lexicon.names


def _looks_like_a_name(lexicon: Lexicon, terms: Sequence[Term], at: int, cased: bool) -> bool:
    term = terms[at]
    if term.sounded_out:
        return True
    if cased and not term.text[:1].isupper():
        return False
    if _is_listed(lexicon, term) or term.kind != "unknown":
        return _is_listed(lexicon, term)
    capitalised_by_choice = term.text.istitle() and at > 0 and terms[at - 1].stop in ("", ",")
    return capitalised_by_choice or not (lexicon.hungarian and _is_ordinary_word(term))


def _stands_apart(parse: Parse, at: int, names: set[int], bare: frozenset[int]) -> bool:
    """From one pause to the next there is nothing but names, titles and greetings. Or `itt` introduces it."""
    terms = parse.terms
    start = next((n + 1 for n in reversed(range(at)) if terms[n].stop), 0)
    stop = parse.next_pause(at)
    alone = all(n in names or n in bare or terms[n].means(*_BESIDE_A_NAME) for n in range(start, stop))
    return alone or any(term_at(terms, n).means("here", "party") for n in (at - 1, at + 1))


def _posts(parse: Parse) -> set[int]:
    """`második őrhely`"""
    found = {at for at, term in enumerate(parse.terms) if term.means("post")}
    return found | {value.start for value in parse.values if value.kind == "number" and value.stop in found}


def _place_as_name(parse: Parse, bare: Sequence[Value], tail: int) -> Parse:
    """A surname may be a place's name too: Ötvös, Baki."""
    signs = [v for v in bare if parse.verbs and v.start >= tail and parse.terms[v.start - 1].stop == "."]
    if not signs or all(value in bare for value in parse.values if value.kind == "place"):
        return parse
    values = tuple(value for value in parse.values if value != signs[0])
    return parse._replace(
        values=values, name=parse.text([signs[0].start]), signature=parse.signature | terms_of(signs[:1])
    )


def _may_be_a_signature(parse: Parse, sounded: Sequence[Term]) -> bool:
    """Sounded-out words after a message are taken for a name, unless they are long or the model objects."""
    if sum(len(term.key) for term in sounded) > (_SOUNDED_OUT_LETTERS if parse.values else _SOUNDED_OUT_LETTERS // 2):
        return False
    return not (sounded and parse.is_hungarian) or may_be_a_name(sounded)


def with_names(parse: Parse, lexicon: Lexicon) -> Parse:
    """The speaker's own name follows the message, or else introduces the speaker."""
    terms, posts = parse.terms, _posts(parse)
    parse = parse._replace(values=tuple(v for v in parse.values if v.start not in posts), signature=frozenset(posts))
    bare = [value for value in parse.values if value.kind == "place" and value.role in ("", "caller", "other")]
    content = terms_of(v for v in parse.values if v not in bare).union(*(v.parts for v in parse.verbs if v.name))
    tail, cased = max(content, default=-1) + 1, any(term.text[:1].isupper() for term in terms)
    free = (at for at in range(len(terms)) if at not in content and at not in terms_of(bare) and at not in parse.reason)
    likely = {at for at in free if _looks_like_a_name(lexicon, terms, at, cased)}
    sounded = {at for at in likely if terms[at].sounded_out}
    signs = content and _may_be_a_signature(parse, [terms[at] for at in sorted(sounded) if at >= tail])

    def is_name(at: int) -> bool:
        if at in sounded:
            return bool(signs) and at >= tail
        closes = at >= tail and all(n in likely or terms[n].means(*_BESIDE_A_NAME) for n in range(at, len(terms)))
        return (closes and bool(content)) or _stands_apart(parse, at, likely, terms_of(bare))

    found = sorted(filter(is_name, likely))
    if sum(not (_is_listed(lexicon, terms[at]) or at in sounded) for at in found) > _NAME_WORDS:
        found = [at for at in found if _is_listed(lexicon, terms[at])]
    if not found:
        return _place_as_name(parse, bare, tail)
    first = stop = next((at for at in found if at >= min(content, default=0)), found[0])
    while stop == first or (stop in found and stop - first < _NAME_WORDS and not terms[stop - 1].stop):
        stop += 1
    depots = [value for value in bare if value.start > first >= tail]
    return parse._replace(
        values=tuple(value for value in parse.values if value not in depots),
        verbs=tuple(verb for verb in parse.verbs if verb.at not in found),
        name=parse.text(range(first, stop)),
        signature=parse.signature.union(found, terms_of(depots)),
    )
