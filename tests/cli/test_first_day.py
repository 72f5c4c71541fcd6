"""The commands as a newcomer types them, slips included."""

import asyncio
import os
import pty

import pytest

from assistant.errors import VetelError
from assistant.live.settings import load_settings
from tests.dialogue import REDICS
from tests.servers import vetel
from tests.voices import ORDER, saved, spoken


def at_a_terminal(typed, *arguments):
    keyboard, terminal = pty.openpty()
    os.write(keyboard, typed.encode())
    try:
        return vetel(*arguments, stdin=terminal)
    finally:
        os.close(keyboard)
        os.close(terminal)


@pytest.fixture
def data(tmp_path):
    assert vetel("examples", tmp_path).returncode == 0
    run = vetel(
        "import", tmp_path / "shift.csv", "--start", "2026-03-01", "--line", REDICS, "--data", tmp_path / "data"
    )
    assert run.returncode == 0
    return tmp_path / "data"


def test_a_report_replaces_a_file_only_if_the_person_agrees(data):
    command = "report", data.with_name("shift.csv"), "--data", data, "--since", "2026-03-01T12:00"
    before = data.with_name("shift.csv").read_bytes()
    run = at_a_terminal("\n", *command)
    assert run.returncode == 2 and "Replace it?" in run.stderr and data.with_name("shift.csv").read_bytes() == before
    assert at_a_terminal("y\n", *command).returncode == 0 and data.with_name("shift.csv").read_bytes() != before
    assert at_a_terminal("", *command, "--force").stderr == vetel(*command, input="").stderr == ""


def test_an_empty_search_or_report_says_what_the_archive_has(data):
    for command in ["search", "Zalaegerszeg", "--json"], ["report", data.with_name("a.html")]:
        run = vetel(*command, "--data", data)
        assert run.returncode == 0 and "holds transmissions from 2026-03-01 14:00 to 2026-03-01 14:18" in run.stderr


def test_a_mistyped_data_folder_is_not_made_in_silence(tmp_path):
    typo = tmp_path / "dtaa"
    assert "no data folder here" in vetel("user", "list", "--data", typo).stderr
    assert at_a_terminal("n\n", "user", "key", "a", "--role", "channel", "--data", typo).returncode == 2
    assert not typo.exists()
    runs = [vetel("user", "key", name, "--role", "channel", "--data", typo, input="") for name in "ab"]
    assert "making a new data folder" in runs[0].stderr and runs[1].stderr == ""
    assert [len(run.stdout.split()) for run in runs] == [1, 1]


@pytest.mark.parametrize("address", ["127.0.0.1:{}", "{}", "http://127.0.0.1:{}/#now"])
async def test_send_takes_an_address_as_people_write_it(server, tmp_path, address):
    arguments = "--to", address.format(server.port), "--key", server.key("channel"), "--fast"
    run = await asyncio.to_thread(vetel, "send", saved(tmp_path / "a.wav", spoken(ORDER)), *arguments)
    assert run.returncode == 0 and server.statuses() == ["open"], run.stderr


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("https://Example.org/rail/vetel/", "https://example.org/rail/vetel"),
        ("example.org", "https://example.org"),
        ("https://a/b?c", None),
        ("https://a/api", None),
    ],
)
def test_a_public_url_is_understood_or_refused_with_an_example(written, meant):
    flags = {"lines": [REDICS], "data": "data", "public_url": written}
    if meant:
        assert load_settings(None, flags).public_url == meant
    else:
        with pytest.raises(VetelError, match=r"public_url: .*(write it as|may not begin)"):
            load_settings(None, flags)


@pytest.mark.parametrize(("rules", "kinds"), [("", ["train_too_long"]), ("rules: {train_too_long: null}", None)])
def test_a_longest_train_is_checked_without_naming_its_rule(tmp_path, rules, kinds):
    (tmp_path / "own.yaml").write_text(f"extends: mernye-tab\nsettings: {{longest_train_metres: 100}}\n{rules}")
    rows = "time,speaker,text\n14:00:00,crew,Mehet-e kb. 14 óra 5 perckor 180 méterrel a 9537 számú vonat Tabra? Tóth."
    (tmp_path / "a.csv").write_text(rows, encoding="utf-8")
    run = vetel("check", tmp_path / "a.csv", "--line", tmp_path / "own.yaml")
    assert ("train_too_long" in run.stdout) == bool(kinds)
