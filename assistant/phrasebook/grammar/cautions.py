"""A caution is a clause that only says that the train starts, stops, waits or stays out.

Whether that keeps within a message, or goes against it, is for the proof to say.
"""

from assistant.phrasebook.grammar.clauses import Clause, Kind
from assistant.phrasebook.grammar.parse import Parse
from assistant.phrasebook.grammar.verbs import ASKS_PERMISSION, MAY_GO, MOVING, PERMITS

_OF_STANDING = ("caution", "there", "within", "without", "further", "until")


def _limits(clause: Clause) -> list[tuple[str, str]]:
    return sorted((value.value, value.role) for value in clause.values if value.kind == "limit")


def _as_going(clause: Clause) -> Kind | None:
    """`indulok`, `máris küldöm`, `bemegyek`. Not `megyek tovább`, nor `hamarosan jöhet`."""
    verb, words = clause.verb, clause.words
    if clause.means("further") or not all(term.means("ready", "going", "then") for term in words):
        return None
    if verb is None and not clause.means("going"):
        return None
    if verb:
        goes = (verb.obeying or verb.name in (MAY_GO, PERMITS)) and not (verb.negated or verb.asked or verb.restrains)
        is_other_work = verb.name == PERMITS and verb.form and verb.form.mood == "may"  # tolathat
        if not goes or is_other_work or (words and not (verb.form and verb.form.mood == "does")):
            return None
    if clause.means("entering"):
        return "inside" if _limits(clause) == [("station", "to")] * len(clause.values) else None
    if any(value.role != "delay" for value in clause.values):
        return None
    return "going_then" if clause.means("then") else "going"


def _where_it_stops(clause: Clause) -> Kind | None:
    if clause.means("within", "without"):
        return "inside" if clause.means("within") else "outside"
    if clause.means("standing_at") and clause.has("place", "at") and clause.verb and not clause.verb.commands:
        return "position"
    if limits := _limits(clause):
        if limits[0] == ("station", "at"):
            return "at_limit" if clause.has("place") else "inside"
        return "outside" if limits[0] in (("station", "before"), ("signal", "at"), ("signal", "before")) else None
    if clause.means("there", "further"):
        return "at_limit"
    return None if clause.means("then") else "standing"


def _where_it_does_not_go(clause: Clause) -> Kind | None:
    limits = _limits(clause)
    if limits == [("station", "to")]:
        return "outside" if clause.means("entering") or not clause.has("place") else None
    if limits in ([("signal", "past")], [("signal", "")]) or (clause.means("entering") and not limits):
        return "outside"
    if limits == [("station", "past")]:
        return "at_limit"
    if clause.means("further"):
        return "at_limit" if limits in ([], [("station", "at")], [("station", "from")]) else None
    return "standing" if clause.verb and limits in ([], [("station", "from")]) else None


def _has_only_its_own_words(parse: Parse, clause: Clause) -> bool:
    """`amíg nem szólsz` may go with it, and the train's number, a place, or a train to wait for."""
    known = [*_OF_STANDING]
    if clause.means("until"):
        known += ["telling", "granting", "negation"]
    elif clause.verb is None:
        known.append("negation")
    trains = {value.value for value in parse.values if value.kind == "train" and not value.role}
    others = [v for v in clause.values if v.kind not in ("place", "limit", "wait_minutes") and v.role != "met"]
    is_its_train = all(value.kind == "train" and not value.role and len(trains) == 1 for value in others)
    return is_its_train and all(term.means(*known) for term in clause.words)


def as_caution(parse: Parse, clause: Clause) -> Kind | None:
    verb = clause.verb
    if going := _as_going(clause):
        return going
    if not _has_only_its_own_words(parse, clause) or (verb and verb.asked):
        return None
    if verb is None:
        return _where_it_does_not_go(clause) if clause.means("negation") else None
    if verb.restrains:
        return _where_it_does_not_go(clause) if verb.name in MOVING else _where_it_stops(clause)
    asks_there = verb.name == ASKS_PERMISSION and (clause.means("there", "further") or clause.has("place", "at"))
    return _where_it_stops(clause) if asks_there and not verb.negated else None
