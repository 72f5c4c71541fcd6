"""`earlier_rules` was written by release 0.1.0, which confirmed "Azt hiszem, a 9537 Gutorföldéig jöhet"."""

import shutil
from dataclasses import replace
from pathlib import Path

from assistant.archive.store import Archive, Logged
from assistant.archive.verify import verify
from assistant.dispatch.model.events import Tick
from assistant.dispatch.shift import Shift
from assistant.phrasebook.loader import load_line
from tests.dispatch.shifts import NOON, ORDER, RIGHT, heard

OPPOSING = "Vonatot nem indítok, a 9544 számú vonat Bak állomásig jöhet. Kovács."


def logged(archive, line, stream, shift, event):
    archive.log(line, stream, Logged(shift.count, event, shift.apply(event)))


def test_verdicts_of_earlier_rules_stay_and_work_goes_on_from_them(tmp_path, line):
    shutil.copytree(Path(__file__).with_name("earlier_rules"), tmp_path, dirs_exist_ok=True)
    with Archive(tmp_path) as archive:
        (stream,) = archive.db.execute("SELECT max(stream) FROM chain").fetchone()
        shift = archive.restore(line, stream)[0]
        verdicts = [(exchange.status, exchange.reason.rule) for exchange in shift.state.exchanges.values()]
        assert verdicts == [("confirmed", "stored"), ("incomplete", "stored")]
        assert shift.state.trains["9537"].authorities[0].confirmed and shift.state.stations["Csömödér-Páka"].keys_out
        at = shift.state.exchanges["3.0"].last + 60
        logged(archive, line, stream, shift, heard(9, "dispatcher", OPPOSING, at=at, end=at + 5))
        assert [alert.kind for alert in shift.state.alerts.values()] == ["readback_incomplete", "section_occupied"]
        assert archive.restore(line, stream)[0].state == shift.state
        assert verify(archive).problems == []


def test_a_changed_line_file_judges_nothing_again_and_the_wait_goes_on(tmp_path, line):
    (tmp_path / "own.yaml").write_text("extends: redics-zalaegerszeg\nasides:\n  frame: [izibe]\n", encoding="utf-8")
    turns = [
        ("dispatcher", ORDER),
        ("crew", RIGHT.replace("jöhet", "izibe jöhet")),
        ("dispatcher", OPPOSING.replace("Bak", "Lenti")),
    ]
    with Archive(tmp_path / "data", create=True) as archive:
        shift = Shift(line)
        for n, turn in enumerate(turns):
            logged(archive, line, "live", shift, heard(n, *turn))
        shift = archive.restore(replace(load_line(tmp_path / "own.yaml"), id=line.id), "live")[0]
    shift.apply(Tick(at=NOON + 99))
    assert [exchange.status for exchange in shift.state.exchanges.values()] == ["unverified", "missing"]
