// What nobody has acknowledged in time is pinned above every view. It sounds for a supervisor until he silences it.
import { button, h, showRows } from "../base/dom.js";
import { label, t } from "../base/words.js";
import { ring } from "../sound/output.js";
import { isNew, standing } from "./alerts.js";

/** @typedef {{ id: string, kind: string, train: string | null, severity: string, escalated_at: number | null }} Alert */

const REPEAT_MS = 2000;

/**
 * @param {import("../base/connection.js").Connection & { line: object }} connection
 * @param {boolean} soundsAlready A dispatcher's screen sounds every alert, and he can acknowledge it.
 */
export function showEscalations(connection, soundsAlready) {
  const silenced = new Set();
  let last = -Infinity;

  /** @param {{ alert: Alert, isSounding: boolean }} row */
  function rowOf({ alert, isSounding }) {
    const what = [alert.train, label(connection.line, alert.kind)].filter(Boolean).join(" · ");
    const silence = isSounding && button(t("silenceAlarm"), () => silenced.add(alert.id));
    return h("div", { class: "fault escalated" }, h("span", null, t("escalated", what)), silence);
  }

  connection.addEventListener("tick", () => {
    /** @type {Alert[]} */
    const alerts = standing(connection).filter((alert) => alert.escalated_at && isNew(alert));
    const sounding = soundsAlready ? [] : alerts.filter(({ id }) => !silenced.has(id));
    const first = sounding[0] ?? alerts[0];
    const rows = first ? [[first.id, { alert: first, isSounding: sounding.length > 0 }]] : [];
    showRows(document.getElementById("escalations"), rows, rowOf);
    if (!sounding.length || performance.now() - last < REPEAT_MS) return;
    last = performance.now();
    ring(first.severity);
  });
}
