import json
import time
from collections import Counter
from datetime import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from assistant.archive import retention
from assistant.archive.annotations.verdicts import Origin, Reviewable
from assistant.archive.store import Archive
from assistant.archive.verify import verify
from assistant.evaluation.scores import Figure
from assistant.learning.reviewed import calls_in, share_out
from assistant.learning.trial import MEASURES, Trial, objection_to
from assistant.phrasebook.loader import load_line
from assistant.review.clips import ReviewedCall
from assistant.review.queue import FEWEST_A_DAY, sample_of
from assistant.speech.engines import EngineSettings, load_recogniser
from tests import voices
from tests.dialogue import REDICS
from tests.dispatch.shifts import NOON, ORDER, RIGHT, WRONG
from tests.review.desks import TALK, days, fetched, files_in, granted, posted, span, spoken, text_of
from tests.servers import LINE_API, vetel

AGAINST = "Vonatot nem indítok, a 9542 számú vonat Bak állomásig jöhet. Kovács."


async def waiting(office, server, **query):
    return (await fetched(office, "review", **days(server), limit=200, **query))["items"]


async def mark_all(office, server, finding="right"):
    for item in await waiting(office, server, share=1):
        await posted(office, "review/mark", id=item["about"]["id"], finding=finding)


@settings(derandomize=True, max_examples=30, deadline=None)
@given(st.lists(st.sampled_from(["alert", "tick", "speech"]), max_size=120), st.floats(0.01, 1))
def test_the_sample_has_every_alert_and_some_of_the_rest_whatever_the_order(kinds, share):
    found = [Reviewable(id=f"{k}:{n}", kind=k, at=NOON, transmissions=(), origin=Origin()) for n, k in enumerate(kinds)]
    line = load_line(REDICS)
    sample = set(sample_of(line, found, share))
    counts = Counter(own.kind for own in sample)
    assert counts["alert"] == kinds.count("alert") and sample == set(sample_of(line, found[::-1], share))
    assert all(counts[kind] >= min(FEWEST_A_DAY, kinds.count(kind)) for kind in ("tick", "speech"))
    assert set(sample_of(line, found, share / 2)) <= sample


async def test_marks_give_the_scorecard_and_change_nothing_on_the_line(server, office):
    for train in range(1001, 1061, 2):
        await granted(server, office, train)
    await server.type("crew", TALK, channel="phone")
    await server.type("dispatcher", ORDER)
    await server.type("crew", WRONG)
    items, state = await waiting(office, server), server.state
    ticks = [item["about"]["id"] for item in items if item["about"]["kind"] == "tick"]
    assert 10 <= len(ticks) < 20 and len(await waiting(office, server, share=1)) == 32
    await posted(office, "review/mark", id=ticks[0], finding="wrong")
    await posted(office, "review/mark", id=ticks[1], finding="wrong")
    await posted(office, "review/mark", id=ticks[1], finding="unsure")
    for key in ticks[2:10]:
        await posted(office, "review/mark", id=key, finding="right")
    before = (await fetched(office, "scorecard", **days(server)))["total"]["false_alerts"]
    await posted(office, "review/mark", id=items[-1]["about"]["id"], finding="wrong")
    card = await fetched(office, "scorecard", **days(server))
    total, shifts = card["total"], card["total"]["false_alerts"]["shifts"]
    assert total["wrong_ticks"] == {"count": 1, "total": 9, "interval": pytest.approx([0.0199, 0.435], abs=1e-3)}
    assert (total["confirmed"]["count"], total["confirmed"]["total"], total["unsure"]) == (30, 31, 1)
    assert total["false_alerts"]["interval"] == pytest.approx([0.0253 / shifts, 5.572 / shifts], abs=1e-3)
    assert (before["count"], before["undecided"], before["interval"][1]) == (0, 1, total["false_alerts"]["interval"][1])
    assert total["kinds"] == {"readback_mismatch": {"raised": 1, "right": 0, "wrong": 1}}
    assert {name: own["transmissions"] for name, own in card["channels"].items()} == {"phone": 1, "radio": 62}
    assert server.state is state and len(await waiting(office, server, finding="wrong")) == 2


async def test_counts_and_the_monthly_paper_outlive_the_recordings_and_the_words_do_not(server, office, tmp_path):
    _, readback = await spoken(server, voices.ORDER, voices.RIGHT)
    (tick,) = await waiting(office, server)
    truth = {readback: "A 9538 számú vonat Gutorfölde állomásig jöhet. Titkosné."}
    await posted(office, "review/mark", id=tick["about"]["id"], finding="wrong", texts=truth)
    card = await fetched(office, "scorecard", **days(server))
    assert (card["total"]["numbers_heard"]["count"], card["total"]["numbers_heard"]["total"]) == (1, 2)
    assert list(card["models"]) == [server.site.service.model.version]
    with Archive(tmp_path / "data") as archive:
        for _ in range(2):
            retention.expire(archive, time.time() + 3600)
        assert verify(archive).problems == [] and "Titkos" not in "".join(archive.db.iterdump())
    assert await fetched(office, "scorecard", **days(server)) == card and await waiting(office, server) == []
    paper = text_of(await fetched(office, "export", **span(server), paper="monthly", language="en"))
    assert "9534 radio Confirmed wrong" in paper and "1 of 1" in paper and "have expired" in paper
    for query in {}, {"paper": "register"}, {"format": "csv"}, {"format": "svg"}:
        page = text_of(await fetched(office, "export", **span(server), language="en", **query))
        assert "have expired" in page and "None." not in page
    run = vetel("report", tmp_path / "a.html", "--data", tmp_path / "data", "--month", f"{server.live.today:%Y-%m}")
    assert "has expired" in run.stderr and "nothing was said" not in run.stderr


