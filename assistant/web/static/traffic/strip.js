// The strip that is pinned to every view: the most pressing alert, the running countdown, and the way to the diagram.
import { causes, isNew, mostPressing, placeOf, silenced, standing } from "./alerts.js";
import { reveal, rowOf } from "./board.js";
import { sign } from "./card.js";
import { liveDiagram } from "./diagram.js";
import { button, h, setText, show } from "../base/dom.js";
import { label, t } from "../base/words.js";

const nameOf = (line, alert) => [alert.train, label(line, alert.kind)].filter(Boolean).join(" · ");

// An emergency stays for as long as it stands, whatever is newer.
const pinned = (alerts) => mostPressing(alerts[0]?.severity === "emergency" ? alerts.filter(({ severity }) => severity === "emergency") : alerts);

function calm(connection, user) {
  const [offer, { length: conflicts }] = [connection.tables.duty[""], silenced(connection)];
  if (conflicts) return h("b", { class: "verdict warning" }, t("silencedConflicts", conflicts));
  return h("span", { class: "calm" }, offer?.offered_to === user.name ? t("offeredBy", offer.offered_by) : t(connection.elsewhere.some(({ grave }) => grave.length) ? "clearHere" : "allClear"));
}

function headline(connection, alerts, user) {
  const [{ line, tables }, alert, newest, all] = [connection, pinned(alerts), mostPressing(alerts.filter(isNew)), causes(alerts)];
  if (!alert) return calm(connection, user);
  const words = alert.severity === "emergency" && isNew(alert) && tables.transmissions[alert.transmission]?.readable;
  const isCovered = alert.severity === "emergency" && !isNew(alert) && newest;
  const below = isCovered ? t("alsoNew", nameOf(line, newest)) : t("counts", all.filter((own) => own.some(isNew)).length, all.length);
  return [sign(alert), h("span", { class: "lines" },
    h("b", null, nameOf(line, alert)), words ? h("span", null, placeOf(alert, tables), " ", h("q", { lang: line.language }, words)) : h("span", null, below))];
}

export function showStrip(connection, user) {
  let [alerts, awaited, stamp] = [[], null, ""];
  const main = button("", () => reveal(alerts.length ? rowOf(mostPressing(alerts), alerts) : silenced(connection)[0]?.train), { class: "pressing" });
  const [train, seconds] = [h("small"), h("b", { role: "timer" })];
  const countdown = button([train, seconds], () => reveal(awaited.train ?? `exchange ${awaited.id}`), { class: "countdown", title: t("awaited") });
  const drawer = h("div", { class: "drawer", hidden: true });
  const toggle = button("⇄", () => open(drawer.hidden), { class: "toggle", "aria-label": t("diagram"), title: t("diagram"), "aria-expanded": "false" });
  const announcer = h("p", { class: "unseen-text", "aria-live": "assertive" });
  const strip = show(document.getElementById("strip"), h("div", { class: "strip" }, main, countdown, toggle), drawer, announcer).firstChild;

  function open(wanted) {
    drawer.hidden = !wanted;
    toggle.setAttribute("aria-expanded", wanted);
    show(drawer, wanted && liveDiagram(connection));
  }

  main.addEventListener("click", () => open(false));
  addEventListener("hashchange", () => open(false));
  connection.on("change", draw);
  connection.on("tick", () => !alerts.length && calm(connection, user).textContent !== stamp && draw());

  function draw() {
    alerts = standing(connection);
    [awaited] = Object.values(connection.tables.exchanges).filter(({ due }) => due).sort((a, b) => a.due - b.due || a.id.localeCompare(b.id));
    const alert = mostPressing(alerts);
    const next = h("span", null, headline(connection, alerts, user));
    if (next.textContent !== stamp) (stamp = next.textContent), show(main, [...next.childNodes]);
    strip.className = alert ? `strip ${pinned(alerts).severity}${isNew(pinned(alerts)) ? " unseen" : ""}` : "strip";
    const news = alert && isNew(alert) ? [label(connection.line, alert.kind), alert.train].filter(Boolean).join(" ") : "";
    setText(announcer, news);
    document.title = news ? `‼ ${news} · Vétel` : "Vétel";
    if (!drawer.hidden) open(true);
  }

  connection.on("tick", () => {
    if (countdown.hidden !== !awaited) countdown.hidden = !awaited;
    if (!awaited) return;
    setText(train, awaited.train ?? "");
    setText(seconds, t("seconds", connection.secondsUntil(awaited.due)));
  });
}
