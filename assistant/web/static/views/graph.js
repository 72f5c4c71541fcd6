// The train graph, and the documents of the shift or of another period.
import { exportAddress, get, linePath } from "../base/api.js";
import { button, h, panel, showRows } from "../base/dom.js";
import { input } from "../base/forms.js";
import { fromInput, toInput } from "../base/time.js";
import { t } from "../base/words.js";

const AHEAD_SECONDS = 600;
const PAPERS = ["register", "keys", "faults", "restrictions", "hand-over", "all"];

export default async function view({ line, connection, user, signal }) {
  const picture = h("img", { class: "graph", alt: t("graph"), onload: () => frame.scrolled || (frame.scrollLeft = frame.scrolled = frame.scrollWidth) });
  const frame = h("div", { class: "scrolls", tabindex: 0, role: "group", "aria-label": t("graph") }, picture);
  const [links, papers] = [h("div", { class: "actions" }), h("div", { class: "actions" })];
  const fields = ["since", "until"].map((name) => input(t(name), name, { type: "datetime-local", onchange: () => draw(([hours, isTyped] = [null, true])) }));
  const [since, until] = fields.map((field) => field.lastChild);
  const documents = [["html", t("report")], ...(user.roles.includes("supervisor") ? [["csv", "CSV"], ["xlsx", "XLSX"], ["zip", t("bundle")]] : [])];
  let [hours, isTyped, version, dutySince, shift] = [2, false, 0, connection.tables.duty[""]?.since, await get(linePath(line, "shift"))];

  // The documents are of the shift, unless a period was typed. The graph is of the last hours, or else of their period.
  function period() {
    if (isTyped) return { since: fromInput(line, since.value), until: fromInput(line, until.value) };
    return { since: shift.since, until: shift.until ?? Math.ceil(connection.now / 60 + 1) * 60 };
  }

  function showDocuments() {
    const own = period();
    if (!isTyped && !fields.some((field) => field.contains(document.activeElement))) [since.value, until.value] = [own.since, own.until].map((moment) => toInput(line, moment));
    const link = ([text, query]) => h("a", { class: "button", href: exportAddress(line, query), target: "_blank" }, text);
    showRows(links, documents.map(([format, text]) => [format, [text, { format, ...own }]]), link);
    showRows(papers, PAPERS.map((paper) => [paper, [t(`paper_${paper}`), { format: "html", paper, ...own }]]), link);
  }

  function draw() {
    showDocuments();
    const drawn = hours ? { since: Math.floor(connection.now / 60) * 60 - hours * 3600, until: Math.floor(connection.now) + AHEAD_SECONDS } : period();
    if (!(drawn.since && drawn.since < drawn.until)) return;
    picture.src = exportAddress(line, { ...drawn, format: "svg", until: drawn.until + (version++ % 1000) / 1000 }); // a new address, or it would not reload
  }

  async function followDuty() {
    const now = connection.tables.duty[""]?.since;
    if (now !== dutySince) [shift, dutySince] = [await get(linePath(line, "shift")), now];
  }

  connection.on("change", () => (draw(), followDuty().then(showDocuments, () => {})), signal);
  connection.on("tick", showDocuments, signal);
  const spans = [1, 2, 6, 12].map((count) => button(t("lastHours", count), () => draw((hours = count))));
  return h("div", { class: "wide" },
    panel("", t("graph"),
      h("div", { class: "actions" }, spans, button(t("wholeShift"), () => draw(([hours, isTyped] = [null, false]))), button(t("print"), () => print())),
      frame, h("p", { class: "quiet" }, t("legend"))),
    panel("unprinted", t("documents"), h("div", { class: "fields" }, fields), links, h("h3", { class: "caption" }, t("papers")), papers));
}
