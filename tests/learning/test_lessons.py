"""What keeps a model from being learnt, or offered. The browser's test learns one."""

import json
import shutil
import subprocess
import sys

import pytest

from assistant.audio.samples import silence
from assistant.errors import VetelError
from assistant.evaluation.scores import Figure
from assistant.learning.lessons import FEWEST_READINGS, learn
from assistant.learning.shelf import Shelf
from assistant.learning.trial import Trial, objection_to
from assistant.speech.engines import EngineSettings
from tests import voices
from tests.learning.readers import enrol, shelve
from tests.servers import vetel

_WITHOUT_TORCH = "import runpy, sys; sys.modules['torch'] = None; runpy.run_module('assistant', run_name='__main__')"


def mute(text):
    return silence(2, voices.RATE)


@pytest.mark.parametrize(("count", "message"), [(0, "too little speech: 0"), (FEWEST_READINGS, "hold no sound")])
def test_too_little_speech_and_silence_leave_the_model_in_use(tmp_path, count, message):
    enrol(tmp_path, "Kovács", count, mute)
    Shelf(tmp_path).choose(version := shelve(tmp_path), "Nagy")
    run = vetel("learn", "--data", tmp_path)
    assert run.returncode == 2 and message in run.stderr and Shelf(tmp_path).in_use() == version


def test_a_missing_extra_is_named(tmp_path):
    enrol(tmp_path, "Kovács", FEWEST_READINGS, mute)
    command = [sys.executable, "-c", _WITHOUT_TORCH, "learn", "--data", tmp_path]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    assert run.returncode == 2 and run.stderr == "vetel: learning needs torch; install Vétel with its `adapt` extra\n"


def test_a_full_disk_is_named_before_any_work(tmp_path, monkeypatch):
    enrol(tmp_path, "Kovács", FEWEST_READINGS, mute)
    full = shutil.disk_usage(tmp_path)._replace(free=1 << 20)
    monkeypatch.setattr(shutil, "disk_usage", lambda folder: full)
    with pytest.raises(VetelError, match="disk is too full"):
        learn(tmp_path, EngineSettings(), "Nagy", lambda stage, share: pytest.fail("it began"))


def test_the_model_in_use_is_measured_on_exchanges_between_colleagues(tmp_path):
    enrol(tmp_path, "Kovács", 24)
    enrol(tmp_path, "Szabó", 24, lambda text: voices.spoken(text, "crew"))
    staff = json.loads(vetel("learn", "--measure", "--json", "--data", tmp_path).stdout.splitlines()[-1])["groups"][
        "staff"
    ]
    assert staff["wrong_confirmed"] == {"count": 0, "total": 4, "interval": [0, pytest.approx(0.49, abs=0.01)]}
    assert staff["right_confirmed"]["total"] == 4 and staff["right_confirmed"]["count"] >= 2
    assert "Szabó:" in vetel("learn", "--measure", "--data", tmp_path).stdout


def trial(strangers_errors=100, strangers_confirmed=0, **staff):
    usual = {
        "wrong_confirmed": 0,
        "wrong_caught": 5,
        "right_confirmed": 5,
        "right_called_wrong": 0,
        "phone_errors": 200,
    }
    strangers = usual | {"phone_errors": strangers_errors, "wrong_confirmed": strangers_confirmed}
    groups = {
        group: {name: Figure(count=count, total=1000, interval=(0, 1)) for name, count in counts.items()}
        for group, counts in {"staff": usual | staff, "strangers": strangers}.items()
    }
    return Trial(model="", groups=groups)


@pytest.mark.parametrize(
    ("changes", "objection"),
    [
        ({"right_confirmed": 9}, ""),
        ({"phone_errors": 50}, ""),
        ({}, "no_better"),
        ({"phone_errors": 50, "wrong_caught": 1}, "no_better"),
        ({"right_confirmed": 9, "wrong_confirmed": 1}, "more_wrong_confirmed"),
        ({"right_confirmed": 9, "strangers_confirmed": 1}, "more_wrong_confirmed"),
        ({"right_confirmed": 9, "right_called_wrong": 1}, "more_false_alarms"),
        ({"right_confirmed": 9, "strangers_errors": 140}, "forgets_strangers"),
    ],
)
def test_only_a_better_model_is_offered(changes, objection):
    assert objection_to(trial(**changes), trial()) == objection


def test_old_models_go_but_never_the_one_in_use(tmp_path):
    shelf = Shelf(tmp_path)
    shelf.choose(oldest := shelve(tmp_path), "Nagy")
    newer = [shelve(tmp_path, nudge) for nudge in range(2, 8)]
    assert [lesson.version for lesson in shelf.lessons()] == [*newer[:0:-1], oldest]
    assert len(list(shelf.folder.glob("*.npz"))) == 6


def test_a_backup_has_the_models_and_none_of_the_readings(tmp_path):
    enrol(tmp_path / "data", "Kovács", 1)
    assert vetel("model", "--use", version := shelve(tmp_path / "data"), "--data", tmp_path / "data").returncode == 0
    assert vetel("archive", "backup", tmp_path / "copy", "--data", tmp_path / "data").returncode == 0
    assert Shelf(tmp_path / "copy").engine_in_use(EngineSettings()).model.stem == version
    assert not list((tmp_path / "copy").rglob("*.flac"))
