"""Push and escalation in a real browser. It cannot reach its maker's push service, so the tests stand in for that."""

import asyncio
import json

import pytest
from playwright.async_api import expect

from assistant.web.alerting import lookout
from tests.dispatch.shifts import ORDER, WRONG
from tests.servers import started, until
from tests.web.browsers import button, cab_of, holds, signed_in, tones, with_sound
from tests.web.phones.push_service import push_service

_SUBSCRIBES_AS = """
const unsubscribe = async () => delete localStorage.subscribed;
const own = { ...SUBSCRIPTION, options: {}, toJSON: () => (SUBSCRIPTION), unsubscribe };
PushManager.prototype.subscribe = async ({ applicationServerKey }) => {
  localStorage.subscribed = applicationServerKey.length;
  return own;
};
PushManager.prototype.getSubscription = async () => (localStorage.subscribed ? own : null);
"""
_SHOWN = "navigator.serviceWorker.ready.then((own) => own.getNotifications())"


@pytest.fixture
async def server(tmp_path, monkeypatch):
    monkeypatch.setattr(lookout, "UNWATCHED_SECONDS", 0)
    async with started(tmp_path, workers=0, push_hosts=["127.0.0.1"], escalate_seconds=1) as running:
        yield running


async def deliver(page, data):
    """As the browser does once it has decrypted a push."""
    session, found = await page.context.new_cdp_session(page), []
    session.on("ServiceWorker.workerRegistrationUpdated", lambda event: found.extend(event["registrations"]))
    await session.send("ServiceWorker.enable")
    (own, *_) = await until(lambda: found)
    push = {"origin": own["scopeURL"], "registrationId": own["registrationId"], "data": data}
    await session.send("ServiceWorker.deliverPushMessage", push)
    await asyncio.sleep(1)  # Chromium may drop a notification that is asked for while it is being shown


async def test_a_dispatcher_turns_push_on_tests_it_and_taps_an_alert(server, browser):
    async with push_service() as pushes:
        phone, page = (
            pushes.phone(),
            await signed_in(browser, server, roles=["dispatcher"], permissions=["notifications"]),
        )
        await page.add_init_script(_SUBSCRIBES_AS.replace("SUBSCRIPTION", json.dumps(phone.subscription)))
        await page.evaluate("navigator.serviceWorker.ready")
        await page.reload()
        await page.get_by_role("link", name="More").click()
        await button(page, "Turn on").click()
        await button(page, "Send a test").click()
        await expect(page.locator("#toast")).to_contain_text("It was sent")
        assert await page.evaluate("localStorage.subscribed") == "65"
        await server.type("dispatcher", ORDER), await server.type("crew", WRONG)
        await until(lambda: phone.types == ["test", "alert"])
        await deliver(page, json.dumps(phone.messages[1]))
        await holds(page, f"{_SHOWN}.then(([own]) => own?.title.startsWith('9537') && own.requireInteraction)")
        await page.context.service_workers[0].evaluate("""async () => {
          const [notification] = await registration.getNotifications();
          dispatchEvent(new NotificationEvent("notificationclick", { notification }));
        }""")
        await expect(page.locator("[data-kind=readback_mismatch]")).to_be_visible()
        await deliver(page, "not JSON")
        await holds(page, f"{_SHOWN}.then((all) => all.some(({{ title }}) => title === 'Vétel'))")
        await page.get_by_role("link", name="More").click()
        await button(page, "Sign out").click()
        await until(lambda: not server.site.subscriptions.listed())


async def test_a_browser_that_blocks_notifications_is_told_so(server, browser):
    page = await signed_in(browser, server, permissions=[])
    await page.evaluate("navigator.serviceWorker.ready")
    await page.get_by_role("link", name="More").click()
    await button(page, "Turn on").click()
    await expect(page.locator("#toast")).to_contain_text("blocks notifications")


async def test_a_supervisor_hears_an_escalation_and_sees_that_nobody_is_watching(server, browser):
    office = await with_sound(await signed_in(browser, server, name="Nagy", roles=["supervisor"]))
    cab = await cab_of(browser, server, "9537")
    await server.type("dispatcher", ORDER), await server.type("crew", WRONG)
    await expect(office.locator("#escalations")).to_contain_text("NOBODY HAS ACKNOWLEDGED: 9537")
    await holds(office, "tones.length > 2")
    await office.locator("#escalations button").click()
    await expect(office.locator("#escalations button")).to_have_count(0)
    before = await tones(office)
    await office.wait_for_timeout(2500)
    assert await tones(office) == before
    for page in office, cab:
        await expect(page.locator("#banner")).to_contain_text("NOBODY IS WATCHING")
    desk = await signed_in(browser, server, roles=["dispatcher"])
    await button(desk, "Acknowledge").click()
    await expect(office.locator("#top")).not_to_contain_text("NOBODY")


async def test_an_app_is_revoked_on_the_screen(server, browser):
    page = await signed_in(browser, server)
    server.site.devices.add("Kovács", "<b>Pixel</b>")
    await page.get_by_role("link", name="More").click()
    await button(page, "Revoke: <b>Pixel</b>").click()
    await page.locator("dialog").get_by_role("button", name="Revoke").click()
    await until(lambda: not server.site.devices.listed())


async def test_a_cab_whose_sign_on_has_lapsed_asks_for_it_again(server, browser):
    cab = await cab_of(browser, server, "9537")
    await cab.reload()
    await expect(cab.locator(".authority")).to_be_visible()
    server.live.clock.skip(14 * 3600)
    await cab.reload()
    await expect(cab.get_by_label("Train number")).to_be_visible()
