// How each of one's lines stands.
import { get } from "../base/api.js";
import { h, panel, show, showRows } from "../base/dom.js";
import { t } from "../base/words.js";
import { troublesOf } from "../traffic/elsewhere.js";

const POLL_MS = 1500;

/** @param {import("../traffic/elsewhere.js").LineSummary & {trains: number, alerts: Record<string, number>}} line */
function rowOf(line) {
  const counts = Object.entries(line.alerts).map(([severity, count]) => `${t(severity)}: ${count}`);
  return h(
    "li",
    { class: "turn" },
    h("a", { class: "button", href: `#now?line=${line.id}` }, line.name),
    troublesOf(line).map((text) => h("p", { class: "problem" }, `✕ ${text}`)),
    h("p", null, counts.join(" · ") || (!line.is_failing && t("lineCalm"))),
    h("p", { class: "quiet" }, t("trainsUnderWay", line.trains)),
  );
}

/** @param {{signal: AbortSignal}} context */
export default async function view({ signal }) {
  const [list, problem] = [h("ul"), h("p", { class: "problem", role: "alert" })];
  async function update() {
    const { lines = [], message } = await get("/api/v1/overview").catch((error) => error);
    showRows(
      list,
      lines.map((/** @type {{id: string}} */ line) => [line.id, line]),
      rowOf,
    );
    show(problem, message);
    setTimeout(() => signal.aborted || update(), POLL_MS);
  }
  await update();
  return h("div", { class: "narrow" }, panel("lines", t("view_lines"), problem, list));
}
