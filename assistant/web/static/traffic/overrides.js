// The dispatcher's own decisions. Whatever permits, or frees the line, takes a second step that says what it does.
import { bearsOn, standing } from "./alerts.js";
import { linePath, post } from "../base/api.js";
import { ANY_DUTY, button, decision, h, toast } from "../base/dom.js";
import { ask } from "../base/forms.js";
import { play } from "../sound/player.js";
import { speech } from "./speech.js";
import { label, language, placeTo, t, templateName } from "../base/words.js";

const decide = (line, act, body) => post(linePath(line, act), body);

export const acknowledge = (line, alerts) => Promise.all(alerts.map(({ id }) => decide(line, "acknowledge", { alert: id })));

export const undoConfirmation = (line, exchange) => decide(line, "undo-confirm", { exchange }).then(() => toast(t("undone")));

export const reject = (line, exchange) => decide(line, "reject", { exchange });

// No card offers to confirm it, for its alerts were closed.
export const isLeftOpen = ({ kind, status, alerts: own }, { alerts }) =>
  kind !== "request" && !["open", "confirmed", "superseded"].includes(status) &&
  own.some((id) => alerts[id]?.closed_as === "false_alarm") && !own.some((id) => alerts[id]?.kind.startsWith("readback") && !alerts[id].ended);

const asItStands = (exchange) => exchange && [exchange.revision, exchange.status];

export const askIfWrong = (line, { id, say }) =>
  ask(t("itWasWrong"), [h("q", { lang: line.language }, say), h("p", null, t("wrongHint"))], () => reject(line, id), t("itWasWrong"), { about: ({ exchanges }) => asItStands(exchanges[id]) });

const alertsAgainst = (connection, { train }) => standing(connection).filter((alert) => bearsOn(alert, train) && !alert.kind.startsWith("readback") && !alert.silent);

function granted(line, { id, template, train, fields }, trains) {
  const authority = trains[train]?.authorities.find(({ exchange }) => exchange === id);
  const what = authority ? t("permits", placeTo(line, authority)) : [templateName(line, template), fields.place].filter(Boolean).join(", ");
  return [train, what].filter(Boolean).join(": ");
}

// Where the values agree and the card shows the one remark in doubt, `inOneTap` skips the second step, unless the train has
// another alert.
export async function confirm(connection, exchange, inOneTap = false) {
  const now = connection.tables.exchanges[exchange.id];
  if (String(asItStands(now)) !== String(asItStands(exchange))) return confirmAsItStands(connection, exchange);
  const { line, tables: { transmissions, trains } } = connection;
  const readback = transmissions[exchange.answers.at(-1)?.transmission];
  const audible = exchange.transmissions.map((id) => transmissions[id] ?? { id, spoken: true }).filter(({ spoken }) => spoken);
  const against = alertsAgainst(connection, exchange);
  const what = granted(line, exchange, trains);
  const send = async () => {
    await decide(line, "confirm", { exchange: exchange.id, revision: exchange.revision });
    toast(t("confirmed", what), decision(t("undo"), () => undoConfirmation(line, exchange.id), ANY_DUTY));
  };
  if (inOneTap && !against.length) return send();
  ask(t("confirmTitle"), [
    h("p", { class: "granted", tabindex: -1, autofocus: true }, what),
    h("q", { lang: line.language }, exchange.say),
    h("div", null, h("h3", { class: "caption" }, t("readback")), readback ? speech(line, readback) : h("p", null, label(line, "no_readback"))),
    against.length > 0 && h("p", { class: "problem" }, against[0].text[language], against.length > 1 && ` ${t("moreAlerts", against.length - 1)}`),
    audible.length > 0 && button(`▶ ${t("playBoth")}`, () => play(...audible)),
    h("p", { class: "quiet" }, t("confirmHint")),
  ], send, t("confirm"), {
    about: ({ exchanges }) => [asItStands(exchanges[exchange.id]), alertsAgainst(connection, exchange).map(({ id }) => id)],
    again: () => confirmAsItStands(connection, exchange),
  });
}

// A message that was changed is another exchange.
function confirmAsItStands(connection, { id, train, template }) {
  const isOpen = (own) => (own.id === id || (own.train === train && own.template === template)) && !["confirmed", "superseded"].includes(own.status);
  const [latest] = Object.values(connection.tables.exchanges).filter(isOpen).sort((a, b) => b.at - a.at);
  return latest && confirm(connection, latest);
}

// `how` is "over" or "false_alarm".
export const closeAlert = (line, alert, how) =>
  ask(t(how), [h("p", null, alert.text[language]), h("p", { class: "quiet" }, t(`${how}_hint`)), alert.kind.startsWith("readback") && h("p", null, t("readbackStillOpen"))],
    () => decide(line, "close-alert", { alert: alert.id, closed_as: how }), t(how), { about: ({ alerts }) => [alerts[alert.id]?.ended, alerts[alert.id]?.claims] });

// Where a train is, and what it has been given.
const ofTheTrain = (number) => ({ about: ({ trains }) => trains[number] && [trains[number].position, trains[number].moving, trains[number].authorities.map(({ claim, origin, to }) => [claim, origin, to])] });

export const withdraw = (line, train) =>
  ask(`${t("withdraw")}: ${train}`, h("p", null, t("withdrawHint")), () => decide(line, "withdraw", { train }), t("withdraw"), ofTheTrain(train));

export const endRun = (line, train, claimed) =>
  ask(`${t("endRun")}: ${train}`, [h("p", null, t("endRunHint")), claimed && h("p", { class: "problem" }, t("endRunFrees", claimed))],
    () => decide(line, "end-run", { train }), t("endRun"), ofTheTrain(train));

export const endOccurrence = (line, id, text) =>
  ask(t("endOccurrence"), [h("p", { class: "granted" }, text), h("p", null, t("endOccurrenceHint"))],
    () => decide(line, "end-occurrence", { occurrence: id }), t("endOccurrence"), { about: ({ occurrences }) => occurrences[id] });
