"""The hand-over, the player, the timetable, search, and the Hungarian of the screens."""

from datetime import datetime

from playwright.async_api import expect

from assistant.dispatch.model.records import SHIFT_SECONDS
from tests import voices
from tests.dispatch.shifts import ORDER, RIGHT, WRONG
from tests.web.browsers import DESK, button, holds, row, signed_in

HUNGARIAN = {"locale": "hu-HU"}


async def test_a_colleague_is_picked_sees_the_open_items_and_accepts(server, browser):
    first, second = [await signed_in(browser, server, name=name, roles=["dispatcher"]) for name in ("Kovács", "Nagy")]
    await button(first, "Take over").click()
    await button(first, "Accept the shift").click()
    await server.play(voices.spoken(voices.ORDER), "dispatcher")[0].heard
    await server.type("crew", "A 9534 Lentiig jöhet. Szabó.")
    await button(second, "It was right").click()
    await button(second, "Go on without the shift").click()
    await button(second.locator("dialog"), "Confirm").click()
    await expect(second.locator("dialog [role=alert]")).to_contain_text("Another dispatcher is on duty")
    await button(second, "Cancel").click()
    for act in "False alarm", "Take off the board":
        await button(second, act).click()
        await expect(second.locator("dialog")).to_contain_text("only whoever is on duty may do this")
        await button(second, "Cancel").click()
    await button(first, "Hand over").click()
    await first.get_by_label("To whom?").select_option("Nagy")
    await button(first, "Offer the shift").click()
    await expect(first.get_by_text("On duty: Kovács · Waiting for Nagy")).to_be_visible()
    await button(second.locator(".offer"), "Take over").click()
    await expect(second.locator("dialog .items li")).to_contain_text(["Wrong readback · 9534"])
    await button(second, "Accept the shift").click()
    for page in first, second:
        await expect(page.get_by_text("On duty: Nagy")).to_be_visible()
        await button(page, "Last call").click()
        await expect(button(page, "Pause")).to_be_visible()
        assert page.errors == []


async def test_the_player_shows_progress_pauses_and_plays_a_whole_conversation(server, browser):
    for text, speaker in (voices.ORDER, "dispatcher"), (voices.RIGHT, "crew"):
        await server.play(voices.spoken(text, speaker), speaker)[0].heard
    said = await server.transmissions()
    page = await signed_in(browser, server, roles=["dispatcher"])
    await page.goto(f"{server.url}/#search?open={said[0]['id']}")
    await expect(page.locator(".chosen canvas[data-from]")).to_be_visible()
    await button(page, "The whole conversation").click()
    whole = sum(transmission["end"] - transmission["at"] for transmission in said)
    await holds(page, f"(({{ max, value }}) => max >= {whole} && value > 0.5)(document.querySelector('#player input'))")
    await button(page, "Pause").click()
    slider = page.locator("#player input")
    paused = await slider.input_value()
    await page.wait_for_timeout(400)
    assert await slider.input_value() == paused
    await button(page, "Resume").click()
    await holds(page, f"document.querySelector('#player input').valueAsNumber > {paused}")
    assert page.errors == []


async def test_search_by_day_by_kind_and_for_a_mismatch_that_was_put_right(server, browser):
    for speaker, words in ("dispatcher", ORDER), ("crew", WRONG), ("dispatcher", ORDER), ("crew", RIGHT):
        await server.type(speaker, words)
    page = await signed_in(browser, server, DESK)
    await page.get_by_role("link", name="Search").click()
    await page.get_by_role("link", name="Yesterday").click()
    await expect(page.get_by_text("Nothing was found.")).to_be_visible()
    await page.get_by_role("link", name="Today").click()
    await expect(page.locator(".hits h3")).to_have_text("Today")
    await page.get_by_text("Filters").click()
    await page.get_by_label("Kind of message").select_option(label="Authority")
    await page.get_by_label("Status").select_option("mismatch")
    await button(page, "Search").click()
    await page.locator(".hit", has_text="Lentiig").click()
    async with page.expect_download() as download:
        await page.get_by_role("link", name="Incident bundle").click()
    today = datetime.fromtimestamp(server.live.clock.now() - 120, server.live.line.zone)
    assert f"{today:%Y-%m-%d}" in (await download.value).suggested_filename


