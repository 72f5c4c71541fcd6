"""Takes back what a speaker corrects or denies, so that the last value stands."""

from collections.abc import Sequence
from dataclasses import replace

from assistant.phrasebook.lexicon import Item, item_at
from assistant.phrasebook.mentions import Mention

_NUMERIC = ("train", "track", "speed", "length", "chainage", "wait_minutes", "number", "phone")
_SOFT = ("article", "negation", "correction", "repeat", "numbered")


def _marked(items: Sequence[Item], before: Mention, after: Mention) -> bool:
    """A word of correction lies between the two. A lone `nem` is one, unless it denies the second."""
    between = items[before.stop : after.start]
    return any(item.means("correction") or (item.means("negation") and bool(item.stop)) for item in between)


def _adjacent(items: Sequence[Item], before: Mention, after: Mention) -> bool:
    return all(item.means(*_SOFT) for item in items[before.stop : after.start])


def _denial(items: Sequence[Item], mention: Mention) -> Item | None:
    """The `nem` of `nem Bakig`."""
    at = mention.start - 1
    at -= item_at(items, at).means("article")
    word = item_at(items, at)
    return word if word.means("negation") and not word.stop else None


def _recast(kept: Sequence[Mention], new: Mention, items: Sequence[Item]) -> Mention:
    """A bare number or bare minutes after a correction take the kind of what they correct."""
    if new.kind == "minute":
        time = next((m for m in reversed(kept) if m.kind == "time"), None)
        if time and (_marked(items, time, new) or _adjacent(items, time, new)):
            return replace(
                new, kind="time", value=time.value[:3] + new.value + time.value[5:], clear=new.clear and time.clear
            )
        return replace(new, kind="number")
    if new.kind == "number" and kept and kept[-1].kind in _NUMERIC and _marked(items, kept[-1], new):
        return replace(new, kind=kept[-1].kind)
    return new


def _corrected(kept: Sequence[Mention], new: Mention, items: Sequence[Item]) -> Mention | None:
    """The earlier mention that this one replaces."""
    rivals = [m for m in reversed(kept) if m.kind == new.kind or (m.kind == "number" and new.kind in _NUMERIC)]
    rivals.sort(key=lambda m: (m.kind != new.kind, bool(new.role) and m.role != new.role))
    for old in rivals:
        same_role = old.role == new.role or (new.kind != "train" and "" in (old.role, new.role))
        hesitant = old.kind == new.kind != "number" and old.role in (new.role, "") and _adjacent(items, old, new)
        listed = new.role == "between" or (new.kind == "time" and not old.role)
        if _marked(items, old, new) and (same_role or _adjacent(items, old, new)):
            return old
        if hesitant and same_role and not listed and (new.kind != "limit" or old.value != "signal"):
            return old
    return None


def _drop_denied(items: Sequence[Item], mentions: Sequence[Mention]) -> list[Mention]:
    """`Bakig, nem Lentiig` and `nem Lentiig, hanem Bakig` both mean Bak. A denial with nothing in its place stays."""
    kept = []
    for mention in mentions:
        denial = _denial(items, mention)
        others = [m for m in mentions if m.kind == mention.kind and m.start != mention.start and not _denial(items, m)]
        if denial and (others or denial.used):
            denial.used = True
        else:
            kept.append(mention)
    return kept


def settle(items: Sequence[Item], mentions: Sequence[Mention]) -> list[Mention]:
    kept: list[Mention] = []
    for mention in _drop_denied(items, mentions):
        new = _recast(kept, mention, items)
        if old := _corrected(kept, new, items):
            kept.remove(old)
            for item in items[old.stop : new.start]:
                item.used = item.used or (item.means("negation") and bool(item.stop))
            new = replace(new, role=new.role or old.role)
        kept.append(new)
    return kept
