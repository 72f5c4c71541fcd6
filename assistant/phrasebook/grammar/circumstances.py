"""Passes that find what a message depends on: a condition, another train, a reason, a bound, or a question."""

from assistant.phrasebook.grammar.parse import Parse, terms_of
from assistant.phrasebook.grammar.verbs import ARRIVED, MAY_GO, MOVING, Verb
from assistant.phrasebook.words.lexicon import term_at
from assistant.phrasebook.words.roles import Value

_OF_ARRIVING = ("condition", "here", "there", "copula", "future", "frame", "article")


def _is_train(value: Value) -> bool:
    return value.kind == "train" and value.role in ("", "caller")


def _extent(parse: Parse, start: int) -> range:
    """With no pause to end it, a condition ends before a second train or a second verb."""
    stop = parse.next_pause(start)
    trains = [value for value in parse.values if value.kind == "train" and start < value.start < stop]
    verbs = [verb for verb in parse.verbs if start < verb.at < stop]
    if trains and trains[0].role in ("caller", "opposing"):  # ha itt a 9211
        following = [verb for verb in verbs if verb.name == ARRIVED and verb.at == trains[0].stop]
        return range(start, trains[0].stop + len(following))
    ends = [value.start for value in trains[1:]] + [min(verb.parts) for verb in verbs[1:]]
    ends += [min(verb.parts) for verb in verbs[:1] if trains and trains[0].start < verb.at and verb.name in MOVING]
    if verbs and not trains:
        ends += [value.start for value in parse.values if value.start > verbs[0].at and value.kind != "place"]
    return range(start, min([stop, *ends]))


def _with_condition(parse: Parse, extent: range) -> Parse:
    """Only another train's arrival makes it the opposing train. Any other condition stays as words to account for."""
    verbs = [verb for verb in parse.verbs if verb.at in extent]
    trains = [value for value in parse.values if value.kind == "train" and value.start in extent]
    loose = [at for at in extent if at not in parse.taken]
    arrives = all("arriving" in verb.meanings and not verb.negated for verb in verbs)
    awaited = (
        bool(trains)
        and trains[0].role in ("", "caller", "opposing")
        and arrives
        and all(parse.terms[at].means(*_OF_ARRIVING) for at in loose)
    )

    def recast(value: Value) -> Value:
        if value in trains:
            return value._replace(role="opposing" if awaited else "other")
        return (
            value._replace(role="from") if awaited and value.start in extent and value.role in ("to", "at") else value
        )

    unnamed = [verb._replace(name="") if verb in verbs else verb for verb in parse.verbs]
    return parse._replace(
        values=tuple(map(recast, parse.values)),
        verbs=tuple(verb for verb in unnamed if not (awaited and verb.at in extent)),
        conditions=(*parse.conditions, extent),
        spent=parse.spent.union(extent if awaited else ()),
    )


def with_conditions(parse: Parse) -> Parse:
    for at, term in enumerate(parse.terms):
        if term.means("condition") and not any(at in extent for extent in parse.conditions):
            parse = _with_condition(parse, _extent(parse, at))
    return parse


def _run_of(parse: Parse, value: Value) -> range:
    """The words around a value, from one pause to the next."""
    terms = parse.terms
    start = next((n + 1 for n in reversed(range(value.start)) if terms[n].stop), 0)
    return range(start, next((n + 1 for n in range(value.stop - 1, len(terms)) if terms[n].stop), len(terms)))


def _with_other_train(parse: Parse, train: Value) -> Parse:
    """`Megvárom a 9211-et, utána mehet` names the opposing train, and `keresztezel a 9542-essel` one that is met."""
    run, case = _run_of(parse, train), parse.terms[train.stop - 1].case
    earlier = [value for value in parse.values if _is_train(value) and value.start < train.start]
    later = [value for value in parse.values if _is_train(value) and value.start > train.start]
    waits = [
        verb for verb in parse.verbs if "awaiting" in verb.meanings and verb.at in run and case in ("object", "to")
    ]
    goes_then = waits and any(verb.name == MAY_GO and not verb.negated for verb in parse.verbs if verb.at > train.start)
    crosses = any(parse.terms[at].means("crossing") for at in run)
    if (
        goes_then
        and not waits[0].negated
        and not any(verb.name == MAY_GO for verb in parse.verbs if verb.at < train.start)
    ):
        role, parse = (
            "opposing",
            parse._replace(
                verbs=tuple(verb for verb in parse.verbs if verb != waits[0]), spent=parse.spent | waits[0].parts
            ),
        )
    elif waits or (
        crosses
        and (earlier or (case == "with" and not later))
        and train.value not in [other.value for other in earlier]
    ):
        role = "met"
    elif term_at(parse.terms, train.stop).means("because"):
        role = "other"
    else:
        return parse
    return parse._replace(values=tuple(v._replace(role=role) if v == train else v for v in parse.values))


