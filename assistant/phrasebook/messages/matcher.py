"""Chooses the template that a statement is: the best of those that something points to and nothing rules out."""

from functools import lru_cache

from assistant.phrasebook.grammar.statements import Statement
from assistant.phrasebook.grammar.templates import Template
from assistant.phrasebook.grammar.verbs import EMERGENCY, MAY_GO, PERMITS, Verb
from assistant.phrasebook.line import DISPATCHER, Line

_CALLS = ("emergency", "stop", "visibility_poor", "visibility_good")  # these need no values
_RESTRICTING = ("emergency", "stop", "withdrawal", "refusal")
_FREEING = ("arrival", "shut_in_request", "shut_in", "keys_in", "shunting_done")
_BARE_ANSWERS = ("authority", "proceed", "refusal", "permission", "shunting", "withdrawal")
_STRAY_WORDS_WITH_ONE_VALUE = 3
# What each kind of evidence is worth when templates compete.
_VERB, _MEANING, _SLOT, _SPEAKER, _WORD, _OWN = 6, 2, 1, 4, 0.25, 0.2


def _lacks_what_it_needs(template: Template, statement: Statement) -> bool:
    return not all(statement.has(kind) for kind in template.entry.needs)


def _is_in_another_mood(template: Template, statement: Statement) -> bool:
    """A question is only ever a request, `a 9544 vár` is no order to wait, and `nincs baleset` no emergency."""
    if statement.asked:
        return (
            template.entry.kind != "request"
            or "wh" in statement.markers
            or not (statement.has("place") or statement.has("time"))
        )
    describes = statement.verbs and not any(v.commands or v.obeying for v in statement.heads)
    return bool(template.commands and describes) or (statement.negated and template.entry.effect in _CALLS)


def _has_no_room_for_the_heading(template: Template, statement: Statement) -> bool:
    """Whatever says how far a train may go must be a message that claims the line for it."""
    if template.entry.free:
        sends = statement.verbs == {MAY_GO} and statement.has("place", "to") and not statement.has("place", "from")
        return sends and not statement.negated
    has_room = any(slot.kind == "place" for slot in template.slots) or statement.has("track")
    return statement.has("place", "to", "from") and not has_room


def _is_no_report_of_fact(template: Template, statement: Statement) -> bool:
    """`Szerintem megérkezett` frees nothing, and yesterday's train is no news."""
    if template.entry.kind == "report" and "another_day" in statement.markers:
        return True
    own = (clause for clause in statement.clauses if clause.verb in statement.heads)
    hedged = any(term.means("doubt") for clause in own for term in clause.loose_terms)
    return template.entry.effect in _FREEING and hedged


def _is_about_other_work(template: Template, statement: Statement) -> bool:
    """`Végeztünk` may be about the shunting alone, and a consent to shunting lets no train run."""
    if template.entry.effect == "consent":
        return "shunting" in statement.meanings
    return template.entry.effect == "keys_in" and not (
        statement.garbled or template.meanings & statement.meanings.keys()
    )


def _is_only_a_remark(template: Template, statement: Statement) -> bool:
    """`Elment a hangod` after a message is no departure, and `az engedélyből nem lesz semmi` permits nothing."""
    follows_a_message = any(verb.name and verb.at < statement.extent.start for verb in statement.parse.verbs)
    if follows_a_message and template.entry.posts and not statement.names_a_train:  # A másodikra jársz be.
        return True
    if statement.meanings or statement.has("place") or not statement.additions or template.entry.effect in _RESTRICTING:
        return False
    if follows_a_message and not statement.negated:
        return all(clause.remark for clause in statement.clauses if clause.verb in statement.heads)
    return (
        statement.verbs == {PERMITS}
        and not statement.negated
        and bool(statement.as_remark and statement.as_remark.disowns)
    )


