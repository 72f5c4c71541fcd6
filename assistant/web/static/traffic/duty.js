// Who is on duty, and the hand-over: one dispatcher offers the shift, and the other sees what is open and accepts.
import { causes, silenced, standing } from "./alerts.js";
import { exportAddress, get, linePath, post } from "../base/api.js";
import { ANY_DUTY, button, decision, guardDecisions, h, panel, show } from "../base/dom.js";
import { ask, choice } from "../base/forms.js";
import { occurrenceText, standingOccurrences } from "./occurrences.js";
import { stretchesOf } from "./stretches.js";
import { whereabouts } from "./train.js";
import { minute } from "../base/time.js";
import { capital, label, placeTo, t } from "../base/words.js";

const SHIFT_SECONDS = 13 * 3600;
const WAITS = ["stop", "condition", "time", "consent", "expired"];

// Nobody, once the shift is so old that it must have ended, as `Duty.holder` on the server.
export function holder({ tables, now }) {
  const duty = tables.duty[""];
  return duty?.since && now - duty.since < SHIFT_SECONDS ? duty.dispatcher : "";
}

export const offDutyText = (line, { by, about, train }) => t("actedOffDuty", by, [label(line, about), train].filter(Boolean).join(" · "));

// Since the present dispatcher took the shift, the oldest first.
export const actsOffDuty = ({ tables }) =>
  Object.values(tables.movements).filter(({ kind, at }) => kind === "off_duty" && at > tables.duty[""]?.since).sort((a, b) => a.at - b.at);

function openItems(connection) {
  const { line, tables, now } = connection;
  const inDoubt = Object.values(tables.claims).filter(({ kind, held, proposal }) => held.length && (proposal || !["authority", "standing", "keys"].includes(kind)));
  const changed = Object.values(tables.runs).filter(({ change, end }) => change && end >= now);
  return [
    ...causes(standing(connection)).map(([alert]) => [label(line, alert.kind), alert.train].filter(Boolean).join(" · ")),
    ...silenced(connection).map((alert) => [alert.train, t("silenced", label(line, alert.kind), alert.closed_by)].filter(Boolean).join(" · ")),
    ...Object.values(tables.trains).filter((train) => stretchesOf(train).length).map((train) =>
      [train.number, t("holdsLine", placeTo(line, stretchesOf(train).at(-1))), whereabouts(line, train), WAITS.includes(train.waits_for) && t(`waitsFor_${train.waits_for}`)].filter(Boolean).join(" · ")),
    ...Object.values(tables.trains).filter(({ request }) => request).map(({ number, request }) => t("hasAsked", number, request.place)),
    ...Object.values(tables.trains).filter((train) => train.changed_crossings.length).map((train) => t("crossingChanged", train.number, train.changed_crossings.join(", "))),
    ...inDoubt.map(({ train, kind, held, proposal }) =>
      [train, label(line, `claim_${kind}`), [...new Set([held[0], held.at(-1)])].join(" – "), proposal && label(line, `proposal_${proposal.why}`)].filter(Boolean).join(" · ")),
    ...Object.values(tables.stations).filter((station) => station.keys_out).map(({ name }) => `${name}: ${label(line, "keys_out")}`),
    ...Object.values(tables.stations).filter((station) => Object.keys(station.shunting).length).map(({ name }) => `${name}: ${label(line, "shunting")}`),
    ...standingOccurrences(tables).map((occurrence) => occurrenceText(line, occurrence)),
    ...(tables.duty[""]?.poor_visibility ? [capital(label(line, "visibility_poor"))] : []),
    ...changed.map(({ train, change }) => `${train} · ${label(line, change)}`),
  ];
}

// A dialog with the open items, which follow the line for as long as it is open.
function askWithOpenItems(connection, title, first, ...rest) {
  const [list, paper, closed] = [h("div"), h("a", { target: "_blank" }, t("paper_hand-over")), new AbortController()];
  connection.on("change", () => {
    const [{ line, tables, now }, items] = [connection, openItems(connection)];
    show(list, items.length ? h("ul", { class: "items", tabindex: 0 }, items.map((item) => h("li", null, item))) : h("p", null, t("nothingOpen")));
    paper.href = exportAddress(line, { paper: "hand-over", since: tables.duty[""]?.since ?? now - SHIFT_SECONDS, until: now + 1 });
  }, closed.signal);
  const dialog = ask(title, [first, h("h3", { class: "caption" }, t("openItems")), list, paper], ...rest);
  dialog.addEventListener("close", () => closed.abort());
  return dialog;
}

