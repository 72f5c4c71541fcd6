// Notifications on this device, and the apps that are signed in.
import { get, request, withQuery } from "../base/api.js";
import { button, h, panel, show, toast } from "../base/dom.js";
import { ask } from "../base/forms.js";
import { canPush, ownSubscription, sendTestPush, turnPushOff, turnPushOn } from "../base/push.js";
import { stamp } from "../base/time.js";
import { t } from "../base/words.js";

export async function pushPanel() {
  const body = h("div");

  /** @param {() => Promise<unknown>} action */
  const andDraw = (action) => () => action().finally(draw);

  /** @param {string} endpoint */
  async function test(endpoint) {
    const { subscriptions } = await (await sendTestPush(endpoint)).json();
    toast(t(subscriptions[0].failure ? "pushFailing" : "pushSent"));
  }

  async function draw() {
    if (!(await canPush())) return show(body, h("p", null, t("pushMissing")));
    const own = await ownSubscription();
    if (!own)
      return show(body, h("p", null, t("pushIsOff")), button(t("pushOn"), andDraw(turnPushOn), { class: "main" }));
    const actions = [
      button(
        t("pushTest"),
        andDraw(() => test(own.endpoint)),
      ),
      button(t("pushOff"), andDraw(turnPushOff)),
    ];
    const state = own.failure ? h("p", { class: "problem" }, t("pushFailing")) : h("p", null, t("pushIsOn"));
    return show(body, state, h("div", { class: "actions" }, actions));
  }

  await draw();
  return panel("push", t("notifications"), body, h("p", { class: "quiet" }, t("pushCaution")));
}

/**
 * @param {object} line
 * @param {() => void} refresh
 */
export async function devicesPanel(line, refresh) {
  /** @type {{ devices: { id: string, account: string, name: string, since: number }[] }} */
  const { devices } = await get("/api/v1/devices");
  const rows = devices.map(({ id, account, name, since }) => {
    const title = `${t("revoke")}: ${name}`;
    const revoke = () => request("DELETE", withQuery("/api/v1/devices", { id })).then(refresh);
    const about = h("div", null, h("b", null, name), h("p", { class: "quiet" }, `${account} · ${stamp(line, since)}`));
    const confirm = button(t("revoke"), () => ask(title, null, revoke, t("revoke")), { "aria-label": title });
    return h("li", { class: "said" }, about, confirm);
  });
  return rows.length > 0 && panel("", t("devices"), h("ul", null, rows));
}
