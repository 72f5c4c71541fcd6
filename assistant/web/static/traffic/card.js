// One cause's card: what is wrong, what to say, and the message beside its readback.
import { isNew, placeOf, SIGNS } from "./alerts.js";
import { proposedRelease } from "./claims.js";
import { button, decision, h, ON_DUTY } from "../base/dom.js";
import { correct } from "./entries.js";
import { acknowledge, closeAlert, confirm, reject } from "./overrides.js";
import { play } from "../sound/player.js";
import { reasonFor, speech } from "./speech.js";
import { clock } from "../base/time.js";
import { label, language, t } from "../base/words.js";

const COMPARED = ["readback_mismatch", "readback_incomplete", "readback_unverified"];
const ENDED_BY_A_PERSON = ["emergency_call", "stop_call", "breakdown", "train_divided", "runaway"];
const NOT_VALUES = ["verb", "polarity", "speaker", "audio", "words", "addition"];

const isEndedByAPerson = ({ rule, kind }) => ENDED_BY_A_PERSON.includes(rule || kind);

export const sign = ({ severity }) => h("span", { class: `sign ${severity}`, role: "img", "aria-label": t(severity) }, SIGNS[severity]);

// The place where a call broke off holds no words, so the caller's last ones stand for it.
function sourceOf({ kind, transmission }, transmissions) {
  const own = transmissions[transmission];
  if (kind !== "call_broken_off" || !own) return own;
  const isItsStart = ({ id, caller }) => id <= own.id && caller?.press === own.caller?.press;
  return Object.values(transmissions).findLast((other) => other.words.length > 0 && isItsStart(other)) ?? own;
}

// The alert of a wrong readback outlasts it, and the same party may have answered again since.
function latestAnswer({ transmission, party }, { answers }) {
  const own = answers.find((answer) => answer.party.localeCompare(party, "hu", { sensitivity: "base" }) === 0);
  return Math.max(transmission, own?.transmission ?? 0);
}

// All that a card shows, as plain data. `alerts` have one cause, and the worst comes first.
export function cardData(alerts, tables) {
  const { exchanges, transmissions } = tables;
  const [readback] = alerts.filter(({ kind, exchange }) => kind.startsWith("readback") && exchanges[exchange]).sort((a, b) => b.at - a.at);
  const exchange = exchanges[readback?.exchange];
  const isItsMessage = (said) => said?.parts.some(({ exchange: id, role }) => id === exchange.id && role !== "readback");
  const order = exchange?.transmissions.map((id) => transmissions[id]).findLast(isItsMessage) ?? transmissions[exchange?.transmissions[0]];
  const answer = transmissions[readback && latestAnswer(readback, exchange)];
  const proposed = [...new Set(alerts.flatMap(({ claims }) => claims))].map((id) => tables.claims[id]).filter((claim) => claim?.proposal);
  return { alerts, readback, exchange, order, answer, proposed, source: sourceOf(alerts[0], transmissions), place: placeOf(alerts[0], tables) };
}

function side(line, title, transmission, value, alert, decides) {
  return h("div", { class: "side" },
    h("p", { class: "caption" }, title),
    h("p", { class: "value" }, value && (alert.kind === "readback_unverified" ? value.replace(/^–$/, "") : h("mark", null, value))),
    transmission && speech(line, transmission, alert.field),
    h("div", { class: "actions" },
      transmission?.spoken && button("▶", () => play(transmission), { "aria-label": `${t("play")}: ${title}` }),
      transmission && decides && decision(t("correct"), () => correct(line, transmission), { "aria-label": `${t("correct")}: ${title}` })));
}

function comparison(line, { readback, exchange, order, answer }, decides) {
  const back = exchange.answers.find(({ transmission }) => transmission === answer?.id);
  const value = (own, fields) => {
    const found = own || fields?.[readback.field];
    return found ? label(line, found) : readback.field && !NOT_VALUES.includes(readback.field) && "–";
  };
  return h("div", { class: "sides" },
    side(line, t("message"), order, value(readback.expected, exchange.fields), readback, decides),
    side(line, t("readback"), answer, value(answer?.id === readback.transmission && readback.heard, back?.fields), readback, decides));
}

// They come before the details, so that a phone shows them at once. The first keeps its place once it is pressed, so
// that a second tap meets nothing else.
function firstActions(line, { alerts, readback, order, answer, source }, decides) {
  const [unseen, unsure] = [alerts.filter(isNew), readback?.kind === "readback_unverified"];
  const audible = [...new Set(readback ? [order, answer] : [source])].filter((transmission) => transmission?.spoken).sort((a, b) => a.at - b.at);
  const seen = alerts.find(({ acknowledged_by: by }) => by)?.acknowledged_by;
  return h("div", { class: "actions two" },
    unseen.length ? decides && decision(t("acknowledge"), () => acknowledge(line, unseen), { class: !unsure && "main" }) : h("p", { class: "seen-by" }, t("acknowledgedBy", seen)),
    audible.length > 0 && button(`▶ ${t("playBoth")}`, () => play(...audible), { class: unsure && "main" }));
}

function verdictActions(connection, { alerts, readback, exchange }) {
  const [{ line }, [alert]] = [connection, alerts];
  const mayBeWrong = readback?.kind === "readback_unverified" && exchange.kind !== "request" && exchange.answers.length > 0;
  return h("div", { class: "actions two" },
    exchange && decision(t("itIsRight"), () => confirm(connection, exchange, alerts.every(({ silent }) => silent))),
    mayBeWrong && decision(t("itWasWrong"), () => reject(line, exchange.id)),
    isEndedByAPerson(alert) && decision(t("over"), () => closeAlert(line, alert, "over"), ON_DUTY),
    decision(t("false_alarm"), () => closeAlert(line, alert, "false_alarm"), ON_DUTY));
}

// `isNamedAbove` if its row's summary has the alert's name.
export function card(connection, data, decides, isNamedAbove) {
  const [{ line }, { alerts, readback, exchange, source, place }] = [connection, data];
  const [alert, ...following] = alerts;
  const [compared, isCall] = [COMPARED.includes(readback?.kind), alert.severity === "emergency" || alert.kind === "call_broken_off" || isEndedByAPerson(alert)];
  return h("article", { class: `alert ${alert.severity}${alerts.some(isNew) ? "" : " seen"}`, "data-kind": alert.kind, "aria-label": label(line, alert.kind) },
    h("h3", null, !isNamedAbove && sign(alert), h("span", null, !isNamedAbove && label(line, alert.kind),
      h("small", null, [alert.train, alert !== readback && place].filter(Boolean).join(" · "), h("time", null, clock(line, alert.at))))),
    firstActions(line, data, decides),
    isCall && source && h("div", { class: "heard" }, speech(line, source)),
    h("p", null, alert.text[language]),
    following.length > 0 && h("ul", { class: "following", "aria-label": t("following") }, following.map((other) => h("li", null, other.text[language]))),
    alert.say && alert.kind !== "readback_unverified" && h("p", { class: "say" }, h("span", { class: "caption" }, t("say")), h("q", { lang: line.language }, alert.say)),
    compared && comparison(line, data, decides),
    exchange && exchange.status === readback.kind.replace("readback_", "") && reasonFor(line, exchange.reason),
    decides && verdictActions(connection, data),
    decides && data.proposed.map((claim) => proposedRelease(line, claim)));
}
