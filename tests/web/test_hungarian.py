"""Every refusal of the API has a code, and a sentence for people in both languages."""

import ast
import re
from pathlib import Path
from string import Formatter

import pytest

import assistant
from assistant.errors import wordings
from assistant.web.routing import ROUTES
from tests.dialogue import REDICS
from tests.inputs.test_timetables import CLEAN
from tests.servers import LINE_API, started

SOURCE = Path(assistant.__file__).parent
# The modules whose errors can be the answer to a request.
ANSWERING = (
    "web/api/*.py", "web/accounts.py", "web/routing.py", "dispatch/**/*.py", "archive/reading.py", "reports/*.py",
    "inputs/table.py", "inputs/workbook.py", "inputs/days.py", "inputs/day_words.py", "inputs/gtfs/*.py",
    "inputs/time*.py", "files/text.py",
    "learning/*.py", "live/**/practice*.py", "live/**/learner.py",
)  # fmt: skip
CODED = ("Refused", "CodedError", "BadValue")
HUNGARIAN = {"Accept-Language": "hu-HU,hu;q=0.9"}


def raised(pattern):
    """Each call that makes an error, in these modules."""
    paths = list(SOURCE.glob(pattern))
    assert paths, pattern
    for node in (node for path in paths for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))):
        if isinstance(node, ast.Call) and ast.unparse(node.func) in (*CODED, "VetelError", "ValueError"):
            yield ast.unparse(node.func), node


def slots(sentence):
    return {name for _, name, _, _ in Formatter().parse(sentence) if name}


def test_no_module_that_answers_a_request_raises_an_error_without_a_code():
    bare = [ast.unparse(node) for pattern in ANSWERING for kind, node in raised(pattern) if kind not in CODED]
    assert bare == ["ValueError('too many or nested parts')"]  # to a radio scanner, in its own protocol


def test_each_code_is_worded_in_both_languages_with_values_that_it_is_given():
    calls = [(node.args[kind == "Refused"], node.keywords) for kind, node in raised("**/*.py") if kind in CODED]
    named = [(code.value, keywords) for code, keywords in calls if isinstance(code, ast.Constant)]
    assert len(named) > 120
    for code, keywords in named:
        given = {keyword.arg for keyword in keywords}
        assert None in given or slots(wordings()[code]["en"]) <= given, code
    for code, texts in wordings().items():
        assert texts.keys() == {"hu", "en"} and slots(texts["hu"]) <= slots(texts["en"]), code
    source = "".join(path.read_text(encoding="utf-8") for path in SOURCE.glob("**/*.py"))
    assert [code for code in wordings() if f'"{code}"' not in source] == []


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
        english, own = [await reply.json() for reply in replies]
        assert english["code"] == own["code"] != "other" and own["message"] == own["error"]
        assert not re.search(r"Input should|String should|pattern|[a-z]_[a-z]+: ", english["message"])
        return english["error"], own["error"]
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


async def test_a_link_that_is_refused_in_a_tab_of_its_own_gives_a_page_and_no_json(client):
    query, tab = {"since": 5, "until": 1, "language": "hu"}, {"Accept": "text/html,*/*"}
    reply = await client.get(f"{LINE_API}/export", params=query, headers=tab)
    assert (reply.status, reply.content_type) == (422, "text/html")
    assert "Az időszak vége legyen a kezdete után" in await reply.text()