async def test_a_timetable_is_uploaded_and_changed_and_a_phantom_is_removed(server, browser):
    page = await signed_in(browser, server)
    await page.get_by_role("link", name="Timetable").click()

    async def upload(rows):
        text = f"vonat;állomás;érkezés;indulás\n{rows}".encode("cp1250")
        await page.get_by_label("A new timetable").set_input_files({"name": "téli.csv", "mimeType": "", "buffer": text})
        await button(page, "Upload").click()

    await upload("9540;Rédics;;6:00\n9540;Lenti;6:10;\n")
    await expect(page.get_by_text("In force: téli.csv")).to_be_visible()
    await upload("9542;Rédics;;7:00\n9542;Pécs;7:10;\n")
    await expect(page.locator("main [role=alert]")).to_contain_text("téli.csv:3")
    await button(page, "Cancel train: 9540").click()
    await button(page.locator("dialog"), "Cancel train").click()
    await expect(page.locator(".runs li.cancelled")).to_contain_text("Kovács")
    await button(page, "Extra train").click()
    await page.get_by_label("Train number").fill("45210")
    await button(page, "Save").click()
    await expect(page.locator(".runs li.extra")).to_contain_text("45210")
    await server.type("crew", "Mehet-e a 9538 számú vonat Lentibe? Szabó.")
    await page.get_by_role("link", name="Traffic").click()
    await expect(page.locator(".alert")).to_contain_text("9538 is not in today's timetable")
    await button(page, "Take off the board").click()
    await button(page.locator("dialog"), "Take off the board").click()
    await expect(row(page, "9538")).to_have_count(0)
    assert page.errors == []


async def test_a_train_due_at_the_dispatchers_own_station_gets_a_question(server, browser):
    page = await signed_in(browser, server, **HUNGARIAN)
    for speaker, words in [
        ("crew", "Mehet-e az 5940 számú vonat Lentibe? Szabó."),
        ("dispatcher", "Vonatot nem indítok, az 5940 számú vonat Lenti állomásig jöhet. Kovács."),
        ("crew", "Az 5940 Lentiig jöhet. Szabó."),
        ("crew", "Az 5940 számú vonat Rédicsről elindult. Szabó."),
        ("dispatcher", "Értettem, az 5940 számú vonat Rédicsről elindult. Kovács."),
    ]:
        await server.type(speaker, words)
    await expect(row(page, "5940")).to_contain_text("Rédicsről elindult")
    await expect(page.locator(".question")).to_have_count(0)
    server.live.clock.skip(server.state.trains["5940"].due - server.live.clock.now() + 1)
    await expect(page.locator(".question")).to_contain_text("Megérkezett az 5940 Lentibe?")
    await button(page.locator(".question"), "Megérkezett").click()
    await expect(row(page, "5940")).to_contain_text("Helye: Lenti")


async def test_the_hungarian_of_the_screens(server, browser):
    page = await signed_in(browser, server, **HUNGARIAN)
    await server.type("dispatcher", ORDER)
    await server.type("crew", "A 9537 Gutorföldéig nem jöhet. Szabó.")
    order, readback = page.locator(".transcript .said").last, page.locator(".transcript .said").first
    await expect(readback).to_contain_text("hibás")
    await expect(order).not_to_contain_text("hibás")
    text = await page.locator("body").inner_text()
    assert not [fault for fault in ("(z)", "(ige)", "(másik fél)", "undefined", "null") if fault in text]
    await server.type("crew", RIGHT)
    await expect(row(page, "9537")).to_contain_text("✓ Gutorföldéig mehet")
    await button(page.locator(".line"), "Esemény rögzítése").click()
    await button(page, "Mentés").click()
    await expect(page.locator("dialog [role=alert]")).to_contain_text("ki kell tölteni")


async def test_a_possession_shows_until_it_is_ended(server, browser):
    page = await signed_in(browser, server)
    await button(page.locator(".line"), "Enter an event").click()
    await page.get_by_label("Event").last.select_option("possession")
    await page.get_by_label("Starting place").select_option("Bak")
    await page.get_by_label("End place").select_option("Zalaegerszeg")
    await button(page, "Save").click()
    await expect(page.locator(".occurrences li")).to_contain_text("Possession · Bak – Zalaegerszeg")
    await expect(page.locator(".line .closed")).to_have_count(1)
    await button(page, "Ended").click()
    await button(page.locator("dialog"), "Ended").click()
    await expect(page.locator(".line .closed")).to_have_count(0)


async def test_a_shift_that_was_never_handed_over_ends_on_the_screen_too(server, browser):
    page = await signed_in(browser, server, name="Kovács", roles=["dispatcher"])
    await button(page, "Take over").click()
    await button(page, "Accept the shift").click()
    await expect(page.get_by_text("On duty: Kovács")).to_be_visible()
    server.live.clock.skip(SHIFT_SECONDS + 1)
    await expect(page.get_by_text("On duty: Kovács")).to_be_hidden()
    await button(page, "Take over").click()
    await button(page, "Accept the shift").click()
    await expect(page.get_by_text("On duty: Kovács")).to_be_visible()
