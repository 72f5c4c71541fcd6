import os
import shutil
from contextlib import asynccontextmanager

from playwright.async_api import async_playwright

from assistant.web.accounts import hash_password
from assistant.web.routing import PEOPLE

PHONE, DESK = {"width": 360, "height": 740}, {"width": 1440, "height": 860}
_QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-proxy-server",
]


@asynccontextmanager
async def chromium(microphone=None):
    """`microphone` is a WAV file that plays once, from the moment that a page opens the microphone."""
    fake = [
        "--use-fake-ui-for-media-stream",
        "--use-fake-device-for-media-stream",
        f"--use-file-for-fake-audio-capture={microphone}%noloop",
    ]
    async with async_playwright() as playwright:
        path = os.environ.get("CHROMIUM") or shutil.which("chromium")
        browser = await playwright.chromium.launch(executable_path=path, args=_QUIET + fake * bool(microphone))
        yield browser
        await browser.close()


async def signed_in(browser, server, size=PHONE, name="Kovács", roles=PEOPLE, url=None, **options):
    """A page that keeps every script error in `page.errors`."""
    if not server.site.accounts.stored_password(name):
        server.site.accounts.add(name, roles, hash_password("correct horse battery"))
    page = await (await browser.new_context(viewport=size, **({"locale": "en-GB"} | options))).new_page()
    page.errors = []
    page.on("pageerror", lambda error: page.errors.append(error))
    page.on("console", lambda message: "Content Security" in message.text and page.errors.append(message.text))
    await page.goto(f"{url or server.url}/#link={server.site.accounts.issue('link', name, 60)}")
    await page.wait_for_selector("#view .panel")
    return page
