import io
import zipfile
from datetime import datetime, timedelta

import pytest

from assistant.errors import VetelError
from tests.dispatch.shifts import ORDER, RIGHT
from tests.inputs.test_timetables import CLEAN, FEED
from tests.servers import LINE_API, started, until


async def test_an_upload_with_a_mistake_names_the_row_and_leaves_the_old_timetable(server):
    async with server.client("dispatcher") as client:
        good = await client.post(f"{LINE_API}/timetable?name=ősz.csv", data=CLEAN.encode("cp1250"))
        assert (await good.json())["trains"] == 2
        bad = await client.post(f"{LINE_API}/timetable?name=tél.csv", data=CLEAN.replace("05:36", "soon"))
        assert (bad.status, (await bad.json())["error"][:10]) == (422, "tél.csv:3:")
        assert (await (await client.get(f"{LINE_API}/timetable")).json())["name"] == "ősz.csv"
        runs = (await (await client.get(f"{LINE_API}/state")).json())["tables"]["runs"]
        assert {run["train"] for run in runs.values()} == {"9542", "9531"}
        with zipfile.ZipFile(feed := io.BytesIO(), "w") as archive:
            for name, text in FEED.items():
                archive.writestr(name, text)
        assert (await client.post(f"{LINE_API}/timetable?name=feed.zip", data=feed.getvalue())).status == 200


async def test_trains_are_added_cancelled_and_ended(server):
    async with server.client("dispatcher") as client:
        await client.post(f"{LINE_API}/timetable", data=CLEAN)
        await server.type("dispatcher", ORDER)
        await server.type("crew", RIGHT)
        (alert,) = server.state.alerts.values()
        leaves, arrives = (f"{datetime.now(server.live.line.zone) + timedelta(minutes=n):%H:%M}" for n in (0, 15))
        stops = [{"place": "Bak", "departure": leaves}, {"place": "Gutorfölde", "arrival": arrives}]
        assert (await client.post(f"{LINE_API}/add-train", json={"train": "9537", "stops": stops})).status == 204
        assert (alert.kind, server.state.alerts[alert.id].ended) == ("train_unknown", "resolved")
        assert (await client.post(f"{LINE_API}/cancel-train", json={"train": "9537"})).status == 422
        for route in "end-run", "cancel-train":
            assert (await client.post(f"{LINE_API}/{route}", json={"train": "9537"})).status == 204
        assert not server.state.trains
        wrong = await client.post(f"{LINE_API}/add-train", json={"train": "1", "stops": [{"place": "Győr"}]})
        assert (wrong.status, (await wrong.json())["field"]) == (422, "place")


async def test_the_file_of_the_settings_is_followed_and_a_mistake_in_it_is_a_fault(tmp_path):
    path = tmp_path / "timetable.csv"
    path.write_text(CLEAN, encoding="utf-8")
    async with started(tmp_path, timetable=path) as server:

        def trains():
            return {run.train for run in server.state.runs.values()}

        assert trains() == {"9542", "9531"}
        path.write_text(CLEAN.replace("05:36", "soon"), encoding="utf-8")
        await until(lambda: "timetable" in server.live.status().faults)
        assert ":3: 'soon'" in server.live.status().reasons["timetable"]
    async with started(tmp_path, timetable=path) as server:
        assert (trains(), server.live.status().faults) == ({"9542", "9531"}, ("timetable",))
        path.write_text(CLEAN.replace("9542", "9544"), encoding="utf-8")
        await until(lambda: trains() == {"9544", "9531"} and not server.live.status().faults)


async def test_a_first_timetable_with_a_mistake_stops_the_start(tmp_path):
    (tmp_path / "timetable.csv").write_text(CLEAN.replace("Bak", "Győr"), encoding="utf-8")
    with pytest.raises(VetelError, match=r"timetable\.csv:5"):
        async with started(tmp_path, timetable=tmp_path / "timetable.csv"):
            pass
