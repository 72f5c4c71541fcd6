// One incident file: its exhibits, and what else was said in its period.
import { get, linePath, post } from "../base/api.js";
import { button, h, panel } from "../base/dom.js";
import { ask, input } from "../base/forms.js";
import { clock, stamp } from "../base/time.js";
import { language, t } from "../base/words.js";
import { play } from "../sound/player.js";
import { speech } from "../traffic/speech.js";
import { download, whoAndWhen } from "./common.js";

/**
 * @typedef {import("./common.js").Turn} Turn
 * @typedef {{ number: number, transmission: number, is_included: boolean, silences: {start: number, stop: number}[], note: string }} Exhibit
 */

/** @param {import("./common.js").Transmission} said */
const heardText = ({ words, written }) =>
  (written.length ? written.filter(Boolean) : words.map(({ text }) => text)).join(" ");

/**
 * @param {string} title
 * @param {string} text
 * @param {number} maxlength
 * @param {(text: string) => Promise<unknown>} save
 */
function askForText(title, text, maxlength, save) {
  const field = h("textarea", { name: "text", rows: 5, maxlength, "aria-label": title }, text);
  ask(title, field, (/** @type {{text: string}} */ values) => save(values.text));
}

/**
 * @param {Turn} turn
 * @param {Exhibit} exhibit
 * @param {(change: object) => Promise<unknown>} change
 */
function askForSilence({ hit: { transmission: said } }, { silences }, change) {
  const seconds = { type: "number", min: 0, step: 0.1, required: true };
  const fields = [
    h("p", null, t("silenceHint")),
    input(t("silenceFrom"), "start", { ...seconds, value: 0 }),
    input(t("silenceTo"), "stop", { ...seconds, value: Math.ceil(10 * (said.end - said.at) + 0.01) / 10 }),
  ];
  ask(t("silenceIt"), fields, (/** @type {Record<string, string>} */ { start, stop }) =>
    change({ silences: [...silences, { start: Number(start), stop: Number(stop) }] }),
  );
}

/**
 * @param {import("./common.js").Context} context
 * @param {string} path
 * @param {Turn} turn
 * @param {Exhibit} [exhibit]
 */
function rowOf({ line, refresh }, path, turn, exhibit) {
  const { transmission: said, recording, alerts } = turn.hit;
  const change = (/** @type {object} */ values) =>
    post(`${path}/exhibit`, { transmission: said.id, ...values }).then(refresh);
  const correct = (/** @type {string} */ text) =>
    post(linePath(line, "review/words"), { transmission: said.id, text }).then(refresh);
  const tools = exhibit?.is_included
    ? [
        button(t("leaveOut"), () => change({ is_included: false })),
        button(t("editWords"), () => askForText(t("editWords"), turn.text, 1000, correct)),
        button(t("silenceIt"), () => askForSilence(turn, exhibit, change)),
        exhibit.silences.length > 0 && button(t("unsilence"), () => change({ silences: [] })),
      ]
    : [button(t("include"), () => change({ is_included: true }))];
  const silenced = exhibit?.silences.map(({ start, stop }) => `${start}–${stop}`).join(", ");
  return h(
    "li",
    { class: `turn${exhibit && !exhibit.is_included ? " left-out" : ""}`, "data-key": said.id },
    whoAndWhen(
      line,
      said,
      h("b", null, exhibit ? t("exhibitNumber", exhibit.number) : t("notInFile")),
      exhibit?.is_included === false && h("b", null, t("leftOut")),
    ),
    speech(line, said, null),
    turn.text !== heardText(said) && h("p", null, t("correctedWords", turn.text)),
    alerts.map((alert) => h("p", { class: "quiet" }, alert.text[language])),
    silenced && h("p", { class: "problem" }, t("silencedSpan", silenced)),
    exhibit?.note && h("p", { class: "prose" }, `${t("addNote")}: ${exhibit.note}`),
    h(
      "div",
      { class: "actions" },
      recording && button("▶", () => play(said), { "aria-label": `${t("play")} ${clock(line, said.at)}` }),
      tools,
      exhibit && button(t("addNote"), () => askForText(t("addNote"), exhibit.note, 1000, (note) => change({ note }))),
    ),
  );
}

/** @param {import("./common.js").Context} context */
export default async function view(context) {
  const { line, refresh, parameters } = context;
  const path = linePath(line, `incidents/${encodeURIComponent(parameters.id)}`);
  /** @type {{incident: {title: string, at: number, until: number, train: string, author: string, note: string, exhibits: Exhibit[]}, turns: Turn[]}} */
  const { incident, turns } = await get(path);
  const exhibitOf = (/** @type {Turn} */ { hit }) =>
    incident.exhibits.find(({ transmission }) => transmission === hit.transmission.id);
  const listOf = (/** @type {Turn[]} */ own) =>
    h(
      "ol",
      null,
      own.map((turn) => rowOf(context, path, turn, exhibitOf(turn))),
    );
  const others = turns.filter((turn) => !exhibitOf(turn));
  const about = [
    `${stamp(line, incident.at)} – ${stamp(line, incident.until)}`,
    incident.train,
    t("fileAuthor", incident.author),
  ];
  return h(
    "div",
    { class: "narrow" },
    panel(
      "incident",
      incident.title,
      h("p", { class: "quiet" }, about.filter(Boolean).join(" · ")),
      incident.note && h("p", { class: "prose" }, incident.note),
      h(
        "div",
        { class: "actions" },
        button(t("downloadBundle"), () => download(`${path}/bundle`, { language }), { class: "main" }),
        button(t("addNote"), () =>
          askForText(t("addNote"), incident.note, 10_000, (note) => post(`${path}/note`, { note }).then(refresh)),
        ),
      ),
      listOf(turns.filter(exhibitOf)),
    ),
    others.length > 0 &&
      h("details", { class: "panel others" }, h("summary", null, t("otherTurns", others.length)), listOf(others)),
  );
}
