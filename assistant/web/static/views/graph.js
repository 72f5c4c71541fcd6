// The train graph, and the documents of the same period.
import { exportAddress } from "../base/api.js";
import { button, h, panel, show } from "../base/dom.js";
import { input } from "../base/forms.js";
import { fromInput, toInput } from "../base/time.js";
import { t } from "../base/words.js";

const AHEAD_SECONDS = 600;
const PAPERS = ["register", "keys", "faults", "restrictions", "hand-over", "all"];

export default function view({ line, connection, user, signal }) {
  const picture = h("img", { class: "graph", alt: t("graph"), onload: () => frame.scrolled || (frame.scrollLeft = frame.scrolled = frame.scrollWidth) });
  const frame = h("div", { class: "scrolls", tabindex: 0, role: "group", "aria-label": t("graph") }, picture);
  const [links, papers] = [h("div", { class: "actions" }), h("div", { class: "actions" })];
  const fields = ["since", "until"].map((name) => input(t(name), name, { type: "datetime-local", onchange: () => draw((hours = null)) }));
  const [since, until] = fields.map((field) => field.lastChild);
  const documents = [["html", t("report")], ...(user.roles.includes("supervisor") ? [["csv", "CSV"], ["xlsx", "XLSX"], ["zip", t("bundle")]] : [])];
  let [hours, version] = [2, 0];

  function draw() {
    if (hours) [since.value, until.value] = [connection.now - hours * 3600, connection.now + AHEAD_SECONDS].map((moment) => toInput(line, moment));
    const period = { since: fromInput(line, since.value), until: fromInput(line, until.value) };
    if (!(period.since && period.since < period.until)) return;
    const address = (format, more) => exportAddress(line, { ...period, format, ...more });
    picture.src = address("svg", { until: period.until + (version++ % 1000) / 1000 }); // a new address, or it would not reload
    show(links, documents.map(([format, text]) => h("a", { class: "button", href: address(format), target: "_blank" }, text)));
    show(papers, PAPERS.map((paper) => h("a", { class: "button", href: address("html", { paper }), target: "_blank" }, t(`paper_${paper}`))));
  }

  connection.on("change", draw, signal);
  return h("div", { class: "wide" },
    panel("", t("graph"),
      h("div", { class: "actions" }, [1, 2, 6, 12].map((count) => button(t("lastHours", count), () => draw((hours = count)))), button(t("print"), () => print())),
      frame, h("p", { class: "quiet" }, t("legend"))),
    panel("unprinted", t("documents"), h("div", { class: "fields" }, fields), links, h("h3", { class: "caption" }, t("papers")), papers));
}
