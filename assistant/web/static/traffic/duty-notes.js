// Tells a dispatcher when the shift has changed hands, and when somebody who is off duty has acted in it.
import { button, h, showRows, toast } from "../base/dom.js";
import { minute } from "../base/time.js";
import { t } from "../base/words.js";
import { ring } from "../sound/output.js";
import { actsOffDuty, holder, offDutyText } from "./duty.js";

/** @typedef {{ dispatcher: string, previous: string, since: number, was_taken: boolean }} Duty */
/**
 * @typedef {object} Connection
 * @property {{ id: string }} line
 * @property {number} now
 * @property {{ duty: Record<string, Duty>, movements: object }} tables
 * @property {(name: string, listener: () => void) => void} addEventListener
 */

const MOST_NAMED = 3;

/**
 * Each with its time.
 * @param {Connection} connection
 * @param {string} name
 * @returns {[number, string][]}
 */
function newsFor(connection, name) {
  const [{ line }, duty] = [connection, connection.tables.duty[""]];
  if (holder(connection) === name) {
    return actsOffDuty(connection).map((act) => [act.at, `${minute(line, act.at)} ${offDutyText(line, act)}`]);
  }
  const wasRelieved = holder(connection) && duty.was_taken && duty.previous === name;
  return wasRelieved ? [[duty.since, t("shiftWasTaken", duty.dispatcher, minute(line, duty.since))]] : [];
}

/**
 * A note stays above every view until it is dismissed on this device.
 * @param {Connection} connection
 * @param {{ name: string }} user
 * @param {boolean} isSilent
 */
export function showDutyNotes(connection, user, isSilent) {
  const key = `dutySeen ${connection.line.id} ${user.name}`;
  let told = 0;
  /** @type {string | undefined} */
  let dispatcher;

  /** @param {[number, string][]} news */
  function noteOf(news) {
    const dismiss = button(t("understood"), () => localStorage.setItem(key, String(news[news.length - 1][0])));
    const texts = news.slice(-MOST_NAMED).map(([, text]) => h("p", null, text));
    const earlier = news.length > MOST_NAMED && h("p", null, t("earlierActs", news.length - MOST_NAMED));
    return h("div", { class: "fault mild duty-note" }, h("div", null, earlier, texts), dismiss);
  }

  connection.addEventListener("change", () => {
    const now = connection.tables.duty[""]?.dispatcher ?? "";
    if (dispatcher !== undefined && now && now !== dispatcher) toast(t("nowOnDuty", now));
    dispatcher = now;
  });
  connection.addEventListener("tick", () => {
    const news = newsFor(connection, user.name).filter(([at]) => at > Number(localStorage.getItem(key)));
    showRows(document.getElementById("duty-notes"), news.length ? [["news", news]] : [], noteOf);
    const latest = news[news.length - 1]?.[0] ?? 0;
    if (latest > told && !isSilent) ring("notice");
    told = Math.max(told, latest);
  });
}
