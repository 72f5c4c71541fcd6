"""The screen says why the track is claimed and what freed it, and only the server says whether a train may move."""

from playwright.async_api import expect

from tests.dispatch.shifts import ORDER, RIGHT
from tests.servers import started
from tests.web.browsers import button, cab_of, row, signed_in

OPPOSING = "Vonatot nem indítok, a 9542 számú vonat Bak állomásig jöhet. Kovács."
ARRIVED = "A 9537 számú vonat Gutorfölde állomásra megérkezett. Szabó."


async def say(server, *turns):
    for speaker, words in turns:
        await server.type(speaker, words)


async def test_a_release_that_is_not_proved_is_one_tap_and_can_be_undone(server, browser):
    await say(server, ("dispatcher", ORDER), ("crew", RIGHT), ("crew", ARRIVED))
    page = await signed_in(browser, server)
    claims = page.locator(".claims")
    await expect(claims.locator("[data-kind=authority]")).to_contain_text("9537 · Bak → Gutorfölde")
    await expect(claims).to_contain_text("It cannot have got there so soon")
    await button(claims, "9537 is in at Gutorfölde: release behind it").click()
    await expect(claims.locator("[data-kind=authority]")).to_have_count(0)
    await claims.get_by_text("What was freed").click()
    await expect(claims.locator(".freed")).to_contain_text("by hand: Kovács")
    await page.wait_for_timeout(700)  # a button that decides something ignores taps at first
    await button(claims.locator(".freed"), "Undo").click()
    await expect(claims.locator("[data-kind=authority]")).to_contain_text("Bak → Gutorfölde")
    assert page.errors == []


async def test_a_release_by_hand_needs_a_reason_and_ends_the_conflict(server, browser):
    await say(server, ("dispatcher", ORDER), ("crew", RIGHT), ("dispatcher", OPPOSING), ("crew", "A 9542 Bakig jöhet."))
    page = await signed_in(browser, server)
    await expect(row(page, "9542")).to_contain_text("it is in conflict")
    await button(page.locator(".claims li", has_text="9537"), "Release").click()
    await page.get_by_label("How do you know").fill("<b>Telefonon</b>")
    await page.wait_for_timeout(700)
    await button(page.locator("dialog"), "Release").click()
    await expect(row(page, "9542")).to_contain_text("✓ May run to Bak")
    await expect(page.locator(".claims .freed")).to_contain_text("<b>Telefonon</b>")
    assert page.errors == []


async def test_a_train_that_must_wait_for_another_is_told_so_on_both_screens(server, browser):
    condition = "Ha ott a 9542 számú vonat, a 9537 számú vonat Gutorfölde állomásig jöhet."
    await say(server, ("dispatcher", f"Vonatot nem indítok. {condition} Kovács."), ("crew", f"{condition} Szabó."))
    page, cab = await signed_in(browser, server), await cab_of(browser, server, "9537")
    await expect(row(page, "9537")).to_contain_text("the opposing train is not in")
    await expect(cab.locator(".authority")).to_contain_text("DO NOT MOVE")
    await say(server, ("crew", "A 9542 számú vonat Bak állomásra megérkezett. Tóth."))
    await expect(row(page, "9537")).to_contain_text("✓ May run to Gutorfölde")
    await expect(cab.locator(".authority")).not_to_contain_text("DO NOT MOVE")


async def test_the_diagram_and_the_graph_follow_a_train_onto_a_branch(tmp_path, browser):
    async with started(tmp_path, workers=0, lines=["boba-oriszentpeter"]) as server:
        await say(server, ("Ukk", "Vonatot nem indítok. A 9210 Ukkra jöhet. Nagy."), ("Kerta", "A 9210 Ukkra jöhet."))
        page = await signed_in(browser, server)
        diagram = page.locator(".line .diagram")
        await expect(diagram).to_have_attribute("aria-label", "9210: Kerta → Ukk")
        await expect(diagram.locator(".track")).to_have_count(3)
        heights = {point.split()[1] for point in (await diagram.locator(".taken").get_attribute("d"))[1:].split("L")}
        assert len(heights) == 2 and page.errors == []
        async with server.client("supervisor") as client:
            period = {"since": server.live.clock.now() - 600, "until": server.live.clock.now() + 60, "format": "svg"}
            graph = await (await client.get("/api/v1/lines/boba-oriszentpeter/export", params=period)).text()
        assert graph.count("marker-end") == 2 and graph.count(">Jánosháza elágazás<") == 4
