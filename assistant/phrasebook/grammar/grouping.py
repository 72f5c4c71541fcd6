"""Groups clauses into statements. A verb begins a statement, joins the one before, or is only said beside it."""

from collections.abc import Sequence
from typing import NamedTuple

from assistant.phrasebook.grammar.clauses import CAUTIONS, OPENERS, Clause
from assistant.phrasebook.grammar.parse import Parse
from assistant.phrasebook.grammar.verbs import CALLS, EMERGENCY, MOVING, STANDING, WITHDRAWS, Verb
from assistant.phrasebook.words.lexicon import Lexicon

_ASIDE = ("harmless", "remark", "reason")


class Group(NamedTuple):
    clauses: tuple[Clause, ...]
    heads: tuple[Verb, ...]  # the verbs of the message itself
    corrected: tuple[Verb, ...] = ()  # those that the speaker took back


def _trains(clauses: Sequence[Clause]) -> set[str]:
    return {value.value for clause in clauses for value in clause.values if value.kind == "train" and not value.role}


def _is_call(verb: Verb) -> bool:
    return verb.name in CALLS and not verb.negated


def _is_report(verb: Verb) -> bool:
    return verb.form is not None and verb.form.mood == "did" and verb.name not in (*MOVING, WITHDRAWS)


def _is_on_the_way(group: Group, clause: Clause, verb: Verb) -> bool:
    """`Tófejen lépésben haladok` tells how the train goes. `Gutorföldén továbbmegyek` goes beyond its limit."""
    ends = {v.value for own in group.clauses for v in own.values if (v.kind, v.role) == ("place", "to")}
    at_the_end = any(value.value in ends for value in clause.values)
    return clause.has("place", "to") or not (at_the_end or verb.meanings & {"further", "entering"})


def _completes(clause: Clause, others: Sequence[Clause]) -> bool:
    """A pause before the verb does not part it from its message: `A 9537 Bakig, jöhet`."""
    verb, before = clause.verb, [other for other in others if other.extent.stop == clause.extent.start]
    permits = clause.kind == "going" and verb and verb.form and verb.form.mood == "may"
    return bool(permits) and not any(c.verb for c in others) and any(c.has("place", "to") for c in before)


