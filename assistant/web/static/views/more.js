import { accountsPanel, newPassword } from "./accounts.js";
import { get, own, post } from "../base/api.js";
import { button, h, panel, showRows } from "../base/dom.js";
import { ask, choice, input } from "../base/forms.js";
import { listen, listenedChannel } from "../sound/listen.js";
import { devicesPanel, pushPanel } from "./phones.js";
import { turnPushOff } from "../base/push.js";
import { stamp } from "../base/time.js";
import { language, t } from "../base/words.js";

const setting = (name, options, chosen) =>
  choice(t(name), name, options, chosen, { onchange: ({ target }) => ((localStorage[name] = target.value), location.reload()) });

export const languageChoice = () => setting("language", [["hu", "Magyar"], ["en", "English"]], language);

function channelsPanel(connection, signal) {
  const list = h("ul");
  const element = panel("", t("channels"), list);
  connection.on("tick", () => {
    const channels = connection.status?.channels ?? [];
    element.hidden = !channels.length;
    showRows(list, channels.map(({ name }) => [name, { name, isHeard: name === listenedChannel() }]), ({ name, isHeard }) =>
      h("li", { class: "said channel" }, h("div", null, name), h("meter", { min: -70, max: 0, "aria-label": t("level", name) }),
        button(t("listen"), () => listen({ channel: isHeard ? "" : name }), { "aria-pressed": String(isHeard), "aria-label": `${t("listen")}: ${name}` })));
    channels.forEach(({ level_db: level }, at) => (list.children[at].querySelector("meter").value = level));
  }, signal);
  return element;
}

function voicesPanel(line, { roles }) {
  const views = [roles.some((role) => ["dispatcher", "crew"].includes(role)) && "practice", roles.includes("supervisor") && "learning"].filter(Boolean);
  return line.language === "hu" && views.length > 0 && panel("", t("voices"), h("div", { class: "actions" }, views.map((name) => h("a", { class: "button", href: `#${name}` }, t(name)))));
}

const linksPanel = (title, views) => panel("", title, h("div", { class: "actions" }, views.map((name) => h("a", { class: "button", href: `#${name}` }, t(`view_${name}`)))));

async function accessPanel(line) {
  const { rows } = await get("/api/v1/access-log");
  return rows.length > 0 && panel("", t("accessLog"), h("ul", null, rows.slice(0, 30).map(({ at, sentence }) =>
    h("li", null, h("time", null, stamp(line, at)), sentence))));
}

export default async function view({ line, lines, user, connection, signal, refresh, isInTheDark }) {
  const restart = () => location.replace(own("/"));
  const changePassword = () => ask(t("changePassword"),
    [input(t("password"), "old_password", { type: "password", required: true, autocomplete: "current-password" }), newPassword()],
    (values) => post("/api/v1/password", { name: user.name, ...values }).then(restart));
  return h("div", { class: "narrow" },
    lines.length > 1 && !isInTheDark && user.roles.some((role) => ["dispatcher", "supervisor"].includes(role)) && linksPanel(t("severalLines"), ["lines"]),
    user.roles.includes("supervisor") && linksPanel(t("supervision"), ["review", "scorecard", "incidents", "people"]),
    panel("", `${t("settings")} · ${user.name}`,
      h("div", { class: "fields" },
        languageChoice(),
        setting("theme", ["auto", "day", "night"].map((theme) => [theme, t(theme)]), localStorage.theme),
        lines.length > 1 && setting("line", lines.map(({ id, name }) => [id, name]), line.id)),
      h("div", { class: "actions" }, button(t("changePassword"), changePassword), button(t("signOut"), () => turnPushOff().catch(() => {}).then(() => post("/auth/sign-out")).then(restart)))),
    user.roles.some((role) => role !== "administrator") && (await pushPanel()),
    voicesPanel(line, user),
    connection && !connection.train && channelsPanel(connection, signal),
    user.roles.includes("administrator") && (await accountsPanel(user, lines, refresh)),
    await devicesPanel(line, refresh),
    panel("", t("phone"), h("img", { src: own("/api/v1/address.svg"), alt: location.origin + own(""), width: 200, height: 200 })),
    user.roles.some((role) => ["supervisor", "administrator"].includes(role)) && (await accessPanel(line)),
    h("p", { class: "quiet" }, t("caution")));
}
