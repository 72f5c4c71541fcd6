// The warnings, worst first, and the readbacks that are still awaited.
import { button, h, panel, show, showRows } from "./dom.js";
import { acknowledge, confirm, correct } from "./overrides.js";
import { play } from "./player.js";
import { reasonFor, speech } from "./speech.js";
import { clock } from "./time.js";
import { capital, label, language, placeWithLimit, t } from "./words.js";

const RANK = { emergency: 0, critical: 1, warning: 2, notice: 3 };
const SIGNS = { emergency: "‼", critical: "✕", warning: "!", notice: "?" };
const KEPT_SECONDS = 900; // an acknowledged alert about an unsettled order stays in sight for so long

export function standing({ tables, now }) {
  const lingers = (alert) => alert.severity === "critical" && alert.kind.startsWith("readback") && now - alert.at < KEPT_SECONDS;
  return Object.values(tables.alerts)
    .filter((alert) => !alert.ended && (!alert.acknowledged_by || lingers(alert)))
    .sort((a, b) => Boolean(a.acknowledged_by) - Boolean(b.acknowledged_by) || RANK[a.severity] - RANK[b.severity] || b.at - a.at);
}

function side(line, title, transmission, value, alert, decides) {
  return h("div", { class: "side" },
    h("h4", null, title),
    h("p", { class: "value" }, alert.kind === "readback_unverified" ? value.replace(/^–$/, "") : h("mark", null, value)),
    transmission && speech(line, transmission, alert.field),
    h("div", { class: "actions" },
      transmission?.spoken && button("▶", () => play(transmission.id), { "aria-label": `${t("play")}: ${title}` }),
      transmission && decides && button(t("correct"), () => correct(line, transmission), { "aria-label": `${t("correct")}: ${title}` })));
}

function card(line, { alert, exchange, order, cause }, decides) {
  const compared = exchange && ["readback_mismatch", "readback_incomplete", "readback_unverified"].includes(alert.kind);
  const back = exchange?.answers.find(({ transmission }) => transmission === alert.transmission);
  const value = (own, fields) => label(line, own || (fields?.[alert.field] ?? "–"));
  const audible = [...new Set([compared && order, cause])].filter((transmission) => transmission?.spoken);
  const unsure = alert.kind === "readback_unverified";
  return h("article", { class: `alert ${alert.severity}${alert.acknowledged_by ? " seen" : ""}`, "data-kind": alert.kind },
    h("h3", null, h("span", { class: "sign", role: "img", "aria-label": t(alert.severity) }, SIGNS[alert.severity]),
      h("span", null, label(line, alert.kind), h("small", null, alert.train, h("time", null, clock(line, alert.at))))),
    h("p", null, alert.text[language]),
    alert.kind.startsWith("readback") && exchange?.status === alert.kind.replace("readback_", "") && reasonFor(line, exchange.reason),
    alert.say && !unsure && h("p", { class: "say" }, h("span", null, t("say")), h("q", { lang: line.language }, alert.say)),
    compared && h("div", { class: "sides" },
      side(line, t("message"), order, value(alert.expected, exchange.fields), alert, decides),
      side(line, t("readback"), cause, value(alert.heard, back?.fields), alert, decides)),
    alert.acknowledged_by && h("p", { class: "quiet" }, t("acknowledgedBy", alert.acknowledged_by)),
    h("div", { class: "actions" },
      audible.length > 0 && (unsure || !compared) && button(`▶ ${t("playBoth")}`, () => play(...audible.map(({ id }) => id)), { class: unsure && "main" }),
      decides && !alert.acknowledged_by && button(t("acknowledge"), () => acknowledge(line, alert.id), { class: !unsure && "main" }),
      decides && exchange && alert.kind.startsWith("readback") && button(`✓ ${t("itIsRight")}`, () => confirm(line, exchange.id))));
}

function awaitedRow(line, exchange) {
  const silent = exchange.posts.filter((post) => !exchange.answers.some(({ party }) => party.localeCompare(post, "hu", { sensitivity: "base" }) === 0));
  const about = [exchange.train, exchange.fields.place && placeWithLimit(line, exchange.fields), ...silent].filter(Boolean).join(" · ");
  return h("div", { class: "awaited", "data-due": exchange.due },
    h("p", null, t(exchange.kind === "request" ? "answerAwaited" : "awaited"), h("br"), h("b", null, about || capital(exchange.template))),
    h("span", { class: "count", role: "timer" }));
}

export function warningsPanel(connection, decides, signal) {
  const { line } = connection;
  const [cards, awaited, calm] = [h("div", { class: "stack", "aria-live": "assertive" }), h("div", { class: "stack" }), h("p", { class: "calm" }, t("allClear"))];
  connection.on("change", () => {
    const { exchanges, transmissions } = connection.tables;
    const rows = standing(connection).map((alert) => {
      const exchange = exchanges[alert.exchange];
      return [alert.id, { alert, exchange, order: transmissions[exchange?.transmissions[0]], cause: transmissions[alert.transmission] }];
    });
    showRows(cards, rows, (data) => card(line, data, decides));
    showRows(awaited, Object.values(exchanges).filter(({ due }) => due).map((exchange) => [exchange.id, exchange]), (exchange) => awaitedRow(line, exchange));
    calm.hidden = rows.length > 0;
  }, signal);
  connection.on("tick", () => {
    for (const row of awaited.children) show(row.lastChild, t("seconds", Math.max(0, Math.ceil(row.dataset.due - connection.now))));
  }, signal);
  return panel("warnings", t("alerts"), calm, cards, awaited);
}
