"""Pictures of the screens: the README's, after the demo's shift, or with a folder every screen on the busy day."""

import asyncio
import itertools
import sys
import tempfile
from pathlib import Path

from assistant.cli.demo import play
from assistant.web.routing import PEOPLE
from tests.servers import started
from tests.web.browsers import DESK, PHONE, chromium, make_busy, signed_in

_IMAGES = Path(__file__).parents[2] / "docs" / "images"
_VIEWS = {name: name for name in ("now", "cab", "graph", "timetable", "more")} | {
    "search": "search?text=Gutorfölde&open=2"
}
_SIZES = {"phone": PHONE, "desk": DESK}
_IN_README = [("now", "phone", "light", "en"), ("cab", "phone", "dark", "hu"), ("search", "phone", "light", "en")]
_BUSY_IN_README = [("now", "desk", "dark", "en")]


async def take(folder, shots, busy):
    with tempfile.TemporaryDirectory() as scratch:
        async with started(Path(scratch)) as server, chromium() as browser:
            await (make_busy(server) if busy else play(server.live, fast=True))
            for view, size, theme, locale in shots:
                options = {"color_scheme": theme, "locale": locale, "timezone_id": "Europe/Budapest"}
                person = {"name": "Szabó", "roles": ["crew"]} if view == "cab" else {"roles": PEOPLE}
                page = await signed_in(browser, server, _SIZES[size], **person, **options)
                await page.evaluate("localStorage.train = '9537'")
                await page.goto(f"{server.url}/#{_VIEWS[view]}")
                await page.locator("h1").click()  # a browser allows sound only after a touch
                await page.wait_for_timeout(1200)
                await page.screenshot(path=folder / f"{view}-{size}-{theme}.png")
                assert page.errors == []
                await page.context.close()


if __name__ == "__main__":
    if sys.argv[1:]:
        every = itertools.product(_VIEWS, _SIZES, [("light", "en"), ("dark", "hu")])
        asyncio.run(take(Path(sys.argv[1]), [(view, size, *look) for view, size, look in every], busy=True))
    else:
        asyncio.run(take(_IMAGES, _IN_README, busy=False))
        asyncio.run(take(_IMAGES, _BUSY_IN_README, busy=True))
