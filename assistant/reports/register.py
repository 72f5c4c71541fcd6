"""The train register (Fejrovatos előjegyzési napló): a row for each train and section, and entries between them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from assistant.dispatch.model.records import Exchange, Movement, Occurrence
from assistant.dispatch.traffic.movements import in_order

_COLUMNS = ("request", "authority", "departure", "arrival")
_REMARKS = ("consent", "witness", "withdrawal", "unplanned_stop", "refusal", "told_to_wait", "unproved")
_NOTED = ("possession", "points_care", "breakdown", "divided", "runaway", "fog", "keys_lent")


@dataclass
class RegisterRow:
    """One train's way over one section. Line clear and the driver's authority may both be in it."""

    train: str
    began: tuple[float, float]
    origin: str = ""
    place: str = ""
    is_guessed: bool = False  # its origin
    entries: list[Movement] = field(default_factory=list)

    def of(self, kind: str) -> list[Movement]:
        return [movement for movement in self.entries if movement.kind == kind]

    @property
    def remarks(self) -> list[Movement]:
        return [movement for movement in self.entries if movement.kind in _REMARKS]

    @property
    def is_over(self) -> bool:
        return any(own.place == self.place and own.limit != "signal" and not own.doubt for own in self.of("arrival"))

    def takes(self, movement: Movement) -> bool:
        if movement.kind == "unproved":
            return not self.is_over
        if movement.kind in ("request", "authority"):
            return movement.place == self.place and not self.is_over
        if movement.kind == "departure":
            return not self.is_over and (movement.place != self.place or movement.limit == "signal")
        return movement.kind != "arrival" or movement.place == self.place or not self.is_over


@dataclass(frozen=True)
class Note:
    """An entry that runs across the columns."""

    began: tuple[float, float]
    movement: Movement | None = None
    occurrence: Occurrence | None = None
    ends: bool = False


def _leg_for(legs: Sequence[RegisterRow], movement: Movement) -> RegisterRow | None:
    """A train may be offered onward before it has arrived, so its last two are looked at."""
    own = [leg for leg in legs if leg.train == movement.train][-2:]
    exact = {"arrival": "place", "departure": "origin"}.get(movement.kind)
    fitting = [leg for leg in own if exact and getattr(leg, exact) == movement.place and leg.takes(movement)]
    return next(iter(fitting[-1:] or [leg for leg in own[-1:] if leg.takes(movement)]), None)


def register(
    movements: Sequence[Movement], occurrences: Sequence[Occurrence], since: float, until: float
) -> list[RegisterRow | Note]:
    legs, notes = list[RegisterRow](), list[Note]()
    for movement in movements:
        leg = _leg_for(legs, movement)
        if leg is None and movement.kind in _COLUMNS:
            legs.append(leg := RegisterRow(movement.train, in_order(movement)))
        if leg is None or movement.kind not in (*_COLUMNS, *_REMARKS):
            notes.append(Note(in_order(movement), movement=movement))
            continue
        leg.entries.append(movement)
        if movement.kind == "departure":
            is_known = leg.origin and (not leg.is_guessed or movement.doubt or movement.limit == "signal")
            leg.origin, leg.is_guessed = (leg.origin, leg.is_guessed) if is_known else (movement.place, False)
        elif movement.kind in _COLUMNS:
            leg.is_guessed = leg.is_guessed if leg.origin else movement.is_guessed
            leg.origin, leg.place = leg.origin or movement.origin, leg.place or movement.place
    for occurrence in (occurrence for occurrence in occurrences if occurrence.kind in _NOTED):
        if occurrence.at >= since:
            notes.append(Note((occurrence.at // 60, occurrence.at), occurrence=occurrence))
        if occurrence.ended and occurrence.ended.at < until:
            notes.append(Note((occurrence.ended.at // 60, occurrence.ended.at), occurrence=occurrence, ends=True))
    rows: list[RegisterRow | Note] = [*legs, *notes]
    return sorted(rows, key=lambda row: row.began)


def key_releases(movements: Sequence[Movement]) -> list[tuple[Movement | None, Movement | None]]:
    """Each release of a station's keys with their return. Either may lie outside the period, or be in doubt."""
    pairs: list[tuple[Movement | None, Movement | None]] = []
    for movement in movements:
        waiting = [
            n for n, (out, back) in enumerate(pairs) if out and out.place == movement.place and (not back or back.doubt)
        ]
        if movement.kind == "keys_out":
            pairs.append((movement, None))
        elif movement.kind == "keys_in" and not waiting:
            pairs.append((None, movement))
        elif movement.kind == "keys_in":
            for n in waiting:
                pairs[n] = pairs[n][0], movement
    return pairs


def dispatchers(movements: Sequence[Movement], exchanges: Mapping[str, Exchange]) -> list[str]:
    """Those who had the shift, or else those who signed its authorities."""
    handed = [name for m in movements if m.kind == "hand_over" for name in (m.by, m.name)]
    signed = [
        exchanges[m.exchange].message.name for m in movements if m.kind == "authority" and m.exchange in exchanges
    ]
    return list(dict.fromkeys(filter(None, handed or signed)))
