"""Practice and learning, from the microphone to a live verdict."""

from functools import cache
from random import Random

import numpy as np
import pytest
from playwright.async_api import expect

from assistant.audio.samples import silence
from assistant.learning.drills import new_task
from assistant.learning.lessons import FEWEST_READINGS
from assistant.learning.prompts import prompt_for
from assistant.phrasebook.book.saying import say
from assistant.simulate.channel import over_the_phone
from assistant.simulate.espeak import SyntheticVoice, speak
from tests import voices
from tests.learning.readers import send_take, standing
from tests.live.recognising.test_models import model_that_hears
from tests.servers import until
from tests.web.browsers import button, chromium, holds, row, signed_in

# Counts, in `captured`, the seconds that the microphone has given.
_COUNT_SECONDS = """() => {
  const isCounting = "captured" in window;
  window.captured = 0;
  if (isCounting) return;
  const Node = AudioWorkletNode;
  window.AudioWorkletNode = function (context, ...rest) {
    const node = new Node(context, ...rest);
    node.port.addEventListener("message", ({ data }) => (captured += data.byteLength / 2 / context.sampleRate));
    return node;
  };
}"""


@cache
def accented(text):
    """A voice that the shipped model hears badly, for it lacks three of the vowels."""
    said = text.translate(str.maketrans("éáöő", "eaoó"))
    return over_the_phone(speak(said, SyntheticVoice("klatt4", 180, 40)), 20, np.random.default_rng(len(text)))


def microphone(folder, samples):
    padded = np.concatenate([silence(0.7, voices.RATE), samples, silence(20, voices.RATE)])
    return voices.saved(folder / "microphone.wav", padded), len(samples) / voices.RATE + 1.2


async def record(page, title, seconds):
    await page.evaluate(_COUNT_SECONDS)
    await page.get_by_role("button", name=title, exact=True).click()
    await holds(page, f"captured > {seconds}")
    await button(page, "Speak, then tap here").click()


async def practising(browser, server, **options):
    page = await signed_in(browser, server, **options)
    await page.get_by_role("link", name="More").click()
    await page.get_by_role("link", name="Practice").click()
    await button(page, "I agree").click()
    await page.wait_for_selector(".prompt")
    return page


async def read_on(server, cookie, count):
    """The other sentences go by the same route, without waiting for them to be spoken."""
    async with server.client() as client:
        client.headers["Cookie"] = cookie
        while (own := await standing(client))["readings"] < count:
            if (await (await send_take(client, own["prompt"], accented(own["text"]))).json())["flaw"]:
                await client.post(f"/api/v1/lines/{server.live.line.id}/practice/skip", json={"prompt": own["prompt"]})


@pytest.mark.trains
async def test_from_reading_to_learning_switching_and_a_live_verdict(server, line, tmp_path):
    text = prompt_for(line, 1, 0).text
    wav, seconds = microphone(tmp_path, accented(text))
    async with chromium(wav) as browser:
        page = await practising(browser, server)
        await expect(page.locator(".prompt")).to_contain_text(text)
        await record(page, "Record", seconds)
        await expect(page.get_by_text("Kept. Here is the next one.")).to_be_visible()
        await expect(page.get_by_text("Vétel heard")).to_be_visible()
        await record(page, "Record", 1)
        await expect(page.get_by_text("No speech was heard")).to_be_visible()
        (cookie,) = await page.context.cookies()
        await read_on(server, f"{cookie['name']}={cookie['value']}", FEWEST_READINGS)

        await page.get_by_role("link", name="More").click()
        await page.get_by_role("link", name="Learning").click()
        await button(page, "Start learning").click()
        await expect(page.get_by_text("Learning the voices:")).to_be_visible(timeout=180_000)
        await until(lambda: not server.site.service.learner.run.running, patience=1500)
        await expect(page.locator(".lesson")).to_contain_text("The new model is better")
        await expect(page.locator(".lesson summary").nth(1)).to_contain_text("Kovács")
        await expect(page.locator(".trust")).to_contain_text("The true rate lies between")
        assert server.site.service.model.learnt == ""

        await button(page, "Switch to it: Learnt on").click()
        await page.wait_for_timeout(700)  # a button that decides something ignores taps at first
        await page.get_by_role("dialog").get_by_role("button", name="Switch to it").click()
        version = await until(lambda: server.site.service.model.learnt)
        await expect(page.locator(".models li").first).to_contain_text("In use")
        await page.get_by_role("link", name="Traffic").click()
        assert await model_that_hears(server, voices.ORDER, "dispatcher") == f"vetel/{version}"
        server.play(accented(voices.RIGHT), "crew")
        await expect(row(page, "9534")).to_contain_text("✓ May run to Gutorfölde")
        assert page.errors == []


async def test_a_driver_reads_a_drill_back_wrongly_and_deletes_everything(server, line, tmp_path):
    practice = server.site.service.practice
    practice._random.seed(1)
    back = new_task(line, "read_back", Random(1)).drill.readback
    wav, seconds = microphone(
        tmp_path, voices.spoken(say(back.variant, back.values | {"train": "8888"}, Random(0)), "crew")
    )
    async with chromium(wav) as browser:
        page = await practising(browser, server, name="Szabó", roles=["crew"])
        await expect(page.get_by_role("link", name="Catch mistakes")).to_have_count(0)
        await page.get_by_role("link", name="Read back").click()
        await button(page, "Begin").click()
        await record(page, "Read it back", seconds)
        await expect(page.locator(".practice .verdict.mismatch").first).to_be_visible()
        await expect(page.get_by_text("So far 0 of 1 were confirmed")).to_be_visible()
        await button(page, "Delete my recordings").click()
        await page.wait_for_timeout(700)
        await page.get_by_role("dialog").get_by_role("button", name="Remove").click()
        await expect(button(page, "I agree")).to_be_visible()
        assert page.errors == [] and not server.state.exchanges


async def test_a_dispatcher_judges_vetels_readbacks(server, browser):
    page = await practising(browser, server)
    await page.get_by_role("link", name="Catch mistakes").click()
    await button(page, "Begin").click()
    await button(page, "Hear the readback").click()
    is_wrong = server.site.service.practice.task("Kovács").drill.wrong
    await page.wait_for_timeout(700)
    await page.get_by_role("button", name="Wrong", exact=True).click()
    await expect(page.get_by_text("You caught it" if is_wrong else "That one was right")).to_be_visible()
    await expect(page.get_by_text(f"judged {int(bool(is_wrong))} of 1 rightly")).to_be_visible()
    assert page.errors == []
