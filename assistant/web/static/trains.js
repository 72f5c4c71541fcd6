// The line diagram, and a card for each train.
import { diagram } from "./diagram.js";
import { button, h, panel, show, showRows } from "./dom.js";
import { enter, handOver, withdraw } from "./overrides.js";
import { minute } from "./time.js";
import { standing } from "./warnings.js";
import { capital, label, placeWithLimit, t } from "./words.js";

export const movementText = (line, movement) =>
  [capital(label(line, movement.kind)), movement.place && placeWithLimit(line, movement)].filter(Boolean).join(": ");

function authorityText(line, authority) {
  if (!authority?.exchange) return t("noAuthority");
  if (authority.spent) return t(authority.hold ? "heldBack" : "spent");
  const condition = authority.opposing_train && ` (${t("after", authority.opposing_train)})`;
  return [authority.confirmed ? `✓ ${t("permits")}: ` : `… ${t("holds")}: `, h("b", null, placeWithLimit(line, authority)), condition];
}

function whereabouts(line, train) {
  const place = placeWithLimit(line, { place: train.position, limit: train.at_signal && "signal" });
  if (train.stopped_at) return t("stoppedAt", train.stopped_at);
  return train.position && t(train.moving ? "left" : "at", place) + (train.shut_in ? ` (${label(line, "shut_in")})` : "");
}

function card(connection, { train, history }, decides) {
  const { line } = connection;
  return h("article", { class: "train" },
    h("details", null,
      h("summary", null, h("h3", null, train.number),
        h("span", null, authorityText(line, train.authorities.at(-1)), h("span", { class: "quiet" }, whereabouts(line, train)))),
      train.phone && h("p", null, `${capital(label(line, "phone"))}: ${train.phone}`),
      h("ol", { "aria-label": t("history") }, history.map((movement) => h("li", null, h("time", null, minute(line, movement.at)), movementText(line, movement)))),
      decides && h("div", { class: "actions" },
        button(t("enter"), () => enter(connection, train.number)),
        train.authorities.some(({ spent, hold }) => !spent || hold) && button(t("withdraw"), () => withdraw(line, train.number)))));
}

export function trainPanels(connection, user, signal) {
  const { line } = connection;
  const decides = user.roles.includes("dispatcher");
  const [picture, cards, duty] = [h("div"), h("div", { class: "stack" }), h("p", { class: "quiet" })];
  const empty = h("p", { class: "quiet" }, t("noTrains"));
  connection.on("change", () => {
    const { trains, stations, movements } = connection.tables;
    const isActive = (train) => train.authorities.some(({ origin, to }) => origin !== to);
    const listed = Object.values(trains).sort((a, b) => isActive(b) - isActive(a) || a.number.localeCompare(b.number));
    const flagged = new Set(standing(connection).filter(({ severity }) => severity === "critical").map(({ train }) => train));
    const log = Object.values(movements).sort((a, b) => parseFloat(a.id) - parseFloat(b.id) || a.at - b.at);
    show(picture, diagram(line, listed.filter((train) => isActive(train) || connection.now - train.last < 3600), Object.values(stations), flagged));
    showRows(cards, listed.map((train) => [train.number, { train, history: log.filter((movement) => movement.train === train.number) }]), (data) => card(connection, data, decides));
    empty.hidden = listed.length > 0;
    const { dispatcher, poor_visibility: poorVisibility } = connection.tables.duty[""] ?? {};
    show(duty, [dispatcher && t("onDuty", dispatcher), poorVisibility && capital(label(line, "visibility_poor"))].filter(Boolean).join(" · "));
  }, signal);
  const actions = decides && h("div", { class: "actions" }, button(t("enter"), () => enter(connection)), button(t("handOver"), () => handOver(line, user)));
  return h("div", { class: "column" }, panel("line", t("line"), picture, duty), panel("trains", t("trains"), empty, cards, actions));
}
