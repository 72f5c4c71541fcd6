"""Push-to-talk and live listening, between real browsers."""

import numpy as np
from playwright.async_api import expect

from assistant.audio.samples import silence
from tests import voices
from tests.servers import until
from tests.web.browsers import button, cab_of, chromium, holds, row, signed_in, with_sound

_KEEP_TRACK = """() => {
  const open = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
  navigator.mediaDevices.getUserMedia = async (wishes) => (window.stream = await open(wishes));
}"""


def microphone(folder, text, speaker):
    samples = np.concatenate([silence(1.5, voices.RATE), voices.spoken(text, speaker), silence(20, voices.RATE)])
    return voices.saved(folder / f"{speaker}.wav", samples)


async def press(page):
    await page.locator(".talk").focus()
    await page.keyboard.down(" ")


async def test_two_browsers_hear_each_other_and_get_a_verdict(server, tmp_path):
    async with (
        chromium(microphone(tmp_path, voices.ORDER, "dispatcher")) as laptop,
        chromium(microphone(tmp_path, voices.RIGHT, "crew")) as phone,
    ):
        desk, cab = (
            await with_sound(await signed_in(laptop, server)),
            await with_sound(await cab_of(phone, server, "9534")),
        )
        await press(desk)
        await expect(button(desk, "Transmitting")).to_be_visible()
        await expect(cab.get_by_text("Read it back as you heard it")).to_be_visible()
        await desk.keyboard.up(" ")
        assert await cab.evaluate("voiced") > 2 and await desk.evaluate("voiced") == 0
        await press(cab)
        await expect(row(desk, "9534")).to_contain_text("✓ May run to Gutorfölde")
        await cab.keyboard.up(" ")
        assert await desk.evaluate("voiced") > 2
        await expect(cab.locator(".authority .place")).to_have_text("Gutorfölde")
        assert desk.errors + cab.errors == []


async def test_the_speaker_is_told_of_an_empty_channel_a_break_in_and_a_busy_one(server, tmp_path):
    async with chromium(microphone(tmp_path, "Jó reggelt.", "crew")) as browser:
        cab = await cab_of(browser, server, "9534")
        await press(cab)
        await expect(button(cab, "nobody is listening")).to_be_visible()
        desk = await with_sound(await signed_in(browser, server))
        await expect(button(cab, "Transmitting")).to_be_visible()
        await press(desk)
        await expect(button(cab, "You were cut off")).to_have_attribute("aria-pressed", "false")
        await cab.keyboard.up(" ")
        await cab.wait_for_timeout(600)
        await press(cab)
        await expect(button(cab, "Busy")).to_have_attribute("aria-pressed", "false")


async def test_a_microphone_that_has_ended_is_not_shown_as_on_air(server, tmp_path):
    async with chromium(microphone(tmp_path, "Jó reggelt.", "crew")) as browser:
        cab = await cab_of(browser, server, "9534")
        await cab.evaluate(_KEEP_TRACK)
        await press(cab)
        await expect(cab.locator(".talk")).to_have_attribute("aria-pressed", "true")
        await cab.evaluate("stream.getTracks()[0].stop()")
        await expect(button(cab, "The microphone has stopped")).to_have_attribute("aria-pressed", "false")
        await cab.keyboard.up(" ")
        await press(cab)
        await expect(cab.locator(".talk")).to_have_attribute("aria-pressed", "true")
        assert cab.errors == []


async def test_a_supervisor_listens_live_to_a_channel(server, browser):
    server.live.channel("radio")
    page = await with_sound(await signed_in(browser, server, roles=["supervisor"]))
    await page.get_by_role("link", name="More").click()
    await button(page, "Listen live: radio").click()
    await until(lambda: server.live.relay.hearers("radio", None))
    server.play(voices.spoken("Jó reggelt."), "crew")
    await holds(page, "voiced > 0.3")
    await expect(page.locator(".state")).to_contain_text("♪ radio")
