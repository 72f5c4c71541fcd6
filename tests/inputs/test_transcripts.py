from datetime import datetime, time
from pathlib import Path
from zoneinfo import ZoneInfo

import openpyxl
import pytest

from assistant.errors import VetelError
from assistant.inputs.stamps import start_in_name, start_in_tags
from assistant.inputs.table import MAX_BYTES, MAX_ROWS
from assistant.inputs.transcript import read_transcript

ZONE = ZoneInfo("Europe/Budapest")
FIRST, SECOND = "Őrhely, a 9537 jöhet", "Tűz nincs"
CLEAN = f'time,speaker,text\n14:00:00,dispatcher,"{FIRST}"\n14:00:08,crew,{SECOND}\n'
EXPECTED = [("14:00:00", "dispatcher", FIRST), ("14:00:08", "crew", SECOND)]


def read(path):
    return [
        (f"{datetime.fromtimestamp(h.at, ZONE):%H:%M:%S}", h.speaker, h.transcript.text)
        for h in read_transcript(path, ZONE)
    ]


def saved(folder, text, encoding="utf-8"):
    (folder / "a.csv").write_bytes(text.encode(encoding))
    return folder / "a.csv"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1250", "iso-8859-2", "cp852"])
def test_encodings(tmp_path, encoding):
    assert read(saved(tmp_path, CLEAN, encoding)) == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        f"Napló, március\r\n\r\nIDŐ;Beszélő;SZÖVEG;\r\n"
        f"14:00:00;dispatcher;{FIRST};\r\n;;;\r\n14:00:08;crew;{SECOND};\r\n",
        f"sep=\t\nText\tTime \tSpeaker\n{FIRST}\t14:00:00\tdispatcher\n{SECOND}\t14:00:08\tcrew",
        CLEAN.replace('"', ""),
        CLEAN.replace("\n", "\r"),
        "time,speaker,text\n" + "\n".join(CLEAN.splitlines()[:0:-1]),
    ],
    ids=["Hungarian Excel", "tabs in another order", "unquoted commas", "old Mac", "out of order"],
)
def test_layouts(tmp_path, text):
    assert read(saved(tmp_path, text)) == EXPECTED


@pytest.mark.parametrize(
    "form",
    [
        "14.00.{}",
        "2:00:{} PM",
        "du. 2:00:{}",
        "2026-03-01T14:00:{}",
        "2026. 03. 01. 14:00:{}",
        "2026-03-01T13:00:{}Z",
        "3/25/2026 14:00:{}",
        "2026. március 1. 14:00:{}",
    ],
)
def test_time_spellings(tmp_path, form):
    assert (
        read(saved(tmp_path, CLEAN.replace("14:00:00", form.format("00")).replace("14:00:08", form.format("08"))))
        == EXPECTED
    )


def test_xlsx_with_real_time_cells(tmp_path):
    book = openpyxl.Workbook()
    sheet = book.create_sheet()
    for row in (
        ["Szolgálat"],
        [],
        ["Idő", "Beszélő", "Szöveg"],
        [time(14), "dispatcher", FIRST],
        [time(14, 0, 8), "crew", SECOND],
    ):
        sheet.append(row)
    book.save(tmp_path / "a.xlsx")
    assert read(tmp_path / "a.xlsx") == EXPECTED


def test_offsets_are_not_taken_for_the_time_of_day(tmp_path):
    heard = read_transcript(saved(tmp_path, "time,text\n0,egy\n8.5,kettő\n"), ZONE)
    assert [(event.at, event.clocked) for event in heard] == [(0, False), (8.5, False)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("a,b\n1,2\n", "no header row"),
        ("time,speaker,text\n14:00:00,crew,\n", "no row has any text"),
        (CLEAN.replace("14:00:08", "soon"), ":3: cannot read the time 'soon'"),
        (CLEAN.replace("14:00:08", "25:00"), ":3: .*no such time"),
        (CLEAN.replace("14:00:00", "01/02/2026 14:00"), ":2: .*either way round"),
        ("time,text\n14.05,a\n14.06,b\n", "seconds or a time of day"),
        (CLEAN.replace('jöhet"', "jöhet"), ":2: a quotation mark"),
        (CLEAN.replace(SECOND, "x" * 2001), ":3: .*limit"),
        ("time,text\n" + "1,a\n" * (MAX_ROWS + 1), "limit"),
        ("x" * (MAX_BYTES + 1), "limit"),
    ],
    ids=lambda value: value[:25],
)
def test_bad_tables_name_their_fault(tmp_path, text, cause):
    with pytest.raises(VetelError, match=cause):
        read_transcript(saved(tmp_path, text), ZONE)


