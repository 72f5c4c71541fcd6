import pytest

from assistant.archive import versions
from assistant.archive.versions import code_digest
from assistant.dispatch.model.events import Corrected
from tests.dispatch import shifts
from tests.servers import started


def digest_with(package, name, source):
    (package / name).parent.mkdir(parents=True)
    (package / name).write_text(source, encoding="utf-8")
    return code_digest(package)


@pytest.mark.parametrize(
    ("name", "judges"),
    [
        ("dispatch/step.py", True),
        ("dispatch/readback/proof.py", True),
        ("phrasebook/grammar/deeper/still.py", True),
        ("language/numbers.py", True),
        ("web/app.py", False),
    ],
)
def test_the_digest_follows_the_code_that_judges_at_any_depth(tmp_path, name, judges):
    before, after = (
        digest_with(tmp_path / "before", name, "LIMIT = 1"),
        digest_with(tmp_path / "after", name, "LIMIT = 2"),
    )
    assert (before != after) == judges


RULE = """
def is_late(minutes):
    return f"{minutes} perc" if minutes > 10 else ""
"""


@pytest.mark.parametrize(
    ("edited", "judges"),
    [
        (f'"""About."""\n# a comment\n{RULE}\n\n', False),
        (RULE.replace("):", '):\n    """By F.2."""').replace('else ""', "else ''  # never"), False),
        (RULE.replace("(minutes):", "(\n    minutes: int,\n) -> str:"), False),
        (RULE.replace(">", ">="), True),
        (RULE.replace("perc", "óra"), True),
        (RULE.replace('else ""', "else None"), True),
    ],
)
def test_the_digest_follows_only_what_the_code_does(tmp_path, edited, judges):
    before, after = (
        digest_with(tmp_path / name, "dispatch/rule.py", own) for name, own in (("a", RULE), ("b", edited))
    )
    assert (before != after) == judges


async def test_speech_can_be_corrected_after_an_upgrade_that_judges_it_alike(tmp_path, monkeypatch):
    async with started(tmp_path, workers=0) as server:
        await server.type("dispatcher", shifts.ORDER)
        number = await server.type("crew", shifts.WRONG)
    monkeypatch.setattr(versions, "code_digest", lambda: "upgraded")
    async with started(tmp_path, workers=0) as server:
        now = server.live.clock.now()
        await server.live.ledger.apply(
            [Corrected(at=now, by="Kovács", transmission=number, field="text", value=shifts.RIGHT)]
        )
        assert server.statuses() != ["mismatch"]
