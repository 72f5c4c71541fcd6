"""The docs and the code keep in step."""

import ast
import re
import shlex
import tomllib
from argparse import ArgumentParser
from collections import Counter
from configparser import ConfigParser
from importlib import import_module
from pathlib import Path

import pytest

from assistant.cli.main import COMMANDS
from assistant.live.settings import ServerSettings, load_settings
from assistant.phrasebook.book.schema import Settings
from assistant.phrasebook.loader import load_line, shipped_lines
from tests.dialogue import REDICS, line_named

ROOT = Path(__file__).parents[1]
SOURCE = ROOT / "assistant"
PAGES = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), ROOT / "models/README.md"]


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def blocks(text, language):
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


def imports():
    """Each import of the source, as the importing folder and the imported module."""
    for path in SOURCE.rglob("*.py"):
        own = path.relative_to(ROOT).parts[1].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                yield from ((own, f"{prefix}{alias.name}".split(".")) for alias in node.names)


def layers_of(package):
    """As `script/lint` checks them, from the top down."""
    contracts = ConfigParser()
    contracts.read(ROOT / ".importlinter", encoding="utf-8")
    return re.findall(r"\w+", contracts[f"importlinter:contract:{package}"]["layers"])


def class_names():
    trees = (ast.parse(path.read_text(encoding="utf-8")) for path in SOURCE.rglob("*.py"))
    return [node.name.lstrip("_") for tree in trees for node in ast.walk(tree) if isinstance(node, ast.ClassDef)]


def test_the_architecture_lists_the_packages_in_the_order_of_their_layers():
    listed = re.findall(r"^\| `(\w+)` \|", page("architecture.md"), re.MULTILINE)
    assert ["errors", *listed, "__main__"] == layers_of("assistant")[::-1]


def test_the_architecture_lists_every_room_and_names_only_files_that_are_there():
    rooms = {path.parent for path in SOURCE.glob("*/*/__init__.py")} | set(SOURCE.glob("web/static/*/"))
    listed = re.findall(r"^\| `([\w/]+)/` \|", page("architecture.md"), re.MULTILINE)
    assert {SOURCE / room for room in listed} == {room for room in rooms if room.is_dir()}
    named = re.findall(r"`(\w+/[\w/]+\.(?:py|js))`", page("architecture.md"))
    assert named and [name for name in named if not (SOURCE / name).exists()] == []


def test_no_folder_of_code_has_more_than_twenty_files():
    code = (path for top in ("assistant", "tests", "benchmarks") for path in (ROOT / top).rglob("*.*"))
    sizes = Counter(path.parent for path in code if path.suffix in (".py", ".js") and path.stem != "__init__")
    assert [folder for folder, size in sizes.items() if size > 20] == []


def test_no_two_classes_share_a_name():
    assert [name for name, count in Counter(class_names()).items() if count > 1] == []


def test_the_glossary_names_classes_that_exist():
    glossary = page("architecture.md").partition("## Glossary")[2].partition("\n## ")[0]
    named = set(re.findall(r"`([A-Z]\w+)`", glossary))
    assert named and named - set(class_names()) == set()


def test_only_training_imports_torch_and_dispatch_does_no_io():
    assert {own for own, name in imports() if name[0] == "torch"} == {"training"}
    assert not {name[0] for own, name in imports() if own == "dispatch"} & {"time", "asyncio", "os", "pathlib", "redis"}


def test_the_table_of_rulebooks_lists_each_template_and_rule_with_its_section():
    rows = [
        (what.lower(), *row)
        for what, part in re.findall(r"^## (Message|Rule)s\n(.*?)(?=^## )", page("rulebooks.md"), re.M | re.S)
        for row in re.findall(r"^\| `(\w+)` \| [^|]+\. \| (.*?) \|", part, re.MULTILINE)
    ]
    listed = {(what, name, section) for what, name, sections in rows for section in sections.split("; ")}
    lines = [line_named(name) for name in shipped_lines()]
    messages = {("message", t.id, t.citation) for line in lines for t in line.templates.values()}
    rules = {
        ("rule", kind, section or "that of the message")
        for line in lines
        for kind, section in line.book.rules.items()
        if section is not None
    }
    assert listed == messages | rules


@pytest.mark.parametrize(("name", "model"), [("settings.md", ServerSettings), ("lines.md", Settings)])
def test_every_setting_is_documented(name, model):
    assert [key for key in model.model_fields if not re.search(rf"`\[*{key}\]*`", page(name))] == []


def test_the_examples_of_lines_and_settings_load(tmp_path):
    text = ""
    for block in blocks(page("lines.md"), "yaml"):  # one with places is a whole file, and any other adds to the last
        text = block if "places:" in block else text + block
        (tmp_path / "own.yaml").write_text(text, encoding="utf-8")
        line = load_line(tmp_path / "own.yaml")
    assert line.templates["authority"].own
    channels = [tomllib.loads(block)["channels"][0] for block in blocks(page("channels.md"), "toml")]
    assert len(load_settings(ROOT / "infra/vetel.toml", {"lines": [REDICS], "channels": channels}).channels) == 8


def test_the_python_example_runs(tmp_path, monkeypatch, capsys):
    (tmp_path / "shift.csv").write_text(blocks(page("operating.md"), "csv")[0], encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    exec(blocks(page("api.md"), "python")[0], {})
    assert capsys.readouterr().out == "['mismatch']\n"


@pytest.mark.parametrize("path", PAGES, ids=lambda path: str(path.relative_to(ROOT)))
def test_links_lead_somewhere_and_commands_have_their_flags(path):
    text = path.read_text(encoding="utf-8")
    for target, anchor in re.findall(r"\]\((?!http)([^)#]+)#?([^)]*)\)", text):
        assert (path.parent / target).exists(), target
        if anchor:
            assert f"# {anchor.replace('-', ' ')}\n" in (path.parent / target).read_text(encoding="utf-8").lower()
    for command in re.findall(r"^vetel ([^>\n]*)", "\n".join(blocks(text, "sh")).replace("\\\n", ""), re.MULTILINE):
        name, *arguments = shlex.split(command, comments=True)
        parser = ArgumentParser()
        import_module(f"assistant.cli.{COMMANDS[name][0]}").configure(parser)
        assert parser.parse_known_args(arguments)[1] == []


async def test_the_prometheus_rules_name_metrics_that_the_server_has(server):
    server.live.channel("radio")
    async with server.client() as client:
        served = set(re.findall(r"^vetel_\w+", await (await client.get("/metrics")).text(), re.MULTILINE))
    named = set(re.findall(r"vetel_\w+", (ROOT / "infra/prometheus/rules.yml").read_text(encoding="utf-8")))
    assert named and named <= served
