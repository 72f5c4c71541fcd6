"""An alarm is new, acknowledged but standing, or cleared. No screen may say less than that."""

import asyncio
from datetime import datetime

import pytest
from playwright.async_api import expect

from assistant.live.health import LESSER_FAULTS, SERIOUS_FAULTS
from assistant.web.app import STATIC
from tests import voices
from tests.dispatch.shifts import ORDER, RIGHT, WRONG
from tests.web.browsers import PHONE, button, cab_of, holds, make_busy, row, signed_in, tones, with_sound

OPPOSING = "Vonatot nem indítok, a 9542 számú vonat Bak állomásig jöhet. Kovács."
EMERGENCY = "Vészhelyzet, vészhelyzet, vészhelyzet! Itt a 9537 számú vonat, Bak előtt autó áll az átjáróban."
HEDGED = "A 9537 talán Gutorföldéig jöhet. Szabó."
SIREN, CRITICAL, CHIME = 988, 880, 523  # the first note of each


async def head_on(server, readback="A 9542 Bakig jöhet. Tóth."):
    time = datetime.fromtimestamp(server.live.clock.now(), server.live.line.zone)
    for train, place in ("9537", "Bakra"), ("9542", "Gutorföldére"):
        report = f"{train} számú vonat {place} {time.hour} óra {time.minute} perckor megérkezett."
        await server.type("crew", f"A {report} Szabó.")
        await server.type("dispatcher", f"Értettem, a {report} Kovács.")
    for speaker, words in ("dispatcher", ORDER), ("crew", RIGHT), ("dispatcher", OPPOSING), ("crew", readback):
        await server.type(speaker, words)


async def test_an_acknowledged_conflict_stands_everywhere_until_its_cause_is_gone(server, browser):
    await head_on(server)
    page, cab = await signed_in(browser, server), await cab_of(browser, server, "9537")
    await button(page, "Acknowledge").click()
    await expect(page.get_by_text("Acknowledged by Kovács")).to_be_visible()
    await expect(page.locator("#strip .pressing")).to_contain_text("0 new · 1 standing")
    for train in "9537", "9542":
        await expect(row(page, train)).to_contain_text("Section occupied")
        await expect(row(page, train)).not_to_contain_text("May run")
    await expect(page.locator(".line .run.flagged")).to_have_count(2)
    await expect(cab.locator(".authority")).to_contain_text("NOT SAFE")
    await expect(cab.locator("main")).not_to_contain_text("Gutorfölde")
    await button(page, "Withdraw authority").click()
    await button(page.locator("dialog"), "Withdraw authority").click()
    await expect(page.get_by_text("No warnings.")).to_be_visible()
    await expect(row(page, "9537")).to_contain_text("✓ May run to Gutorfölde")
    await expect(cab.locator(".authority .place")).to_have_text("Gutorfölde")
    await page.get_by_text("Cleared warnings").click()
    await expect(page.locator(".cleared li")).to_contain_text("its cause is gone")
    assert page.errors + cab.errors == []


async def test_the_advice_never_repeats_an_authority_into_an_occupied_section(server, browser):
    await head_on(server, readback="A 9542 Zalaegerszegig jöhet. Tóth.")
    page = await signed_in(browser, server)
    await expect(page.locator(".say").first).to_contain_text("visszavonom")
    assert not [words for words in await page.locator(".say").all_inner_texts() if "jöhet" in words]
    await button(page, "It was right").click()
    await expect(page.locator("dialog .problem").first).to_contain_text("9537")


async def test_a_remark_that_is_not_sure_makes_no_sound_and_takes_one_tap(server, browser):
    page = await with_sound(await signed_in(browser, server))
    await server.type("dispatcher", ORDER)
    await server.type("crew", f"{RIGHT} Rédicsen finom a lángos.")
    await expect(page.locator("article.alert")).to_contain_text("The values agree. This was also said: “Rédicsen finom")
    await button(page, "It was right").click()
    await expect(row(page, "9537")).to_contain_text("May run to Gutorfölde")
    assert CHIME not in await tones(page)
    await server.type("dispatcher", "Vonatot nem indítok, a 9542 számú vonat Rédics állomásig jöhet. Kovács.")
    await server.type("crew", "A 9542 talán Rédicsig jöhet. Tóth.")
    await holds(page, f"tones.includes({CHIME})")
    assert page.errors == []


async def test_an_acknowledged_doubt_stands_while_it_holds_a_train_and_can_be_called_wrong(server, browser):
    page = await with_sound(await signed_in(browser, server))
    await server.type("dispatcher", ORDER)
    await server.type("crew", HEDGED)
    await holds(page, f"tones.includes({CHIME})")
    await button(page, "Acknowledge").click()
    await expect(page.locator("#strip .pressing")).to_contain_text("0 new · 1 standing")
    await button(page, "It was wrong").click()
    await expect(row(page, "9537")).to_contain_text("Wrong readback")
    await expect(row(page, "9537")).to_contain_text("May not move yet")
    await button(page, "False alarm").click()
    await button(page.locator("dialog"), "False alarm").click()
    await expect(page.get_by_text("No warnings.")).to_be_visible()
    await expect(row(page, "9537")).to_contain_text("May not move yet")  # ending an alarm grants nothing
    assert page.errors == []


