// A train's day, step by step, with the line as it stood at each moment.
import { get, linePath } from "../base/api.js";
import { diagram } from "../traffic/diagram.js";
import { button, h, panel, show } from "../base/dom.js";
import { play } from "../sound/player.js";
import { speakerOf, speech } from "../traffic/speech.js";
import { clock, fromInput } from "../base/time.js";
import { t } from "../base/words.js";

function stateAt(rows, moment) {
  const tables = { trains: {}, stations: {} };
  for (const { table, key, at, record } of rows) if (at <= moment) tables[table][key] = record;
  return [tables.trains, tables.stations].map((table) => Object.values(table).filter(Boolean));
}

export default async function view({ line: current, lines, parameters: { line: id, train, day } }) {
  const line = lines.find((other) => other.id === id) ?? current;
  const period = { since: fromInput(line, `${day}T00:00`), until: fromInput(line, `${day}T23:59`) + 60 };
  const [{ rows }, { hits }] = await Promise.all([get(linePath(line, "history"), period), get("/api/v1/search", { ...period, line: line.id, train, limit: 500 })]);
  const steps = hits.reverse().map(({ transmission }) => transmission);
  if (!steps.length) return h("div", { class: "narrow" }, panel("", t("replay", train), h("p", null, t("noHits"))));
  const [picture, said] = [h("div"), h("div", { "aria-live": "polite" })];
  const slider = h("input", { type: "range", min: 0, max: steps.length - 1, value: 0, oninput: () => go(0) });

  function go(by) {
    slider.value = slider.valueAsNumber + by;
    const step = steps[slider.valueAsNumber];
    slider.setAttribute("aria-valuetext", clock(line, step.at));
    show(picture, diagram(line, ...stateAt(rows, Math.max(step.at, step.end - 0.001))));
    show(said, h("p", { class: "about" }, h("time", null, clock(line, step.at)), h("span", null, speakerOf(line, step))), speech(line, step));
  }

  go(0);
  const listen = () => steps[slider.valueAsNumber].spoken && play(steps[slider.valueAsNumber]);
  return h("div", { class: "narrow" }, panel("", `${t("replay", train)} · ${day}`, picture, h("label", null, t("moment"), slider),
    h("div", { class: "actions" }, button(t("previous"), () => go(-1)), button(`▶ ${t("play")}`, listen), button(t("next"), () => go(1))), said));
}
