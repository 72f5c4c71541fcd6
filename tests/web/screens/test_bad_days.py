"""After a correction, a reconnection or a change of shift, a screen says only what the server holds."""

import asyncio

from playwright.async_api import expect

from assistant.dispatch.model import events
from tests import voices
from tests.dispatch.shifts import ORDER, RIGHT, WRONG
from tests.servers import until
from tests.web.browsers import button, cab_of, holds, row, signed_in, tones, with_sound
from tests.web.phones.weak_link import weak_link
from tests.web.screens.test_alarms import CHIME, CRITICAL, EMERGENCY, HEDGED, head_on

# Notes each time that the page calls itself live while it shows an authority.
_WITNESS = """() => {
  window.seenLive = 0;
  setInterval(() => (seenLive += Boolean(document.querySelector("body:not(.stale) .authority.given"))), 5);
}"""


async def decide(server, kind, **fields):
    await server.live.ledger.apply([kind(at=server.live.clock.now(), by="Nagy", **fields)])


async def authorised(server):
    order = await server.type("dispatcher", ORDER)
    await server.type("crew", RIGHT)
    return order


async def test_an_authority_that_was_withdrawn_meanwhile_is_never_live_again_in_the_cab(server, browser):
    await authorised(server)
    async with weak_link(server.port) as link:
        cab = await cab_of(browser, server, "9537", link.url)
        await expect(cab.locator("body:not(.stale) .authority.given")).to_be_visible()
        link.weaken(2_000, 0.1)  # so that the status comes well before the view
        outage = asyncio.create_task(link.fail(2, resets=True))
        await expect(cab.locator("body.stale")).to_be_visible()
        await cab.evaluate(_WITNESS)
        await decide(server, events.Withdrawn, train="9537")
        link.weaken(20_000, 0.1)
        await outage
        await expect(cab.locator("body:not(.stale) .authority")).to_have_text("No authority")
        assert await cab.evaluate("seenLive") == 0
        await expect(cab.locator("table")).not_to_contain_text("Gutorfölde")


async def test_the_cab_names_no_place_that_nobody_has_said_and_forgets_its_train_at_signing_out(server, browser):
    await authorised(server)
    cab = await cab_of(browser, server, "9537")
    await expect(cab.locator(".wording")).to_contain_text("9537 számú vonat … állomásról")
    await expect(cab.locator("tbody th")).to_have_text("Bak (?)")
    await cab.get_by_role("link", name="More").click()
    await expect(button(cab, "Sign out")).to_be_visible()
    await expect(button(cab, "Listen live")).to_have_count(0)
    await button(cab, "Sign out").click()
    await cab.get_by_label("Name").fill("DRIVER of 9537 ")
    await cab.get_by_label("Password").fill("correct horse battery")
    await button(cab, "Sign in").click()
    await expect(button(cab, "Sign on")).to_be_visible()
    assert cab.errors == []


async def test_the_cab_follows_a_sign_on_from_another_device(server, browser):
    cab = await cab_of(browser, server, "9537")
    server.site.sign_ons.add("Driver of 9537", server.live.line.id, "9542", server.live.clock.now())
    await expect(cab.get_by_role("heading", name="Authority · 9542")).to_be_visible()


async def test_a_confirmation_cannot_be_given_to_a_readback_that_has_changed_under_it(server, browser):
    page = await signed_in(browser, server)
    await server.type("dispatcher", ORDER)
    await server.type("crew", HEDGED)
    await button(page, "It was right").click()
    await expect(page.locator("dialog")).to_contain_text("talán")
    await server.type("crew", WRONG)
    await expect(page.locator("dialog")).to_contain_text("has changed since it was shown")
    await expect(button(page.locator("dialog"), "Confirm")).to_have_count(0)
    await button(page, "Look again").click()
    await expect(page.locator("dialog")).to_contain_text("Lentiig")
    assert page.errors == []


async def test_a_card_shows_and_plays_the_latest_readback(server, browser):
    for text, speaker in (voices.ORDER, "dispatcher"), (voices.WRONG_PLACE, "crew"):
        await server.play(voices.spoken(text, speaker), speaker)[0].heard
    (latest,) = await server.play(voices.spoken(f"Talán {voices.RIGHT}", "crew"), "crew")[0].heard
    page = await signed_in(browser, server)
    async with page.expect_request("**/audio") as request:
        await button(page, "Play: Readback").click()
    assert (await request.value).url.endswith(f"/{latest.id}/audio")


