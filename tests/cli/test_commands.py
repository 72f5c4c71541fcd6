import json
import re
import socket
import subprocess
import time
from contextlib import closing

import pytest

from assistant.errors import VetelError
from assistant.language.times import nearest_moment
from assistant.live.settings import load_settings
from assistant.web.accounts import Accounts, password_fits
from tests.dialogue import REDICS, write_table
from tests.dispatch.shifts import ORDER, RIGHT, WRONG
from tests.live.kills import processes_using
from tests.servers import Process, free_port, vetel
from tests.voices import saved, spoken


def table(path, readback):
    return write_table(path, [["14:00:00", "dispatcher", ORDER], ["14:00:08", "crew", readback]])


def test_check_keeps_the_json_contract_and_its_exit_codes(tmp_path):
    right, wrong = table(tmp_path / "right.csv", RIGHT), table(tmp_path / "wrong.csv", WRONG)
    assert vetel("check", right, "--line", REDICS).returncode == 0
    run = vetel("check", right, wrong, "--line", REDICS, "--json")
    _, report = map(json.loads, run.stdout.splitlines())
    assert run.returncode == 1 and report["transmissions"][0]["template"] == "authority"
    assert {"train": "9537", "place": "Gutorfölde", "limit": "station"}.items() <= report["transmissions"][0][
        "fields"
    ].items()
    assert all(
        report["exchanges"][0][key] == value
        for key, value in {"transmissions": [0, 1], "train": "9537", "status": "mismatch"}.items()
    )
    assert {"kind": "readback_mismatch", "train": "9537", "field": "place", "transmission": 1}.items() <= report[
        "alerts"
    ][0].items()
    partly = vetel("check", tmp_path / "absent.csv", right, "--line", REDICS, "--json")
    assert (partly.returncode, len(partly.stdout.splitlines())) == (2, 1)


def test_check_marks_the_differing_values_and_passes_no_control_code(tmp_path):
    printed = vetel("check", table(tmp_path / "a.csv", WRONG + " \x1b[2J"), "--line", REDICS).stdout
    assert "»Gutorfölde állomásig«" in printed and "»Lentiig«" in printed and "\x1b" not in printed


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("check {folder}/absent.wav --line {line}", "no such file"),
        ("check {folder}/empty.wav --line {line}", "empty"),
        ("check {folder}/cut.wav --line {line}", "cut short"),
        ("check {folder}/text.wav --line {line}", "not an audio file"),
        ("check {folder}/good.wav --line nowhere", "unknown line"),
        ("check {folder}/good.wav --line {line} --weights {folder}", "SHA-256"),
        ("check {folder}/good.wav --line {line} --start soon", "--start"),
        ("check {folder}/good.wav", "--line"),
        ("serve --line {line} --data {folder}/data --workers 0 --port {busy}", "already in use"),
        (
            "serve --line {line} --data {folder}/data --workers 0 --port 0 --audiosocket 127.0.0.1:{busy}",
            "already in use",
        ),
        (
            "serve --line {line} --data {folder}/data --port 0 --redis redis://:secret@127.0.0.1:{free}",
            "cannot reach Redis",
        ),
        ("serve --line {line} --data {folder}/good.wav", "good.wav"),
        ("serve --line {line}", "--data"),
        ("worker --redis nonsense", "not a Redis URL"),
        ("send {folder}/good.wav --audiosocket {free}", "cannot send"),
        ("search x --data {folder}", "no archive"),
        ("evaluate {folder}", "labels.csv"),
    ],
)
def test_bad_input_gives_one_clear_line_and_exit_2(tmp_path, command, cause):
    whole = saved(tmp_path / "good.wav", spoken("Vonatot nem indítok.")).read_bytes()
    for name, data in {"empty.wav": b"", "cut.wav": whole[:5000], "text.wav": b"hello" * 99, "model.bin": b"x"}.items():
        (tmp_path / name).write_bytes(data)
    with socket.create_server(("127.0.0.1", 0)) as busy:
        run = vetel(*command.format(folder=tmp_path, line=REDICS, busy=busy.getsockname()[1], free=free_port()).split())
    assert (run.returncode, run.stderr.count("\n")) == (2, 1) and cause in run.stderr and "secret" not in run.stderr
    assert not processes_using(str(tmp_path))


