"""Vétel's own outages reach the fault book and the reports."""

import time

from assistant.archive.annotations.outages import Outage
from assistant.archive.store import Archive
from assistant.archive.verify import verify
from assistant.live.outages import BEHIND_SECONDS
from tests import voices
from tests.dialogue import REDICS
from tests.review.desks import fetched, span, text_of
from tests.servers import Process, started, until, vetel


def outages(tmp_path):
    with Archive(tmp_path / "data") as archive:
        return Outage.of_line(archive, REDICS)


async def test_a_kill_and_a_stop_are_each_entered_with_their_start_and_end(tmp_path):
    flags = "serve", "--line", REDICS, "--data", tmp_path / "data", "--port", 0, "--workers", 0
    began, server = time.time(), Process(*flags)
    server.kill()
    killed = time.time()
    with Process(*flags):
        back = time.time()
    vetel("report", page := tmp_path / "a.html", "--data", tmp_path / "data", "--paper", "faults", "--language", "en")
    book = text_of(page.read_bytes())
    assert "went down unexpectedly" in book and "Vétel was stopped, and recorded nothing still stands" in book
    async with started(tmp_path, workers=0):
        kill, stop = outages(tmp_path)
    assert (kill.kind, stop.kind) == ("server_killed", "server_stopped")
    assert began < kill.at < killed < kill.until < back < stop.at < stop.until
    with Archive(tmp_path / "data") as archive:
        assert verify(archive).problems == []


async def test_a_dead_channel_is_entered_from_its_last_sound_and_is_on_every_report_that_spans_it(tmp_path):
    async with started(tmp_path, workers=0) as server, server.client("supervisor") as office:
        health = server.live.add_channel("rádió", dead_seconds=60)
        server.live.clock.skip(100)
        (dead,) = await until(lambda: outages(tmp_path))
        assert (dead.kind, dead.channel, dead.at, dead.until) == ("channel_dead", "rádió", health.last_sound, None)
        health.last_sound = server.live.clock.now()
        await until(lambda: outages(tmp_path)[0].until)
        inside, after = {"since": dead.at + 10, "until": dead.at + 20}, {"since": dead.at + 500, "until": dead.at + 600}
        papers = ({"paper": name} for name in ("faults", "register", "keys", "restrictions", "hand-over", "monthly"))
        for query in {}, {"format": "csv"}, {"format": "svg"}, *papers:
            page = text_of(await fetched(office, "export", language="en", **inside, **query))
            assert page.count("The channel was dead or faulty (rádió)") == 1 + (not query), query
        assert "dead" not in text_of(await fetched(office, "export", language="en", **after))


async def test_a_recogniser_that_is_behind_is_entered_and_ends_with_the_server(tmp_path, monkeypatch):
    monkeypatch.setattr("assistant.live.outages.BEHIND_SECONDS", BEHIND_SECONDS / 20)
    async with started(tmp_path, workers=0) as server, server.client("supervisor") as office:
        server.play(voices.spoken(voices.ORDER), "dispatcher")
        await until(lambda: outages(tmp_path))
        assert "A felismerés késett" in text_of(await fetched(office, "export", **span(server), paper="faults"))
    assert [(own.kind, own.until > own.at) for own in outages(tmp_path)] == [("recogniser_behind", True)]