async def test_an_acknowledged_emergency_stays_in_the_strip_beside_what_is_newer(server, browser):
    page = await signed_in(browser, server)
    await server.type("crew", EMERGENCY)
    await button(page, "Acknowledge").click()
    await server.type("dispatcher", "Vonatot nem indítok, a 9542 számú vonat Lenti állomásig jöhet. Kovács.")
    await server.type("crew", "A 9542 Bakig jöhet. Tóth.")
    await expect(page.locator("#strip .pressing")).to_contain_text("New: 9542 · Wrong readback")
    await expect(page.locator("#strip .pressing b")).to_contain_text("Emergency call")


async def test_a_refused_amendment_saves_nothing_and_names_its_field(server, browser):
    page = await signed_in(browser, server)
    await server.type("dispatcher", ORDER)
    await server.type("crew", WRONG)
    await button(page, "Amend: Readback").click()
    await page.get_by_label("Party").select_option("")
    await page.get_by_label("Train number").fill("kilenc")
    await button(page, "Save").click()
    await expect(page.get_by_label("Train number")).to_be_focused()
    await expect(page.locator("dialog [role=alert]")).to_have_text("'kilenc' is no train of this line.")
    assert [said["corrections"] for said in await server.transmissions()] == [{}, {}]


async def test_an_entry_keeps_what_was_typed_and_can_be_undone(server, browser):
    await authorised(server)
    page = await signed_in(browser, server)
    await button(page, "Enter an event").click()
    await page.get_by_label("Train number").fill("9537")
    await button(page, "Save").click()
    await expect(page.locator("dialog [role=alert]")).to_have_text("This field is needed for the entry.")
    for effect in "visibility_poor", "arrival":
        await page.locator("select[name=effect]").select_option(effect)
    await expect(page.get_by_label("Train number")).to_have_value("9537")
    await page.get_by_label("Place").select_option("Gutorfölde")
    await button(page, "Save").click()
    await expect(row(page, "9537")).to_contain_text("At Gutorfölde")
    await expect(button(page, "Enter an event")).to_be_focused()
    await button(page, "Undo the entry").click()
    await button(page.locator("dialog"), "Undo the entry").click()
    await expect(row(page, "9537")).to_contain_text("May run to Gutorfölde")
    await expect(page.locator(".said.undone")).to_contain_text("undone by Kovács")
    await expect(page.locator(".said.undone")).to_be_focused()
    assert page.errors == []


async def test_a_conflict_that_was_called_a_false_alarm_is_still_shown(server, browser):
    await head_on(server)
    page = await signed_in(browser, server)
    await button(page, "False alarm").click()
    await button(page.locator("dialog"), "False alarm").click()
    for train in "9537", "9542":
        await expect(row(page, train)).to_contain_text("a false alarm, says Kovács, but the conflict stands")
    await expect(page.locator("#strip .pressing")).to_have_text("Silenced conflicts: 1")
    await expect(page.locator(".history").first).to_contain_text("Called a false alarm: Section occupied")


async def test_a_readback_whose_alert_was_closed_can_still_be_confirmed(server, browser):
    page = await signed_in(browser, server)
    await server.type("dispatcher", ORDER)
    await server.type("crew", HEDGED)
    await button(page, "False alarm").click()
    await button(page.locator("dialog"), "False alarm").click()
    await expect(page.locator("article.alert")).to_have_count(0)
    await button(page, "It was right").click()
    await button(page.locator("dialog"), "Confirm").click()
    await expect(row(page, "9537")).to_contain_text("May run to Gutorfölde")


async def test_whoever_is_off_duty_is_offered_the_shift_and_the_one_on_duty_is_told(server, browser):
    first, second = [await signed_in(browser, server, name=name, roles=["dispatcher"]) for name in ("Kovács", "Tóth")]
    await with_sound(first)
    await decide(server, events.HandedOver, to="Kovács")
    await expect(second.locator("#toast")).to_have_text("Kovács has the shift now.")
    await authorised(server)
    await row(second, "9537").click()
    await button(second, "Withdraw authority").click()
    await button(second, "Go on without the shift").click()
    await button(second.locator("dialog"), "Withdraw authority").click()
    await expect(first.locator("#duty-notes")).to_contain_text("Tóth, who is off duty: withdrawal · 9537")
    await holds(first, f"tones.includes({CHIME})")
    await button(first, "Understood").click()
    await expect(first.locator("#duty-notes")).to_be_empty()
    await button(second, "Take off the board").click()
    await expect(button(second, "Go on without the shift")).to_have_count(0)
    await button(second, "Accept the shift").click()
    await expect(second.get_by_role("dialog", name="Take off the board")).to_be_visible()
    await expect(first.locator("#duty-notes")).to_contain_text("You are no longer on duty")
    assert first.errors + second.errors == []


