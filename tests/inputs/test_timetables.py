import zipfile
from datetime import date, time

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from assistant.errors import VetelError
from assistant.inputs.days import read_days
from assistant.inputs.time_cells import read_minutes
from assistant.inputs.timetable import read_timetable

CLEAN = """train,place,arrival,departure
9542,Lenti,,05:20
9542,Csömödér-Páka,05:34,05:36
9542,Gutorfölde,05:50,
9531,Bak,,23:50
9531,Gutorfölde,00:06,
"""
AS_SAVED = {
    "Hungarian, titled": "Menetrend 2026\n\nVonat;Állomás;Érkezés;Indulás\n9542;LENTI;;5:20\n;Csömödér;5:34;5:36\n"
    ";gutorfolde;5:50;-\n9531;Bak;;23:50\n;Gutorfölde;24:06;\n",
    "columns moved, times with dots": "ind.\térk.\tállomás\tvonatszám\n5.2\t\tLenti\tSz 9542\n5.36\t5.34\tPáka\t9542\n"
    "\t5.50\tGutorfölde\t9542\n23.50\t\tBak\t9531\n\t0.06\tGutorfölde\t9531\n",
    "a row for each time": "train,place,arrival,departure\n9542,Lenti,,05:20:00\n9542,Csömödér-Páka,05:34:00,\n"
    "9542,Csömödér-Páka,,05:36:00\n9542,Gutorfölde,05:50:00,\n9531,Bak,,23:50:00\n9531,Gutorfölde,00:06:00,\n",
    "sorted by place": "train,place,arrival,departure\n9542,Csömödér-Páka,05:34,05:36\n9542,Gutorfölde,05:50,\n"
    "9542,Lenti,,05:20\n9531,Bak,,23:50\n9531,Gutorfölde,00:06,\n",
}  # fmt: skip
FEED = {
    "stops.txt": "stop_id,stop_name\nL,Lenti\nC,Csömödér-Páka\nG,Gutorfölde\nB,Bak\nX,Győr\n",
    "routes.txt": "route_id,route_type\nrail,2\nbus,3\n",
    "trips.txt": "route_id,service_id,trip_id,trip_short_name\nrail,week,a,9542\nbus,week,b,1234\nrail,week,c,900\n",
    "stop_times.txt": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\na,05:34:00,05:36:00,C,2\n"
    "a,05:20:00,05:20:00,L,1\nb,06:00:00,06:00:00,L,1\nb,06:30:00,06:30:00,B,2\nc,07:00:00,07:00:00,X,1\n",
    "calendar.txt": "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n"
    "week,1,1,1,1,1,0,0,20260101,20261231\n",
    "calendar_dates.txt": "service_id,date,exception_type\nweek,20260304,2\nweek,20260307,1\n",
}
WEEK = [date(2026, 3, day) for day in range(2, 9)]  # Monday to Sunday


def saved(folder, text, encoding="utf-8"):
    (folder / "timetable.csv").write_text(text, encoding=encoding)
    return folder / "timetable.csv"


def zipped(folder, files):
    with zipfile.ZipFile(folder / "feed.zip", "w") as archive:
        for name, text in files.items():
            archive.writestr(f"gtfs/{name}", text)
    return folder / "feed.zip"


def test_times_past_midnight_count_on(tmp_path, line):
    even, odd = read_timetable(saved(tmp_path, CLEAN), line).workings
    assert [(stop.place, stop.times) for stop in even.stops][:2] == [("Lenti", [320]), ("Csömödér-Páka", [334, 336])]
    assert [stop.times for stop in odd.stops] == [[1430], [1446]]


@pytest.mark.parametrize("encoding", ["cp1250", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("name", AS_SAVED)
def test_a_table_as_people_save_it_reads_as_the_clean_one(tmp_path, line, name, encoding):
    clean = read_timetable(saved(tmp_path, CLEAN), line)
    assert read_timetable(saved(tmp_path, AS_SAVED[name], encoding), line) == clean


def test_a_workbook_with_real_times_reads_as_the_clean_table(tmp_path, line):
    book = openpyxl.Workbook()
    for row in (row.split(",") for row in CLEAN.splitlines()):
        book.active.append([time.fromisoformat(c) if ":" in c else int(c) if c.isdigit() else c or None for c in row])
    book.save(tmp_path / "timetable.xlsx")
    clean = read_timetable(saved(tmp_path, CLEAN), line)
    assert read_timetable(tmp_path / "timetable.xlsx", line).workings == clean.workings


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        ("Csömödér-Páka", "Győr", ":3: .*no place called 'Győr'"),
        ("05:36", "05:66", ":3: '05:66' is no time"),
        ("05:50", "05:10", ":4: the times of 9542 go backwards"),
        ("9542,Lenti", "személy,Lenti", ":2: 'személy' is no train number"),
        ("arrival", "when", "no header row"),
    ],
)
def test_a_mistake_is_named_with_its_row(tmp_path, line, old, new, problem):
    with pytest.raises(VetelError, match=problem):
        read_timetable(saved(tmp_path, CLEAN.replace(old, new)), line)


