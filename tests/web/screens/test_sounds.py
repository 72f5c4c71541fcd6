"""From an exchange's call, and from audio that hides something, to what the dispatcher sees."""

from pathlib import Path

import numpy as np
import pytest
from playwright.async_api import expect

from assistant.audio.samples import rms
from assistant.simulate.maskers import horn
from tests.channels.sip import SIPREC
from tests.channels.test_sources import run
from tests.servers import free_port, started, until
from tests.voices import ORDER, RATE, REFUSAL, WRONG_PLACE, dialogue, saved, spoken
from tests.web.browsers import button, signed_in


async def shows_the_wrong_place(page):
    card = page.locator("[data-kind=readback_mismatch]")
    await expect(card.locator(".value")).to_have_text(["Gutorfölde", "Lenti"])
    await expect(page.locator(".said .about")).to_contain_text(["crew", "dispatcher"], ignore_case=True)
    assert page.errors == []


@pytest.mark.parametrize("transport", ["u1", "t1"])
async def test_a_call_through_sipp(tmp_path, browser, monkeypatch, transport):
    sides = dialogue(ORDER, WRONG_PLACE)
    saved(tmp_path / "dispatcher.wav", sides[:, 0]), saved(tmp_path / "crew.wav", sides[:, 1])
    async with started(tmp_path, channels=[SIPREC]) as server:
        page, address = await signed_in(browser, server), f"127.0.0.1:{server.site.channels.ports['siprec']}"
        monkeypatch.chdir(tmp_path)
        call = "-sf", Path(__file__).with_name("siprec-call.xml"), "-d", 1000 * (3 + len(sides) // RATE), "-m", 1
        await run("sipp", address, *call, "-t", transport, "-i", "127.0.0.1", "-p", free_port(), "-nostdin")
        await shows_the_wrong_place(page)


async def test_a_covered_word_is_named_and_marked_in_the_player(server, browser, nem):
    refusal, page = spoken(REFUSAL, "crew").copy(), await signed_in(browser, server)
    refusal[nem] = 2 * rms(refusal) * horn(nem.stop - nem.start, np.random.default_rng(0))
    server.play(spoken(ORDER), "dispatcher"), server.play(refusal, "crew")
    card = page.locator("[data-kind=readback_unverified]")
    await expect(card.locator(".reason")).to_have_text("A beep, a horn or a noise may have covered a word")
    await page.locator(".said").first.get_by_role("button", name="Play").click()
    mark, track = page.locator("#player .hole").first, await page.locator("#player .track").bounding_box()
    await expect(mark).to_have_attribute("title", "a sound may have covered a word")
    share = ((await mark.bounding_box())["x"] - track["x"]) / track["width"]
    assert share == pytest.approx(nem.start / len(refusal), abs=0.05) and page.errors == []


async def test_what_was_set_aside_is_listed_and_plays(server, browser):
    server.play(spoken(ORDER), "dispatcher"), server.play(spoken(ORDER) / 3, "crew")
    await until(lambda: server.statuses() and not server.live.intake.waiting)
    await server.site.service.journal.flush()
    page = await signed_in(browser, server)
    await page.goto(f"{server.url}/#search")
    await page.get_by_text("What is not in the transcript").click()
    await expect(page.locator(".set-aside li")).to_contain_text(["An echo or a copy of other speech"])
    await button(page.locator(".set-aside"), "Play").click()
    await expect(page.locator("#player time")).to_contain_text(f"/ 0:0{len(spoken(ORDER)) // RATE}")
    assert page.errors == []