def _with_train_that_is_here(parse: Parse) -> Parse:
    """`A 37731 itt van, a 37722 jöhet` is no call-up."""
    own = {value.value for value in parse.values if value.kind == "train" and not value.role}

    def is_present(value: Value) -> bool:
        is_another = (value.kind, value.role) == ("train", "caller") and bool(own - {value.value})
        near = (term_at(parse.terms, at) for at in (value.start - 2, value.start - 1, value.stop + 1))
        return is_another and any(term.key == "van" for term in near)

    return parse._replace(values=tuple(v._replace(role="present") if is_present(v) else v for v in parse.values))


def with_other_trains(parse: Parse) -> Parse:
    parse = _with_train_that_is_here(parse)
    for train in [value for value in parse.values if value.kind == "train" and value.role in ("", "to")]:
        parse = _with_other_train(parse, train)
    return parse


def with_reason(parse: Parse) -> Parse:
    """A verb among the words before `miatt` is a noun: baleset miatt."""
    terms, valued = parse.terms, terms_of(parse.values)
    stop = start = next((at for at, term in enumerate(terms) if term.means("because")), 0)
    while start and start - 1 not in valued and not (terms[start - 1].stop or terms[start - 1].means("train")):
        if any(verb.name and verb.form and verb.at == start - 1 for verb in parse.verbs):
            break
        start -= 1
    reason = range(start, stop)
    is_given = stop - 1 in valued or not all(terms[at].means("article", "acknowledge", "frame") for at in reason)
    verbs = tuple(verb for verb in parse.verbs if verb.at not in reason)
    return parse._replace(reason=reason, verbs=verbs, spent=parse.spent | {stop}) if is_given else parse


def with_not_faster(parse: Parse) -> Parse:
    """`nem mehet gyorsabban negyvennél` permits forty at most."""
    exceeds = [verb for verb in parse.verbs if "faster" in verb.meanings and verb.negated]
    if exceeds and any(value.kind == "speed" for value in parse.values):  # nem léphetem túl
        values = tuple(value._replace(role="") if value.kind == "speed" else value for value in parse.values)
        verbs = tuple(verb for verb in parse.verbs if verb not in exceeds)
        return parse._replace(values=values, verbs=verbs, spent=parse.spent | exceeds[0].parts)
    faster = [at for at, term in enumerate(parse.terms) if term.means("faster") and at not in parse.taken]
    speed = next((value for value in parse.values if value.kind == "speed"), None)
    denied = [verb for verb in parse.verbs if verb.negated and faster and speed and verb.at in _run_of(parse, speed)]
    if not denied:
        return parse
    return parse._replace(
        values=tuple(value._replace(role="") if value == speed else value for value in parse.values),
        verbs=tuple(verb._replace(negated=False) if verb in denied else verb for verb in parse.verbs),
        spent=parse.spent.union(faster),
    )


def _is_asked(parse: Parse, verb: Verb) -> bool:
    """A question mark reaches back to the verb, unless it belongs to a tag such as `vette?`."""
    terms, at = parse.terms, verb.at
    others = {other.at for other in parse.verbs if other.name and other != verb}
    start = next((n + 1 for n in reversed(range(at)) if terms[n].stop or n in others), 0)
    clitic = not terms[at].stop and at + 1 not in others
    if any(term.means("question") for term in terms[start : at + 1 + clitic]):
        return True
    end = next((n for n in range(at, len(terms)) if terms[n].stop in (".", "?")), None)
    if end is None or terms[end].stop != "?" or others.intersection(range(at, end + 1)):
        return False
    tag = range(max((n + 1 for n in range(at, end) if terms[n].stop), default=at), end + 1)
    return at in tag or any(n in terms_of(parse.values) or terms[n].means("question") for n in tag)


def with_questions(parse: Parse) -> Parse:
    return parse._replace(verbs=tuple(v._replace(asked=True) if _is_asked(parse, v) else v for v in parse.verbs))