# Each with the reason that it gives to the author of a template.
_RULES_OUT = {
    _lacks_what_it_needs: "it lacks a field that `needs` names",
    _is_in_another_mood: "its mood does not fit its `kind`; only a request may be a question",
    _has_no_room_for_the_heading: "it says how far a train may go, so it needs a {place}, and cannot be `free`",
    _is_no_report_of_fact: "it has a hedge or speaks of another day, so it is no report",
    _is_about_other_work: "its topic does not fit its `effect`",
    _is_only_a_remark: "it reads as a remark",
}


def _has_its_verb(line: Line, template: Template, statement: Statement) -> bool:
    if not template.verbs & statement.verbs:
        return False
    if template.entry.effect in _CALLS:
        return template.always <= statement.meanings.keys()
    topics = template.always & line.lexicon.topics
    return not (topics and template.entry.free) or bool(topics & statement.meanings.keys()) or statement.has("train")


def _has_its_subject(line: Line, template: Template, statement: Statement) -> bool:
    """An order with no set wording is known by its topic or its values. So is a wording whose verb was not made out."""
    entry, named = template.entry, template.always & statement.meanings.keys()
    if entry.free and entry.kind == "order" and entry.effect is None:
        speed = entry.needs == ["speed"] and statement.has("train") and not statement.verbs
        return speed or bool(named & line.lexicon.topics and statement.values)
    lost_verb = not template.verbs or (statement.garbled and statement.has("train"))
    return lost_verb and not statement.verbs and entry.effect not in _CALLS and bool(named) and named == template.always


def _is_a_command(line: Line, template: Template, statement: Statement) -> bool:
    """In any words, to a train, about the railway."""
    more = any(value.kind not in ("train", "number") for value in statement.values)
    about_the_railway = more or "railway" in statement.markers or bool(statement.meanings)
    unnamed = statement.commands and not statement.verbs
    return template.entry.any_command and unnamed and statement.has("train") and about_the_railway


def _sends(verb: Verb) -> bool:
    """`gurulj`, `elmész` and `küldöm` do. `késik` does not."""
    if verb.commands or verb.form is None:
        return verb.commands
    person = 1 if "sending" in verb.meanings else 2 if "movement" in verb.meanings else None
    return verb.form.mood in ("does", "will") and verb.form.person == person and not (verb.negated or verb.asked)


def _may_send_a_train(line: Line, template: Template, statement: Statement) -> bool:
    """Doubt restricts: a train and how far, with no verb that says otherwise, are an authority."""
    if template.entry.effect != "authority" or statement.verbs or not statement.has("place", "to"):
        return False
    if template.always & statement.meanings.keys():  # Vonatot nem indítok, 9537 Bakig.
        return True
    verbs = [verb for clause in statement.clauses if clause.has("place", "to") for verb in clause.verbs]
    verbs = [verb for verb in verbs if not statement.parse.terms[verb.at].key.endswith(("va", "ve"))]  # nyitva az út
    as_far_as = any(term.case == "until" for term in statement.terms if term.kind != "time")
    describes = not all(map(_sends, verbs)) or statement.markers & {"acknowledge", "query", "another_day"}
    told = bool(verbs) or (as_far_as and not statement.garbled)
    return told and statement.has("train", "") and not (describes or statement.meanings.keys() & line.lexicon.topics)


_POINTS_TO = (_has_its_verb, _has_its_subject, _is_a_command, _may_send_a_train)


def _score(line: Line, template: Template, statement: Statement, role: str) -> float:
    said, meanings = statement.verbs, statement.meanings.keys()
    if _may_send_a_train(line, template, statement):
        said = frozenset({MAY_GO})
    verbs = max(len(said & wanted) - len(said - wanted) - len(wanted - said) / 2 for wanted in template.variant_verbs)
    score = _VERB * verbs + _MEANING * (len(meanings & template.meanings) - len(template.always - meanings) / 2)
    score -= _MEANING * len(meanings - template.meanings) / 2
    offered = {(slot.kind, slot.role) for slot in template.slots}
    kinds = {kind for kind, _ in offered}
    for kind, value_role in {(v.kind, v.role) for v in statement.values if v.kind not in ("limit", "number")}:
        unfitting = 0.5 if kind in kinds else 0 if template.entry.free else -2
        score += _SLOT * (1 if (kind, value_role) in offered else unfitting)
    spoken = {(value.kind, value.role == "opposing") for value in statement.values}
    score -= _SLOT * sum(
        s.name in template.required and (s.kind, s.role == "opposing") not in spoken for s in template.slots
    )
    if template.entry.effect == "authority" and ("train", True) in spoken and "opposing_train" not in template.required:
        score -= _SLOT * (not template.own)
    keys = statement.keys
    score += _WORD * (len(keys & template.keys) - len(template.keys_always - keys) / 2)
    return score + _OWN * template.own - _SPEAKER * (not template.said_by(role)) - _SLOT * template.entry.free