@pytest.mark.parametrize(
    ("between", "apart"), [([], 0), ([("crew", "A 9537 talán beért Gutorföldére.")], 1)], ids=["real", "unentered"]
)
async def test_a_conflict_that_rests_on_an_unentered_arrival_is_counted_apart(server, office, tmp_path, between, apart):
    turns = [("dispatcher", ORDER), ("crew", RIGHT), ("crew", "A 9537 számú vonat Bak állomásról kihaladt. Szabó.")]
    turns += [("dispatcher", "Vétel."), *between, ("dispatcher", AGAINST), ("crew", "A 9542 Bakig jöhet. Tóth.")]
    rows, began = ["time;speaker;text"], datetime(2026, 3, 4, 10).timestamp()
    for speaker, text in turns:
        server.live.clock.skip(pause := 1500 if (speaker, text) in between else 5)
        await server.type(speaker, text)
        rows.append(f"{datetime.fromtimestamp(began := began + pause):%Y-%m-%d %H:%M:%S};{speaker};{text}")
    await mark_all(office, server, "wrong")
    total = (await fetched(office, "scorecard", **days(server)))["total"]
    assert (total["awaiting_entry"], "section_occupied" in total["kinds"]) == (apart, not apart)
    (path := tmp_path / "shift.csv").write_text("\n".join(rows))
    assert json.loads(vetel("check", path, "--line", REDICS, "--json").stdout)["awaiting_entry"] == apart
    assert ("unentered arrival or release: 1" in vetel("check", path, "--line", REDICS).stdout) == bool(apart)


async def test_a_mark_for_something_else_is_refused_whole(server, office):
    other = await server.type("crew", TALK, channel="phone")
    await granted(server, office, 9537)
    tick = (await waiting(office, server))[-1]["about"]["id"]
    for body in {"id": "tick:0"}, {"id": f"speech:{other + 1}"}, {"id": "x"}, {"id": tick, "texts": {other: "más"}}:
        assert (await office.post(f"{LINE_API}/review/mark", json={"finding": "wrong"} | body)).status == 422
    for query in {"first": "2026-03-02", "last": "2026-03-01"}, {"first": "0001-01-01", "last": "9999-12-31"}:
        assert (await office.get(f"{LINE_API}/scorecard", params=query)).status == 422
    assert [turn["text"] for turn in (await waiting(office, server))[0]["turns"]] == [TALK]


async def test_a_test_set_needs_consent_and_is_read_by_evaluate(server, office, tmp_path):
    await spoken(server, voices.ORDER, voices.RIGHT)
    assert (await office.get(f"{LINE_API}/review/test-set", params=days(server) | {"consent": "given"})).status == 422
    await mark_all(office, server)
    assert (await office.get(f"{LINE_API}/review/test-set", params=days(server))).status == 422
    for name, data in files_in(await fetched(office, "review/test-set", **days(server), consent="given")).items():
        (tmp_path / name).write_bytes(data)
    run = vetel("evaluate", tmp_path, "--line", REDICS)
    assert "(1/1;" in next(row for row in run.stdout.splitlines() if "Right readbacks confirmed" in row)


@pytest.mark.parametrize("use", ["trial", "calibration", "tuning"])
async def test_a_reviewed_call_serves_one_end_and_only_a_lesson_is_learnt(server, office, tmp_path, monkeypatch, use):
    monkeypatch.setattr(ReviewedCall, "use", use)
    numbers = await spoken(server, voices.ORDER, voices.RIGHT)
    await mark_all(office, server)

    def shared():
        with Archive(tmp_path / "data") as archive:
            found = share_out(
                archive, calls_in(archive, [REDICS]), load_recogniser(EngineSettings()).log_probs, tmp_path
            )
        assert found.reviewed == set(numbers)
        return {name for name in ("trial", "calibration", "tuning") if getattr(found, name)}

    assert shared() == {use} & {"trial"}
    assert await posted(office, "review/lessons", **days(server)) == {"recordings": 2}
    assert shared() == {use}


def test_a_model_that_is_worse_on_reviewed_calls_is_not_offered_however_well_it_reads():
    def trial(on_reviewed, in_all, phone_errors):
        counts = {"reviewed": on_reviewed, "staff": in_all, "strangers": 0}
        groups = {
            group: {m: Figure(count=0, total=100, interval=(0, 1)) for m in MEASURES}
            | {"wrong_confirmed": Figure(count=count, total=9, interval=(0, 1))}
            | {"phone_errors": Figure(count=phone_errors, total=100, interval=(0, 1))}
            for group, count in counts.items()
        }
        return Trial(model="m", groups=groups)

    assert objection_to(trial(0, 1, 5), trial(0, 2, 9)) == ""
    assert objection_to(trial(1, 1, 5), trial(0, 2, 9)) == "more_wrong_confirmed"
