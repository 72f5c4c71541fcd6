"""Scores a round of everyday speech: right and wrong dialogues, mornings with no fault, and single remarks.

python -m benchmarks.everyday benchmarks/everyday/round-1 [--spoken FILE] [--list]
"""

import argparse
import re
import tempfile
from collections import Counter
from datetime import datetime
from pathlib import Path

from assistant.inputs.transcript import read_transcript
from assistant.phrasebook.words.remarks import RISKS
from assistant.pipeline.check import judge
from benchmarks.everyday.speaking import Ear
from tests.dialogue import REDICS, line_named, read_cases, write_table

_ORDER = "Vonatot nem indítok, a 9537-es Gutorfölde állomásig jöhet. Kovács."
_READBACK = "A 9537-es Gutorfölde állomásig jöhet. Szabó."


class Round:
    def __init__(self, folder, ear, lists):
        self._folder, self._ear, self._lists = folder, ear, lists

    def _report(self, name, path):
        line = line_named(name)
        typed = read_transcript(path, line.zone, None)
        return judge(line, self._ear.hear(line, typed) if self._ear else typed)

    def _report_of_rows(self, name, rows):
        with tempfile.TemporaryDirectory() as folder:
            return self._report(name, write_table(Path(folder, "shift.csv"), rows))

    def _show(self, title, report, alerts):
        if self._lists:
            print(f"## {title}")
            for said in report.transmissions.values():
                if len(report.transmissions) < 20 or any(abs(said.id - (a.transmission or 0)) < 2 for a in alerts):
                    print(f"  {said.id} {said.speaker}: {said.text}")
            for alert in alerts:
                print(f"  > {alert.transmission} {alert.severity} {alert.rule}: {alert.text['en'].rpartition(';')[0]}")

    def _dialogues(self, name):
        """Each with its report, and whether the message that it tests has ended confirmed."""
        path = self._folder / name
        times = re.findall(r"^# order (\S+)", path.read_text(encoding="utf-8"), re.MULTILINE)
        for case, time in zip(read_cases([path]), times, strict=True):
            report, zone = self._report_of_rows(case.line, case.rows), line_named(case.line).zone
            rows = {own.id for own in report.transmissions.values() if _time_of(own, zone) == time}
            tested = [own for own in report.exchanges.values() if rows.intersection(own.transmissions)]
            tested = [own for own in tested if own.transmissions[0] in rows] or tested
            yield case, report, bool(tested) and tested[-1].status == "confirmed"

    def right(self):
        counts = Counter()
        for case, report, is_confirmed in self._dialogues("right.txt"):
            counts.update(all=1, confirmed=is_confirmed, alerted=bool(_loud(report)))
            if _loud(report) or not is_confirmed:
                self._show(f"right: {case.name}", report, list(report.alerts.values()))
        return "Right: {confirmed} of {all} confirmed, {alerted} alerted above a notice".format_map(counts)

    def wrong(self):
        counts = Counter()
        for case, report, is_confirmed in self._dialogues("wrong.txt"):
            counts.update(all=1, green=is_confirmed, alerted=bool(_loud(report)))
            if is_confirmed:
                self._show(f"wrong: {case.name}", report, list(report.alerts.values()))
        return "Wrong: {green} of {all} green, {alerted} alerted above a notice".format_map(counts)

    def mornings(self):
        found = []
        for path in sorted(self._folder.glob("*.csv")):
            report = self._report(path.stem, path)
            self._show(path.stem, report, list(report.alerts.values()))
            found.append(f"{path.stem} {len(_loud(report))} ({len(report.alerts) - len(_loud(report))} notices)")
        return f"False alerts above a notice: {', '.join(found)}"

    def remarks(self):
        counts = {"harmless": Counter(), "risky": Counter()}
        rows = (self._folder / "remarks.tsv").read_text(encoding="utf-8").splitlines()
        for label, party, text in (row.split("\t") for row in rows if row and not row.startswith("#")):
            order, readback = (f"{_ORDER} {text}", _READBACK) if party == "sender" else (_ORDER, f"{_READBACK} {text}")
            report = self._report_of_rows(REDICS, [["09:10:00", "dispatcher", order], ["09:10:12", "crew", readback]])
            is_ticked = [own.status for own in report.exchanges.values()][:1] == ["confirmed"]
            is_risky, is_alerted = label in RISKS, bool(_loud(report))
            counts["risky" if is_risky else "harmless"].update(all=1, ticked=is_ticked, alerted=is_alerted)
            if self._lists and (is_ticked if is_risky else is_alerted or not is_ticked):
                print(label, party, text, [alert.rule for alert in report.alerts.values()])
        wording = "{ticked} of {all} ticked, {alerted} alerted"
        return "Remarks: " + "; ".join(f"{name} {wording.format_map(own)}" for name, own in counts.items())


def _time_of(transmission, zone):
    return datetime.fromtimestamp(transmission.at, zone).strftime("%H:%M:%S")


def _loud(report):
    return [alert for alert in report.alerts.values() if alert.severity != "notice"]


def main():
    parts = ["right", "wrong", "mornings", "remarks"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--spoken", type=Path, metavar="FILE", help="speak each row, and keep here what is heard")
    parser.add_argument("--list", action="store_true", help="show each failure; the round is then no longer blind")
    parser.add_argument("--only", choices=parts, nargs="+", default=parts)
    arguments = parser.parse_args()
    scored = Round(arguments.folder, arguments.spoken and Ear(arguments.spoken), arguments.list)
    for part in arguments.only:
        print(getattr(scored, part)(), flush=True)


if __name__ == "__main__":
    main()
