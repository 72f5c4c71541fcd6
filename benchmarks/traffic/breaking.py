"""Faults to put into Vétel on purpose, to show that the simulator finds them."""

from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack
from functools import partial
from typing import Any
from unittest.mock import patch

from assistant.dispatch.claims import table
from benchmarks.traffic.judging import judge_clean_day, judge_spoilt_day

Fault = Callable[[], AbstractContextManager[Any]]
_DISPATCH = "assistant.dispatch"


def _without(*rules: str) -> AbstractContextManager[Any]:
    release = table.release

    def unless_removed(desk: Any, claim: Any, evidence: Any, kept: Any = ()) -> None:
        if evidence.rule not in rules:
            release(desk, claim, evidence, kept)

    return patch.object(table, "release", unless_removed)


def _answering(answers: dict[str, object]) -> AbstractContextManager[Any]:
    """Each of these functions of `dispatch` gives one answer, whatever it is asked."""
    stack = ExitStack()
    for name, answer in answers.items():
        stack.enter_context(patch(f"{_DISPATCH}.{name}", return_value=answer))
    return stack


# A clean day must then raise a false conflict, or end with a claim.
REMOVED: dict[str, Fault] = {
    f"{' and '.join(rules)} removed": partial(_without, *rules)
    for rules in (
        ["arrival"], ["departure"], ["withdrawal"], ["order_read_back", "covered", "shorter_authority"], ["new_number"],
        ["keys_back"], ["possession_ended"], ["vehicles_secured"], ["named_as_last"], ["opposing_offered"],
        ["offered_onward"], ["junction_cleared"],
    )
}  # fmt: skip
# A day with slips must then have a conflict with no alert.
BROKEN: dict[str, Fault] = {
    "any report frees": partial(_answering, {"traffic.reports._shortfall": None}),
    "a withdrawal frees a train that may have left": partial(
        _answering, {"claims.whereabouts.is_known_to_stand": True}
    ),
    "anyone gives keys or a possession back": partial(_answering, {"claims.holders.is_the_holder": True}),
    "a runaway need not be secured": partial(_answering, {"claims.holders.why_vehicles_stay": None}),
    "a wrong readback claims nothing": partial(_answering, {"traffic.authorities.claim_wrong_readback": None}),
    "any request brings a train in": partial(_answering, {"traffic.inferring._is_proved": True}),
}


def days_until_found(fault: str, name: str, most: int) -> int | None:
    """A day counts only if it passes without the fault."""

    def findings(seed: int) -> list[str]:
        return judge_clean_day(name, seed).false if fault in REMOVED else judge_spoilt_day(name, seed).unalerted

    for seed in range(most):
        with (REMOVED | BROKEN)[fault]():
            found = findings(seed)
        if found and not findings(seed):
            return seed + 1
    return None
