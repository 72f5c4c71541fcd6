// Who is on duty, and the hand-over: one dispatcher offers the shift, and the other sees what is open and accepts.
import { causes, standing } from "./alerts.js";
import { exportAddress, get, linePath, post } from "../base/api.js";
import { decision, h, panel, show } from "../base/dom.js";
import { ask, choice } from "../base/forms.js";
import { occurrenceText, standingOccurrences } from "./occurrences.js";
import { stretchesOf } from "./stretches.js";
import { whereabouts } from "./train.js";
import { capital, label, placeTo, t } from "../base/words.js";

const SHIFT_SECONDS = 13 * 3600;

// Nobody, once the shift is so old that it must have ended, as `Duty.holder` on the server.
function holder({ tables, now }) {
  const duty = tables.duty[""];
  return duty?.since && now - duty.since < SHIFT_SECONDS ? duty.dispatcher : "";
}

function openItems(connection) {
  const { line, tables, now } = connection;
  const items = [
    ...causes(standing(connection)).map(([alert]) => [label(line, alert.kind), alert.train].filter(Boolean).join(" · ")),
    ...Object.values(tables.trains).filter((train) => stretchesOf(train).length).map((train) =>
      [train.number, t("holdsLine", placeTo(line, stretchesOf(train).at(-1))), whereabouts(line, train)].filter(Boolean).join(" · ")),
    ...Object.values(tables.stations).filter((station) => station.keys_out).map(({ name }) => `${name}: ${label(line, "keys_out")}`),
    ...Object.values(tables.stations).filter((station) => Object.keys(station.shunting).length).map(({ name }) => `${name}: ${label(line, "shunting")}`),
    ...standingOccurrences(tables).map((occurrence) => occurrenceText(line, occurrence)),
  ];
  const paper = exportAddress(line, { paper: "hand-over", since: tables.duty[""]?.since ?? now - SHIFT_SECONDS, until: now + 1 });
  return [
    h("h3", { class: "caption" }, t("openItems")),
    items.length ? h("ul", { class: "items", tabindex: 0 }, items.map((item) => h("li", null, item))) : h("p", null, t("nothingOpen")),
    h("a", { href: paper, target: "_blank" }, t("paper_hand-over")),
  ];
}

const offerTo = (line, to) => post(linePath(line, "offer-hand-over"), { to });

async function offer(connection, user) {
  const colleagues = (await get("/api/v1/dispatchers")).dispatchers.filter((name) => name !== user.name);
  if (!colleagues.length) throw new Error(t("noColleagues"));
  ask(t("handOver"), [choice(t("handOverTo"), "to", colleagues.map((name) => [name, name])), openItems(connection)], ({ to }) => offerTo(connection.line, to), t("offer"));
}

const take = (connection, user) =>
  ask(t("takeOver"), openItems(connection), () => post(linePath(connection.line, "hand-over"), { to: user.name }), t("accept"));

// Shown only to the colleague to whom the shift is offered.
export function offerPanel(connection, user, signal) {
  const text = h("p");
  const element = panel("offer", t("handOver"), text,
    h("div", { class: "actions two" }, decision(t("takeOver"), () => take(connection, user), { class: "main" }), decision(t("decline"), () => offerTo(connection.line, ""))));
  connection.on("change", () => {
    const duty = connection.tables.duty[""];
    element.hidden = duty?.offered_to !== user.name;
    show(text, t("offeredBy", duty?.offered_by));
  }, signal);
  return element;
}

export function dutyPanel(connection, user, signal) {
  const [{ line }, text] = [connection, h("p")];
  let shown;
  const buttons = {
    offer: decision(t("handOver"), () => offer(connection, user)),
    take: decision(t("takeOver"), () => take(connection, user)),
    cancel: decision(t("cancelOffer"), () => offerTo(line, "")),
  };
  connection.on("change", draw, signal);
  connection.on("tick", () => holder(connection) !== shown && draw(), signal);

  function draw() {
    const { offered_by: by, offered_to: to, poor_visibility: poorVisibility } = connection.tables.duty[""] ?? {};
    const dispatcher = holder(connection);
    shown = dispatcher;
    show(text, [dispatcher ? t("onDuty", dispatcher) : t("nobodyOnDuty"), to && t("offeredTo", to), poorVisibility && capital(label(line, "visibility_poor"))].filter(Boolean).join(" · "));
    buttons.offer.hidden = Boolean(to || (dispatcher && dispatcher !== user.name));
    buttons.take.hidden = dispatcher === user.name || to === user.name;
    buttons.cancel.hidden = by !== user.name;
  }

  return panel("duty", t("duty"), text, user.roles.includes("dispatcher") && h("div", { class: "actions" }, Object.values(buttons)));
}
