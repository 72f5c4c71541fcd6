"""In shadow Vétel records and judges, and tells dispatchers and crews nothing."""

import json
import re

from assistant.web.routing import ROUTES
from tests.dialogue import REDICS
from tests.dispatch.shifts import ORDER, RIGHT, WRONG
from tests.review.desks import days, fetched, span, text_of
from tests.servers import LINE_API, free_port, started
from tests.web.phones.push_service import push_service


async def heard_on(socket, statuses):
    """All that comes until so many heartbeats have."""
    messages = []
    while sum(message["type"] == "status" for message in messages) < statuses:
        messages.append(await socket.receive_json())
    return messages


async def test_nothing_reaches_a_dispatcher_a_crew_a_webhook_or_a_phone(tmp_path):
    webhook = {"url": f"http://127.0.0.1:{free_port()}/", "secret": "a long enough secret"}
    settings = {"shadow": True, "webhook": webhook, "push_hosts": ["127.0.0.1"], "escalate_seconds": 0.1}
    async with (
        started(tmp_path, workers=0, **settings) as server,
        push_service() as pushes,
        server.client("dispatcher", "crew") as staff,
        server.client("supervisor") as office,
        staff.ws_connect(f"{LINE_API}/live") as desk,
        staff.ws_connect(f"{LINE_API}/crew?train=9537") as cab,
    ):
        phones = [await pushes.subscribe(client) for client in (staff, office)]
        for turn in ("dispatcher", ORDER), ("crew", WRONG), ("crew", RIGHT), ("crew", "Vészhelyzet! Állj!"):
            number = await server.type(*turn)
        shown = [*await heard_on(desk, 4), *await heard_on(cab, 4)]
        assert all(own["status"]["shadow"] for own in shown if own["type"] == "status")
        for route in (route for route in ROUTES if route.method == "GET" and not route.traffic):
            fields = route.models["query"].model_fields if "query" in route.models else ()
            query = {name: value for name, value in (span(server) | days(server)).items() if name in fields}
            reply = await staff.get(route.path.format(line=REDICS, id=number), params=query)
            if not route.path.endswith(("api.json", "/lines")):
                shown.append(await reply.text())
        assert re.findall(r".{0,40}(?:Gutorf|mismatch|emergency|confirmed\b).{0,20}", json.dumps(shown)) == []
        assert (await staff.post(f"{LINE_API}/withdraw", json={"train": "9537"})).status == 403
        assert "readback_mismatch" in str((await fetched(office, "state"))["tables"]["alerts"])
        assert [phone.attempts for phone in phones] == [0, 0] and not list(tmp_path.glob("data/webhook/*"))


async def test_each_switch_is_logged_once_and_a_report_says_when_nobody_was_alerted(tmp_path):
    for shadow in False, True, True, False:
        async with started(tmp_path, workers=0, shadow=shadow) as server, server.client("supervisor") as office:
            assert (await fetched(office, "/api/v1/lines"))["shadow"] == shadow
            rows = [row for row in (await fetched(office, "/api/v1/access-log"))["rows"] if row["who"] == "Vétel"]
            report = text_of(await fetched(office, "export", **span(server), language="en"))
    assert [row["action"] for row in rows] == ["live", "shadow"] and "switched to live running" in rows[0]["sentence"]
    assert report.count("Shadow running: Vétel alerted nobody") == 1
