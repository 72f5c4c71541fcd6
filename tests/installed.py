"""An installed wheel, outside the clone. `script/check-install` runs this, and names the command in VETEL_INSTALLED."""

import json
import os
import shutil
import subprocess
import time
import zipfile

import pytest

from tests.dialogue import REDICS
from tests.servers import PATIENCE
from tests.servers import vetel as in_the_clone
from tests.voices import ORDER, TALK, WRONG_PLACE, converted, dialogue, saved
from tests.weights import makers_files

VETEL = os.environ["VETEL_INSTALLED"]
SERVER = "--line", REDICS, "--data", "data", "--port", "0"


@pytest.fixture(autouse=True)
def outside_the_clone(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def vetel(*arguments):
    return subprocess.run([VETEL, *arguments], capture_output=True, text=True, timeout=180, check=False)


@pytest.mark.parametrize("ending", ["flac", "mp3", "m4a"])
def test_it_checks_a_recording(tmp_path, ending):
    path = converted(saved(tmp_path / "a.wav", dialogue(ORDER, WRONG_PLACE)), tmp_path / f"a.{ending}")
    run = vetel("check", path, "--line", REDICS, "--json")
    assert run.returncode == 1 and "Traceback" not in run.stderr
    assert [exchange["status"] for exchange in json.loads(run.stdout)["exchanges"]] == ["mismatch"]


def test_the_doctor_finds_nothing_wrong():
    run = vetel("doctor", *SERVER)
    assert run.returncode == 0, run.stdout + run.stderr


def test_it_serves_a_watched_folder(tmp_path):
    (tmp_path / "drop").mkdir()
    with subprocess.Popen([VETEL, "serve", *SERVER, "--folder", "drop"], stdout=subprocess.PIPE) as server:
        try:
            assert server.stdout.readline()
            saved(tmp_path / "drop" / "a.wav", dialogue(ORDER, WRONG_PLACE))
            deadline = time.monotonic() + PATIENCE
            while "Lenti" not in vetel("search", "--status", "mismatch", "--data", "data").stdout:
                assert time.monotonic() < deadline
        finally:
            server.terminate()


def test_it_fetches_the_second_model_and_uses_it(tmp_path, monkeypatch):
    monkeypatch.setenv("VETEL_SECOND_MODEL", str(tmp_path / "second"))
    try:
        run = vetel("model", "--fetch", makers_files())
        assert run.returncode == 0, run.stderr
        run = vetel("check", saved(tmp_path / "a.wav", dialogue(ORDER, WRONG_PLACE, TALK)), "--line", REDICS)
        assert "readback_mismatch" in run.stdout and "machine text: " in run.stdout, run.stderr
    finally:
        shutil.rmtree(tmp_path / "second", ignore_errors=True)


def test_it_verifies_a_bundle_that_another_installation_signed(tmp_path):
    recording, data = saved(tmp_path / "a.wav", dialogue(ORDER, WRONG_PLACE)), tmp_path / "data"
    in_the_clone("import", recording, "--line", REDICS, "--data", data, "--start", "2026-03-01T06:00")
    in_the_clone("report", bundle := tmp_path / "a.zip", "--data", data, "--since", "2026-03-01")
    key = in_the_clone("archive", "key", "--data", data).stdout.strip()
    shutil.rmtree(data)
    assert vetel("verify", "--bundle", bundle, "--key", key).returncode == 0
    with zipfile.ZipFile(bundle, "a") as edited:
        edited.writestr("notes.txt", "added later")
    assert vetel("verify", "--bundle", bundle).returncode == 1
