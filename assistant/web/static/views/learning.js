// For a supervisor: learning the staff's voices, what it gained, which model is in use, and how far it can be trusted.
import { get, post } from "../base/api.js";
import { button, h, panel, show } from "../base/dom.js";
import { ask } from "../base/forms.js";
import { stamp } from "../base/time.js";
import { capital, language, t } from "../base/words.js";

const POLL_MS = 1000;
const VERDICTS = ["wrong_confirmed", "wrong_caught", "right_confirmed", "right_called_wrong"];
const [PERCENT, NUMBER] = [{ style: "percent" }, {}].map((style) => new Intl.NumberFormat(language, { ...style, maximumFractionDigits: 1 }));

const share = ({ count, total }) => PERCENT.format(total ? count / total : 0);
const counted = ({ count, total }) => t("ofTotal", count, total);
const minutes = (seconds) => NUMBER.format(seconds / 60);
const nameOf = (line, lesson) => (lesson ? t("learntOn", stamp(line, lesson.at).slice(0, 16)) : t("ownModel"));

function voicesPanel({ voices }) {
  return panel("", t("voices"), voices.length
    ? h("ul", { class: "plain" }, voices.map((own) => h("li", null, h("b", null, own.name), " ", t("voiceRead", own.readings, minutes(own.seconds), own.refused_takes))))
    : h("p", null, t("noVoices")));
}

function comparison({ before, after }, voices) {
  const change = (group, measure, form) => t("beforeAfter", form(before.groups[group][measure]), form(after.groups[group][measure]));
  const groups = [["staff", t("allStaff")], ["reviewed", t("reviewedCalls")], ...voices.map(({ number, name }) => [String(number), name]), ["strangers", t("strangers")]];
  return groups.filter(([group]) => before.groups[group]).map(([group, name]) => h("details", { open: group === "staff" },
    h("summary", null, h("b", null, name), ": ", t("misheard", change(group, "phone_errors", share))),
    h("ul", { class: "plain" }, VERDICTS.map((measure) => h("li", null, `${t(measure)}: `, h("b", null, change(group, measure, counted)))))));
}

function lessonPanel(line, { last_lesson: lesson, voices }) {
  if (!lesson) return null;
  const { readings = 0, corrected = 0, confirmed = 0, reviewed = 0 } = lesson.seconds;
  return panel("lesson", `${t("lastLesson")} · ${stamp(line, lesson.at).slice(0, 16)}`,
    h("p", { class: `verdict ${lesson.objection ? "warning" : "confirmed"}` }, lesson.objection ? t("notOffered", t(`objection_${lesson.objection}`)) : t("isBetter")),
    h("p", { class: "quiet" }, t("learntFrom", minutes(readings), minutes(corrected + confirmed + reviewed))), comparison(lesson, voices));
}

function modelsPanel(line, { lessons, in_use: inUse }, act) {
  const row = (lesson) => {
    const [version, name] = [lesson?.version ?? "", nameOf(line, lesson)];
    const use = () => ask(t("switchTo"), [h("p", { class: "granted" }, name), h("p", null, t("switchWarning"))], () => act("use", { version }), t("switchTo"));
    return h("li", { class: "said channel" }, h("div", null, name, version && h("p", { class: "quiet" }, version)),
      version === inUse ? h("b", null, t("inUse")) : button(t("switchTo"), use, { "aria-label": `${t("switchTo")}: ${name}` }));
  };
  return panel("models", t("models"), h("ul", null, [...lessons, null].map(row)));
}

// The newest figures of the model in use, from learning or from measuring.
function trialInUse({ model, lessons, last_lesson: last, measurement }) {
  const found = [...lessons, last].filter(Boolean).flatMap(({ at, before, after }) => [{ at, trial: before }, { at, trial: after }]);
  return [...found, measurement].filter((own) => own?.trial.model === model).sort((a, b) => b.at - a.at)[0];
}

function trustPanel(line, overview, act) {
  const found = trialInUse(overview);
  const rate = (measure, figure) => h("li", null, `${t(measure)}: `, h("b", null, counted(figure)),
    h("p", { class: "quiet" }, t("trueRate", ...figure.interval.map((end) => PERCENT.format(end)))));
  return panel("trust", t("trust"), h("p", null, t("trustHow")),
    found ? [h("ul", { class: "plain" }, VERDICTS.map((measure) => rate(measure, found.trial.groups.staff[measure]))), h("p", { class: "quiet" }, t("measuredOn", stamp(line, found.at).slice(0, 16)))] : h("p", null, t("notMeasured")),
    h("p", { class: "quiet" }, t("trustLimits")),
    !overview.run.running && h("div", { class: "actions" }, button(t("measure"), () => act("start", { only_measure: true }))));
}

export default async function view({ line, signal }) {
  const [bar, stage, problem] = [h("progress", { max: 1, "aria-label": t("learning") }), h("p", { role: "status" }), h("p", { class: "problem", role: "alert" })];
  const [start, stop] = [button(t("learn"), () => act("start", {}), { class: "main" }), button(t("stopLearning"), () => act("stop", {}))];
  const results = h("div", { class: "stack" });
  const act = (what, body) => post(`/api/v1/learning/${what}`, body).then(update);
  let shown = "";

  async function update() {
    const overview = await get("/api/v1/learning");
    const { running, stopped, share: done, stage: name, problem: text } = overview.run;
    Object.assign(bar, { hidden: !running, value: done });
    [start.hidden, stop.hidden] = [running, !running];
    show(stage, running ? `${t(`stage_${name}`)} ${Math.round(100 * done)}%` : stopped && t("learningStopped"));
    show(problem, text && `${capital(text).replace(/\.?$/, ".")} ${t("modelStays")}`);
    const contents = JSON.stringify({ ...overview, run: running });
    if (contents !== shown) show(results, lessonPanel(line, overview), modelsPanel(line, overview, act), trustPanel(line, overview, act), voicesPanel(overview));
    shown = contents;
  }

  await update();
  const timer = setInterval(() => update().catch((error) => show(problem, error.message)), POLL_MS);
  signal.addEventListener("abort", () => clearInterval(timer));
  if (signal.aborted) clearInterval(timer);
  return h("div", { class: "narrow" }, panel("learning", t("learning"), h("p", null, t("learningHow")), bar, stage, problem, h("div", { class: "actions" }, start, stop)), results);
}
