// One transmission's words, with its fields marked and its doubts shown.
import { h } from "../base/dom.js";
import { nameOf } from "../sound/notes.js";
import { label, t } from "../base/words.js";

const SIGNS = { open: "…", confirmed: "✓", mismatch: "✕", incomplete: "✕", missing: "✕", unverified: "?", superseded: "↷" };

// An override is never shown as Vétel's own tick.
export const byHand = (author) => h("span", { class: "verdict override" }, `✎ ${t("byHand", author)}`);

export const verdict = (line, status, kind) =>
  h("span", { class: `verdict ${status}` }, `${SIGNS[status]} `,
    kind === "request" && status === "confirmed" ? t("answered") : kind === "request" && status === "open" ? t("answerAwaited").toLowerCase() : label(line, status));

// The rule that gave a verdict. The words of a right readback stand beside it, and are not quoted again.
export const reasonFor = (line, { rule, words }) =>
  h("p", { class: "quiet reason" }, label(line, rule), words && !["proved", "answered"].includes(rule) && [": ", h("q", { lang: line.language }, words)]);

// What a reader sees, each with the indices of its words: a figure stands for several.
function pieces(words, written) {
  const found = [];
  words.forEach((word, at) => {
    const text = written?.length ? written[at] : word.text;
    if (text) found.push({ text, indices: [at] });
    else found.at(-1)?.indices.push(at);
  });
  return found;
}

// `marked` is a field's name, or a word's index.
export function speech(line, { words, written, parts, corrections, marks, machine_text: machineText }, marked) {
  const spans = parts.flatMap(({ spans, doubtful }) => Object.entries(spans).map(([name, span]) => ({ name, span, doubtful: doubtful.includes(name) })));
  const shown = pieces(words, written).map(({ text, indices }) => {
    const own = spans.filter(({ span }) => indices.some((at) => span[0] <= at && at < span[1]));
    const stands = indices.includes(marked) || own.some(({ name }) => name === marked || (name === "verb" && marked === "polarity"));
    const guessed = words[indices[0]].sounded_out;
    const doubt = guessed ? t("soundedOut") : (indices.some((at) => !words[at].clear) || own.some(({ doubtful }) => doubtful)) && t("doubtful");
    const tag = stands ? "mark" : own.some(({ name }) => name !== "verb") ? "b" : "span";
    const spoken = /^\d/.test(text) && indices.map((at) => words[at].text).join(" ");
    return [h(tag, { class: guessed ? "sounded" : doubt && "doubt", title: [spoken, doubt].filter(Boolean).join(" · ") || false }, text), " "];
  });
  const notes = [
    ...marks.map((mark) => t(`mark_${mark}`)),
    ...Object.entries(corrections).map(([name, value]) => `${t("corrected")}: ${name === "text" ? "" : `${label(line, name)} `}${label(line, value) || "–"}`),
  ];
  const machine = machineText && !corrections.text &&
    h("p", { class: "machine-text", title: t("machineTextHint") }, h("span", { class: "quiet" }, `${t("machineText")}: `), h("span", { lang: line.language }, machineText));
  return [h("p", { class: "words", lang: line.language }, shown), machine, notes.length > 0 && h("p", { class: "quiet" }, notes.join(" · "))];
}

// Each row names its trains first, so that the eye finds them in one column.
export function trainsOf({ parts }) {
  const trains = new Set(parts.filter(({ fields }) => fields.train).map(({ fields, doubtful }) => fields.train + (doubtful.includes("train") ? "?" : "")));
  return [...trains].map((train) => h("span", { class: "figures" }, train));
}

export const speakerOf = (line, { speaker, caller, entered_by: author }) =>
  (author ? t("enteredBy", author) : [label(line, speaker), caller && nameOf(caller)].filter(Boolean).join(" · "));
