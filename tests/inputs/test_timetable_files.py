"""Workbooks and GTFS feeds as they really come, laid out on the calendar."""

import re
import zipfile
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest

from assistant.dispatch.model import events
from assistant.dispatch.model.timetable import Stop
from assistant.dispatch.shift import Shift
from assistant.errors import VetelError
from assistant.inputs.timetable import read_timetable
from assistant.inputs.timetable_notes import notes_on
from tests.inputs.test_timetables import CLEAN, saved, zipped

HEADER = ["vonat", "állomás", "érkezés", "indulás", "napok"]
TUESDAY = date(2027, 1, 5)
FEED = {
    "stops.txt": "stop_id,stop_name\n1,Rédics\n2,Lenti\n3,Gutorfölde\n",
    "routes.txt": "route_id,route_long_name,route_type\nr,,2\n",
    "trips.txt": "route_id,service_id,trip_id,trip_short_name\nr,s,t_4711,9542\n",
    "stop_times.txt": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
    "t_4711,05:20:00,05:20:00,1,1\nt_4711,05:30:00,05:32:00,2,2\nt_4711,06:00:00,06:00:00,3,3\n",
    "calendar.txt": "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n"
    "s,1,1,1,1,1,1,1,20261213,20271211\nw,1,1,1,1,1,0,0,20261213,20271211\n",
}
AS_PLANNED = ["9542 05:20-06:00"]


def laid_out(path, line, day=TUESDAY, at=time(12)):
    shift, now = Shift(line), datetime.combine(day, at, line.zone).timestamp()
    shift.apply(events.TimetableSet(at=now, by="", timetable=read_timetable(path, line)))
    return shift, now


def runs(path, line, day=TUESDAY):
    found = (
        (run.train, *(datetime.fromtimestamp(t, line.zone) for t in (run.at, run.end)))
        for run in laid_out(path, line, day)[0].state.runs.values()
    )
    return sorted(f"{train} {start:%H:%M}-{end:%H:%M}" for train, start, end in found if start.date() == day)


def notes(path, line, day=TUESDAY):
    return " ".join(note["en"] for note in notes_on(read_timetable(path, line), line, day))


def train(number, leaves, arrives, days=None):
    return [[number, "Rédics", None, leaves, days], [None, "Lenti", arrives]]


