"""The page "Running a pilot", from the first day in shadow to going live."""

import asyncio
import os
from collections import Counter

from axe_playwright_python.async_playwright import Axe
from playwright.async_api import expect

from assistant.cli.serving import demo
from assistant.dispatch.model.events import HandedOver
from tests.dialogue import REDICS
from tests.dispatch.shifts import ORDER, WRONG
from tests.review.desks import files_in, text_of
from tests.servers import started, vetel
from tests.web.browsers import DESK, button, signed_in, tones, with_sound


async def is_usable(page, name):
    results = await Axe().run(page)
    assert results.violations_count == 0, f"{name}: {results.generate_report()}"
    assert await page.evaluate("document.documentElement.scrollWidth <= innerWidth"), name
    assert "proved" not in await page.inner_text("body") and page.errors == []
    if folder := os.environ.get("VETEL_PICTURES"):
        await page.screenshot(path=f"{folder}/{name}.png", full_page=True)


async def follow(page, name):
    await page.get_by_role("link", name="More", exact=True).click()
    await page.get_by_role("link", name=name).click()


async def submit(page):
    await page.locator("dialog button.main").click()
    await expect(page.locator("dialog")).to_have_count(0)


async def review_all(page):
    """The first alert and the first tick are called wrong. Returns how often each kind was given each key."""
    given, card = Counter(), page.locator(".review [data-item]")
    await expect(card).to_be_visible()
    await is_usable(page, "review")
    while "Waiting: 0" not in (count := await page.locator(".review [role=status]").inner_text()):
        kind = (await card.get_attribute("data-item")).partition(":")[0]
        key = "2" if kind in ("alert", "tick") and not given[kind, "2"] else "1"
        if (kind, key) == ("tick", "2"):
            for pressed in "e", "Control+a", *"Nem 123", "Enter":
                await page.keyboard.press(pressed)
        await page.keyboard.press(key)
        await expect(page.locator(".review [role=status]")).not_to_have_text(count)
        given[kind, key] += 1
    return given


async def downloaded(page, name, path):
    async with page.expect_download() as started_download:
        await page.get_by_role("button", name=name).last.click()
    await (await started_download.value).save_as(path)
    return files_in(await asyncio.to_thread(path.read_bytes))


async def file_an_incident(page, train, path):
    await follow(page, "Incident files and holds")
    await page.get_by_label("Title").fill("Wrong readback")
    await page.get_by_label("Train (empty").fill(train)
    await button(page, "Open the file").click()
    await button(page, "Silence a passage").click()
    await page.get_by_label("To second").fill("1.5")
    await submit(page)
    await expect(page.locator(".incident")).to_contain_text("Silenced: 0–1.5 s")
    await page.get_by_role("button", name="Leave out").last.click()
    await expect(page.locator(".left-out")).to_have_count(1)
    await is_usable(page, "incident")
    return await downloaded(page, "Download the signed file", path)


