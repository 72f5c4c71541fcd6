"""`vetel import --timetable`."""

import pytest

from assistant.archive.search import Query, search
from assistant.archive.store import Archive
from assistant.inputs.timetable import read_timetable
from assistant.pipeline.importing import Importer
from tests.dialogue import REDICS, rows_of, write_table
from tests.inputs.test_timetables import CLEAN
from tests.servers import vetel
from tests.voices import ORDER, dialogue, saved

MORNING = """
05:17:00 dispatcher: Vonatot nem indítok, a 9542 számú vonat Csömödér-Páka állomásig jöhet. Kovács.
05:17:08 crew: A 9542 Csömödér-Pákáig jöhet. Szabó.
05:19:00 dispatcher: Vonatot nem indítok, a 9537 számú vonat Bak állomásig jöhet. Kovács.
05:19:08 crew: A 9537 Bakig jöhet. Tóth.
"""


@pytest.fixture
def timetable(tmp_path):
    (tmp_path / "timetable.csv").write_text(CLEAN, encoding="utf-8")
    return tmp_path / "timetable.csv"


def imported(source, timetable, *more):
    return vetel("import", source, "--line", REDICS, "--data", source.parent / "data", "--timetable", timetable, *more)


def unknown_trains(folder, line):
    with Archive(folder / "data") as archive:
        hits = search(archive, [line], Query(alert="train_unknown"))
    return [alert.train for hit in hits for alert in hit.alerts if alert.kind == "train_unknown"]


@pytest.mark.parametrize("start", [(), ("--start", "2026-03-04")])
def test_a_transcript_is_checked_against_the_timetable(tmp_path, line, timetable, start):
    run = imported(write_table(tmp_path / "morning.csv", rows_of(MORNING)), timetable, *start)
    assert (run.returncode, run.stdout.splitlines()[-1][-28:]) == (0, "Transmissions: 4. Alerts: 1.")
    assert unknown_trains(tmp_path, line) == ["9537"]


def test_a_recording_is_checked_against_the_timetable(tmp_path, line, timetable):
    assert imported(saved(tmp_path / "20260302_060000.wav", dialogue(ORDER)), timetable).returncode == 0
    assert unknown_trains(tmp_path, line) == ["9534"]


def test_a_mistake_in_the_timetable_stops_the_import_before_it_begins(tmp_path, timetable):
    timetable.write_text(CLEAN.replace("05:36", "soon"), encoding="utf-8")
    run = imported(write_table(tmp_path / "morning.csv", rows_of(MORNING)), timetable)
    assert run.returncode == 2 and "timetable.csv:3:" in run.stderr and not (tmp_path / "data").exists()


@pytest.mark.parametrize(("at_first", "then"), [(True, True), (True, False), (False, True)])
def test_a_resumed_import_neither_skips_nor_repeats_a_row(tmp_path, line, timetable, at_first, then):
    rows = [[f"06:{n:02}:00", "crew", f"Rádiópróba {n}."] for n in range(50)]
    source, plan = write_table(tmp_path / "long.csv", rows), read_timetable(timetable, line)

    def interrupt(done, total):
        raise KeyboardInterrupt

    with Archive(tmp_path / "data", create=True) as archive:
        with pytest.raises(KeyboardInterrupt):
            Importer(archive, line, None, print, plan if at_first else None).run(source, None, lambda _: interrupt)
        Importer(archive, line, None, print, plan if then else None).run(source, None, lambda _: lambda *_: None)
        texts = [hit.transmission.text for hit in search(archive, [line], Query(limit=100))]
    assert texts[::-1] == [text for _, _, text in rows]
