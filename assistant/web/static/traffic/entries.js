// What the dispatcher types: a mishearing put right, or an event that was not spoken.
import { linePath, post } from "../base/api.js";
import { h, show } from "../base/dom.js";
import { ask, choice, input } from "../base/forms.js";
import { minute } from "../base/time.js";
import { capital, label, t } from "../base/words.js";

const NOT_VALUES = new Set(["name", "reason"]);

export function fieldFor(line, name, value, key = name) {
  const title = capital(label(line, name));
  if (name.endsWith("place")) {
    const places = new Set(["", ...line.places.map((place) => place.name), value ?? ""]);
    return choice(title, key, [...places].map((place) => [place, place || "–"]), value);
  }
  if (name === "limit") return choice(title, key, ["station", "signal"].map((limit) => [limit, label(line, limit)]), value);
  return input(title, key, { value, type: ["time", "until"].includes(name) ? "time" : "text", inputmode: name.endsWith("train") ? "numeric" : null });
}

export function correct(line, transmission) {
  const text = transmission.corrections.text ?? transmission.text;
  const values = transmission.parts.flatMap(({ fields, doubtful }, part) =>
    [...new Set([...Object.keys(fields), ...doubtful])]
      .filter((field) => !NOT_VALUES.has(field) && !["verb", "polarity"].includes(field) && typeof (fields[field] ?? "") === "string")
      .map((field) => ({ part, field, old: fields[field] ?? "", key: `${part}.${field}` })));
  const whole = [{ part: 0, field: "text", old: text, key: "text" }, { part: 0, field: "speaker", old: transmission.speaker, key: "speaker" }];
  const parties = [...new Set(["", "dispatcher", "crew", transmission.speaker])].map((party) => [party, label(line, party) || "–"]);
  ask(t("correctTitle"), [
    h("p", { class: "quiet" }, t("correctHint")),
    values.map(({ field, old, key }) => fieldFor(line, field, old, key)),
    choice(t("party"), "speaker", parties, transmission.speaker),
    h("label", null, t("text"), h("textarea", { name: "text", rows: 3, lang: line.language }, text)),
  ], async (entered) => {
    const changed = [...whole, ...values].filter(({ key, old }) => entered[key].trim() !== old);
    const [first, ...others] = changed.map(({ part, field, key }) => ({ part, field, value: entered[key].trim() }));
    if (first) await post(linePath(line, "correct"), { transmission: transmission.id, ...first, others });
  }, t("save"), { about: ({ transmissions }) => transmissions[transmission.id]?.corrections });
}

// What has been typed stays when the kind of event is changed.
export function enter(connection, train = "") {
  const { line } = connection;
  const known = { train, time: minute(line, connection.now), place: connection.tables.trains[train]?.authorities.at(-1)?.place };
  const fields = h("div", { class: "fields" });
  function showFields(effect) {
    for (const { name, value } of fields.querySelectorAll("[name]")) known[name] = value;
    show(fields, line.enterable[effect][1].map((name) => fieldFor(line, name, known[name])));
  }
  const effects = Object.keys(line.enterable).map((effect) => [effect, capital(label(line, effect))]);
  showFields(effects[0][0]);
  ask(t("enter"), [choice(t("event"), "effect", effects, null, { onchange: ({ target }) => showFields(target.value) }), fields],
    ({ effect, ...values }) => post(linePath(line, "enter"), {
      template: line.enterable[effect][0],
      fields: Object.fromEntries(Object.entries(values).filter(([, value]) => value.trim()).map(([name, value]) => [name, value.trim()])),
    }));
}

export const undoEntry = (line, { id, readable }) =>
  ask(t("undoEntry"), [h("q", { lang: line.language }, readable), h("p", null, t("undoEntryHint"))],
    () => post(linePath(line, "undo-entry"), { transmission: id }), t("undoEntry"), { about: ({ transmissions }) => transmissions[id]?.undone_by });

// For a place whose arrivals nobody reports.
export const enterArrival = (line, train, place) =>
  post(linePath(line, "enter"), { template: line.enterable.arrival[0], fields: { train, place } });
