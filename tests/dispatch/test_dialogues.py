import pytest

from assistant.phrasebook.loader import shipped_lines
from tests.dialogue import check_rows, line_named, read_cases

CASES = read_cases()


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_dialogue_raises_its_alerts_and_no_others(case, tmp_path):
    report = check_rows(tmp_path, case.rows, case.line)
    assert case.faults(report) == {}
    for alert in report.alerts.values():
        assert alert.section and all(f"({alert.section})" in text and "{" not in text for text in alert.text.values())


def test_every_rule_has_a_dialogue():
    rules = {kind for name in shipped_lines() for kind in line_named(name).book.rules}
    assert rules - {wanted[0] for case in CASES for wanted in case.must} == set()
