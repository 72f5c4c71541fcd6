import pytest

from assistant.archive.versions import code_digest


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
