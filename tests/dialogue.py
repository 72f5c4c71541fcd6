"""Reads the dialogue cases in `tests/dialogues/`, and runs dialogues through the dispatch logic.

## name | line             opens a case
14:00:08 crew: words       a transmission; the speaker - means that the channel does not tell
= kind [field]             this alert must be raised
? kind [field]             this alert may be raised, and any other is false; `readback` is its four kinds, `*` all
~ status status ...        the exchanges must end so, in order
! n                        the nth exchange must not end confirmed
+ holder, place, place     these, and no others, must claim the open line or keys in the end; `+` alone means none
> train train ...          these, and no others, may move in the end
@ ticked                   in each case of the file that has no `~`, the last exchange must end confirmed
"""

import csv
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from assistant.dispatch.model.events import InputEnded
from assistant.dispatch.shift import Shift
from assistant.inputs.transcript import read_transcript
from assistant.phrasebook.loader import load_line
from assistant.pipeline.check import Checker

line_named = cache(load_line)
REDICS = "redics-zalaegerszeg"


@dataclass
class Case:
    name: str
    line: str
    rows: list = field(default_factory=list)
    must: list = field(default_factory=list)
    may: list = field(default_factory=list)
    statuses: list | None = None
    unconfirmed: list = field(default_factory=list)
    is_ticked: bool = False
    claims: set | None = None
    may_move: set | None = None

    def faults(self, report):
        """What was missed, what was raised falsely, the wrong ticks, and the statuses if they are others."""
        raised = {(alert.kind, alert.field) for alert in report.alerts.values()}
        statuses = [exchange.status for exchange in report.exchanges.values()]
        found = {
            "missed": [must for must in self.must if not any(alert[: len(must)] == must for alert in raised)],
            "false": [alert for alert in raised if not any(alert[: len(may)] == may for may in self.must + self.may)],
            "ticked": [n for n in self.unconfirmed if statuses[n - 1 : n] == ["confirmed"]],
            "statuses": [] if self.statuses in (None, statuses) else statuses or ["none"],
            "unticked": self.is_ticked and self.statuses is None and statuses[-1:] != ["confirmed"] and [statuses],
        }
        return {name: faults for name, faults in found.items() if faults}

    def faults_of_traffic(self, state):
        """The claims and the trains that may move, if they are others."""
        claims = (claim for claim in state.claims.values() if claim.held and claim.kind != "standing")
        claimed = {(claim.train or claim.kind, *dict.fromkeys((claim.held[0], claim.held[-1]))) for claim in claims}
        may_move = {train.number for train in state.trains.values() if train.may_move}
        found = {"claims": (self.claims, claimed), "may_move": (self.may_move, may_move)}
        return {name: real for name, (meant, real) in found.items() if meant not in (None, real)}


def rows_of(text):
    rows = [row.strip().split(" ", 1) for row in text.strip().splitlines()]
    return [[time, speaker.strip("-"), words] for time, rest in rows for speaker, words in [rest.split(": ", 1)]]


def read_cases(paths=None):
    cases = []
    for path in paths or sorted(Path(__file__).with_name("dialogues").glob("*.txt")):
        lines = path.read_text(encoding="utf-8").splitlines()
        for text in lines:
            if text.startswith("## "):
                cases.append(Case(*text[3:].split(" | "), is_ticked="@ ticked" in lines))
            elif text == "? *":
                cases[-1].may.append(())
            elif text.startswith("+"):
                cases[-1].claims = (cases[-1].claims or set()) | ({tuple(text[2:].split(", "))} if text[2:] else set())
            elif text.startswith(">"):
                cases[-1].may_move = set(text[1:].split())
            elif text == "? readback":
                cases[-1].may += [(f"readback_{kind}",) for kind in ("missing", "incomplete", "mismatch", "unverified")]
            elif text.startswith("! "):
                cases[-1].unconfirmed.append(int(text[2:]))
            elif text.startswith(("= ", "? ")):
                (cases[-1].must if text[0] == "=" else cases[-1].may).append(tuple(text[2:].split()))
            elif text.startswith("~"):
                cases[-1].statuses = text[1:].split()
            elif text and not text.startswith(("#", "@")):
                cases[-1].rows += rows_of(text)
    return cases


def write_table(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([["time", "speaker", "text"], *rows])
    return path


def check_rows(folder, rows, line=REDICS):
    return Checker(line_named(line)).check(write_table(folder / "shift.csv", rows))


def state_after(folder, rows, line=REDICS):
    shift = Shift(line_named(line))
    heard = read_transcript(write_table(folder / "shift.csv", rows), shift.line.zone, None)
    for event in (*heard, InputEnded(at=heard[-1].end)):
        shift.apply(event)
    return shift.state
