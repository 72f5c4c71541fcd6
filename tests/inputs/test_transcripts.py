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
