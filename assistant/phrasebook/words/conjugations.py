"""The verbs that a phrasebook knows, in all their forms, and the name that it gives to each mood."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from assistant.language.verbs import VerbForm, conjugate, split_prefix
from assistant.language.words import fold
from assistant.phrasebook.book.schema import Conjugation

_SHORTEST_LEMMA = 2


def _prefix_and_lemma(verb: str) -> tuple[str, str]:
    splits = [split for split in split_prefix(verb.lower().removesuffix("ik")) if len(split[1]) >= _SHORTEST_LEMMA]
    return max(splits, key=lambda split: len(split[0]), default=("", verb))


@lru_cache(maxsize=16)
def _tables(
    verbs: frozenset[tuple[str, str]],
) -> tuple[dict[str, tuple[VerbForm, ...]], dict[str, tuple[VerbForm, ...]]]:
    """By spelling, and by spelling without accents."""
    spelt: dict[str, tuple[VerbForm, ...]] = {}
    folded: dict[str, tuple[VerbForm, ...]] = {}
    for prefix, lemma in sorted(verbs):
        for rest, bare in conjugate(lemma).items():
            word, forms = prefix + rest, tuple(VerbForm(prefix, *form[1:]) for form in bare)
            spelt[word] = spelt.get(word, ()) + forms
            folded[fold(word)] = folded.get(fold(word), ()) + forms
    return spelt, folded


class Conjugations:
    def __init__(self, entries: Sequence[Conjugation]) -> None:
        self._entries = {_prefix_and_lemma(verb): entry for entry in entries for verb in entry.verbs}
        self._spelt, self._folded = _tables(frozenset(self._entries))
        moods = ((e.may, e.do, e.must, e.own, e.does, e.did) for e in entries)
        self.names = frozenset(name for names in moods for name in names if name)

    def forms_of(self, word: str, accents: bool = True) -> tuple[VerbForm, ...]:
        return (self._spelt if accents else self._folded).get(word, ())

    def meanings_of(self, forms: Iterable[VerbForm]) -> frozenset[str]:
        return frozenset(meaning for form in forms for meaning in self._entries[form.prefix, form.lemma].means)

    def is_obeying(self, form: VerbForm) -> bool:
        """Only the hearer of an order says `mehetek` or `megállok`."""
        entry = self._entries.get((form.prefix, form.lemma))
        return bool(
            entry
            and form.person == 1
            and (entry.may if form.mood == "may" else form.mood in ("does", "will") and entry.own)
        )

    def name_of(self, form: VerbForm) -> str:
        """The phrasebook's verb for this form, or "" if it has none."""
        if (entry := self._entries.get((form.prefix, form.lemma))) is None:
            return ""
        present = (form.person == 1 and entry.own) or entry.does
        names = {"may": entry.may, "do": entry.do, "must": entry.must or entry.do, "does": present, "did": entry.did}
        promises_to_stand = form.mood == "will" and form.person == 1 and entry.do and not entry.may  # várni fogok
        return present if promises_to_stand else names.get(form.mood, "")

    def kin_of(self, form: VerbForm) -> str:
        """One word for all the verbs that the phrasebook lists together, such as megáll and leáll."""
        entry = self._entries.get((form.prefix, form.lemma))
        named = entry and (entry.may or entry.do or entry.does or entry.did)
        return fold(entry.verbs[0] if entry and named else form.prefix + form.lemma)
