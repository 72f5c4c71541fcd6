// The critical alarms of one's other lines are pinned above every view. A tap goes to that line.
import { h, showRows } from "../base/dom.js";
import { language, t } from "../base/words.js";

/**
 * @typedef {{ train: string, name: Record<string, string> }} GraveAlert
 * @typedef {{ id: string, name: string, grave: GraveAlert[], is_failing: boolean }} LineSummary
 */

/** @param {LineSummary} summary */
export const troublesOf = ({ grave, is_failing: isFailing }) => [
  ...grave.map(({ train, name }) => [train, name[language]].filter(Boolean).join(" · ")),
  ...(isFailing ? [t("lineFailing")] : []),
];

/** @param {import("../base/connection.js").Connection} connection */
export function showElsewhere(connection) {
  /** @param {LineSummary} summary */
  function rowOf(summary) {
    const [first, ...others] = troublesOf(summary);
    const text = t("otherLine", summary.name, others.length ? `${first} (+${others.length})` : first);
    return h("a", { class: summary.grave.length ? "fault" : "fault mild", href: `#now?line=${summary.id}` }, text);
  }

  connection.addEventListener("tick", () => {
    /** @type {LineSummary[]} */
    const lines = connection.live ? connection.elsewhere : [];
    showRows(
      document.getElementById("elsewhere"),
      lines.map((own) => [own.id, own]),
      rowOf,
    );
  });
}
