// What the supervisor's views share: their words, the choice of days, and downloads.
import { request, withQuery } from "../base/api.js";
import { h } from "../base/dom.js";
import { form, input } from "../base/forms.js";
import { clock, dayAfter, dayOf } from "../base/time.js";
import { addWords, t } from "../base/words.js";
import { speakerOf } from "../traffic/speech.js";
import WORDS from "./words.js";

/**
 * @typedef {{ id: string, language: string }} Line
 * @typedef {{ id: number, at: number, end: number, words: {text: string}[], written: string[] } & Record<"caller" | "entered_by" | "speaker" | "corrections" | "machine_text" | "marks" | "parts", unknown>} Transmission
 * @typedef {{ hit: { transmission: Transmission, recording: number | null, alerts: {text: Record<string, string>}[] }, text: string }} Turn
 * @typedef {{ line: Line, connection: { now: number }, signal: AbortSignal, refresh: () => void, parameters: Record<string, string> }} Context
 */

addWords(WORDS);

const USUAL_DAYS = 28;

/** @param {Context} context */
export function daysOf({ line, connection, parameters }) {
  const last = parameters.last || dayOf(line, connection.now);
  return { first: parameters.first || dayAfter(last, 1 - USUAL_DAYS), last };
}

/**
 * The choice lives in the address.
 * @param {string} view
 * @param {{first: string, last: string}} days
 * @param {HTMLElement[]} others
 */
export function daysForm(view, { first, last }, ...others) {
  const fields = [
    input(t("firstDay"), "first", { type: "date", value: first, required: true }),
    input(t("lastDay"), "last", { type: "date", value: last, required: true }),
  ];
  const choose = (/** @type {object} */ values) => location.assign(`#${withQuery(view, values)}`);
  return h(
    "details",
    null,
    h("summary", null, t("daysAndSample", first, last)),
    form(h("div", { class: "fields" }, fields, others), t("showThese"), choose),
  );
}

/**
 * A refusal is thrown, where a plain link would leave the page for it.
 * @param {string} path
 * @param {object} query
 */
export async function download(path, query) {
  const response = await request("GET", withQuery(path, query));
  const href = URL.createObjectURL(await response.blob());
  h("a", { href, download: response.headers.get("Content-Disposition")?.split('"')[1] }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * @param {Line} line
 * @param {Transmission} said
 * @param {unknown[]} others
 */
export const whoAndWhen = (line, said, ...others) =>
  h("p", { class: "about" }, h("time", null, clock(line, said.at)), h("span", null, speakerOf(line, said)), others);