@pytest.mark.parametrize(
    "name",
    [
        "20260301_060000",
        "rec-2026-03-01 06.00.00-ch1",
        "101-1772341200_450000000",
        "160500k2026-03-01T05:00:00.4Z",
        "20260301_050000.088+0000_in_100",
        "100_260301_060000577",
        "radio_20260301_06",
        "raw_2026-03-01@060000",
        "20260301-060000-0100",
    ],
)
def test_a_recordings_start_by_its_name(name):
    assert int(start_in_name(Path(f"{name}.wav"), ZONE).at) == datetime(2026, 3, 1, 6, tzinfo=ZONE).timestamp()


@pytest.mark.parametrize(
    "tags", [{"creation_time": "2026-03-01T05:00:00.000000Z"}, {"date": "2026-03-01", "creation_time": "06:00:00"}]
)
def test_a_recordings_start_by_its_tags(tags):
    assert start_in_tags(tags, ZONE).at == datetime(2026, 3, 1, 6, tzinfo=ZONE).timestamp()


ORDER = "Vonatot nem indítok, a 9537 számú vonat Bak állomásig jöhet."
BACK = "A 9537 számú vonat Bak állomásig jöhet."


def table(folder, times, header="time"):
    rows = (f"{at};{(ORDER, BACK)[n % 2]} {n}" for n, at in enumerate(times.split()))
    return saved(folder, "\n".join([f"{header};text", *rows]))


def as_read(path):
    """Each row's number, and its seconds after the first."""
    heard = read_transcript(path, ZONE)
    return [(int(event.transcript.words[-1].text), event.at - heard[0].at) for event in heard]


@pytest.mark.parametrize(
    ("times", "header", "expected"),
    [
        ("23:59:50 00:00:05", "time", [(0, 0), (1, 15)]),
        ("00:00:20 00:00:05 23:59:50", "time", [(2, 0), (1, 15), (0, 30)]),
        ("21:00:00 05:00:00", "time", [(0, 0), (1, 8 * 3600)]),
        ("14:00:00 14:30:00 14:31:00 14:00:08", "time", [(0, 0), (3, 8), (1, 1800), (2, 1860)]),
        ("00:00 00:00 00:10", "time", [(0, 0), (1, 0), (2, 600)]),
        ("00:05 00:13", "idő (pp:mp)", [(0, 0), (1, 8)]),
        ("00:05 00:13", "time (hh:mm)", [(0, 0), (1, 480)]),
        ("0:05.5 0:13.0", "time", [(0, 0), (1, 7.5)]),
        ("12:05 59:55 1:00:03", "time", [(0, 0), (1, 2870), (2, 2878)]),
    ],
)
def test_the_order_and_the_day_of_rows(tmp_path, times, header, expected):
    assert as_read(table(tmp_path, times, header)) == expected


@pytest.mark.parametrize(
    ("times", "cause"),
    [
        ("14:04 14:04 12:00 12:00", ":2: newest first, with tied times"),
        ("2026-03-01T14:04 2026-03-01T14:04 2026-03-01T12:00", ":2: newest first, with tied times"),
        ("08:00:08 14:04:00 14:04:08 08:00:16", ":5: .*sort the rows"),
        ("14:00:00 14:04:00 14:04:08 06:00:00 06:00:08", ":5: .*sort the rows"),
        ("08:00:08 15:00:00 21:04:00 21:04:08 08:00:16", ":6: .*sort the rows"),
        ("23:50:00 23:51:00 00:10:00 00:11:00 23:50:10", ":6: .*sort the rows"),
        ("2026-03-01T23:59:55 2026-03-01T00:00:04 2026-03-01T00:20 2026-03-01T00:21", ":3: .*date each"),
        ("00:05 00:13", "is ambiguous"),
        ("12:05 12:13 14:20 14:29", "is ambiguous"),
    ],
)
def test_times_that_could_mean_two_things_are_refused(tmp_path, times, cause):
    with pytest.raises(VetelError, match=cause):
        read_transcript(table(tmp_path, times), ZONE)


