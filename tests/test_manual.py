"""The manual's commands, run page by page as a reader would type them."""

import os
import re
import secrets
import shlex
import shutil
import subprocess
import sys
from contextlib import ExitStack
from importlib.util import find_spec
from pathlib import Path

import pytest

from tests.servers import Process, free_port
from tests.test_structure import ROOT, blocks, page
from tests.voices import saved, spoken

_PAGES = [path for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))) if "```sh" in path.read_text()]
# `script/check-install` and `script/test` itself stand for the first ones, and `test_second_model` for the download.
_RUN_ELSEWHERE = ("python3 -m venv", ". vetel-env", "pip install", "script/", "vetel model --fetch")
_UNTIL_STOPPED = ("vetel serve", "vetel worker", "vetel demo")


def commands_in(text):
    rows = "".join(blocks(text, "sh")).replace("\\\n", "").splitlines()
    return [row for row in rows if not row.startswith(_RUN_ELSEWHERE)]


def typed(command, folder, variables):
    """A variable that it sets is kept for the next."""
    name = re.match(r"(\w+)=", command)
    script = f'{command} && printf %s "${name[1]}"' if name else command
    password = f"{secrets.token_urlsafe()}\n"
    run = subprocess.run(
        ["bash", "-c", script], cwd=folder, env=variables, input=password, text=True, capture_output=True, timeout=300
    )
    assert run.returncode == command.startswith("vetel check"), f"{command}\n{run.stdout}{run.stderr}"
    assert "vetel:" not in run.stderr and "Traceback" not in run.stderr, f"{command}\n{run.stderr}"
    if command.startswith("vetel check"):
        assert run.stdout.endswith("Alerts: 1.\n") and "readback_mismatch" in run.stdout, command
    if name:
        variables[name[1]] = run.stdout


def environment():
    return os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}", "no_proxy": "*"}


@pytest.fixture(scope="module")
def first_day(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first-day")
    for command in commands_in(page("first-day.md").partition("## Start the server")[0]):
        typed(command, folder, environment())
    return folder


def save_the_files_of(text, folder):
    for name, content in re.findall(r"Save\s+this\s+as\s+`(.+?)`:\s+```\w+\n(.*?)```", text, re.DOTALL):
        (folder / name).write_text(content, encoding="utf-8")
    for labels in (block for block in blocks(text, "csv") if block.startswith("file,text")):
        for name, words, speaker in re.findall(r'^(\w+\.wav),"?(.*?)"?,(\w+),\d+$', labels, re.MULTILINE):
            saved(folder / "labelled" / name, spoken(words, speaker))
        (folder / "labelled/labels.csv").write_text(labels, encoding="utf-8")


@pytest.mark.parametrize("path", _PAGES, ids=lambda path: path.name)
async def test_the_commands_of_a_page_run_as_written(path, first_day, tmp_path, redis):
    text, folder, variables = path.read_text(encoding="utf-8"), tmp_path / "reader", environment()
    if path.name in ("README.md", "first-day.md"):
        folder.mkdir()
    else:
        shutil.copytree(first_day, folder)
    save_the_files_of(text, folder)
    own = {
        "8080": str(free_port()),
        "9092": str(free_port()),
        "redis://127.0.0.1:6379": redis.url,
        "0.0.0.0": "127.0.0.1",
    }
    with ExitStack() as running:
        for command in commands_in(text):
            command = re.sub("|".join(map(re.escape, own)), lambda found: own[found[0]], command)
            if command.startswith(_UNTIL_STOPPED):
                process = running.enter_context(Process(*shlex.split(command, comments=True)[1:], cwd=folder)).process
                running.callback(lambda process=process: process.poll() is None or pytest.fail("it ended by itself"))
            elif command.startswith("python -m benchmarks"):
                assert find_spec(command.split()[2])
            else:
                typed(command, folder, variables)