async def test_a_critical_alert_sounds_until_it_is_acknowledged(server, browser):
    page = await with_sound(await signed_in(browser, server))
    await server.type("dispatcher", ORDER)
    await server.type("crew", WRONG)
    await holds(page, f"tones.filter((pitch) => pitch === {CRITICAL}).length > 2")
    await button(page, "Acknowledge").click()
    await expect(page.get_by_text("Acknowledged by Kovács")).to_be_visible()
    heard = await tones(page)
    await asyncio.sleep(2.5)
    assert await tones(page) == heard


async def test_an_emergency_stops_a_recording_and_shows_on_another_view_with_its_words(server, browser):
    for take in range(2):
        await server.play(voices.spoken("Jó reggelt, itt minden rendben van. " * 4, take=take), "dispatcher")[0].heard
    page = await with_sound(await signed_in(browser, server))
    await button(page, "Last call").click()
    await page.get_by_role("link", name="More").click()
    await page.mouse.wheel(0, 2000)
    await expect(button(page, "Pause")).to_be_visible()
    await server.type("crew", EMERGENCY)
    await holds(page, f"tones.includes({SIREN})")
    await expect(button(page, "Resume")).to_be_visible()
    assert await page.locator("#player input").evaluate("({ value, max }) => value < max - 0.5")
    strip = page.locator("#strip .pressing")
    await expect(strip).to_be_in_viewport()
    await expect(strip).to_contain_text("autó áll az átjáróban")
    assert "Emergency call" in await page.title()
    await strip.click()
    card = page.locator("[data-kind=emergency_call]")
    await expect(card.locator("h3")).to_contain_text("9537 · Bak")
    await expect(card).to_contain_text("autó áll az átjáróban")
    await button(card, "Acknowledge").click()
    await expect(strip).to_contain_text("0 new · 1 standing")
    await button(card, "It is over").click()
    await button(page.locator("dialog"), "It is over").click()
    await expect(page.get_by_text("No warnings.")).to_be_visible()
    assert page.errors == []


async def test_the_alarm_is_declared_as_playback_so_that_a_silent_switch_does_not_mute_it(server, browser):
    page = await signed_in(browser, server)
    await page.add_init_script("navigator.audioSession = { type: 'auto' }")  # as Safari has
    await page.reload()
    await holds(page, "navigator.audioSession.type === 'playback'")


@pytest.mark.parametrize("pause", [0, 150])
async def test_a_burst_of_taps_confirms_nothing(server, browser, pause):
    for train, place in ("9537", "Gutorfölde"), ("9540", "Lenti"):
        await server.type("dispatcher", f"Vonatot nem indítok, a {train} számú vonat {place} állomásig jöhet. Kovács.")
        await server.type("crew", f"A {train} Bakig jöhet. Szabó.")
    page = await signed_in(browser, server)
    await button(page, "It was right").click()
    box = await page.evaluate("document.querySelector('dialog button.main').getBoundingClientRect().toJSON()")
    await page.keyboard.press("Escape")
    await expect(page.locator("dialog")).to_have_count(0)
    # The second tap lands on the dialog's own button, as it would if the two lay in one place.
    await expect(button(page, "It was right")).to_be_enabled()
    await page.evaluate(
        """async ([box, pause]) => {
          [...document.querySelectorAll("main button")].find((b) => b.textContent === "It was right").click();
          await new Promise((resolve) => setTimeout(resolve, pause));
          const tap = new MouseEvent("click", { bubbles: true, cancelable: true, detail: 1 });
          document.elementFromPoint(box.x + 5, box.y + 5).dispatchEvent(tap);
        }""",
        [box, pause],
    )
    await expect(button(page.locator("dialog"), "Confirm")).to_be_enabled()
    assert server.statuses() == ["mismatch", "mismatch"]


async def test_nothing_moves_while_a_finger_is_down(server, browser):
    await server.type("dispatcher", ORDER)
    await server.type("crew", WRONG)
    page = await signed_in(browser, server)
    target = button(page, "Acknowledge")
    await expect(target).to_be_enabled()
    await page.clock.install()
    await target.hover()
    await page.clock.pause_at(await page.evaluate("Date.now()") / 1000 + 1)
    before = await target.bounding_box()
    await page.mouse.down()
    await server.type("crew", "Vészhelyzet, vészhelyzet, vészhelyzet! Tűz van Lentiben.")
    await expect(page.locator("#strip .pressing")).to_contain_text("Emergency call")
    assert await target.bounding_box() == before
    await expect(page.locator(".train")).to_have_count(1)
    await page.clock.resume()
    await page.mouse.up()
    await expect(page.locator(".train")).to_have_count(2)
    assert [alert.kind for alert in server.state.alerts.values() if alert.acknowledged_by] == ["readback_mismatch"]


