// The two drills: reading a message back, and catching a wrong readback.
import { linePath, post, request } from "../base/api.js";
import { button, h, show } from "../base/dom.js";
import { audio } from "../sound/output.js";
import { reasonFor, speech, verdict } from "../traffic/speech.js";
import { label, t } from "../base/words.js";

const GOOD = ["confirmed", "caught", "accepted"];
let playing = null;

function hush() {
  playing?.stop();
  playing = null;
}

async function fetchVoice() {
  const buffer = await audio().decodeAudioData(await (await request("GET", "/api/v1/practice/drill/audio")).arrayBuffer());
  return () => {
    hush();
    audio().resume();
    playing = new AudioBufferSourceNode(audio(), { buffer });
    playing.connect(audio().destination);
    playing.start();
  };
}

export const sentence = (line, caption, text) => h("p", { class: "say" }, h("span", { class: "caption" }, caption), h("span", { lang: line.language }, text));

function outcomeOf(line, kind, { outcome, message, readback, field, reason, heard }) {
  const isGood = GOOD.includes(outcome);
  return [
    h("p", { class: "granted" }, kind === "read_back" ? verdict(line, outcome) : h("span", { class: `verdict ${isGood ? "confirmed" : "mismatch"}` }, `${isGood ? "✓" : "✕"} ${t(`drill_${outcome}`)}`)),
    reason && reasonFor(line, reason),
    field && h("p", null, t(kind === "catch" ? "wrongField" : "lookAtField", label(line, field))),
    sentence(line, t("message"), message),
    kind === "catch" ? sentence(line, t("readback"), readback) : [h("p", { class: "caption" }, t("vetelHeard")), heard.map((own) => speech(line, own, field))],
  ];
}

export function scoreOf(kind, counts = {}) {
  const sum = (names) => names.reduce((total, name) => total + (counts[name] ?? 0), 0);
  const all = sum(Object.keys(counts));
  return all ? t(`score_${kind}`, sum(GOOD), all, counts.unverified ?? 0) : "";
}

// `onDone` is called after each outcome.
export function drill(line, kind, takes, onDone, signal) {
  const [stage, problem] = [h("div", { class: "stack", "aria-live": "polite" }), h("p", { class: "problem", role: "alert" })];
  const again = (title) => h("div", { class: "actions" }, button(title, begin, { class: "main" }));
  const finish = (outcome) => (hush(), show(problem), show(stage, outcomeOf(line, kind, outcome), again(t("nextDrill"))), onDone());
  const judge = (right) => () => post("/api/v1/practice/drill/judgement", { right }).then(async (reply) => finish(await reply.json()), ({ message, code }) => fail(message, code));

  // The server forgets a drill when it restarts.
  function fail(text, code) {
    show(problem, text);
    if (code === "no_such_drill") hush(), show(stage, again(t("beginDrill")));
  }

  async function begin() {
    const { message } = await (await post(linePath(line, "practice/drill"), { kind })).json();
    const speak = await fetchVoice();
    show(problem);
    if (kind === "catch") {
      const answers = h("div", { class: "actions two", hidden: true }, button(t("wasRight"), judge(true)), button(t("wasWrong"), judge(false)));
      return show(stage, sentence(line, t("sayThis"), message), button(`▶ ${t("hearReadback")}`, () => (speak(), (answers.hidden = false)), { class: "main" }), answers);
    }
    const record = takes.button(t("recordReadback"), ["/api/v1/practice/drill/readback", {}], finish, fail);
    record.addEventListener("click", hush); // or the microphone would hear Vétel's own words
    show(stage, h("p", null, t("listenThenRead")), record, button(`▶ ${t("hearAgain")}`, () => record.matches(".recording") || speak()));
    speak();
  }

  signal.addEventListener("abort", hush);
  return [show(stage, h("p", null, t(`about_${kind}`)), again(t("beginDrill"))), problem];
}
