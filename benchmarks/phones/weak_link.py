"""From the release of the key to the verdict on the cab's screen, in Chromium behind a link of 48 kbit/s.

The link delays each direction by 300 ms. The key is released as the last word ends. Exit 1 if the target is missed.
"""

import argparse
import asyncio
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from assistant.audio.samples import silence
from benchmarks.measuring import spread_ms
from tests import voices
from tests.servers import started
from tests.web.browsers import cab_of, chromium, signed_in, with_sound
from tests.web.phones.presses import ORDER
from tests.web.phones.weak_link import weak_link

TARGET_SECONDS = 2.5
_LEAD_SECONDS = 0.5
_NOTE_THE_MICROPHONE = """() => {
  const open = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
  window.opened = new Promise((resolve) => {
    navigator.mediaDevices.getUserMedia = (wishes) => open(wishes).finally(resolve);
  });
}"""
# A readback that is not confirmed changes nothing on the cab, so the server's `heard` counts as its verdict.
_NOTE_THE_VERDICT = """
window.judged = new Promise((resolve) => {
  const parse = JSON.parse;
  JSON.parse = (text) => (text.includes('"type":"heard"') && resolve(), parse(text));
});"""


async def _one_call(folder, take, arguments):
    speech = voices.spoken(voices.RIGHT, "crew", take)
    samples = np.concatenate([silence(_LEAD_SECONDS, voices.RATE), speech, silence(20, voices.RATE)])
    async with (
        started(folder) as server,
        weak_link(server.port) as link,
        chromium(voices.saved(folder / "readback.wav", samples)) as browser,
    ):
        await with_sound(await signed_in(browser, server))
        cab = await cab_of(browser, server, "9534", url=link.url)
        await cab.add_init_script(_NOTE_THE_VERDICT)
        await cab.reload()
        await (await with_sound(cab)).evaluate(_NOTE_THE_MICROPHONE)
        link.weaken(arguments.bits, arguments.delay)
        await server.type("dispatcher", ORDER)
        await asyncio.sleep(2)
        await cab.locator(".talk").focus()
        await cab.keyboard.down(" ")
        await cab.evaluate("opened")
        sent = link.up.bytes
        await asyncio.sleep(held := _LEAD_SECONDS + len(speech) / voices.RATE)
        released, rate = time.monotonic(), 8 * (link.up.bytes - sent) / held
        await cab.keyboard.up(" ")
        await cab.evaluate("judged")
        if server.statuses() == ["confirmed"]:
            await cab.wait_for_selector(".authority.given")
        return time.monotonic() - released, rate, server.statuses()[0]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--calls", type=int, default=20)
    parser.add_argument("--bits", type=int, default=48_000, help="a second, in each direction")
    parser.add_argument("--delay", type=float, default=0.3, help="seconds, in each direction")
    arguments = parser.parse_args()
    calls = []
    for take in range(arguments.calls):
        with tempfile.TemporaryDirectory() as folder:
            calls.append(asyncio.run(_one_call(Path(folder), take, arguments)))
    delays, rates, statuses = zip(*calls, strict=True)
    print(
        f"{len(calls)} readbacks, {statuses.count('confirmed')} confirmed, sent at {np.mean(rates) / 1000:.1f} kbit/s"
    )
    print(f"From the release to the verdict: {spread_ms(delays)}")
    return int(max(delays) > TARGET_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