async def test_a_pilot_on_the_demos_shift(browser, tmp_path):
    async with started(tmp_path, shadow=True) as server:
        desk = await with_sound(await signed_in(browser, server, roles=["dispatcher"]))
        office = await signed_in(browser, server, name="Nagy", roles=["supervisor"])
        await demo.play(server.live, fast=True)
        state = server.state
        await expect(desk.locator("#mode")).to_contain_text("Shadow running")
        assert state.alerts and await tones(desk) == []
        shown = await desk.inner_text("body")
        assert not any(word in shown for word in ("No warnings", "Search", *state.trains))
        await is_usable(desk, "shadow")

        await follow(office, "Review desk")
        given = await review_all(office)
        await office.get_by_role("link", name="Scorecard").click()
        read_back = [own for own in state.exchanges.values() if own.kind != "request" and own.answers]
        ticks = sum(own.status == "confirmed" for own in read_back)
        assert given["alert", "1"] + given["alert", "2"] == len(state.alerts) and given["tick", "1"] + 1 == ticks
        for name, text in ("wrongTicks", f"1 of {ticks}"), ("confirmedShare", f"{ticks} of {len(read_back)}"):
            await expect(office.locator(f"[data-figure={name}]")).to_contain_text(text)
        await expect(office.locator("[data-figure=falseAlerts]")).to_contain_text("(false: 1;")
        await is_usable(office, "scorecard")
        await button(office, "Make lessons").click()
        await expect(office.locator("#toast")).to_contain_text("recordings are lessons")
        await button(office, "Export a test set").click()
        await office.get_by_label("have agreed").check()
        assert b"Nem 123" in (await downloaded(office, "Export a test set", tmp_path / "set.zip"))["labels.csv"]
        async with office.expect_popup() as opened:
            await button(office, "Open to print").click()
        await expect((paper := await opened.value).locator("body")).to_contain_text(f"listened to: {given.total()}")
        if folder := os.environ.get("VETEL_PICTURES"):
            await paper.pdf(path=f"{folder}/monthly.pdf", format="A4")

        train = next(alert.train for alert in state.alerts.values() if alert.kind == "readback_mismatch")
        files = await file_an_incident(office, train, tmp_path / "file.zip")
        assert "Author: Nagy" in text_of(files["transcript.html"]) and server.state.exchanges == state.exchanges
        await follow(office, "Incident files and holds")
        await expect(office.locator(".holds")).to_contain_text("Wrong readback")
        fingerprint = (await office.get_by_text("Fingerprint of").inner_text()).split()[-1]
        assert vetel("verify", "--bundle", tmp_path / "file.zip", "--key", fingerprint).returncode == 0
        await is_usable(office, "incidents")
        await button(office, "Lift").click()
        await submit(office)
        await expect(office.locator(".holds")).to_contain_text("None yet.")
        await follow(office, "A person's data")
        await office.get_by_label("Name").fill("nagy")
        await button(office, "Show").click()
        assert "person.json" in await downloaded(office, "Export all of it", tmp_path / "person.zip")
        await is_usable(office, "person")

    async with started(tmp_path, port=server.port) as server:
        await expect(desk.locator(".state")).to_contain_text("Live")
        await expect(desk.locator("#mode")).to_be_empty()
        await expect(office.locator("#mode")).to_be_empty()
        await office.get_by_role("link", name="More", exact=True).click()
        await expect(office.locator("#view")).to_contain_text("Vétel was switched to live running")
    assert vetel("verify", "--data", tmp_path / "data").returncode == 0


async def test_a_cab_in_shadow_says_so_and_shows_no_authority(browser, tmp_path):
    async with started(tmp_path, workers=0, shadow=True) as server:
        cab = await signed_in(browser, server, name="Szabó", roles=["crew"])
        await cab.get_by_label("Train number").fill("9537")
        await button(cab, "Sign on").click()
        await expect(cab.locator(".cab")).to_contain_text("Work as you would without it")
        await expect(cab.locator(".authority")).to_have_count(0)
        await expect(cab.locator(".talk")).to_be_visible()


async def test_in_shadow_a_shift_that_is_taken_over_makes_no_sound(browser, tmp_path):
    async with started(tmp_path, workers=0, shadow=True) as server:
        page = await signed_in(browser, server)
        await with_sound(page)
        await page.mouse.click(5, 5)
        before, now = await tones(page), server.live.clock.now()
        await server.live.ledger.apply([HandedOver(at=now, by="Kovács", to="Kovács")])
        await server.live.ledger.apply([HandedOver(at=now + 1, by="Tóth", to="Tóth")])
        await expect(page.locator("#duty-notes")).to_contain_text("Tóth")
        assert await tones(page) == before


async def test_one_lines_screen_tells_of_anothers_alarm_and_leads_there(browser, tmp_path):
    async with started(tmp_path, workers=0, lines=[REDICS, "mernye-tab"]) as server:
        page = await signed_in(browser, server, DESK)
        await page.goto(f"{server.url}/#lines?line=mernye-tab")
        await expect(page.locator("h1")).to_contain_text("Mernye")
        await server.type("dispatcher", ORDER)
        await server.type("crew", WRONG)
        await expect(page.locator("#strip")).to_contain_text("No warnings on this line")
        await expect(page.locator(".lines .problem").last).to_contain_text("9537")
        await is_usable(page, "lines")
        await page.locator("#elsewhere a").click()
        await expect(page.locator("#strip")).to_contain_text("9537")
        await expect(page.locator("#elsewhere")).to_be_empty()
