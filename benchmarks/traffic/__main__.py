"""Simulated days on every shipped line: python -m benchmarks.traffic [--days N] [--first SEED] [--break-rules]

Half of the days are clean, and half have reckless grants and a channel that spoils turns. Exits 1 on any finding.
"""

import argparse
import gc
import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import repeat

from assistant.cli.main import RARER_COLLECTIONS
from benchmarks.traffic import breaking
from benchmarks.traffic.judging import judge_clean_day, judge_spoilt_day
from benchmarks.traffic.railway import names

_MOST_DAYS_A_FAULT = 40


def _run_days(pool: ProcessPoolExecutor, days: int, first: int) -> bool:
    seeds, findings = range(first, first + days // len(names()) // 2), list[str]()
    for name in names():
        clean, spoilt = (
            list(pool.map(judge, repeat(name), seeds, chunksize=10)) for judge in (judge_clean_day, judge_spoilt_day)
        )
        false, unalerted = [own for day in clean for own in day.false], [own for day in spoilt for own in day.unalerted]
        print(
            f"{name}: {len(clean)} clean days, {len(false)} false conflicts; {len(spoilt)} spoilt days, "
            f"{sum(day.dangers for day in spoilt)} conflicts, {len(unalerted)} unalerted; "
            f"{sum(day.turns for day in clean + spoilt)} transmissions",
            *false,
            *unalerted,
            sep="\n  ",
            flush=True,
        )
        findings += false + unalerted
    return not findings


def _found(fault: str) -> str:
    found = ((name, breaking.days_until_found(fault, name, _MOST_DAYS_A_FAULT)) for name in names()[::-1])
    return next((f"found on day {days} of {name}" for name, days in found if days), "")


def _break_rules(pool: ProcessPoolExecutor) -> bool:
    faults = [*breaking.REMOVED, *breaking.BROKEN]
    outcomes = list(pool.map(_found, faults))
    for fault, outcome in zip(faults, outcomes, strict=True):
        print(f"{fault}: {outcome or 'NOT FOUND'}")
    return all(outcomes)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=int, default=10_000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--break-rules", action="store_true", help="break each rule in turn, and see it found")
    arguments = parser.parse_args()
    gc.set_threshold(*RARER_COLLECTIONS)
    with ProcessPoolExecutor() as pool:
        return int(
            not (_break_rules(pool) if arguments.break_rules else _run_days(pool, arguments.days, arguments.first))
        )


if __name__ == "__main__":
    sys.exit(main())
