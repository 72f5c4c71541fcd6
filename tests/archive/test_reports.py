import csv
import hashlib
import io
import zipfile
from xml.etree import ElementTree

import openpyxl

from assistant.archive import reading
from assistant.archive.reading import Period
from assistant.pipeline.check import judge
from assistant.reports.documents import Subject, export
from assistant.reports.figures import figures
from assistant.reports.graph import BLUE, GREEN, RED
from tests.dispatch.shifts import ORDER, heard
from tests.servers import vetel

TWO_DAYS = 1772319600, 1772319600 + 2 * 86_400


def made(archive, line, form):
    return export(Subject(archive, line, Period(line.id, *TWO_DAYS), "en"), form, "Kovács")


def test_the_shift_report_gives_counts_alerts_and_the_log(archive, line):
    page = made(archive, line, "html").decode()
    assert "60.0% (3 of 5)" in page and "left open" in page and "Bak → Gutorfölde" in page and "2026-W09" in page


def test_an_unverified_exchange_is_in_no_rate(line):
    report = judge(
        line, [heard(0, "dispatcher", ORDER), heard(1, "crew", "Nem hiszem, hogy a 9537 Gutorföldéig jöhet.")]
    )
    counted = figures(report.exchanges.values(), report.alerts.values())
    assert (counted.unverified, counted.judged) == (1, 0)


def test_the_graph_has_the_colours_of_annex_4(archive, line):
    drawn = {
        (element.tag.partition("}")[2], element.get("fill" if element.text else "stroke"), element.text)
        for element in ElementTree.fromstring(made(archive, line, "svg"))
    }
    assert {
        ("polyline", BLUE, None),
        ("text", BLUE, "9537"),
        ("path", RED, None),
        ("text", RED, "00"),
        ("text", GREEN, "22"),
    } <= drawn


def test_no_cell_becomes_a_formula(archive, line):
    data = made(archive, line, "csv")
    rows = list(csv.reader(io.StringIO(data.decode("utf-8-sig")), delimiter=";"))
    assert (
        data.startswith(b"\xef\xbb\xbf")
        and rows[10][:2] == ["2026.03.01 15:10:00", "'=2+2"]
        and rows[10][2].startswith("'=")
    )
    sheet = openpyxl.load_workbook(io.BytesIO(made(archive, line, "xlsx"))).active
    assert (sheet["B11"].value, sheet["B11"].data_type, sheet["A11"].value.hour) == ("=2+2", "s", 15)


def test_a_bundle_stands_alone_and_checks_out(archive, tmp_path):
    assert (
        vetel(
            "report", tmp_path / "a.zip", "--data", archive.folder, "--since", "2026-03-01", "--until", "2026-03-02"
        ).returncode
        == 0
    )
    with zipfile.ZipFile(tmp_path / "a.zip") as bundle:
        sums = dict(row.split("  ")[::-1] for row in bundle.read("SHA256SUMS").decode().splitlines())
        assert sums == {
            name: hashlib.sha256(bundle.read(name)).hexdigest() for name in bundle.namelist() if name != "SHA256SUMS"
        }
        page = bundle.read("transcript.html").decode()
    audio = [name for name in sums if name.startswith("audio/")]
    assert len(audio) == 3 and all(f'src="{name}"' in page for name in audio)
    assert "<script" not in page and "&lt;script&gt;" in page and "http" not in page
    assert [entry["action"] for entry in reading.access_log(archive, 9)] == ["export zip"]
