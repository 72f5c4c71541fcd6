"""Real browsers behind a link of 48 kbit/s, with 300 ms of delay each way."""

import asyncio

import pytest
from playwright.async_api import expect

from assistant.live.talking import press as presses
from tests import voices
from tests.servers import until
from tests.web.browsers import button, cab_of, chromium, holds, make_busy, row, signed_in, with_sound
from tests.web.phones.presses import ORDER
from tests.web.phones.weak_link import weak_link
from tests.web.screens.test_talking import microphone, press

WITHOUT_OPUS = "delete window.AudioEncoder; delete window.AudioDecoder;"
_NOTES_A_FALSE_CALM = """setInterval(() => {
  const isLive = document.querySelector(".state")?.textContent.includes("●");
  window.falseCalm ||= isLive && Boolean(document.querySelector(".strip .calm"));
}, 20);"""


def is_speaking(server):
    return any(feed.speaking_since is not None for feed in server.live.feeds)


async def hold_through(page, text, speaker):
    """From the moment that the server first hears the voice."""
    await asyncio.sleep(len(voices.spoken(text, speaker)) / voices.RATE + 0.5)
    await page.keyboard.up(" ")


@pytest.mark.parametrize("resets", [False, True], ids=["stall", "reset"])
async def test_a_readback_with_an_outage_in_mid_sentence_is_archived_whole_and_judged(server, tmp_path, resets):
    async with weak_link(server.port) as link, chromium(microphone(tmp_path, voices.RIGHT, "crew")) as phone:
        cab = await with_sound(await cab_of(phone, server, "9534", url=link.url))
        desk = await with_sound(await signed_in(phone, server))
        link.weaken()
        await server.type("dispatcher", ORDER)
        await press(cab)
        await until(lambda: is_speaking(server))
        began, holding = server.live.clock.now(), asyncio.create_task(hold_through(cab, voices.RIGHT, "crew"))
        await asyncio.sleep(0.6)
        outage = asyncio.create_task(link.fail(5, resets))
        await expect(button(cab, "not sent yet")).to_be_visible()
        await expect(desk.locator(".partial")).to_contain_text("Driver of 9534 (9534) has stalled")
        await asyncio.gather(outage, holding)
        await expect(cab.locator(".authority.given .place")).to_have_text("Gutorfölde")
        await expect(cab.locator("#call-note")).to_contain_text("Kovács may not have heard all of it")
        await expect(desk.locator("#call-note")).to_contain_text("call of Driver of 9534 (9534) was not played")
        _, readback = await server.transmissions()
        assert readback["readable"].startswith("A 9534 számú vonat Gutorfölde állomásig jöhet. ")
        assert readback["at"] == pytest.approx(began - 1, abs=1.5) and cab.errors + desk.errors == []


@pytest.mark.parametrize("script", ["", WITHOUT_OPUS], ids=["opus", "alaw"])
async def test_a_call_keeps_to_its_bit_rate_both_ways_and_its_talker_learns_who_heard_it(server, tmp_path, script):
    async with (
        weak_link(server.port) as desks,
        weak_link(server.port) as cabs,
        chromium(microphone(tmp_path, voices.ORDER, "dispatcher")) as browser,
    ):
        pages = await signed_in(browser, server, url=desks.url), await cab_of(browser, server, "9534", url=cabs.url)
        for page in pages:
            await page.add_init_script(script)
            await page.reload()
            await with_sound(page)
        desk, cab = pages
        await press(desk)
        await until(lambda: is_speaking(server))
        (own,) = server.site.service.presses._watched
        before = own._next_at, desks.up.bytes, cabs.down.bytes
        await hold_through(desk, voices.ORDER, "dispatcher")
        seconds, sent, heard = own._next_at - before[0], desks.up.bytes - before[1], cabs.down.bytes - before[2]
        await expect(desk.locator("#call-note")).to_have_text("Heard in full by Driver of 9534 (9534).")
        await expect(row(desk, "9534")).to_be_visible()
        most = 70_000 if script else 32_000
        assert 8 * sent / seconds <= most and 8 * heard / seconds <= most + 4000  # the screen's own updates come too
        assert await cab.evaluate("voiced") > 4 and desk.errors + cab.errors == []


async def test_an_order_that_a_stall_holds_back_is_not_played_when_it_comes(server, tmp_path):
    async with weak_link(server.port) as link, chromium(microphone(tmp_path, voices.ORDER, "dispatcher")) as browser:
        desk, cab = await signed_in(browser, server), await with_sound(await cab_of(browser, server, "9534", link.url))
        await cab.evaluate("""() => {  // so that the old socket is still there when the link is back
          const now = performance.now.bind(performance);
          window.freeze = (at = now()) => { performance.now = () => at; };
        }""")
        await press(desk)
        await holds(cab, "voiced > 1")
        await cab.evaluate("freeze()")
        outage = asyncio.create_task(link.fail(11))
        await hold_through(desk, voices.ORDER, "dispatcher")
        played = await cab.evaluate("voiced")
        await outage
        await expect(cab.locator("#call-note")).to_contain_text("call of Kovács was not played")
        await expect(desk.locator("#call-note")).to_contain_text("may not have heard all of it")
        assert await cab.evaluate("voiced") == played


@pytest.mark.parametrize("how", ["the page closes", "the phone rings"])
async def test_a_call_that_never_resumes_is_shown_with_who_it_was(server, tmp_path, monkeypatch, how):
    monkeypatch.setattr(presses, "RESUME_SECONDS", 2)
    async with chromium(microphone(tmp_path, voices.TALK, "crew")) as browser:
        cab, desk = await cab_of(browser, server, "9534"), await signed_in(browser, server)
        await press(cab)
        await until(lambda: is_speaking(server))
        await asyncio.sleep(1)
        await (cab.context.close() if how == "the page closes" else cab.evaluate("dispatchEvent(new Event('blur'))"))
        await expect(desk.locator("[data-kind=call_broken_off]")).to_contain_text("The call of Driver of 9534 (9534)")


async def test_a_long_snapshot_gets_through_and_the_screen_is_not_live_before_it(server, browser):
    await make_busy(server)
    async with weak_link(server.port) as link:
        desk = await signed_in(browser, server, url=link.url)
        await expect(desk.locator(".state")).to_contain_text("Live")
        await desk.add_init_script(_NOTES_A_FALSE_CALM)
        link.weaken()
        await desk.reload(wait_until="commit")
        await expect(desk.locator(".state")).to_contain_text("Live", timeout=90_000)
        assert await desk.locator(".train").count() > 10 and not await desk.evaluate("window.falseCalm")
