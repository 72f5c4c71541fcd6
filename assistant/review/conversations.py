"""One train's whole conversation, with the turns that do not name it."""

from collections.abc import Sequence
from itertools import groupby, pairwise

from assistant.archive import index, terms
from assistant.archive.search import Hit
from assistant.archive.store import Archive
from assistant.phrasebook.line import Line

_TURN_SECONDS = 45  # after a longer pause, the channel's next words are of another conversation


def _trains_in(archive: Archive, hit: Hit) -> set[str]:
    said = hit.transmission
    named = {str(value) for part in said.parts for name, value in part.fields.items() if name.endswith("train")}
    named.update(exchange.train for exchange in index.exchanges_of(archive.db, said))
    named.update(train for alert in hit.alerts for train in (alert.train or "", *alert.others))
    return (named | {said.caller.train if said.caller else ""}) - {""}


def _says_number(line: Line, hit: Hit, train: str) -> bool:
    return terms.tag("n", train.removeprefix("MRN ")) in terms.text_terms(line, hit.transmission)


def of_train(archive: Archive, line: Line, hits: Sequence[Hit], train: str) -> list[Hit]:
    """A turn that names no train belongs to the talk on either side of it. `hits` are in the order of time."""
    trains = {hit.transmission.id: _trains_in(archive, hit) for hit in hits}
    chosen = {h.transmission.id for h in hits if train in trains[h.transmission.id] or _says_number(line, h, train)}
    by_channel = sorted((hit.transmission for hit in hits), key=lambda said: said.channel)
    for _, group in groupby(by_channel, lambda said: said.channel):
        neighbours = list(pairwise(group))
        for one, other in [*neighbours, *((later, earlier) for earlier, later in reversed(neighbours))]:
            pause = max(one.at, other.at) - min(one.end, other.end)
            if one.id in chosen and not trains[other.id] and pause <= _TURN_SECONDS:
                chosen.add(other.id)
    return [hit for hit in hits if hit.transmission.id in chosen]