def test_a_gtfs_feed_gives_the_trains_of_the_line_on_their_days(tmp_path, line):
    (working,) = read_timetable(zipped(tmp_path, FEED), line).workings
    assert (working.train, [stop.place for stop in working.stops]) == ("9542", ["Lenti", "Csömödér-Páka"])
    assert [day.day for day in WEEK if working.days.include(day)] == [2, 3, 5, 6, 7]


def test_a_broken_feed_says_where(tmp_path, line):
    with pytest.raises(VetelError, match=r"stop_times.txt:2: '5h34' is no time"):
        read_timetable(
            zipped(tmp_path, FEED | {"stop_times.txt": FEED["stop_times.txt"].replace("05:34:00", "5h34")}), line
        )
    with pytest.raises(VetelError, match=r"it has no stops\.txt"):
        read_timetable(zipped(tmp_path, {"readme.txt": "hello"}), line)
    (tmp_path / "feed.zip").write_bytes(b"PK nonsense")
    with pytest.raises(VetelError, match="not a zip file"):
        read_timetable(tmp_path / "feed.zip", line)


@pytest.mark.parametrize(
    ("cell", "weekdays"),
    [
        ("", "1234567"), ("naponta", "1234567"), ("H-P", "12345"), ("Szo, V", "67"), ("Sz,V", "67"), ("1-5", "12345"),
        ("H,K,Sz,Cs,P", "12345"), ("munkanapokon", "12345"), ("Mon–Fri", "12345"), ("Sat+Sun", "67"), ("135", "135"),
        ("naponta, kivéve vasárnap", "123456"), ("szombat kivételével naponta", "123457"), ("1111100", "12345"),
        ("hétfőtől péntekig", "12345"), ("P-H", "1567"), ("2026-03-04", "3"), ("2026.03.03. - 2026.03.05.", "234"),
    ],
)  # fmt: skip
def test_days_of_running(cell, weekdays):
    assert "".join(str(day.isoweekday()) for day in WEEK if read_days(cell).include(day)) == weekdays


def test_a_public_holiday_is_no_working_day():
    assert [read_days("munkanap").include(date(2026, 10, day)) for day in (22, 23)] == [True, False]


@given(st.integers(0, 1439), st.sampled_from(["{}:{:02}", "{:02}:{:02}:00", "{}.{:02}", "{:02}{:02}"]))
def test_any_minute_reads_back(minute, form):
    assert read_minutes(form.format(*divmod(minute, 60))) == minute


@given(st.text("HKSzCsPVo0123456789-,.:/ kivétől", max_size=24))
def test_any_cell_is_read_or_refused(cell):
    for read, check in (read_days, lambda days: days.on), (read_minutes, lambda m: m is None or 0 <= m < 2880):
        try:
            assert check(read(cell))
        except ValueError as error:
            assert str(error)


def with_cells(tmp_path, line, train="9542", days="munkanap"):
    path = tmp_path / "timetable.csv"
    rows = ["vonat;állomás;érkezés;indulás;napok", f"{train};Lenti;;5:20;{days}", "9542;Páka;5:34;;munkanap"]
    path.write_text("\n".join(rows), encoding="utf-8")
    return read_timetable(path, line).workings


@pytest.mark.parametrize(
    "cells",
    [
        {"days": "Munkanap."},
        {"days": "munkanapokon"},
        {"days": "ｍｕｎｋａｎａｐ"},
        {"train": "9.542"},
        {"train": "9\xa0542"},
    ],
)
def test_a_train_stays_whole_however_its_rows_spell_its_number_and_days(tmp_path, line, cells):
    assert with_cells(tmp_path, line, **cells) == with_cells(tmp_path, line)


@pytest.mark.parametrize(
    "cells", [{"train": "#DIV/0!"}, {"days": "12.24."}, {"days": "5/12"}, {"days": "46375"}, {"days": "будни"}]
)
def test_a_cell_that_only_looks_like_a_train_or_its_days_is_refused(tmp_path, line, cells):
    with pytest.raises(VetelError, match=r"timetable\.csv:2: "):
        with_cells(tmp_path, line, **cells)