def workbook(folder, hidden=(), **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save(folder / "a.xlsx")
    return folder / "a.xlsx"


def test_every_sheet_is_read_or_named(tmp_path):
    header, notes = ["idő", "szöveg", "vonal"], []
    sheets = {
        "délután": [header, ["14:00:00", "1", "23"]],
        "délelőtt": [header, ["08:00:00", "0"]],
        "folytatás": [["Este"], ["19:00:00", "2"]],
        "piszkozat": [header, ["09:00:00", "9"]],
        "nevek": [["Kovács"]],
    }
    path = workbook(tmp_path, ["piszkozat"], **sheets)
    assert as_read(path) == [(0, 0), (1, 6 * 3600), (2, 11 * 3600)]
    read_transcript(path, ZONE, notes=notes)
    assert [name for name in (*sheets, "'vonal'") if name in "".join(notes)] == [
        "délután",
        "folytatás",
        "piszkozat",
        "nevek",
        "'vonal'",
    ]


@pytest.mark.parametrize(
    "titles", [("2026-03-01", "2026.03.03."), ("márc. 1.", "03.03"), ("Vasárnap", "Kedd"), ("1. nap", "3. nap")]
)
def test_a_sheet_may_be_named_for_its_day(tmp_path, titles):
    days = {day: [["idő", "szöveg"], [f"{9 - n}:00:00", n]] for n, day in enumerate(titles)}
    assert as_read(workbook(tmp_path, **days)) == [(0, 0), (1, 47 * 3600)]


@pytest.mark.parametrize(
    "text",
    [
        "idő;szöveg\n2026. március 1., vasárnap\n08:00:00;0\n08:00:09;1\n2026. március 2., hétfő\n09:00:00;2",
        "dátum;idő;szöveg\n03.01.;08:00:00;0\n;08:00:09;1\n03.02.;09:00:00;2",
        "dátum;idő;szöveg\n2026-03-02;09:00:00;2\n2026-03-01;08:00:09;1\n;08:00:00;0",
    ],
)
def test_a_date_counts_for_the_rows_below_it(tmp_path, text):
    assert as_read(saved(tmp_path, text)) == [(0, 0), (1, 9), (2, 25 * 3600)]


@pytest.mark.parametrize("header", ["Név", "kolléga", ""])
def test_the_speakers_are_found_under_any_header(tmp_path, header):
    assert read(saved(tmp_path, CLEAN.replace("speaker", header))) == EXPECTED


def test_a_column_that_may_name_the_speakers_is_not_passed_over(tmp_path):
    text = CLEAN.replace("speaker", "kolléga").replace("dispatcher", "Kovács").replace("crew", "Szabó")
    with pytest.raises(VetelError, match="'kolléga' may name them"):
        read(saved(tmp_path, text))


def test_a_cell_may_span_lines_but_may_not_swallow_rows(tmp_path):
    assert read(saved(tmp_path, CLEAN.replace("Őrhely, ", "Őrhely,\n"))) == EXPECTED
    with pytest.raises(VetelError, match=":2: a stray quotation mark swallows the rows up to line 3"):
        read(saved(tmp_path, CLEAN.replace('jöhet"', "jöhet").replace(SECOND, f'{SECOND}"')))


@pytest.mark.parametrize(
    "name",
    ["2026/03/01/060000", "2026-03-01/ch2/1001_06-00-00", "20260301/0600", "2026/3/1/06h00m00", "2026/03/01_060000"],
)
def test_the_date_may_stand_in_the_folders(name):
    assert start_in_name(Path(f"/{name}.wav"), ZONE).at == datetime(2026, 3, 1, 6, tzinfo=ZONE).timestamp()