async def test_acknowledge_is_in_sight_on_a_small_phone_and_keeps_the_focus_near(server, browser):
    page = await signed_in(browser, server, {"width": 360, "height": 560})
    await server.type("dispatcher", ORDER)
    await server.type("crew", WRONG)
    await expect(page.locator("main").get_by_text("Wrong readback")).to_have_count(1)
    acknowledge, dock = await button(page, "Acknowledge").bounding_box(), await page.locator("#dock").bounding_box()
    assert acknowledge["y"] + acknowledge["height"] < dock["y"]
    await button(page, "Acknowledge").press("Tab")
    await expect(button(page, "Acknowledge")).not_to_have_attribute("aria-disabled", "true")
    await button(page, "Acknowledge").press("Enter")
    await expect(row(page, "9537")).to_be_focused()


async def test_the_night_colours_need_no_newer_browser(server, browser):
    page = await signed_in(browser, server, color_scheme="dark")
    assert await page.evaluate("getComputedStyle(document.body).getPropertyValue('--page')") == "#11161b"


async def test_sound_that_the_phone_has_frozen_is_shown_as_off_and_a_tap_revives_it(server, browser):
    page = await with_sound(await signed_in(browser, server))
    await page.evaluate("""async () => {
      const { audio } = await import("/static/sound/output.js");
      window.frozen = Object.defineProperty(audio(), "currentTime", { value: 1 });
    }""")
    await button(page, "Turn sound on").click()
    await expect(page.locator("button.sound")).to_be_hidden()
    await holds(page, "frozen.state === 'closed'")
    await server.type("dispatcher", ORDER)
    await server.type("crew", WRONG)
    await holds(page, f"tones.includes({CRITICAL})")
    assert await tones(page) and page.errors == []


async def test_a_used_set_up_link_leads_to_signing_in(server, browser):
    page = await browser.new_page(locale="en-GB")
    await page.goto(f"{server.url}/#set-up=used")
    await expect(page.get_by_text("This link is no longer valid")).to_be_visible()
    await expect(button(page, "Sign in")).to_be_visible()


async def test_a_drill_that_the_server_has_forgotten_offers_a_new_one(server, browser):
    page = await signed_in(browser, server, roles=["dispatcher"])
    await server.site.service.practice.use(lambda readings: readings.agree("Kovács"))
    await page.goto(f"{server.url}/#practice?part=catch")
    begin = page.locator(".practice button.main").first
    title = await begin.inner_text()
    await begin.click()
    await button(page, "▶").click()
    server.site.service.practice._tasks.clear()  # as a restart does
    await page.get_by_role("button", name="Wrong", exact=True).click()
    await expect(page.locator(".practice .problem")).to_contain_text("No such drill")
    await button(page, title).click()
    await expect(button(page, "▶")).to_be_visible()


async def test_too_little_speech_is_said_no_longer_once_more_was_read(server):
    learner = server.site.service.learner
    learner.start("Kovács", only_measure=True, readings=0)
    await until(lambda: not learner.run.running)
    assert (learner.problem(0).code, learner.problem(40)) == ("no_pair_read", None)


async def test_the_documents_are_of_the_shift_and_the_graph_prints_on_one_sheet(server, browser):
    await decide(server, events.HandedOver, to="Kovács")
    server.live.clock.skip(5 * 3600)
    await authorised(server)
    page = await signed_in(browser, server, roles=["dispatcher"])
    await page.get_by_role("link", name="Graph").click()
    address = await page.get_by_role("link", name="Shift report").get_attribute("href")
    assert f"since={server.state.duty[''].since}&" in address
    await holds(page, "document.querySelector('.graph').naturalWidth > 0")
    for landscape in True, False:
        assert (await page.pdf(format="A4", landscape=landscape)).count(b"/Type /Page\n") == 1


async def test_a_timetable_that_has_ended_is_told_of_with_what_was_read(server, browser):
    page, other = [await signed_in(browser, server, locale=locale) for locale in ("en-GB", "hu-HU")]
    for own in page, other:
        await own.goto(f"{server.url}/#timetable")
    rows = "vonat;állomás;érkezés;indulás;napok;vágány\n9542;Lenti;;5:20;2020.12.12-ig;1\n;Bak;6:00;;;2".encode()
    await page.get_by_label("A new timetable").set_input_files({"name": "régi.csv", "mimeType": "", "buffer": rows})
    await button(page, "Upload").click()
    await expect(page.get_by_text("9542 · Lenti 05:20 → Bak 06:00")).to_be_visible()
    await expect(page.locator(".notes")).to_contain_text("régi.csv: these columns were not read: 'vágány'")
    await expect(other.locator("#banner")).to_contain_text("A menetrend utolsó napja 2020-12-12 volt")
    await expect(other.locator("main")).to_contain_text("Érvényben: régi.csv")
