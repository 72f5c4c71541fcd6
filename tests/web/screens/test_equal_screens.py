"""Whatever happens on the line, a screen that stays open comes to equal one that is loaded afresh."""

import asyncio
import os
import re
from random import Random

import pytest

from assistant.web.routing import COOKIE
from tests.servers import LINE_API, PATIENCE
from tests.web.browsers import DESK, cab_of, signed_in
from tests.web.phones.weak_link import weak_link

STEPS = int(os.environ.get("VETEL_STEPS", "20"))
SEEDS = [int(seed) for seed in os.environ.get("VETEL_SEEDS", "1 2").split()]
TRAINS = {"9537": ("Bak", "Gutorfölde", "Csömödér-Páka"), "9542": ("Csömödér-Páka", "Gutorfölde", "Bak")}
KEY = re.compile(r"\b[a-z]+_[a-z_]+\b|undefined|\bnull\b|NaN|\[object")
# All that the page says. Each row of the board is opened in turn, for which one is open is the reader's own choice.
_READ = """() => {
  if (document.body.classList.contains("stale") || !document.querySelector("#view .panel")) return null;
  const text = (element) => {
    const copy = element.cloneNode(true);
    for (const own of copy.querySelectorAll(".awaited b, [role=timer], [hidden], .unseen-text")) own.remove();
    return copy.textContent;
  };
  const found = [...document.querySelectorAll("#strip, #duty-notes, #view .panel:not(.board, [hidden])")].map(text);
  const rowOf = (key) => document.querySelector(`.train[data-key="${key}"]`);
  for (const { dataset: { key } } of document.querySelectorAll(".train")) {
    if (rowOf(key).firstChild.ariaExpanded === "false") rowOf(key).firstChild.click();
    found.push(text(rowOf(key)));
  }
  return found;
}"""


class Day:
    """Each method is one step, which may be refused."""

    def __init__(self, server, client, link, random):
        self.server, self.client, self.link, self.random = server, client, link, random
        self.last_order = "9537", "Gutorfölde"

    def _pick(self, rows):
        return self.random.choice(list(rows) or [""])

    def _train_and_place(self):
        train = self._pick(TRAINS)
        return train, self._pick(TRAINS[train][1:])

    async def _post(self, route, person=None, **body):
        name = person or self._pick(["Kovács", "Tóth"])
        cookie = {"Cookie": f"{COOKIE}={self.server.site.accounts.issue('session', name, 60)}"}
        assert (await self.client.post(f"{LINE_API}/{route}", json=body, headers=cookie)).status < 500

    async def order(self):
        train, place = self.last_order = self._train_and_place()
        await self.server.type(
            "dispatcher", f"Vonatot nem indítok, a {train} számú vonat {place} állomásig jöhet. Kovács."
        )
        await self.read_back()

    async def read_back(self):
        train, place = self.last_order
        words = self._pick([place, place, f"talán {place}", "Lenti"])
        await self.server.type("crew", f"A {train} {words} állomásig jöhet. Szabó.")

    async def report(self):
        self.server.live.clock.skip(180)
        train, place = self._train_and_place()
        words = self._pick(["{} állomásra megérkezett", "szerintem {} állomásra megérkezett", "{} állomásról kihaladt"])
        await self.server.type("crew", f"A {train} számú vonat {words.format(place)}. Szabó.")

    async def correct(self):
        said = [own["id"] for own in await self.server.transmissions()]
        await self._post(
            "correct", transmission=self._pick(said[-4:]) or 0, field="place", value=self._train_and_place()[1]
        )

    async def judge(self):
        route = self._pick(["confirm", "confirm", "reject", "undo-confirm"])
        await self._post(route, exchange=self._pick(list(self.server.state.exchanges)[-3:]))

    async def answer_an_alert(self):
        alert = self._pick(own.id for own in self.server.state.alerts.values() if not own.ended)
        route, more = self._pick([("acknowledge", {}), ("close-alert", {"closed_as": "false_alarm"})])
        await self._post(route, alert=alert, **more)

    async def enter(self):
        entries = [own["id"] for own in await self.server.transmissions() if own["entered_by"] and not own["undone_by"]]
        train, place = self._train_and_place()
        if entries:
            await self._post("undo-entry", transmission=entries[-1])
        else:
            template, fields = self._pick([("arrival", {"train": train, "place": place}), ("visibility_poor", {})])
            await self._post("enter", template=template, fields=fields)

    async def take_back(self):
        await self._post(self._pick(["withdraw", "withdraw", "end-run"]), train=self._pick(TRAINS))

    async def change_duty(self):
        name, route = self._pick(["Kovács", "Tóth"]), self._pick(["hand-over", "hand-over", "offer-hand-over"])
        await self._post(route, person=name if route == "hand-over" else None, to=name)

    async def plan(self):
        await self._post(self._pick(["add-train", "cancel-train"]), train="48712")

    async def outage(self):
        failing = asyncio.create_task(self.link.fail(1, resets=True))
        for _ in range(3):
            await self._pick([self.order, self.correct, self.take_back, self.change_duty])()
        await failing

    async def step(self):
        steps = [self.order, self.read_back, self.report, self.correct, self.judge, self.answer_an_alert, self.enter]
        chosen = self._pick([*steps, self.order, self.take_back, self.change_duty, self.plan, self.outage])
        await chosen()
        return chosen.__name__


async def reading_of_a_fresh(page, twin, url):
    await twin.goto("about:blank")
    await twin.goto(url + page.url[page.url.index("/", len("http://")) :])
    async with asyncio.timeout(PATIENCE):
        while not (found := await twin.evaluate(_READ)):  # noqa: ASYNC110
            await asyncio.sleep(0.05)
    return found


async def assert_equal(page, twin, url, story):
    """A deadline may fall between the two readings, so they are taken again until they agree."""
    fresh, seen = await reading_of_a_fresh(page, twin, url), None
    for attempt in range(1, 200):
        if (seen := await page.evaluate(_READ)) == fresh:
            break
        await asyncio.sleep(0.1)
        fresh = await twin.evaluate(_READ) if attempt % 50 else await reading_of_a_fresh(page, twin, url)
    assert seen == fresh, story
    assert not KEY.search(" ".join(seen)), story


@pytest.mark.parametrize("seed", SEEDS)
async def test_every_open_screen_equals_a_fresh_one_after_each_step(server, browser, seed):
    async with weak_link(server.port) as link, server.client() as client:
        pages = [
            await signed_in(browser, server, roles=["dispatcher"], url=link.url, locale="hu-HU"),
            await signed_in(browser, server, DESK, "Tóth", ["dispatcher"], link.url),
            await cab_of(browser, server, "9537", link.url),
        ]
        await pages[1].goto(f"{link.url}/#{'now' if seed % 2 else 'timetable'}")
        twins = [await page.context.new_page() for page in pages]
        day, story = Day(server, client, link, Random(seed)), []
        for _ in range(STEPS):
            story.append(await day.step())
            await asyncio.gather(*(assert_equal(*pair, link.url, story) for pair in zip(pages, twins, strict=True)))
        assert [page.errors for page in pages] == [[]] * 3
        assert server.state.trains or server.state.movements
