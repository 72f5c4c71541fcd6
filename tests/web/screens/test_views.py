"""The screens in real Chromium."""

import asyncio

import numpy as np
import pytest
from axe_playwright_python.async_playwright import Axe
from playwright.async_api import expect

from assistant.archive import reading
from assistant.audio.samples import silence
from assistant.web.app import STATIC
from tests import voices
from tests.dispatch.shifts import ORDER, RIGHT, WRONG
from tests.servers import started
from tests.web.browsers import DESK, PHONE, button, cab_of, chromium, holds, signed_in

SIZES = pytest.mark.parametrize("size", [PHONE, DESK], ids=["phone", "desk"])
MARKUP = "<img src=x onerror=alert(1)>"


@SIZES
async def test_speech_into_the_microphone_brings_a_warning_that_can_be_settled(server, tmp_path, size):
    readback = np.concatenate(
        [silence(1.5, voices.RATE), voices.spoken(voices.WRONG_PLACE, "crew"), silence(9, voices.RATE)]
    )
    async with chromium(voices.saved(tmp_path / "microphone.wav", readback)) as browser:
        desk, cab = (
            await signed_in(browser, server, size),
            await signed_in(browser, server, name="Szabó", roles=["crew"]),
        )
        await cab.get_by_label("Train number").fill("9534")
        await button(cab, "Sign on").click()
        await server.play(voices.spoken(voices.ORDER), "dispatcher")[0].heard
        await expect(desk.get_by_role("timer")).to_contain_text(" s")
        await expect(cab.get_by_text("Read it back as you heard it")).to_be_visible()
        await expect(cab.locator("main")).not_to_contain_text("Gutorfölde")
        await button(cab, "Hold to talk").focus()
        await cab.keyboard.down(" ")
        warning = desk.locator("[data-kind=readback_mismatch]")
        await expect(warning.locator(".value mark")).to_have_text(["Gutorfölde", "Lenti"])
        await cab.keyboard.up(" ")
        await expect(warning.locator(".say q")).to_contain_text("Hiba, ismétlem: Vonatot nem indítok, a 9534")
        await button(desk, "Play: Readback").click()
        await button(desk, "It was right").click()
        await button(desk.locator("dialog"), "Confirm").click()
        await expect(desk.get_by_text("No warnings.")).to_be_visible()
        await expect(cab.locator(".authority .place")).to_have_text("Gutorfölde")
        assert [
            entry["who"] for entry in await server.site.service.read(lambda archive: reading.access_log(archive, 9))
        ] == ["Kovács"]
        assert desk.errors + cab.errors == []


async def test_a_verdict_shows_its_reason_and_a_hold_takes_the_tick(server, browser):
    page = await signed_in(browser, server)
    await server.type("dispatcher", ORDER)
    await server.type("crew", f"Azt hiszem, {RIGHT}")
    reason = page.locator("[data-kind=readback_unverified] .reason")
    await expect(reason).to_have_text("Only a remark that is surely harmless leaves the tick: Azt hiszem")
    await server.type("crew", RIGHT)
    await expect(page.locator(".said .verdict.confirmed")).to_have_count(2)
    await server.type("dispatcher", "Ne indulj el!")
    await expect(page.locator(".said .verdict.confirmed")).to_have_count(0)
    await expect(page.get_by_text("The sender held the train: Ne indulj el!")).to_be_visible()
    await expect(page.get_by_text("Held: it keeps its section")).to_be_visible()
    assert page.errors == []


async def test_every_override(server, browser):
    page, dialog = await signed_in(browser, server), "dialog"
    await server.type("dispatcher", ORDER)
    await server.type("crew", WRONG)
    await button(page, "Amend: Readback").click()
    await page.locator(dialog).get_by_label("Place").select_option("Gutorfölde")
    await button(page, "Save").click()
    await expect(page.locator(".train")).to_contain_text("May run to Gutorfölde")
    await button(page, "Withdraw authority").click()
    await button(page.locator(dialog), "Withdraw authority").click()
    await expect(page.locator(".train")).to_contain_text("No authority")
    await button(page.locator(".train"), "Enter an event").click()
    await button(page, "Save").click()
    await expect(page.locator(dialog).get_by_role("alert")).to_contain_text("This field is needed")
    await page.locator(dialog).get_by_label("Place").select_option("Lenti")
    await button(page, "Save").click()
    await expect(page.locator(".train")).to_contain_text("At Lenti")
    assert page.errors == []


