import html
import re
from datetime import datetime

import pytest

from assistant.archive.reading import Period
from assistant.archive.store import Archive
from assistant.reports.documents import Subject, export
from tests.dialogue import REDICS, rows_of, write_table
from tests.servers import vetel

MORNING = """
07:00:00 crew: Mehet-e kb. 7 óra 0 perckor a 9531 számú vonat Lenti állomásra? Szabó.
07:00:08 dispatcher: Vonatot nem indítok, a 9531 számú vonat Lenti állomásig jöhet. Kovács.
07:00:16 crew: A 9531 Lentiig jöhet. Szabó.
07:00:40 crew: A 9531 számú vonat Csömödér-Páka állomásról 7 óra 0 perckor kihaladt. Szabó.
07:00:48 dispatcher: 9531 Csömödérről kihaladt.
07:15:00 entered: A 9531 számú vonat Lenti állomásra 7 óra 15 perckor megérkezett.
07:24:06 dispatcher: Kulcsfüggés a 46311 számú vonat részére Bak állomáson 7 óra 25 perckor feloldható. Kovács.
07:24:14 crew: Kulcsfüggés a 46311 részére Bakon 7 óra 25-kor feloldható. Nagy.
07:40:00 crew: Kulcsfüggés feloldása a 46311 számú vonatnál Bakon 7:40-kor befejezve. Vágányhelyzet: szabad. Nagy.
07:40:10 dispatcher: Kulcsfüggés feloldása a 46311-nél Bakon befejezve.
07:45:00 crew: Bakon a fénysorompó sötét, <b>nem működik</b>. Tóth.
07:50:00 dispatcher: A 9544 számú vonat Bak és Zalaegerszeg között legfeljebb 20 km/h sebességgel haladhat. Kovács.
07:50:10 crew: A 9544 Bak és Zalaegerszeg között legfeljebb 20 km/h-val haladhat. Kiss.
07:55:00 dispatcher: Vonatot nem indítok, a 9544 számú vonat Csömödér-Páka állomásig jöhet. Kovács.
07:55:08 crew: Vettem.
"""


@pytest.fixture(scope="module")
def paper(tmp_path_factory, line):
    folder = tmp_path_factory.mktemp("papers")
    table = write_table(folder / "morning.csv", rows_of(MORNING))
    assert vetel("import", table, "--start", "2026-03-04", "--line", REDICS, "--data", folder / "data").returncode == 0
    period = Period(line.id, *(datetime(2026, 3, 4, hour, tzinfo=line.zone).timestamp() for hour in (6, 9)))

    def rows(name):
        with Archive(folder / "data") as archive:
            page = export(Subject(archive, line, period, "hu", name), "html", "Kovács").decode()
        assert "<b>nem" not in page
        found = re.findall(r"<tr>(.*?)</tr>", page, re.DOTALL)
        return [" ".join(html.unescape(re.sub("<.*?>", " ", row)).split()) for row in found]

    return rows


@pytest.mark.parametrize("name", ["register", "keys", "faults", "restrictions", "hand-over"])
def test_the_head_of_each_paper_has_the_date_and_the_dispatcher(paper, name):
    assert "2026. 03. 04. 06:00" in paper(name)[0] and "Szolgálatban: Kovács" in paper(name)[0]


def test_the_register_has_a_row_for_each_train_and_section(paper):
    first, second = (row for row in paper("register") if "→" in row)
    assert re.fullmatch(r"9531 Csömödér-Páka → Lenti 07:00 Szabó.*07:00 Kovács.*✓.*07:15 kézi bejegyzés", first)
    assert "✕ visszaismétlés: elmaradt" in second and "✓" not in second


def test_keys_faults_and_restrictions_are_filled_in_from_speech(paper):
    assert re.search(r"Bak.*46311.*07:25 Kovács.*07:40 Nagy", paper("keys")[2])
    assert re.search(r"07:45 Tóth Bak fénysorompó.*fennáll", paper("faults")[2])
    assert re.search(r"Bak – Zalaegerszeg 20 km/h.*07:50 Kovács.*✓ fennáll", paper("restrictions")[2])


def test_the_hand_over_lists_what_is_still_open(paper):
    text = " ".join(paper("hand-over"))
    assert "9544 : Lenti → Csömödér-Páka ✕" in text and "20 km/h" in text and "Elmaradt a visszaismétlés" in text
    assert "46311" not in text  # its keys are back


def test_the_log_never_has_a_departure_before_its_authority(paper):
    assert [row.split()[2] for row in paper(None) if row.startswith("07:00 9531")] == [
        "engedélykérés",
        "menetengedély",
        "indulás",
    ]
