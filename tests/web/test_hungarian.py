"""Every refusal of the API has a Hungarian text."""

import ast
import re
from pathlib import Path

import pytest

import assistant
from assistant.web.hungarian import in_hungarian
from assistant.web.routing import ROUTES
from tests.dialogue import REDICS
from tests.inputs.test_timetables import CLEAN
from tests.servers import LINE_API, started

SOURCE = Path(assistant.__file__).parent
# The modules whose errors can be the answer to a request.
ANSWERING = (
    "web/api/*.py", "web/accounts.py", "web/routing.py", "dispatch/**/*.py", "archive/reading.py", "reports/*.py",
    "inputs/table.py", "inputs/days.py", "inputs/gtfs.py", "inputs/timetable.py", "files/text.py",
    "learning/*.py", "live/**/practice*.py", "live/**/learner.py",
)  # fmt: skip
IN_PLAIN_TEXT = {"too many or nested parts"}  # to a radio scanner, in its own protocol
HUNGARIAN = {"Accept-Language": "hu-HU,hu;q=0.9"}


def stand_in(piece):
    if isinstance(piece, ast.Constant):
        return piece.value
    return "x.csv" if "path" in ast.unparse(piece) else "7"


def examples(node):
    """The sentences that an expression can give, with a stand-in for each value."""
    if isinstance(node, ast.Constant):
        return [node.value]
    if isinstance(node, ast.IfExp):
        return examples(node.body) + examples(node.orelse)
    if isinstance(node, ast.JoinedStr):
        return ["".join(map(stand_in, node.values))]
    return []


def refusals():
    assert [pattern for pattern in ANSWERING if not any(SOURCE.glob(pattern))] == []
    for path in (path for pattern in ANSWERING for path in SOURCE.glob(pattern)):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and ast.unparse(node.func) in ("Refused", "VetelError", "ValueError"):
                yield from examples(node.args[ast.unparse(node.func) == "Refused"])


def test_every_refusal_in_the_source_is_in_the_catalogue():
    """One that ends in another sentence is tried by the uploads below."""
    sentences = {text for text in refusals() if not text.endswith(": 7")} - IN_PLAIN_TEXT
    assert len(sentences) > 60
    assert [text for text in sentences if in_hungarian(text) == text] == []


@pytest.fixture
async def client(tmp_path):
    async with (
        started(tmp_path, workers=0) as server,
        server.client("dispatcher", "crew", "supervisor", "administrator") as session,
    ):
        yield session


async def both_languages(client, method, path, **request):
    replies = [await client.request(method, path, headers=headers, **request) for headers in ({}, HUNGARIAN)]
    if replies[0].status >= 400 and replies[0].content_type == "application/json":
        return [(await reply.json())["error"] for reply in replies]
    return None


async def test_every_route_refuses_a_bad_request_in_hungarian(client):
    errors = {}
    for route in (route for route in ROUTES if route.path.startswith("/api/")):
        path, model = route.path.format(line=REDICS, id=1), route.models.get("body") or route.models.get("query")
        requests = [{}, {"data": "{"}, {"data": "[]"}, {"json": {"extra": 1}}]
        for name in model.model_fields if model else ():
            for value in "", "x" * 1001, "?", -1, 1e99, 0.5, None, [], [1], {}, {"a": 1}:
                requests.append({"json": {name: value}} if "body" in route.models else {"params": {name: str(value)}})
        for request in requests:
            if texts := await both_languages(client, route.method, path, **request):
                errors[texts[0]] = texts[1]
    for method, path in ("GET", "/api/v1/nothing"), ("PUT", "/api/v1/me"), ("GET", "/api/v1/lines/none/state"):
        errors.update([await both_languages(client, method, path)])
    assert len(errors) > 20
    assert "\n".join(english for english, own in errors.items() if own == english) == ""


async def test_a_mistake_in_a_timetable_is_named_with_its_row_whatever_the_file_is_called(client):
    mistakes = {
        CLEAN.replace("05:36", "hamar"): "3. sor: 'hamar' nem időpont",
        CLEAN.replace("05:36", "05:10"): "3. sor: a 9542 számú vonat időadatai visszafelé haladnak",
        CLEAN.replace("Bak", "Győr"): "5. sor: a vonalon nincs ilyen hely: 'Győr'",
        CLEAN.replace("Lenti", "x" * 200_000): "2. sor: ",
    }
    for name in "ősz.csv", "menetrend", "2026. ősz: végleges.numbers":
        for text, expected in mistakes.items():
            _, own = await both_languages(client, "POST", f"{LINE_API}/timetable", params={"name": name}, data=text)
            assert own.startswith(f"{name}, {expected}") and not re.search(r"\b(is|the|than)\b|\(z\)", own)
