"""Who may hear what. Recordings are for supervisors, apart from a dispatcher's own shift (VU 147 3.7.2)."""

from assistant.dispatch.model.records import SHIFT_SECONDS, Duty
from assistant.live.line import LiveLine
from assistant.web.accounts import User

OVERLAP_SECONDS = 15 * 60  # the talk just before a hand-over belongs to both shifts
_NO_END = 1e11


def _shift_of(name: str, duty: Duty, now: float) -> tuple[float, float] | None:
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


def own_shift(user: User, live: LiveLine) -> tuple[float, float] | None:
    """The start and end of what this dispatcher may hear. None if the shift is another's."""
    now = live.clock.now()
    shift = _shift_of(user.name, live.ledger.shift.state.duty.get("", Duty()), now)
    return shift and (max(shift[0], now - SHIFT_SECONDS), shift[1])


def has_the_shift(user: User, live: LiveLine) -> bool:
    return live.ledger.shift.state.duty.get("", Duty()).rests_with(user.name, live.clock.now())


def may_offer(user: User, live: LiveLine, to: str) -> bool:
    """An offer lets the colleague listen, so it is for the one on duty to make. The colleague may decline it."""
    declines = not to and user.name == live.ledger.shift.state.duty.get("", Duty()).offered_to
    return declines or has_the_shift(user, live)


def may_hear(user: User, live: LiveLine | None, transmission: int, at: float) -> bool:
    """An exchange that was handed over unsettled belongs to the new shift too."""
    if "supervisor" in user.roles:
        return True
    if live is None or (shift := own_shift(user, live)) is None or at > shift[1]:
        return False
    exchanges = live.ledger.shift.state.exchanges.values()
    is_open = (transmission in e.transmissions and not e.settled for e in exchanges)
    return at >= shift[0] or (shift[1] == _NO_END and any(is_open))
