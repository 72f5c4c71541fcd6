import asyncio
import os
import shutil
from contextlib import asynccontextmanager

from playwright.async_api import async_playwright

from assistant.simulate.busy import busy_day
from assistant.web.accounts import hash_password
from assistant.web.routing import PEOPLE
from tests.servers import PATIENCE

PHONE, DESK = {"width": 360, "height": 740}, {"width": 1440, "height": 860}
_QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-proxy-server",
]
# Keeps the pitch of each alarm note in `tones`, and the seconds of loud relayed speech in `voiced`.
_EARS = """() => {
  Object.assign(window, { tones: [], voiced: 0 });
  const [note, piece] = [OscillatorNode.prototype.start, AudioBufferSourceNode.prototype.start];
  OscillatorNode.prototype.start = function (...when) {
    tones.push(this.frequency.value);
    note.apply(this, when);
  };
  AudioBufferSourceNode.prototype.start = function (...when) {
    const isRelayed = this.context.sampleRate === 16000;
    if (isRelayed && this.buffer.getChannelData(0).some((sample) => sample > 0.02)) voiced += this.buffer.duration;
    piece.apply(this, when);
  };
}"""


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
    await page.wait_for_selector("#view .panel:visible")
    return page


async def cab_of(browser, server, train, url=None):
    page = await signed_in(browser, server, name=f"Driver of {train}", roles=["crew"], url=url)
    await page.get_by_label("Train number").fill(train)
    await button(page, "Sign on").click()
    await page.wait_for_selector(".authority")
    return page


async def with_sound(page):
    await page.evaluate(_EARS)
    await page.locator("h1").click()  # a browser allows sound only after a touch
    await page.locator("button.sound").wait_for(state="hidden")
    return page


async def tones(page):
    return await page.evaluate("tones")


async def holds(page, expression):
    """Waits until it is true in the page. Playwright's own way needs `eval`, which the page forbids."""
    async with asyncio.timeout(PATIENCE):
        while not await page.evaluate(expression):  # noqa: ASYNC110
            await asyncio.sleep(0.05)


def row(page, train):
    return page.locator(f'.train[data-key="{train}"] > .summary')


def button(page, name):
    return page.get_by_role("button", name=name).first


async def make_busy(server):
    await server.live.ledger.apply(busy_day(server.live.line, server.live.clock.now(), server.site.service.journal.ids))
