"""Pictures of the screens after the demo's shift has gone through the real pipeline."""

import asyncio
import itertools
import sys
import tempfile
from pathlib import Path

from assistant.cli.demo import play
from tests.servers import started
from tests.web.browsers import DESK, PHONE, chromium, signed_in

_IMAGES = Path(__file__).parents[2] / "docs" / "images"
_VIEWS = {"now": "now", "cab": "cab", "graph": "graph", "search": "search?text=Gutorfölde&open=2", "more": "more"}
_SIZES = {"phone": PHONE, "desk": DESK}
_IN_README = [
    ("now", "phone", "light", "en"),
    ("cab", "phone", "dark", "hu"),
    ("search", "phone", "light", "en"),
    ("now", "desk", "dark", "en"),
]


async def main(folder, shots):
    with tempfile.TemporaryDirectory() as scratch:
        async with started(Path(scratch)) as server, chromium() as browser:
            await play(server.live, fast=True)
            for view, size, theme, locale in shots:
                options = {"color_scheme": theme, "locale": locale, "timezone_id": "Europe/Budapest"}
                page = await signed_in(browser, server, _SIZES[size], **options)
                await page.evaluate("localStorage.train = '9537'")
                await page.goto(f"{server.url}/#{_VIEWS[view]}")
                await page.locator("h1").click()  # a browser allows sound only after a touch
                await page.wait_for_timeout(1200)
                await page.screenshot(path=folder / f"{view}-{size}-{theme}.png")
                await page.context.close()


if __name__ == "__main__":
    every = itertools.product(_VIEWS, _SIZES, [("light", "en"), ("dark", "hu")])
    chosen = [(view, size, *look) for view, size, look in every] if sys.argv[1:] else _IN_README
    asyncio.run(main(Path(sys.argv[1]) if sys.argv[1:] else _IMAGES, chosen))
