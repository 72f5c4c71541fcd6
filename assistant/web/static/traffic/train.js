// What a train's row says of it, and what it shows when it is opened.
import { decision, h, ON_DUTY } from "../base/dom.js";
import { enter } from "./entries.js";
import { askIfWrong, endRun, undoConfirmation, withdraw } from "./overrides.js";
import { byHand } from "./speech.js";
import { stretchesOf } from "./stretches.js";
import { minute } from "../base/time.js";
import { capital, ending, label, placeTo, placeWithLimit, t } from "../base/words.js";

const movementText = (line, movement) =>
  [capital(label(line, movement.kind)), movement.about && label(line, movement.about), movement.place && placeWithLimit(line, movement)].filter(Boolean).join(": ") +
  (movement.doubt ? ` (? ${label(line, movement.doubt)})` : "");

// A tick means that the train may move, and only the server says whether it may.
export function authorityText(line, { train, exchange }) {
  const authority = train.authorities.at(-1);
  if (!authority?.exchange) return t("noAuthority");
  if (authority.spent) return t(authority.hold ? "heldBack" : "spent");
  const [to, condition] = [placeTo(line, authority), authority.opposing_train && ` (${t("after", authority.opposing_train)})`];
  const author = exchange?.confirmed_by && [" ", byHand(exchange.confirmed_by)];
  if (train.may_move) return [h("b", null, `${author ? "" : "✓ "}${t("permits", to)}`), condition, author];
  if (!authority.confirmed) return [t("holds", to), condition];
  return [t("inQuestion", to), condition, !["authority", "hold"].includes(train.waits_for) && `: ${t(`waitsFor_${train.waits_for}`)}`, author];
}

export function whereabouts(line, train) {
  const delay = train.delay > 0 && t("delay", train.delay);
  const here = placeWithLimit(line, { place: train.position, limit: train.at_signal && "signal" });
  const place = train.position && (train.moving ? t("left", ending(line, train.position, "ról")) : t("at", here));
  return [train.stopped_at ? t(/^\d/.test(train.stopped_at) ? "stoppedAt" : "stopped", train.stopped_at) : place, train.shut_in && label(line, "shut_in"), delay].filter(Boolean).join(" · ");
}

// The place at which it is due, if nobody reports arrivals there.
export function dueAt(line, train, now) {
  const last = stretchesOf(train).at(-1);
  const isDue = last && train.due && now >= train.due && !train.stopped_at && last.limit === "station";
  return isDue && line.enterable.arrival && line.places[last.to]?.reports === false ? last.place : "";
}

export function trainDetails(connection, { train, exchange, history }, decides) {
  const { line } = connection;
  const claimed = stretchesOf(train).map(({ origin, place }) => `${line.places[origin].name} – ${place}`).join(", ");
  const permits = exchange?.status === "confirmed" && !train.authorities.at(-1).spent;
  return [
    train.phone && h("p", null, `${capital(label(line, "phone"))}: ${train.phone}`),
    history.length > 0 && h("ol", { class: "history", "aria-label": t("history") }, history.map((movement) =>
      h("li", null, h("time", null, minute(line, movement.at)), movementText(line, movement), movement.by && [" ", byHand(movement.by)]))),
    decides && h("div", { class: "actions two" },
      permits && exchange.reason.rule === "confirmed_by_hand" && decision(t("undoConfirmation"), () => undoConfirmation(line, exchange.id)),
      permits && !exchange.confirmed_by && exchange.answers.length > 0 && decision(t("readbackWasWrong"), () => askIfWrong(line, exchange)),
      decision(t("enter"), () => enter(connection, train.number)),
      train.authorities.some(({ spent, hold }) => !spent || hold) && decision(t("withdraw"), () => withdraw(line, train.number)),
      decision(t("endRun"), () => endRun(line, train.number, claimed), ON_DUTY)),
  ];
}