def _is_small_talk(template: Template, statement: Statement) -> bool:
    """A railway verb among other words and few values: majd jöhet a kávé."""
    values = [value for value in statement.values if value.kind not in ("limit", "number") and value.clear]
    sounded_out = sum(
        term.sounded_out for at, term in enumerate(statement.parse.terms) if at not in statement.parse.signature
    )
    strange = [
        a
        for a in statement.additions
        if a.kind in ("other", "phrase", "sentence") and a.senses.isdisjoint(template.senses)
    ]
    if template.entry.effect in _CALLS:
        return not statement.verbs_clear or (not values and sounded_out > 1)
    anchors = len(statement.keys & template.keys) + sum(value.kind == "place" for value in values)
    if sounded_out > max(1, anchors):  # numbers are easily heard in any babble
        return True
    has_both = statement.has("train") and statement.has("place")  # though lost audio may have blurred one of them
    if len(values) > 1 or (values and has_both and not (sounded_out or strange)):
        return False
    if statement.garbled and template.always and template.always <= statement.meanings.keys():
        return not (statement.has("train") or statement.has("place"))
    if statement.garbled and statement.has("train") and statement.verbs_clear:
        return not (values or statement.meanings or len(statement.values) > 1)
    if strange and template.entry.kind == "report" and not (statement.has("train") or statement.meanings):
        return True
    if values:
        return (
            sounded_out > 0
            or statement.garbled
            or (len(strange) > _STRAY_WORDS_WITH_ONE_VALUE and not statement.commands)
        )
    bare_answer = template.entry.effect in _BARE_ANSWERS or not template.slots
    takes_back = template.entry.effect == "withdrawal" and any(term.means("permit") for term in statement.terms)
    return (bool(strange) and not takes_back) or statement.garbled or not (bare_answer and statement.verbs_clear)


@lru_cache(maxsize=1 << 12)
def _possible(line: Line, verbs: frozenset[str]) -> list[Template]:
    """Where a verb was made out, nothing points to a wording without it, unless the order has no set wording."""
    templates = line.templates.values()
    return [
        own for own in templates if not verbs or own.verbs & verbs or (own.entry.free and own.entry.kind == "order")
    ]


def choose(line: Line, statement: Statement, role: str = "") -> Template | None:
    """None for speech that is no known message. `role` is the speaker's, if known."""
    if statement.is_chat and EMERGENCY not in statement.verbs:
        return None
    candidates = [
        template
        for template in _possible(line, statement.verbs)
        if any(points_to(line, template, statement) for points_to in _POINTS_TO)
        and not any(rules_out(template, statement) for rules_out in _RULES_OUT)
    ]
    if len(candidates) > 1:
        candidates = [max(candidates, key=lambda template: _score(line, template, statement, role))]
    best = candidates[0] if candidates else None
    musing = (
        statement.asked and role == DISPATCHER and not statement.has("time") and "question" not in statement.markers
    )
    return None if best is None or musing or _is_small_talk(best, statement) else best


def why_not(line: Line, template: Template, statement: Statement) -> str:
    """Why a statement that is no message is not this one."""
    if ruled_out := [why for rules_out, why in _RULES_OUT.items() if rules_out(template, statement)]:
        return ruled_out[0]
    if not any(points_to(line, template, statement) for points_to in _POINTS_TO):
        return "neither its verb nor its topic points to it; add its verb under `conjugations`"
    return "it has too few values to be told from small talk; give it a {train} or a {place}"
