// Search. The whole query lives in the address, so a search or a hit can be shared as a link.
import { exportAddress, get, withQuery } from "../base/api.js";
import { button, h, panel, show } from "../base/dom.js";
import { choice, form, input } from "../base/forms.js";
import { play, waveform } from "../sound/player.js";
import { setAsidePanel } from "./set-aside.js";
import { byHand, speakerOf, speech, trainsOf, verdict } from "../traffic/speech.js";
import { clock, dayAfter, dayOf, fromInput, stamp } from "../base/time.js";
import { capital, label, language, t, templateName } from "../base/words.js";

const PAGE = 50;
const DAY_SECONDS = 86400;
const AROUND_SECONDS = 120; // that an export takes in on each side of a conversation
const STATUSES = ["confirmed", "mismatch", "incomplete", "missing", "unverified", "open", "superseded"];

const dayName = (day, today) => ({ [today]: t("today"), [dayAfter(today, -1)]: t("yesterday") })[day] ?? day;

function dayLinks(query, today) {
  const link = (text, since, until) =>
    h("a", { class: "button", href: `#${withQuery("search", { ...query, since, until })}`, "aria-current": (query.since ?? "") === since && (query.until ?? "") === until && "true" }, text);
  const days = [today, dayAfter(today, -1)].map((day) => link(dayName(day, today), `${day}T00:00`, `${dayAfter(day)}T00:00`));
  return h("div", { class: "actions" }, days, link(t("anyDay"), "", ""));
}

function searchForm(line, lines, query) {
  const templates = new Map(lines.flatMap((own) => own.templates.map((id) => [id, templateName(own, id)])));
  const select = (name, options) => choice(t(name), name, [["", t("any")], ...options], query[name]);
  const filters = [
    ...["train", "place"].map((name) => input(capital(label(line, name)), name, { value: query[name], placeholder: name === "train" && t("severalTrains") })),
    ...["party", "person", "channel"].map((name) => input(t(name), name, { value: query[name] })),
    select("status", STATUSES.map((status) => [status, label(line, status)])),
    select("severity", ["emergency", "critical", "warning", "notice"].map((severity) => [severity, t(severity)])),
    select("alert", [...new Set(lines.flatMap(({ alerts }) => alerts))].map((kind) => [kind, label(line, kind)])),
    select("template", [...templates].sort(([, a], [, b]) => a.localeCompare(b, language))),
    select("line", lines.map(({ id, name }) => [id, name])),
    ...["since", "until"].map((name) => input(t(name), name, { type: "datetime-local", value: query[name] })),
  ];
  return form([
    input(t("text"), "text", { type: "search", value: query.text, maxlength: 200, placeholder: t("searchHint") }),
    h("details", { open: Object.keys(query).some((name) => !["text", "since", "until"].includes(name)) }, h("summary", null, t("filters")), h("div", { class: "fields" }, filters)),
  ], t("search"), (values) => (location.hash = withQuery("search", values)));
}

// A message is not blamed for its readback.
const statusesOf = ({ statuses, transmission: { parts } }) =>
  parts.some(({ role }) => role === "readback") ? statuses : statuses.filter((status) => !["mismatch", "incomplete", "unverified"].includes(status));

const about = (line, hit, time) =>
  h("p", { class: "about" }, h("time", null, time), h("span", null, speakerOf(line, hit.transmission)), trainsOf(hit.transmission),
    hit.transmission.undone_by && h("span", { class: "verdict override" }, t("undoneBy", hit.transmission.undone_by)),
    hit.confirmed_by && !hit.transmission.entered_by && byHand(hit.confirmed_by),
    !hit.confirmed_by && !hit.alerts.some(({ kind }) => kind.startsWith("readback")) && statusesOf(hit).map((status) => verdict(line, status)),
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

async function conversation(lineOf, id, word, supervises) {
  const { hits } = await get(`/api/v1/transmissions/${encodeURIComponent(id)}/conversation`);
  const chosen = hits.find(({ transmission }) => transmission.id === Number(id));
  const [line, train] = [lineOf(chosen), chosen.transmission.parts[0]?.fields.train];
  const day = dayOf(line, chosen.transmission.at);
  const audible = hits.filter(({ recording }) => recording).map(({ transmission }) => transmission);
  const period = { since: hits[0].transmission.at - AROUND_SECONDS, until: hits.at(-1).transmission.end + AROUND_SECONDS };
  const documents = [["html", t("report")], ...(supervises ? [["zip", t("bundle")]] : [])];
  return panel("", `${t("conversation")} · ${day}`,
    h("ol", null, hits.map((hit) => turn(line, hit, hit === chosen, word))),
    h("div", { class: "actions" },
      audible.length > 0 && button(`▶ ${t("playConversation")}`, () => play(...audible)),
      documents.map(([format, text]) => h("a", { class: "button", href: exportAddress(line, { ...period, format }), target: "_blank" }, text)),
      supervises && h("a", { class: "button", href: `#${withQuery("incidents", { line: chosen.line, train, since: Math.floor(period.since), until: Math.ceil(period.until) })}` }, t("fileIt")),
      train && supervises && h("a", { class: "button", href: `#${withQuery("replay", { line: chosen.line, train, day })}` }, t("replay", train))));
}

export default async function view({ line, lines, user, connection, parameters }) {
  const { open, word, ...query } = parameters;
  const lineOf = (hit) => lines.find(({ id }) => id === hit.line) ?? line;
  const [beside, list, more] = [h("div", { class: "stack" }), h("ol"), h("div", { class: "actions" })];
  const [today, supervises] = [dayOf(line, connection.now), user.roles.includes("supervisor")];
  let lastDay = "";

  function dayHeading(hit) {
    const day = dayOf(lineOf(hit), hit.transmission.at);
    return day !== lastDay && h("h3", { class: "day" }, dayName((lastDay = day), today));
  }

  async function load(before) {
    const times = { since: fromInput(line, query.since), until: fromInput(line, query.until) };
    const { hits, left_out: leftOut, alerts } = await get("/api/v1/search", { ...query, ...times, before, limit: PAGE });
    if (!before) show(beside, leftOut.length > 0 && h("p", { class: "quiet" }, t("leftOutWords", leftOut.join(", "))), alerts.map((alert) => h("p", null, h("time", null, stamp(line, alert.at)), alert.text[language])));
    list.append(...hits.map((hit) => h("li", null, dayHeading(hit),
      h("a", { class: "hit", href: `#${withQuery("search", { ...query, open: hit.transmission.id, word: hit.word })}` },
        about(lineOf(hit), hit, clock(lineOf(hit), hit.transmission.at)), speech(lineOf(hit), hit.transmission, hit.word)))));
    const last = hits.at(-1);
    show(more, !list.children.length && !alerts.length && t("noHits"), hits.length === PAGE && !last.by_sound && button(t("moreHits"), () => load(last.position)));
  }

  // That of the search, or else the last day.
  function period() {
    const until = fromInput(line, query.until) || connection.now + AROUND_SECONDS;
    return { since: fromInput(line, query.since) || until - DAY_SECONDS, until };
  }

  const [opened] = await Promise.all([open && conversation(lineOf, open, Number(word ?? -1), supervises), load()]);
  return h("div", { class: opened ? "pair" : "narrow" }, opened,
    h("div", { class: "column" },
      panel("", t("search"), dayLinks(query, today), searchForm(line, lines, query), !supervises && h("p", { class: "quiet" }, t("ownShift"))),
      setAsidePanel(lineOf(query), period),
      panel("hits", t("hits"), beside, list, more)));
}