class Link:
    """A TCP relay that can go silent without closing anything, as a mobile network does."""

    def __init__(self, port):
        self.port, self.up, self.writers = port, True, []
        self.answers_502 = False  # as a proxy does while the server is away

    async def carry(self, reader, writer):
        try:
            while data := await reader.read(65_536):
                if not self.up:
                    return
                writer.write(data)
        except ConnectionError:
            pass
        writer.close()

    async def __call__(self, reader, writer):
        if self.answers_502:
            await reader.read(65_536)
            writer.write(b"HTTP/1.1 502 Bad Gateway\r\nContent-Length: 0\r\nConnection: close\r\n\r\n")
            writer.close()
            return
        far_reader, far_writer = await asyncio.open_connection("127.0.0.1", self.port)
        self.writers += [writer, far_writer]
        await asyncio.gather(self.carry(reader, far_writer), self.carry(far_reader, writer))

    def cut(self):
        for writer in self.writers:
            writer.close()


@pytest.fixture
async def link(server):
    own = Link(int(server.url.rpartition(":")[2]))
    relay = await asyncio.start_server(own, "127.0.0.1", 0)
    own.url = f"http://127.0.0.1:{relay.sockets[0].getsockname()[1]}"
    yield own
    relay.close()
    own.cut()


async def test_the_first_visit_keeps_every_file_of_the_app(server, browser):
    page = await signed_in(browser, server)
    await holds(page, "navigator.serviceWorker.controller !== null")
    kept = await page.evaluate("caches.open('vetel-1').then((c) => c.keys()).then((all) => all.map((r) => r.url))")
    shipped = {path.relative_to(STATIC).as_posix() for path in STATIC.rglob("*.*")} - {"index.html", "offline.js"}
    assert {url.partition("/static/")[2] for url in kept} - {""} == shipped


async def test_behind_a_proxy_that_answers_502_the_app_opens_says_so_and_comes_back(server, browser, link):
    page = await signed_in(browser, server, url=link.url)
    await holds(page, "navigator.serviceWorker.controller !== null")
    link.answers_502 = True
    link.cut()
    await page.reload()
    await expect(page.get_by_text("NO CONNECTION")).to_be_visible()
    link.answers_502 = False
    await expect(page.get_by_text("No warnings.")).to_be_visible()


@pytest.mark.parametrize(("spoken", "line"), [((), "none"), ((ORDER, RIGHT), "line-through")])
async def test_offline_only_an_authority_is_struck_through(server, browser, link, spoken, line):
    cab = await cab_of(browser, server, "9537", url=link.url)
    for speaker, words in zip(("dispatcher", "crew"), spoken, strict=False):
        await server.type(speaker, words)
    await expect(cab.locator(".authority")).to_contain_text("Gutorfölde" if spoken else "No authority")
    link.up = False
    await expect(cab.get_by_text("NO CONNECTION")).to_be_visible()
    await expect(cab.locator(".authority")).to_have_css("text-decoration-line", line)


@SIZES
async def test_a_lost_connection_shows_and_a_reconnect_catches_up(server, browser, link, size):
    page = await signed_in(browser, server, size, url=link.url)
    await server.type("dispatcher", ORDER)
    await expect(page.locator(".transcript .said")).to_have_count(1)
    link.up = False
    await expect(page.get_by_text("NO CONNECTION")).to_be_visible()
    await server.type("crew", RIGHT)
    link.up = True
    await expect(page.get_by_text("NO CONNECTION")).to_be_hidden()
    await expect(page.locator(".transcript .words")).to_have_text([RIGHT, ORDER])


async def test_a_dead_channel_a_late_recogniser_and_a_lost_redis_show(tmp_path, browser, redis):
    channel = {"type": "rtp", "listen": "127.0.0.1:0", "name": "radio", "dead_seconds": 1}
    async with started(tmp_path, workers=0, redis=redis.url, channels=[channel]) as server:
        page = await signed_in(browser, server)
        await expect(page.get_by_text("radio: DEAD CHANNEL")).to_be_visible()
        server.play(voices.spoken(voices.ORDER), "dispatcher")
        await expect(page.get_by_text("RECOGNITION IS LATE")).to_be_visible()
        await redis.stop()
        await expect(page.get_by_text("REDIS IS DOWN")).to_be_visible()
        await expect(page.get_by_text("No warnings.")).to_be_hidden()


async def test_markup_in_a_name_stays_text(server, browser):
    page = await signed_in(browser, server, name=MARKUP)
    await server.type("dispatcher", ORDER)
    await server.type(MARKUP, f"{WRONG} {MARKUP}")
    await button(page, "Acknowledge").click()
    await expect(page.get_by_text(f"Acknowledged by {MARKUP}")).to_be_visible()
    for view in "now", "search", "more":
        await page.goto(f"{server.url}/#{view}")
        await expect(page.locator("main")).to_contain_text(MARKUP)
        await expect(page.locator("img[src=x]")).to_have_count(0)