async def test_confirming_by_hand_shows_what_is_granted_bears_a_name_and_can_be_undone(server, browser):
    await server.type("dispatcher", ORDER)
    await server.type("crew", WRONG)
    page, cab = await signed_in(browser, server), await cab_of(browser, server, "9537")
    await button(page, "It was right").click()
    await expect(page.locator("dialog .granted")).to_have_text("9537: May run to Gutorfölde")
    await button(page.locator("dialog"), "Confirm").click()
    for where in row(page, "9537"), page.locator(".transcript"), cab.locator(".authority"):
        await expect(where).to_contain_text("by hand: Kovács")
        await expect(where).not_to_contain_text("✓")
    await page.goto(f"{server.url}/#search?train=9537")
    await expect(page.locator(".hit .override")).to_have_count(2)
    await page.get_by_role("link", name="Traffic").click()
    await button(page, "Undo the confirmation").click()
    await expect(row(page, "9537")).to_contain_text("Wrong readback")
    await expect(cab.get_by_text("Read it back as you heard it")).to_be_visible()
    assert page.errors + cab.errors == []


async def test_a_tick_can_be_called_wrong(server, browser):
    await server.type("dispatcher", ORDER)
    await server.type("crew", RIGHT)
    page = await signed_in(browser, server)
    await button(page.locator(".transcript"), "It was wrong").click()
    await button(page.locator("dialog"), "It was wrong").click()
    await expect(row(page, "9537")).to_contain_text("May not move yet")
    await expect(page.locator(".verdict.confirmed")).to_have_count(0)


async def test_in_a_flood_the_countdown_and_the_diagram_stay_in_sight(server, browser):
    await make_busy(server)
    page = await signed_in(browser, server)
    await page.locator(".summary[aria-expanded=true]").click()
    assert await page.locator(".train").count() >= 24
    assert (await page.locator(".board").bounding_box())["height"] < 3 * PHONE["height"]
    await page.locator(".train").last.scroll_into_view_if_needed()
    await server.type("dispatcher", "Vonatot nem indítok, a 48720 számú vonat Lenti állomásig jöhet. Kovács.")
    await expect(page.get_by_role("timer")).to_be_in_viewport()
    await button(page, "Line diagram").click()
    await expect(page.locator(".drawer .diagram")).to_be_in_viewport(ratio=1)
    await expect(page.locator(".drawer .run.emergency")).to_have_count(1)
    assert page.errors == []


async def test_a_stop_call_fills_the_cab_and_sounds(server, browser):
    cab = await with_sound(await cab_of(browser, server, "9537"))
    await server.type("dispatcher", ORDER)
    await server.type("crew", RIGHT)
    await expect(cab.locator(".authority .place")).to_have_text("Gutorfölde")
    await server.type("dispatcher", "A 9537 számú vonat azonnal álljon meg!")
    await expect(cab.get_by_role("alert").filter(has_text="STOP AT ONCE!")).to_be_visible()
    await holds(cab, f"tones.includes({SIREN})")
    await button(cab, "Silence the alarm").click()
    await expect(button(cab, "Silence the alarm")).to_be_hidden()
    await expect(cab.get_by_text("STOP AT ONCE!")).to_be_visible()
    assert cab.errors == []


async def test_a_withdrawn_authority_leaves_the_sheet(server, browser):
    cab = await cab_of(browser, server, "9537")
    await server.type("dispatcher", ORDER)
    await server.type("crew", RIGHT)
    await expect(cab.locator("table")).to_contain_text("Gutorfölde")
    await server.type("dispatcher", "A 9537 számú vonat engedélyét visszavonom. Kovács.")
    await expect(cab.locator("main td", has_text="Gutorfölde")).to_have_count(0)
    await expect(cab.locator(".authority.given")).to_have_count(0)


async def test_a_stop_call_brings_a_driver_back_from_practice(server, browser):
    cab = await with_sound(await cab_of(browser, server, "9537"))
    await cab.get_by_role("link", name="More").click()
    await cab.get_by_role("link", name="Practice").click()
    await expect(button(cab, "I agree")).to_be_visible()
    await server.type("dispatcher", "A 9537 számú vonat azonnal álljon meg!")
    await expect(cab.get_by_role("alert").filter(has_text="STOP AT ONCE!")).to_be_visible()
    await holds(cab, f"tones.includes({SIREN})")
    assert cab.errors == []


@pytest.mark.parametrize("fault", [*SERIOUS_FAULTS, *LESSER_FAULTS])
def test_every_fault_has_its_words(fault):
    assert f"  fault_{fault}: [" in "".join(path.read_text(encoding="utf-8") for path in STATIC.rglob("words*.js"))


async def test_a_failed_self_test_takes_the_screen_out_of_trust(server, browser):
    page = await signed_in(browser, server)
    server.site.service.faults.set("self_test", "the recogniser failed")
    await expect(page.get_by_text("THE SELF-TEST HAS FAILED")).to_be_visible()
    await expect(page.locator("body.stale")).to_have_count(1)
