"""The checks of `script/lint` fail on what they are there to find. Each runs on a copy of the source."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
TYPED = "/** @param {number} metres */\nexport const kilometres = (metres) => metres / 1000;\n"


@pytest.fixture
def clone(tmp_path):
    for folder in "assistant", "script":
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__", "*.mp3"))
    for name in ".importlinter", "pyproject.toml", "biome.json", "tsconfig.json", "package.json", "package-lock.json":
        shutil.copy(ROOT / name, tmp_path)
    (tmp_path / "node_modules").symlink_to(ROOT / "node_modules")
    return tmp_path


def complaints(clone, *command):
    """Nothing, if the check passes."""
    run = subprocess.run(command, cwd=clone, capture_output=True, text=True, check=False)
    return " ".join((run.stdout + run.stderr).split()) if run.returncode else ""


@pytest.mark.parametrize(
    ("source", "complaint"),
    [
        (TYPED + '\nkilometres("far");\n', "TS2345"),
        ("export const kilometres = (metres) => metres / 1000;\n", "TS7006"),
        (TYPED.replace("metres / 1000", "metres == 1000"), "noDoubleEquals"),
        (TYPED.replace(" / ", "/"), "format"),
        ('export { stretchesOf } from "../traffic/stretches.js";\n', "Imports point one way"),
    ],
)
def test_new_browser_code_is_checked(clone, source, complaint):
    (clone / "assistant/web/static/base/new.js").write_text(source, encoding="utf-8")
    assert complaint in complaints(clone, "script/lint-browser")


def test_new_browser_code_may_use_the_untyped(clone):
    source = f'export {{ h }} from "./dom.js";\n\n{TYPED}'
    (clone / "assistant/web/static/base/new.js").write_text(source, encoding="utf-8")
    assert complaints(clone, "script/lint-browser") == ""


@pytest.mark.parametrize(
    ("module", "imported", "broken"),
    [
        ("audio/new.py", "assistant.web.app", "The packages"),
        ("dispatch/readback/new.py", "assistant.dispatch.traffic.runs", "The rooms of dispatch"),
        ("dispatch/roomless.py", "assistant.errors", "The rooms of dispatch"),
        ("dispatch/traffic/runs.py", "assistant.dispatch.traffic.trains", "at any depth"),
    ],
)
def test_an_import_against_the_layers_is_found(clone, module, imported, broken):
    (clone / "assistant" / module).write_text(f"import {imported}\n", encoding="utf-8")
    assert f"{broken} BROKEN" in complaints(clone, Path(sys.executable).with_name("lint-imports"), "--no-cache")


def test_a_misspelt_or_mistyped_field_of_a_record_is_found(clone):
    source = "from assistant.dispatch.model.desk import Desk\n\n\ndef slip(desk: Desk) -> None:\n"
    source += '    desk.train("1").but(movng=True)\n    desk.update_train("1", moving="yes")\n'
    (clone / "assistant/dispatch/traffic/new.py").write_text(source, encoding="utf-8")
    found = complaints(clone, Path(sys.executable).with_name("mypy"), "assistant/dispatch/traffic/new.py")
    assert 'Unexpected keyword argument "movng"' in found and 'Argument "moving"' in found