const offerTo = (line, to) => post(linePath(line, "offer-hand-over"), { to });

async function offer(connection, user) {
  const colleagues = (await get("/api/v1/dispatchers", { line: connection.line.id })).dispatchers.filter((name) => name !== user.name);
  if (!colleagues.length) throw new Error(t("noColleagues"));
  askWithOpenItems(connection, t("handOver"), choice(t("handOverTo"), "to", colleagues.map((name) => [name, name])), ({ to }) => offerTo(connection.line, to), t("offer"));
}

const takeShift = (line, user) => post(linePath(line, "hand-over"), { to: user.name });

const take = (connection, user) => askWithOpenItems(connection, t("takeOver"), null, () => takeShift(connection.line, user), t("accept"));

// Before any decision of a dispatcher who is off duty. He may go on without the shift, unless the decision needs it.
export function offerTheShiftFirst(connection, user) {
  guardDecisions((duty) => {
    const onDuty = holder(connection);
    if (duty === "any" || ["", user.name].includes(onDuty)) return true;
    return new Promise((resolve) => {
      let goesOn = false;
      const others = duty !== "holder" && button(t("withoutTheShift"), () => ((goesOn = true), dialog.close()), { class: "decides" });
      const hint = h("p", null, t(others ? "offDutyHint" : "onlyOnDuty", onDuty));
      const dialog = askWithOpenItems(connection, t("offDutyTitle"), hint, () => takeShift(connection.line, user).then(() => (goesOn = true)), t("accept"), { others });
      dialog.addEventListener("close", () => resolve(goesOn));
    });
  });
}

// Shown only to the colleague to whom the shift is offered.
export function offerPanel(connection, user, signal) {
  const text = h("p");
  const element = panel("offer", t("handOver"), text,
    h("div", { class: "actions two" }, decision(t("takeOver"), () => take(connection, user), { class: "main", ...ANY_DUTY }), decision(t("decline"), () => offerTo(connection.line, ""), ANY_DUTY)));
  connection.on("change", () => {
    const duty = connection.tables.duty[""];
    element.hidden = duty?.offered_to !== user.name;
    show(text, t("offeredBy", duty?.offered_by));
  }, signal);
  return element;
}

export function dutyPanel(connection, user, signal) {
  const [{ line }, text, acts] = [connection, h("p"), h("ol", { class: "history" })];
  let shown;
  const buttons = {
    offer: decision(t("handOver"), () => offer(connection, user), ANY_DUTY),
    take: decision(t("takeOver"), () => take(connection, user), ANY_DUTY),
    cancel: decision(t("cancelOffer"), () => offerTo(line, ""), ANY_DUTY),
  };
  connection.on("change", draw, signal);
  connection.on("tick", () => holder(connection) !== shown && draw(), signal);

  function draw() {
    const { offered_by: by, offered_to: to, poor_visibility: poorVisibility } = connection.tables.duty[""] ?? {};
    const dispatcher = holder(connection);
    shown = dispatcher;
    show(text, [dispatcher ? t("onDuty", dispatcher) : t("nobodyOnDuty"), to && t("offeredTo", to), poorVisibility && capital(label(line, "visibility_poor"))].filter(Boolean).join(" · "));
    show(acts, actsOffDuty(connection).map((act) => h("li", null, h("time", null, minute(line, act.at)), offDutyText(line, act))));
    buttons.offer.hidden = Boolean(to || (dispatcher && dispatcher !== user.name));
    buttons.take.hidden = dispatcher === user.name || to === user.name;
    buttons.cancel.hidden = by !== user.name;
  }

  return panel("duty", t("duty"), text, acts, user.roles.includes("dispatcher") && h("div", { class: "actions" }, Object.values(buttons)));
}
