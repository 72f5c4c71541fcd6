// Practice: reading aloud so that Vétel learns one's voice, and the drills.
import { get, linePath, post, request } from "../base/api.js";
import { button, h, panel, show } from "../base/dom.js";
import { drill, scoreOf, sentence } from "./drill.js";
import { ask } from "../base/forms.js";
import { recorder } from "../sound/recorder.js";
import { t } from "../base/words.js";

const ENOUGH_SECONDS = 300;
const PARTS = ["reading", "read_back", "catch"];
const AGREEMENT = "/api/v1/practice/agreement";

function reading(line, first, takes) {
  const [stage, result, done] = [h("div", { class: "stack" }), h("div", { class: "stack", role: "status" }), h("div", { class: "stack" })];
  const next = async () => draw(await get(linePath(line, "practice")));

  async function judged({ heard, flaw }) {
    show(result,
      h("p", { class: `verdict ${flaw ? "warning" : "confirmed"}` }, flaw ? `↻ ${t(`flaw_${flaw}`)}` : `✓ ${t("takeKept")}`),
      heard && h("p", null, h("span", { class: "caption" }, t("vetelHeard")), h("span", { lang: line.language }, heard)));
    if (!flaw) await next();
  }

  function draw({ prompt, text, readings, seconds }) {
    const failed = (problem) => (show(result, h("p", { class: "problem" }, problem)), next().catch(() => {}));
    const skip = async () => (takes.drop(), await post(linePath(line, "practice/skip"), { prompt }), show(result), next());
    show(stage, h("div", { class: "prompt" }, sentence(line, t("readThis"), text)),
      takes.button(t("record"), [linePath(line, "practice/take"), { prompt }], judged, failed), h("div", { class: "actions" }, button(t("skip"), skip)));
    show(done, h("progress", { max: ENOUGH_SECONDS, value: seconds, "aria-label": t("progress") }),
      h("p", { class: "quiet" }, t(seconds < ENOUGH_SECONDS ? "readSoFar" : "readEnough", readings, Math.floor(seconds / 60))));
  }

  draw(first);
  return [stage, result, done];
}

function drills(line, kind, first, takes, signal) {
  const score = h("p", { class: "quiet" }, scoreOf(kind, first.drills[kind]));
  const count = async () => show(score, scoreOf(kind, (await get(linePath(line, "practice"))).drills[kind]));
  return [drill(line, kind, takes, count, signal), score];
}

export default async function view({ line, user, signal, refresh, parameters }) {
  const standing = await get(linePath(line, "practice"));
  if (!standing.agreed) {
    return h("div", { class: "narrow" }, panel("", t("practice"), ["agreeWhy", "agreeWho", "agreeDelete"].map((text) => h("p", null, t(text))),
      h("div", { class: "actions" }, button(t("agree"), () => post(AGREEMENT).then(refresh), { class: "main" }))));
  }
  const parts = PARTS.filter((name) => name !== "catch" || user.roles.includes("dispatcher"));
  const [part, takes] = [parts.includes(parameters.part) ? parameters.part : "reading", recorder(standing.channels, signal)];
  const forget = () => ask(t("forgetMe"), h("p", null, t("forgetWarning")), () => request("DELETE", AGREEMENT).then(refresh), t("remove"));
  return h("div", { class: "narrow" },
    panel("practice", t("practice"), h("p", { class: "off-air" }, t("offAir")),
      h("div", { class: "actions" }, parts.map((name) => h("a", { class: "button", href: `#practice?part=${name}`, "aria-current": name === part && "page" }, t(`part_${name}`)))),
      part !== "catch" && takes.source,
      part === "reading" ? reading(line, standing, takes) : drills(line, part, standing, takes, signal)),
    panel("", t("myRecordings"), h("div", { class: "actions" }, button(t("forgetMe"), forget))));
}
