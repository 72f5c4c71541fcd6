// Search. The whole query lives in the address, so a search or a hit can be shared as a link.
import { get, withQuery } from "./api.js";
import { button, h, panel, show } from "./dom.js";
import { choice, form, input } from "./forms.js";
import { waveform } from "./player.js";
import { speakerOf, speech, trainsOf, verdict } from "./speech.js";
import { clock, fromInput, stamp } from "./time.js";
import { capital, label, language, t } from "./words.js";

const PAGE = 50;
const STATUSES = ["confirmed", "mismatch", "incomplete", "missing", "unverified", "open", "superseded"];

function searchForm(line, lines, query) {
  const select = (name, options) => choice(t(name), name, [["", t("any")], ...options], query[name]);
  const filters = [
    ...["train", "place"].map((name) => input(capital(label(line, name)), name, { value: query[name] })),
    ...["party", "channel"].map((name) => input(t(name), name, { value: query[name] })),
    select("status", STATUSES.map((status) => [status, label(line, status)])),
    select("alert", [...new Set(lines.flatMap(({ alerts }) => alerts))].map((kind) => [kind, label(line, kind)])),
    select("template", [...new Set(lines.flatMap(({ templates }) => templates))].map((name) => [name, name])),
    select("line", lines.map(({ id, name }) => [id, name])),
    ...["since", "until"].map((name) => input(t(name), name, { type: "datetime-local", value: query[name] })),
  ];
  return form([
    input(t("text"), "text", { type: "search", value: query.text, maxlength: 200 }),
    h("details", { open: Object.keys(query).some((name) => name !== "text") }, h("summary", null, t("filters")), h("div", { class: "fields" }, filters)),
  ], t("search"), (values) => (location.hash = withQuery("search", values)));
}

const about = (line, hit, time) =>
  h("p", { class: "about" }, h("time", null, time), h("span", null, speakerOf(line, hit.transmission)), trainsOf(hit.transmission),
    !hit.alerts.some(({ kind }) => kind.startsWith("readback")) && hit.statuses.map((status) => verdict(line, status)),
    hit.alerts.map(({ kind, severity }) => h("span", { class: `verdict ${severity}` }, `${severity === "notice" ? "?" : "✕"} ${label(line, kind)}`)),
    hit.by_sound && h("span", { class: "verdict unverified" }, `≈ ${t("bySound", hit.by_sound)}`));

function turn(line, hit, chosen, word) {
  const { transmission } = hit;
  const wave = hit.recording && waveform(transmission);
  const from = (chosen && transmission.words[word]?.start) || 0;
  const reveal = () => ((wave.canvas.hidden = false), wave.playFrom(from));
  const element = h("li", { class: `said${chosen ? " chosen" : ""}` },
    h("div", null, about(line, hit, clock(line, transmission.at)), speech(line, transmission, chosen ? word : null),
      hit.alerts.map((alert) => h("p", { class: "quiet" }, alert.text[language])), wave?.canvas),
    wave && h("div", { class: "tools" }, button("▶", reveal, { "aria-label": `${t("play")} ${clock(line, transmission.at)}` })));
  if (wave) wave.canvas.hidden = true;
  if (chosen) setTimeout(() => (element.scrollIntoView({ block: "nearest" }), wave && reveal()));
  return element;
}

async function conversation(lineOf, id, word) {
  const { hits } = await get(`/api/v1/transmissions/${encodeURIComponent(id)}/conversation`);
  const chosen = hits.find(({ transmission }) => transmission.id === Number(id));
  const [line, train] = [lineOf(chosen), chosen.transmission.parts[0]?.fields.train];
  const day = stamp(line, chosen.transmission.at).slice(0, 10);
  return panel("", `${t("conversation")} · ${day}`,
    h("ol", null, hits.map((hit) => turn(line, hit, hit === chosen, word))),
    train && h("a", { class: "button", href: `#${withQuery("replay", { line: chosen.line, train, day })}` }, t("replay", train)));
}

export default async function view({ line, lines, parameters }) {
  const { open, word, ...query } = parameters;
  const lineOf = (hit) => lines.find(({ id }) => id === hit.line) ?? line;
  const [list, more] = [h("ol"), h("div", { class: "actions" })];

  async function load(before) {
    const times = { since: fromInput(line, query.since), until: fromInput(line, query.until) };
    const { hits } = await get("/api/v1/search", { ...query, ...times, before, limit: PAGE });
    list.append(...hits.map((hit) => h("li", null,
      h("a", { class: "hit", href: `#${withQuery("search", { ...query, open: hit.transmission.id, word: hit.word })}` },
        about(lineOf(hit), hit, stamp(lineOf(hit), hit.transmission.at)), speech(lineOf(hit), hit.transmission, hit.word)))));
    const last = hits.at(-1);
    show(more, !list.children.length && t("noHits"), hits.length === PAGE && !last.by_sound && button(t("moreHits"), () => load(last.position)));
  }

  const [opened] = await Promise.all([open && conversation(lineOf, open, Number(word ?? -1)), load()]);
  return h("div", { class: opened ? "pair" : "narrow" }, opened,
    h("div", { class: "column" }, panel("", t("search"), searchForm(line, lines, query)), panel("hits", t("hits"), list, more)));
}
