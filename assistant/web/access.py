"""Who may hear what. Recordings are for supervisors, apart from a dispatcher's own shift (VU 147 3.7.2)."""

from assistant.dispatch.model.records import SHIFT_SECONDS, Duty
from assistant.live.line import LiveLine
from assistant.web.accounts import User

OVERLAP_SECONDS = 15 * 60  # the talk just before a hand-over belongs to both shifts
RELIEF_SECONDS = 2 * 3600  # whoever is back within so long is still on the same shift
_USUAL_SHIFT_SECONDS = 12 * 3600
_NO_END = 1e11
Stint = tuple[float, float]  # its start and its end


def _duty(live: LiveLine) -> Duty:
    return live.ledger.shift.state.duty.get("", Duty())


def _latest_stint(name: str, duty: Duty, now: float) -> Stint | None:
    if not (duty.since and duty.holder(now)):
        return 0, _NO_END
    if name == duty.dispatcher:
        took_it_unopposed = duty.previous == name
        return (duty.previous_since or 0) if took_it_unopposed else duty.since - OVERLAP_SECONDS, _NO_END
    if name == duty.offered_to:
        return now - OVERLAP_SECONDS, _NO_END
    if name == duty.previous:
        return (duty.previous_since or 0) - OVERLAP_SECONDS, duty.since
    return None


def own_stints(user: User, live: LiveLine) -> list[Stint]:
    """What this dispatcher may hear, the oldest first. Nothing, if the shift is another's and was never his."""
    now, duty = live.clock.now(), _duty(live)
    stints = [(own.since - OVERLAP_SECONDS, own.until) for own in duty.spells if own.dispatcher == user.name]
    stints += filter(None, [_latest_stint(user.name, duty, now)])
    return sorted((max(start, now - SHIFT_SECONDS), end) for start, end in stints if end > now - SHIFT_SECONDS)


def across_reliefs(stints: list[Stint]) -> list[Stint]:
    """Each shift from its first stint to its last, so that its papers have no gap."""
    stints = [(start, min(end + 1, _NO_END)) for start, end in stints]  # the hand-over itself belongs to it
    shifts = stints[:1]
    for start, end in stints[1:]:
        if start - shifts[-1][1] <= RELIEF_SECONDS:
            shifts[-1] = shifts[-1][0], max(end, shifts[-1][1])
        else:
            shifts.append((start, end))
    return shifts


def latest_shift(user: User, live: LiveLine) -> tuple[float, float | None]:
    """One's own, or else that of whoever is on duty. It has no end while it lasts."""
    now, duty = live.clock.now(), _duty(live)
    if not (duty.since and duty.holder(now)):
        return now - _USUAL_SHIFT_SECONDS, None
    spells = [(own.dispatcher, own.since, own.until) for own in duty.spells] + [(duty.dispatcher, duty.since, _NO_END)]
    name = user.name if any(own[0] == user.name for own in spells) else duty.dispatcher
    start, end = across_reliefs([(start, end) for dispatcher, start, end in spells if dispatcher == name])[-1]
    return start, None if end == _NO_END else end


def has_the_shift(user: User, live: LiveLine) -> bool:
    return _duty(live).rests_with(user.name, live.clock.now())


def may_offer(user: User, live: LiveLine, to: str) -> bool:
    """An offer lets the colleague listen, so it is for the one on duty to make. The colleague may decline it."""
    declines = not to and user.name == _duty(live).offered_to
    return declines or has_the_shift(user, live)


def may_hear(user: User, live: LiveLine | None, transmission: int, at: float) -> bool:
    """An exchange that was handed over unsettled belongs to the new shift too."""
    if "supervisor" in user.roles:
        return True
    if live is None:
        return False
    stints, exchanges = own_stints(user, live), live.ledger.shift.state.exchanges.values()
    is_open = (transmission in e.transmissions and not e.settled for e in exchanges)
    return any(start <= at <= end for start, end in stints) or (
        any(end == _NO_END for _, end in stints) and any(is_open)
    )