@pytest.mark.parametrize(("start", "spoken"), [("14:15", "14:17"), ("23:59", "0?0:01")])
def test_the_demo_gives_its_verdicts_from_audio(line, start, spoken):
    """The demo speaks the time of day, so the clock is part of its input."""
    run = vetel("demo", "--fast", now=nearest_moment(start, time.time(), line.zone))
    assert re.search(f"körülbelül {spoken}-kor", run.stdout)
    assert run.returncode == 0 and "http://127.0.0.1:" in run.stdout and "Wrong place read back" in run.stdout
    assert run.stdout.splitlines()[-1] == "Verdicts: confirmed, confirmed, confirmed, missing, mismatch"


def test_the_demo_plays_a_busy_day():
    run = vetel("demo", "--busy", "--fast")
    assert run.returncode == 0 and "1 emergency_call" in run.stdout and "Trains on the board: 2" in run.stdout


def test_serve_prints_a_set_up_link_and_shuts_down_cleanly(tmp_path):
    with Process(
        "serve", "--line", REDICS, "--data", tmp_path, "--port", 0, "--workers", 0, log=subprocess.PIPE
    ) as server:
        assert f"{server.url}/#set-up=" in server.process.stdout.readline()
    assert server.process.returncode == 0 and not processes_using(str(tmp_path))


def test_line_lists_and_shows_samples():
    assert REDICS in vetel("line").stdout.split()
    assert "authority (VU 23 7.6.3.2; dispatcher)\n  Vonatot nem indítok, a" in vetel("line", REDICS).stdout


def test_line_says_which_template_would_never_match_and_why(tmp_path):
    wording = "A {train} számú vonat {place} állomáson megállt-e? {name}."
    (tmp_path / "own.yaml").write_text(
        f'places: [Kisvár, Nagyhegy]\ntemplates: {{query: {{wording: "{wording}"}}}}', "utf-8"
    )
    run = vetel("line", tmp_path / "own.yaml")
    assert run.returncode == 1 and "is valid" not in run.stdout
    assert "query would not be recognised, because its mood does not fit its `kind`" in run.stdout


def test_user_reads_a_password_from_standard_input(tmp_path):
    assert (
        vetel("user", "add", "Tóth", "--role", "crew", "--data", tmp_path, input="correct horse battery\n").returncode
        == 0
    )
    key = vetel("user", "key", "gateway", "--role", "channel", "--data", tmp_path).stdout.strip()
    with closing(Accounts(tmp_path)) as accounts:
        assert password_fits("correct horse battery", accounts.stored_password("Tóth")) and accounts.holder(
            key, "key"
        ).roles == {"channel"}


def test_doctor_passes_a_good_installation_and_says_how_to_mend_a_bad_one(tmp_path):
    flags = "--data", tmp_path, "--port", free_port()
    assert vetel("doctor", *flags).returncode == 0
    run = vetel("doctor", *flags, "--redis", f"redis://127.0.0.1:{free_port()}", "--folder", tmp_path / "absent")
    failed = [row.split()[1] for row in run.stdout.splitlines() if row.startswith("FAIL")]
    assert (run.returncode, failed, run.stdout.count("To mend it")) == (1, ["Redis:", "channel"], 2)


SETTINGS = 'lines = ["saját.yaml"]\ndata = "adatok"\n[[channels]]\ntype = "Folder"\nname = "őrhely"\nPath = "be"\n'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1250", "utf-16"])
def test_settings_in_any_encoding_with_paths_from_their_file(tmp_path, encoding):
    (tmp_path / "a.toml").write_bytes(SETTINGS.replace("\n", "\r\n").encode(encoding))
    settings = load_settings(tmp_path / "a.toml", {"port": 1})
    assert (settings.lines, settings.data, settings.port) == ([str(tmp_path / "saját.yaml")], tmp_path / "adatok", 1)
    assert (settings.channels[0].name, settings.channels[0].path) == ("őrhely", tmp_path / "be")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("format = 7\n" + SETTINGS, "newer"),
        (SETTINGS + "colour = 1", "channels.1.folder.colour: unknown key"),
        (SETTINGS + "x = ", "a.toml: "),
        ("x = " + "[" * 9999, "a.toml: "),
    ],
    ids=["newer", "unknown key", "syntax", "nesting"],
)
def test_bad_settings_name_their_fault(tmp_path, text, cause):
    (tmp_path / "a.toml").write_text(text, encoding="utf-8")
    with pytest.raises(VetelError, match=cause):
        load_settings(tmp_path / "a.toml", {})