async def test_from_a_query_to_playback_and_the_replay_of_a_day(server, browser):
    for text, speaker in (voices.ORDER, "dispatcher"), (voices.RIGHT, "crew"):
        await server.play(voices.spoken(text, speaker), speaker)[0].heard
    page = await signed_in(browser, server, DESK)
    await page.get_by_role("link", name="Search").click()
    await page.get_by_role("searchbox").fill("gutorfoldere")
    await page.keyboard.press("Enter")
    await expect(page.locator(".hit mark")).to_have_text(["Gutorfölde"] * 2)
    await page.locator(".hit").last.click()
    await page.reload()  # the address alone brings the hit back
    await button(page.locator(".chosen"), "Play").click()
    wave = page.locator(".chosen canvas[data-from]")
    await expect(wave).to_be_visible()
    order = (await server.transmissions())[0]
    assert float(await wave.get_attribute("data-from")) == next(
        w["start"] for w in order["words"] if w["text"] == "Gutorfölde"
    )
    await page.get_by_role("link", name="Replay the day of 9534").click()
    await expect(page.locator(".diagram .run.held")).to_have_count(1)
    await button(page, "Next").click()
    await expect(page.locator(".diagram .run:not(.held)")).to_have_count(1)
    assert page.errors == []


async def test_the_first_account_and_a_small_self_contained_first_load(server, browser):
    page, loaded = await browser.new_page(locale="hu-HU"), []
    page.on("response", loaded.append)
    await page.goto(f"{server.url}/#set-up={server.site.accounts.issue('set-up', '', 60)}")
    await page.get_by_label("Név").fill("Kovács")
    await page.get_by_label("Új jelszó").fill("correct horse battery")
    await page.keyboard.press("Enter")
    await expect(page.get_by_text("Nincs figyelmeztetés.")).to_be_visible()
    assert all(reply.url.startswith(server.url) for reply in loaded)
    sizes = [await reply.request.sizes() for reply in list(loaded)]  # a compressed reply does not state its length
    assert 50_000 < sum(size["responseBodySize"] for size in sizes) < 250_000
    devtools = await page.context.new_cdp_session(page)
    assert [e["errorId"] for e in (await devtools.send("Page.getInstallabilityErrors"))["installabilityErrors"]] in (
        [],
        ["in-incognito"],
    )
    await page.get_by_role("link", name="Menü").click()
    await button(page, "Kilépés").click()
    await page.get_by_label("Név").fill("Kovács")
    await page.get_by_label("Jelszó").fill("correct horse battery")
    await page.keyboard.press("Enter")
    await expect(page.get_by_text("Nincs figyelmeztetés.")).to_be_visible()


async def test_the_screen_asks_to_stay_awake(server, browser):
    page = await signed_in(browser, server)
    await page.evaluate(
        "() => { navigator.wakeLock.request = async (kind) => (window.locked = kind);"
        "document.dispatchEvent(new Event('visibilitychange')); }"
    )
    assert await page.evaluate("window.locked") == "screen"


@pytest.mark.parametrize(
    ("size", "theme", "locale"),
    [(PHONE, "light", "hu"), (PHONE, "dark", "en"), (DESK, "light", "en"), (DESK, "dark", "hu")],
)
async def test_every_view_passes_axe_and_fits_the_screen(server, browser, size, theme, locale):
    await server.type("dispatcher", ORDER)
    number = await server.type("crew", WRONG)
    await server.type("dispatcher", "A 9542 számú vonat Lenti állomásig jöhet. Kovács.")
    await server.type("crew", "Nem hiszem, hogy a 9542 Lentiig jöhet. Tóth.")
    page = await signed_in(browser, server, size, color_scheme=theme, locale=locale)
    server.site.sign_ons.add("Kovács", server.live.line.id, "9537", server.live.clock.now())
    views = {
        "now": ".alert",
        "timetable": ".runs",
        "graph": "img.graph",
        f"search?text=9537&open={number}": ".chosen",
        "cab": ".authority",
        "more": "img[width]",
    }
    for view, ready in views.items():
        await page.goto(f"{server.url}/#{view}")
        await expect(page.locator(ready)).to_be_visible()
        await expect(page.locator("body.stale")).to_have_count(0)
        results = await Axe().run(page)
        assert results.violations_count == 0, f"{view}: {results.generate_report()}"
        assert await page.evaluate("document.documentElement.scrollWidth") <= size["width"], view
    assert page.errors == []