def workbook(folder, sheets, hidden=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
        for row in HEADER, *rows:
            sheet.append(row)
    book.active = len(sheets) - 1
    book.save(folder / "timetable.xlsx")
    return folder / "timetable.xlsx"


def edited(path, old, new):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in members.items():
            archive.writestr(name, re.sub(old, new, data))
    return path


def test_each_shown_sheet_is_read_and_a_hidden_one_is_named(tmp_path, line):
    sheets = {"2025": train(1, "1:00", "1:10"), "páros": train(2, "2:00", "2:10"), "hétvége": train(4, "4:00", "4:10")}
    path = edited(workbook(tmp_path, sheets, hidden=["2025"]), rb'dimension ref="A1:E3"', b'dimension ref="A1:E2"')
    assert (runs(path, line), runs(path, line, date(2027, 1, 9))) == (
        ["2 02:00-02:10"],
        ["2 02:00-02:10", "4 04:00-04:10"],
    )
    assert "'2025' was not read, for it is hidden" in notes(path, line)


@pytest.mark.parametrize(
    ("times", "read"),
    [
        ((0.25, 0.2569444444), "06:00-06:10"), ((0.25, "6:10"), "06:00-06:10"), ((0.25, 0.5), "06:00-12:00"),
        ((0.25, 2.05), "00:25-02:05"), ((time(5, 19, 59, 999000), time(5, 30)), "05:20-05:30"),
    ],
)  # fmt: skip
def test_a_number_is_a_fraction_of_a_day_or_a_time_by_the_cells_beside_it(tmp_path, line, times, read):
    assert runs(workbook(tmp_path, {"M": train(2, *times)}), line) == [f"2 {read}"]


def test_a_number_that_can_be_either_is_refused(tmp_path, line):
    with pytest.raises(VetelError, match=r"\[M\]:2: 0\.1 may be 00:10, or 02:24"):
        runs(workbook(tmp_path, {"M": train(2, 0.1, 0.3)}), line)


def test_times_past_24_belong_to_the_day_before(tmp_path, line):
    path = workbook(tmp_path, {"M": train(2, timedelta(hours=24, minutes=10), timedelta(hours=24, minutes=30), "H-P")})
    assert [bool(runs(path, line, date(2027, 1, day))) for day in range(4, 11)] == [False, *[True] * 5, False]


def test_a_formula_counts_by_its_stored_value_and_is_refused_without_one(tmp_path, line):
    path = workbook(tmp_path, {"M": train(2, time(5, 20), "=D2+TIME(0,10,0)")})
    with pytest.raises(VetelError, match=r"the formula in C3 has no stored value.* spreadsheet program"):
        runs(path, line)
    assert runs(edited(path, rb"<v ?/>|<v></v>", b"<v>0.2291666667</v>"), line) == ["2 05:20-05:30"]


def changed(name, old, new):
    assert old in FEED[name]
    return {name: FEED[name].replace(old, new)}


SPLIT = changed("stop_times.txt", "05:32:00,2,2\nt_4711", "05:30:00,2,2\nb,05:32:00,05:32:00,2,1\nb")
NO_NUMBER = changed("trips.txt", "9542", "S440")


@pytest.mark.parametrize(
    ("files", "read"),
    [
        ({"stops.txt": FEED["stops.txt"].encode("cp1250")}, AS_PLANNED),
        ({"stops.txt": FEED["stops.txt"].replace(",", ";").encode("utf-16")}, AS_PLANNED),
        (changed("trips.txt", "9542", "009542"), AS_PLANNED),
        (changed("trips.txt", "9542", "S30 9542"), AS_PLANNED),
        (NO_NUMBER | changed("routes.txt", "r,,", "r,9542 Rédics – Zalaegerszeg,"), AS_PLANNED),
        (
            {"stops.txt": "stop_id,stop_name,parent_station\n1,Rédics,\n2,Lenti 2. vágány,\n3,A,G\nG,Gutorfölde,"},
            AS_PLANNED,
        ),
        (SPLIT | changed("trips.txt", "9542\n", "9542\nr,s,b,9542\n"), AS_PLANNED),
        (SPLIT | changed("trips.txt", "9542\n", "9542\nr,w,b,9542\n"), AS_PLANNED),
        (
            {"frequencies.txt": "trip_id,start_time,end_time,headway_secs\nt_4711,08:00:00,12:00:00,7200"},
            ["9542 08:00-08:40", "9542 10:00-10:40"],
        ),
    ],
)
def test_a_feed_is_read_as_it_comes(tmp_path, line, files, read):
    assert runs(zipped(tmp_path, FEED | files), line) == read


def test_a_feed_in_another_time_zone_follows_the_summer_time(tmp_path, line):
    path = zipped(tmp_path, FEED | {"agency.txt": "agency_timezone\nUTC"})
    assert runs(path, line) + runs(path, line, date(2027, 7, 1)) == ["9542 06:20-07:00", "9542 07:20-08:00"]


def test_no_number_is_taken_from_a_trips_id_or_from_the_name_of_a_line(tmp_path, line):
    both_ways = {"stop_times.txt": FEED["stop_times.txt"] + "u,07:00:00,07:00:00,2,1\nu,07:10:00,07:10:00,1,2\n"}
    line_147 = changed("routes.txt", "r,,", "r,147,") | changed("trips.txt", "9542", "\nr,s,u,")
    for files in NO_NUMBER, both_ways | line_147:
        with pytest.raises(VetelError, match="no trip on this line has a train number"):
            runs(zipped(tmp_path, FEED | files), line)
    path = zipped(tmp_path, FEED | both_ways | changed("trips.txt", "9542", "9542\nr,s,u,"))
    assert runs(path, line) == AS_PLANNED and "they have no train number: u." in notes(path, line)


def test_a_feed_outside_its_days_and_a_train_that_is_listed_twice_are_told_of(tmp_path, line):
    assert "ended on 2027-12-11" in notes(zipped(tmp_path, FEED), line, date(2027, 12, 12))
    assert "ended" not in notes(zipped(tmp_path, FEED), line, date(2027, 12, 11))
    assert "begins only on 2026-12-13" in notes(zipped(tmp_path, FEED), line, date(2026, 12, 1))
    twice = workbook(tmp_path, {"M": [*train(2, "5:00", "5:10", "H-P"), *train(2, "6:00", "6:10", "P-V")]})
    assert "2 is listed twice for some days, such as 2027-01-08" in notes(twice, line)


@pytest.mark.parametrize(
    ("now", "leaves", "day"),
    [(time(23, 30), 20, 6), (time(0, 10), 23 * 60 + 50, 4), (time(0, 10), 20 * 60, 5), (time(14), 9 * 60, 5)],
)
def test_an_extra_train_lands_on_the_day_that_its_times_suggest(tmp_path, line, now, leaves, day):
    shift, at = laid_out(saved(tmp_path, CLEAN), line, at=now)
    stops = Stop(place="Bak", departure=leaves), Stop(place="Lenti", arrival=leaves + 40)
    shift.apply(events.TrainAdded(at=at, by="Kovács", train="48713", stops=stops))
    assert [run.day for run in shift.state.runs.values() if run.change] == [date(2027, 1, day)]


def test_a_cancelled_train_that_runs_after_all_is_what_it_was(tmp_path, line):
    shift, at = laid_out(saved(tmp_path, CLEAN), line)
    shift.apply(events.TrainAdded(at=at, by="Kovács", train="48713"))
    before = shift.state.runs
    for number in "9542", "48713":
        shift.apply(events.TrainCancelled(at=at, by="Kovács", train=number))
        shift.apply(events.TrainAdded(at=at, by="Kovács", train=number))
    assert shift.state.runs == before
