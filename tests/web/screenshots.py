"""Pictures of the screens: those of the README and the manual, or with a folder every screen on the busy day."""

import asyncio
import itertools
import sys
import tempfile
from contextlib import asynccontextmanager
from pathlib import Path

from assistant.audio.samples import silence
from assistant.cli.serving.demo import play
from assistant.learning.prompts import prompt_for
from assistant.web.routing import PEOPLE
from tests import voices
from tests.learning.readers import enrol
from tests.servers import started, until
from tests.web.browsers import DESK, PHONE, button, chromium, make_busy, signed_in
from tests.web.screens.test_learning import microphone

_IMAGES = Path(__file__).parents[2] / "docs" / "images"
_VIEWS = {name: name for name in ("now", "cab", "graph", "timetable", "more", "practice", "learning")} | {
    "search": "search?text=Gutorfölde&open=2",
    "read-back": "practice?part=read_back",
    "catch": "practice?part=catch",
}
_SIZES = {"phone": PHONE, "desk": DESK}
_IN_README = [("now", "phone", "light", "en"), ("cab", "phone", "dark", "hu"), ("search", "phone", "light", "en")]
_BUSY_IN_README = [("now", "desk", "dark", "en")]
_ZONE = "Europe/Budapest"
_READ_BEFORE = 9  # sentences, so that the practice screen shows some progress
_NEXT_ORDER = "Vonatot nem indítok, a kilencezer-ötszázharminchét számú vonat Bak állomásig jöhet. Kovács."
_NEXT_READBACK = "A kilencezer-ötszázharminchét számú vonat Bak állomásig jöhet. Tóth."


@asynccontextmanager
async def _new_server():
    with tempfile.TemporaryDirectory() as scratch:
        async with started(Path(scratch)) as server:
            yield server, Path(scratch)


async def _show(page, server, view):
    await page.goto(f"{server.url}/#{view}")
    await page.locator("h1").click()  # a browser allows sound only after a touch


async def _save(page, path):
    await page.wait_for_timeout(1200)
    await page.screenshot(path=path)
    assert page.errors == []


async def take(folder, shots, busy):
    async with _new_server() as (server, scratch), chromium() as browser:
        enrol(scratch / "data", "Kovács", 1)
        await (make_busy(server) if busy else play(server.live, fast=True))
        for view, size, theme, locale in shots:
            options = {"color_scheme": theme, "locale": locale, "timezone_id": _ZONE}
            person = {"name": "Szabó", "roles": ["crew"]} if view == "cab" else {"roles": PEOPLE}
            page = await signed_in(browser, server, _SIZES[size], **person, **options)
            server.site.sign_ons.add(person.get("name", "Kovács"), server.live.line.id, "9537", server.live.clock.now())
            await _show(page, server, _VIEWS[view])
            await _save(page, folder / f"{view}-{size}-{theme}.png")
            await page.context.close()


async def _say(server, samples, speaker, *statuses):
    for waiting in server.play(samples, speaker):
        await waiting.heard
    await until(lambda: server.statuses() == list(statuses))


async def take_for_the_guide(folder):
    """The Hungarian guide follows two spoken orders. One is read back wrongly at first, and one with a hole in it."""
    async with _new_server() as (server, _), chromium() as browser:
        options = {"locale": "hu", "timezone_id": _ZONE}
        desk = await signed_in(browser, server, roles=["dispatcher"], **options)
        cab = await signed_in(browser, server, name="Szabó", roles=["crew"], **options)
        await cab.get_by_label("Vonatszám").fill("9534")
        await button(cab, "Jelentkezés").click()
        await _show(desk, server, "now")

        await _say(server, voices.spoken(voices.ORDER), "dispatcher", "open")
        await _save(cab, folder / "hu-cab-order.png")
        await _say(server, voices.spoken(voices.WRONG_PLACE, "crew"), "crew", "mismatch")
        await _save(desk, folder / "hu-wrong.png")
        await _say(server, voices.spoken(voices.RIGHT, "crew", take=1), "crew", "confirmed")
        await _save(cab, folder / "hu-cab-authority.png")

        await desk.reload()  # which closes the open row
        await _show(desk, server, "now")
        await _say(server, voices.spoken(_NEXT_ORDER), "dispatcher", "confirmed", "open")
        await _save(desk, folder / "hu-traffic.png")
        holed, hole = voices.spoken(_NEXT_READBACK, "crew").copy(), silence(0.15, voices.RATE)
        holed[voices.RATE : voices.RATE + len(hole)] = hole
        await _say(server, holed, "crew", "confirmed", "unverified")
        await desk.locator(".alert.notice").evaluate("card => card.scrollIntoView({ block: 'end' })")
        await _save(desk, folder / "hu-unsure.png")


async def take_practice(path, locale):
    """Just after a sentence has been read into the microphone."""
    async with _new_server() as (server, scratch):
        enrol(scratch / "data", "Szabó", _READ_BEFORE)
        wav, seconds = microphone(scratch, voices.spoken(prompt_for(server.live.line, 1, _READ_BEFORE).text))
        async with chromium(wav) as browser:
            page = await signed_in(browser, server, name="Szabó", roles=["crew"], locale=locale)
            await _show(page, server, "practice")
            await page.locator("button.record").click()
            await page.wait_for_selector("button.recording")
            await asyncio.sleep(seconds + 1)
            await page.locator("button.recording").click()
            await page.wait_for_selector(".practice .verdict.confirmed")
            await _save(page, path)


async def take_for_the_docs():
    await take(_IMAGES, _IN_README, busy=False)
    await take(_IMAGES, _BUSY_IN_README, busy=True)
    await take_for_the_guide(_IMAGES)
    await take_practice(_IMAGES / "practice-phone-light.png", "en")
    await take_practice(_IMAGES / "hu-practice.png", "hu")


if __name__ == "__main__":
    if sys.argv[1:]:
        every = itertools.product(_VIEWS, _SIZES, [("light", "en"), ("dark", "hu")])
        asyncio.run(take(Path(sys.argv[1]), [(view, size, *look) for view, size, look in every], busy=True))
    else:
        asyncio.run(take_for_the_docs())
