"""The docs and the code keep in step."""

import ast
import re
import tomllib
from argparse import ArgumentParser
from collections import Counter
from configparser import ConfigParser
from importlib import import_module
from pathlib import Path

import pytest

from assistant.cli.main import COMMANDS, main
from assistant.live.health import LESSER_FAULTS, SERIOUS_FAULTS
from assistant.live.settings import ServerSettings, load_settings
from assistant.phrasebook.book.schema import Settings
from assistant.phrasebook.loader import shipped_lines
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
    listed = re.findall(r"`(\w+)`", page("architecture.md").partition("## Packages\n\n")[2].partition("\n\n")[0])
    assert ["errors", *listed, "__main__"] == layers_of("assistant")[::-1]


def test_every_package_and_room_says_what_happens_there():
    assert [
        path for path in SOURCE.glob("*/**/__init__.py") if not ast.get_docstring(ast.parse(path.read_bytes()))
    ] == []


def test_the_architecture_names_only_files_that_are_there():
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


@pytest.mark.parametrize("name", shipped_lines())
def test_a_line_lists_each_message_and_rule_with_its_section_and_has_their_names(name, capsys):
    line = line_named(name)
    rules = {rule: section for rule, section in line.book.rules.items() if section is not None}
    assert main(["line", name]) == main(["line", name, "--rules"]) == 0
    listed = set(re.findall(r"^(\w+) \((.*?);", capsys.readouterr().out, re.MULTILINE))
    sections = [*rules.items(), *((template.id, template.citation) for template in line.templates.values())]
    assert {(own, section.partition(";")[0] or "no section") for own, section in sections} == listed
    labels = {f"message_{own}" for own in line.templates} | {line.book.alerts[rule].kind or rule for rule in rules}
    assert labels <= line.book.labels.keys()


def test_every_fault_and_every_bold_button_of_the_manual_is_there():
    assert [name for name in SERIOUS_FAULTS if f"**`{name}`**" not in page("operating.md")] == []
    assert [name for name in LESSER_FAULTS if f"`{name}`" not in page("operating.md")] == []
    words = "".join(path.read_text(encoding="utf-8") for path in (SOURCE / "web/static").rglob("*words*.js"))
    buttons = re.findall(
        r"(?:[Pp]ress(?:es)?|[Oo]pens?|then)\s+\*\*([^*]+)\*\*", " ".join(p.read_text() for p in PAGES)
    )
    assert buttons and [name for name in buttons if f'"{" ".join(name.split())}"' not in words] == []


@pytest.mark.parametrize(("name", "model"), [("operating.md", ServerSettings), ("lines.md", Settings)])
def test_every_setting_is_documented(name, model):
    assert [key for key in model.model_fields if not re.search(rf"`\[*{key}\]*`", page(name))] == []


def test_the_examples_of_channels_load():
    channels = [tomllib.loads(block)["channels"][0] for block in blocks(page("channels.md"), "toml")]
    assert len(load_settings(ROOT / "infra/vetel.toml", {"lines": [REDICS], "channels": channels}).channels) == 8


def test_the_python_example_runs(tmp_path, monkeypatch, capsys):
    (tmp_path / "shift.csv").write_text(blocks(page("channels.md"), "csv")[0], encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    exec(blocks(page("api.md"), "python")[-1], {})
    assert capsys.readouterr().out == "['mismatch']\n"


@pytest.mark.parametrize("path", PAGES, ids=lambda path: str(path.relative_to(ROOT)))
def test_links_lead_somewhere_and_commands_have_their_flags(path):
    text = path.read_text(encoding="utf-8")
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
        linked = path.parent / (target or path.name)
        assert linked.exists(), target
        assert not anchor or f"# {anchor.replace('-', ' ')}\n" in linked.read_text(encoding="utf-8").lower(), anchor
    for name, rest in re.findall(r"`vetel ([a-z]+)([^`]*)`", text):
        parser = ArgumentParser()
        import_module(f"assistant.cli.{COMMANDS[name][0]}").configure(parser)
        assert [word for word in re.findall(r"(?<!\S)[a-z-]+(?!\S)", rest) if word not in parser.format_help()] == []


async def test_the_prometheus_rules_name_metrics_that_the_server_has(server):
    server.live.channel("radio")
    async with server.client() as client:
        served = set(re.findall(r"^vetel_\w+", await (await client.get("/metrics")).text(), re.MULTILINE))
    named = set(re.findall(r"vetel_\w+", (ROOT / "infra/prometheus/rules.yml").read_text(encoding="utf-8")))
    assert named and named <= served
