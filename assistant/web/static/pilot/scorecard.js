// This line's own figures, and what can be made of the reviewed recordings.
import { exportAddress, get, linePath, post } from "../base/api.js";
import { button, h, panel, toast } from "../base/dom.js";
import { ask, form, input } from "../base/forms.js";
import { dayAfter, fromInput } from "../base/time.js";
import { language, t } from "../base/words.js";
import { daysForm, daysOf, download } from "./common.js";

/**
 * @typedef {{ count: number, total: number, interval: number[] }} Figure
 * @typedef {{ count: number, undecided: number, shifts: number, a_shift: number, interval: number[] | null }} FalseAlerts
 * @typedef {Record<"wrong_ticks" | "confirmed" | "numbers_heard" | "missed", Figure> & { false_alerts: FalseAlerts }} Figures
 */

const PERCENT = new Intl.NumberFormat(language, { style: "percent", maximumFractionDigits: 1 });
const NUMBER = new Intl.NumberFormat(language, { maximumFractionDigits: 2 });
const TITLES = ["wrongTicks", "falseAlerts", "confirmedShare", "numbersHeard"];

/** @param {Figure} figure */
const share = ({ count, total, interval }) =>
  total
    ? [h("b", null, t("ofTotal", count, total)), h("p", { class: "quiet" }, interval.map(PERCENT.format).join(" – "))]
    : "–";

/** @param {FalseAlerts} figure */
function aShift({ count, undecided, shifts, a_shift: rate, interval }) {
  if (!interval) return "–";
  const remarks = [interval.map(NUMBER.format).join(" – "), ...(undecided ? [t("undecidedAlerts", undecided)] : [])];
  return [
    h("b", null, t("inShifts", NUMBER.format(rate), count, shifts)),
    remarks.map((text) => h("p", { class: "quiet" }, text)),
  ];
}

/** @param {Figures} own */
const cellsOf = (own) => [
  share(own.wrong_ticks),
  aShift(own.false_alerts),
  share(own.confirmed),
  share(own.numbers_heard),
];

/**
 * @param {string} title
 * @param {Record<string, Figures>} groups
 */
function tableOf(title, groups) {
  const rows = Object.entries(groups).map(([name, own]) =>
    h(
      "tr",
      null,
      h("th", { scope: "row" }, name || t("unnamed")),
      cellsOf(own).map((cell) => h("td", null, cell)),
    ),
  );
  const head = h(
    "tr",
    null,
    h("td"),
    TITLES.map((key) => h("th", { scope: "col" }, t(key))),
  );
  const table = h("table", { class: "figures" }, h("thead", null, head), h("tbody", null, rows));
  return (
    rows.length > 0 &&
    panel("", title, h("div", { class: "scrolls", tabindex: 0, role: "group", "aria-label": title }, table))
  );
}

/**
 * @param {import("./common.js").Line} line
 * @param {{first: string, last: string}} days
 */
function clipsPanel(line, days) {
  async function makeLessons() {
    const { recordings } = await (await post(linePath(line, "review/lessons"), days)).json();
    toast(t("lessonsMade", recordings));
  }
  function exportTestSet() {
    const consent = h(
      "label",
      { class: "check" },
      h("input", { type: "checkbox", name: "consent", value: "given", required: true }),
      t("consentGiven"),
    );
    ask(
      t("exportTestSet"),
      consent,
      (/** @type {object} */ values) => download(linePath(line, "review/test-set"), { ...days, ...values }),
      t("exportTestSet"),
    );
  }
  return panel(
    "",
    t("reviewedClips"),
    h(
      "div",
      { class: "actions" },
      button(t("makeLessons"), makeLessons),
      h("a", { class: "button", href: "#learning" }, t("learning")),
      button(t("exportTestSet"), exportTestSet),
    ),
  );
}

/**
 * @param {import("./common.js").Line} line
 * @param {string} day
 */
function monthlyPanel(line, day) {
  /** @param {{month: string}} values */
  function openPaper({ month }) {
    const [since, until] = [month, dayAfter(`${month}-28`, 4).slice(0, 7)].map((own) =>
      fromInput(line, `${own}-01T00:00`),
    );
    open(exportAddress(line, { paper: "monthly", since, until }));
  }
  const month = input(t("month"), "month", {
    type: "month",
    value: day.slice(0, 7),
    pattern: "20[0-9]{2}-(0[1-9]|1[0-2])",
    required: true,
  });
  return panel("", t("monthlyPaper"), form(month, t("printIt"), openPaper));
}

/** @param {import("./common.js").Context} context */
export default async function view(context) {
  const [{ line }, days] = [context, daysOf(context)];
  const card = await get(linePath(line, "scorecard"), days);
  const rows = [
    ...cellsOf(card.total).map((cell, n) => [TITLES[n], cell]),
    ["missedSpeech", share(card.total.missed)],
    ["awaitingEntry", h("b", null, card.total.awaiting_entry)],
    ["markedUnsure", h("b", null, card.total.unsure)],
  ];
  return h(
    "div",
    { class: "wide" },
    panel(
      "scorecard",
      t("view_scorecard"),
      daysForm("scorecard", days),
      h(
        "ul",
        { class: "fields" },
        rows.map(([title, cell]) => h("li", { "data-figure": title }, h("p", null, t(title)), cell)),
      ),
      h("p", { class: "quiet" }, t("intervalsHint")),
    ),
    ["weeks", "channels", "models"].map((name) => tableOf(t(`by_${name}`), card[name])),
    clipsPanel(line, days),
    monthlyPanel(line, days.last),
  );
}
