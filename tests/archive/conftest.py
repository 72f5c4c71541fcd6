import shutil

import pytest

from assistant.archive.store import Archive
from tests.dialogue import REDICS, rows_of, write_table
from tests.servers import vetel
from tests.voices import ORDER, WRONG_PLACE, dialogue, saved

TYPED = """
14:00:00 crew: Mehet-e kb. 14 óra 5 perckor 180 méterrel a 9537 számú vonat Gutorföldére? Szabó.
14:00:08 dispatcher: Vonatot nem indítok, a 9537 számú vonat Gutorfölde állomásig jöhet. Kovács.
14:00:16 crew: kilenc öt három hét Gutorföldéig jöhet
14:05:20 crew: A kilencvenöt harminchetes Bakról 14 óra 5 perckor kihaladt. Szabó.
14:05:28 dispatcher: 9537 Bakról kihaladt.
14:22:00 crew: A 9537 számú vonat Gutorfölde állomásra 14 óra 22 perckor megérkezett. Szabó.
14:22:08 dispatcher: 9537 Gutorföldére megérkezett.
15:00:00 dispatcher: Vonatot nem indítok, a 9542 számú vonat Lenti állomásig jöhet. Kovács.
15:00:08 crew: Vettem. Bakancsot hoztam, a sorompónál hagytam.
15:10:00 =2+2: =HYPERLINK("x") <script>alert(1)</script>
"""


@pytest.fixture(scope="session")
def original(tmp_path_factory):
    """A typed afternoon on 1 March, and a recorded morning on the 2nd."""
    folder = tmp_path_factory.mktemp("original")
    typed = write_table(folder / "typed.csv", rows_of(TYPED))
    recorded = saved(folder / "20260302_060000.wav", dialogue(ORDER, WRONG_PLACE, "A pillangók a réten repülnek."))
    for source in [typed, "--start", "2026-03-01"], [recorded]:
        run = vetel("import", *source, "--line", REDICS, "--data", folder / "data")
        assert run.returncode == 0, run.stderr
    return folder


@pytest.fixture
def archive(original, tmp_path):
    with Archive(shutil.copytree(original / "data", tmp_path / "data")) as own:
        yield own