class Grouper:
    def __init__(self, parse: Parse, lexicon: Lexicon, verb_sets: Sequence[frozenset[str]]) -> None:
        """`verb_sets` are the verbs that stand together in one wording."""
        self._parse, self._lexicon, self._verb_sets = parse, lexicon, verb_sets

    def _meanings(self, clauses: Sequence[Clause]) -> set[str]:
        return {meaning for clause in clauses for term in clause.terms for meaning in term.meanings}

    def _has_substance(self, clauses: Sequence[Clause]) -> bool:
        valued = any(value.kind not in ("limit", "number", "wait_minutes") for c in clauses for value in c.values)
        return valued or bool(self._meanings(clauses) & (self._lexicon.topics | self._lexicon.clauses))

    def _candidate(self, clause: Clause, clauses: Sequence[Clause]) -> Verb | None:
        """The clause's verb, unless the clause is only said beside some other."""
        verb = clause.verb or next((verb for verb in clause.verbs if verb.commands and clause.kind == "command"), None)
        if verb is None or _is_call(verb):
            return verb
        others = [other for other in clauses if other != clause and other.kind not in (*_ASIDE, *CAUTIONS)]
        if clause.kind in _ASIDE:
            return verb if clause.kind == "remark" and verb.name and not any(c.verb for c in others) else None
        if (clause.is_chat or clause.means("small_talk")) and not clause.has("place", "to"):
            return None  # mehetünk ebédelni
        if clause.kind in CAUTIONS and not _completes(clause, others):
            ordered = any(c.has("place", "to") if not c.verb else not _is_report(c.verb) for c in others)
            reported = any(c.verb for c in others)
            return None if ordered or (reported and not verb.commands) else verb
        return verb

    def _cut(self, before: Sequence[Clause], between: Sequence[Clause]) -> int:
        """How many of the clauses between two verbs belong to the first. The last of them holds the second verb."""
        terms = self._parse.terms
        tests = (
            lambda clause: terms[clause.extent.start - 1].stop in (".", "?"),
            lambda clause: clause.means(*OPENERS),
            lambda clause: _trains(before) and _trains([clause]),
        )
        return next((n for test in tests for n, clause in enumerate(between) if test(clause)), len(between) - 1)

    def _with_verb(self, group: Group, between: Sequence[Clause], verb: Verb) -> list[Group]:
        cut = self._cut(group.clauses, between)
        own, last, joined = between[cut:], group.heads[-1], group._replace(clauses=(*group.clauses, *between))
        apart = [group._replace(clauses=(*group.clauses, *between[:cut])), Group(tuple(own), (verb,))]
        if self._meanings(between) & {"correction", "rejection"} and not (
            verb.asked or _is_call(last) or not verb.name
        ):
            return [joined._replace(heads=(*group.heads[:-1], verb), corrected=(*group.corrected, last))]
        names = {head.name + "?" * head.asked for head in (*group.heads, verb)}
        same = len(names) == len({head.name + "?" * head.asked for head in group.heads})
        if (
            _trains(group.clauses)
            and _trains(own) - _trains(group.clauses)
            and (same or not self._in_one_wording(names))
        ):
            return apart
        if same and self._are_two_matters(group.clauses, own):
            return apart
        if not same and self._in_one_wording(names) and verb.name:
            return [joined._replace(heads=(*group.heads, verb))]
        if same and verb.name and verb.negated == last.negated:
            restates = self._has_substance(own) and (not verb.obeying or _is_on_the_way(group, own[-1], verb))
            return [joined._replace(heads=(*group.heads, verb)) if restates or _is_call(verb) else joined]
        return [joined] if self._is_said_beside(last, verb, own) else apart

    def _are_two_matters(self, first: Sequence[Clause], second: Sequence[Clause]) -> bool:
        """`A tolatás befejezve, a kulcsfüggés feloldása befejezve`"""
        ours, theirs = (self._meanings([c for c in own if c.verb]) & self._lexicon.topics for own in (first, second))
        return bool(ours and theirs) and ours.isdisjoint(theirs)

    def _in_one_wording(self, names: set[str]) -> bool:
        return any(names <= verb_set for verb_set in self._verb_sets)

    def _is_said_beside(self, last: Verb, verb: Verb, own: Sequence[Clause]) -> bool:
        if _is_call(verb) and not (_is_call(last) and verb.name != EMERGENCY):
            return False
        if verb.asked:
            return not self._has_substance(own)
        qualifies_the_order = not verb.name or verb.name in (*STANDING, "stands_aside") or verb.negated
        if qualifies_the_order and not _is_report(last):
            return True
        if last.name in STANDING and not _is_call(last) and verb.commands:
            return False
        return verb.obeying or not (self._has_substance(own) or verb.commands)

    def _begins_without_verb(self, group: Group, clause: Clause) -> bool:
        """`…, 9542 Lentiig`; `A 9531 mindjárt ott lesz`; `…, tolatás 7 óra 27-től`"""
        before = [other for other in group.clauses if other.extent.stop <= clause.extent.start]
        if clause.extent.start <= group.heads[-1].at or self._meanings([before[-1], clause]) & {
            "correction",
            "rejection",
        }:
            return False
        if _trains(before) and _trains([clause]) - _trains(before):
            return clause.kind == "sentence" or (
                clause.has("place", "to") and any(c.has("place", "to") for c in before)
            )
        topics = (self._meanings([clause]) & self._lexicon.topics) - self._meanings(before) - {"crossing", "at_danger"}
        return bool(topics) and clause.has("time") and any(other.has("time") for other in before)

    def _split_off(self, group: Group) -> list[Group]:
        for n, clause in enumerate(group.clauses):
            if n and group.heads and self._begins_without_verb(group, clause):
                return [group._replace(clauses=group.clauses[:n]), Group(group.clauses[n:], ())]
        return [group]

    def _opening_readback(self, clauses: Sequence[Clause]) -> int:
        """How many clauses make up a readback with no verb, before a message: `9537 Bakra, vettem. Mehet-e…`"""
        ends = [n + 1 for n, clause in enumerate(clauses[:-1]) if clause.terms[-1].stop == "."]
        opening = clauses[: ends[-1]] if ends else ()
        is_readback = _trains(opening) and "acknowledge" in self._meanings(opening[-1:])
        return len(opening) if is_readback and any(c.has("place") or c.loose for c in opening) else 0

    def groups(self, clauses: Sequence[Clause]) -> list[Group]:
        first = next((n for n, clause in enumerate(clauses) if self._candidate(clause, clauses)), 0)
        if opening := self._opening_readback(clauses[: first + 1]):
            return [Group(tuple(clauses[:opening]), ()), *self.groups(clauses[opening:])]
        groups, between = list[Group](), list[Clause]()
        for clause in clauses:
            between.append(clause)
            if verb := self._candidate(clause, clauses):
                if groups and (groups[-1].heads[-1].name or not verb.name):
                    groups = [*groups[:-1], *self._with_verb(groups[-1], between, verb)]
                else:  # a command in free words yields to a verb that the phrasebook knows
                    groups = [*groups[:-1], Group((*(groups[-1].clauses if groups else ()), *between), (verb,))]
                between = []
        if not groups:
            return [Group(tuple(clauses), ())]
        last = groups[-1]._replace(clauses=(*groups[-1].clauses, *between))
        return [part for group in (*groups[:-1], last) for part in self._split_off(group)]
