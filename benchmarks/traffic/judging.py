"""Lets Vétel hear a simulated day, and holds what it publishes against the truth."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache
from random import Random

from assistant.dispatch.model.events import Heard
from assistant.dispatch.model.records import State
from assistant.dispatch.shift import Shift
from assistant.language.words import Transcript
from assistant.phrasebook.loader import load_line
from benchmarks.traffic import slips
from benchmarks.traffic.day import SimulatedDay
from benchmarks.traffic.railway import Link, links_of, railway
from benchmarks.traffic.voice import Danger, Turn

CONFLICTS = ("section_occupied", "crossing_conflict", "keys_released", "keys_while_approaching")
RECKLESSNESS, SPOILT_SHARE = 0.2, 0.06
_line = cache(load_line)


def hear(name: str, turns: Sequence[Turn]) -> Iterator[tuple[Turn, State]]:
    line = _line(name)
    shift, midnight = Shift(line), datetime(2026, 3, 4, tzinfo=line.zone).timestamp()
    for n, turn in enumerate(turns):
        at, words = midnight + turn.at, Transcript.of_text(turn.words)
        shift.apply(Heard(id=n, at=at, end=at + 4, speaker=turn.speaker, transcript=words))
        yield turn, shift.state


def claimed(state: State) -> set[tuple[str, Link]]:
    """Each stretch of open line, closure and set of keys, with the train or the kind of claim that has it."""
    found = set[tuple[str, Link]]()
    for claim in (claim for claim in state.claims.values() if claim.held and claim.kind != "standing"):
        holder = claim.train if claim.is_path else claim.kind
        found |= {(holder, link) for link in (links_of(claim.held) if claim.is_path else [frozenset(claim.held)])}
    return found


def is_alerted(state: State, danger: Danger) -> bool:
    standing = (alert for alert in state.alerts.values() if alert.kind in CONFLICTS and not alert.ended)
    named = [{alert.train, *alert.others} if alert.others else {alert.train, ""} for alert in standing]
    return any({danger.train, danger.other} <= trains for trains in named)


def clean_day(name: str, seed: int) -> list[Turn]:
    return SimulatedDay(railway(name), Random(f"{name} {seed}")).run()


def spoilt_day(name: str, seed: int, share: float = SPOILT_SHARE) -> tuple[list[Turn], set[int]]:
    random = Random(f"{name} {seed}")
    return slips.spoil(SimulatedDay(railway(name), random, RECKLESSNESS).run(), random, share)


@dataclass
class DayResult:
    turns: int = 0
    dangers: int = 0
    unalerted: list[str] = field(default_factory=list)
    false: list[str] = field(default_factory=list)


def judge_clean_day(name: str, seed: int) -> DayResult:
    result, seen, state = DayResult(), set[str](), State()
    for turn, state in hear(name, clean_day(name, seed)):
        result.turns += 1
        for alert in (own for own in state.alerts.values() if own.kind in CONFLICTS and own.id not in seen):
            seen.add(alert.id)
            result.false.append(f"{name} {seed} turn {turn.id}: {alert.text['en']}")
    result.false += [f"{name} {seed}: {holder} still claims {sorted(link)}" for holder, link in claimed(state)]
    return result


def judge_spoilt_day(name: str, seed: int) -> DayResult:
    """A danger counts if all that it rests on has been heard ungarbled, and its grant came when it was given."""
    (turns, lost), result, heard = spoilt_day(name, seed), DayResult(), set[int]()
    for turn, state in hear(name, turns):
        result.turns += 1
        heard.update({turn.id} - lost)
        if turn.danger and heard.issuperset(turn.danger.rests_on) and max(heard) <= turn.id + 1:
            result.dangers += 1
            if not is_alerted(state, turn.danger):
                result.unalerted.append(f"{name} {seed} turn {turn.id}: {turn.danger}")
    return result
