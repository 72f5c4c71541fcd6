"""What is known of a transmission's words so far. Each pass of the reader takes one and returns a new one."""

from collections.abc import Iterable
from typing import NamedTuple

from assistant.phrasebook.grammar.verbs import Verb
from assistant.phrasebook.words.cues import Sign
from assistant.phrasebook.words.lexicon import Term
from assistant.phrasebook.words.roles import Value


def terms_of(values: Iterable[Value]) -> frozenset[int]:
    return frozenset(at for value in values for at in range(value.start, value.stop))


class Parse(NamedTuple):
    terms: tuple[Term, ...]
    values: tuple[Value, ...]
    verbs: tuple[Verb, ...]
    conditions: tuple[range, ...] = ()
    reason: range = range(0)  # the words before `miatt`
    name: str = ""
    signature: frozenset[int] = frozenset()  # the terms of names and posts
    spent: frozenset[int] = frozenset()  # other terms that a pass has accounted for
    signs: tuple[Sign, ...] = ()  # what it reports in plain words
    is_hungarian: bool = True

    @property
    def of_calling(self) -> frozenset[int]:
        """The terms of names and call-ups."""
        return self.signature | terms_of(value for value in self.values if value.role == "caller")

    @property
    def taken(self) -> frozenset[int]:
        return terms_of(self.values).union(self.signature, self.spent, *(verb.parts for verb in self.verbs))

    def next_pause(self, start: int) -> int:
        """The index of the term after it."""
        return next((n + 1 for n in range(start, len(self.terms)) if self.terms[n].stop), len(self.terms))

    def text(self, indices: Iterable[int]) -> str:
        return " ".join(self.terms[at].text for at in sorted(indices))
