// Today's trains, with their delays. A timetable is uploaded here, and trains are added and cancelled.
import { get, linePath, post, request, withQuery } from "../base/api.js";
import { button, decision, h, panel, show, showRows, toast } from "../base/dom.js";
import { fieldFor } from "../traffic/entries.js";
import { ask, form, input, trainInput } from "../base/forms.js";
import { steadily } from "../base/steady.js";
import { dayOf, minute, stamp } from "../base/time.js";
import { label, t } from "../base/words.js";

function addTrain(line) {
  const stops = h("div", { class: "stack" });
  const addStop = () => stops.append(h("div", { class: "call" },
    fieldFor(line, "place", ""), input(t("arr"), "arrival", { type: "time" }), input(t("dep"), "departure", { type: "time" })));
  addStop();
  addStop();
  ask(t("addTrain"), [trainInput(line), h("p", { class: "quiet" }, t("stopsHint")), stops, button(t("addStop"), addStop)], ({ train }, element) => {
    const [places, arrivals, departures] = ["place", "arrival", "departure"].map((name) => new FormData(element).getAll(name));
    const entered = places.map((place, at) => ({ place, arrival: arrivals[at], departure: departures[at] }));
    return post(linePath(line, "add-train"), { train, stops: entered.filter((stop) => Object.values(stop).some(Boolean)) });
  });
}

const cancel = (line, train) => ask(`${t("cancelTrain")}: ${train}`, null, () => post(linePath(line, "cancel-train"), { train }), t("cancelTrain"));

function runRow(line, { run, delay }) {
  const { train, stops, change, by } = run;
  const stopText = ({ place, arrival, departure }) => `${place} ${[...new Set([minute(line, arrival), minute(line, departure)])].filter(Boolean).join("–")}`;
  const notes = [change && `${label(line, change)} (${by})`, delay > 0 && t("delay", delay)].filter(Boolean).join(" · ");
  return h("li", { class: `said ${change}` },
    h("details", null,
      h("summary", null, h("b", null, train), " ", h("span", { class: "route" }, [...new Set([stops[0], stops.at(-1)])].filter(Boolean).map(stopText).join(" → ")), notes && h("span", { class: "note" }, notes)),
      h("ol", { class: "quiet" }, stops.map((stop) => h("li", null, stopText(stop))))),
    change === "cancelled"
      ? decision(t("runsAfterAll"), () => post(linePath(line, "add-train"), { train }), { "aria-label": `${t("runsAfterAll")}: ${train}` })
      : decision(t("cancelTrain"), () => cancel(line, train), { "aria-label": `${t("cancelTrain")}: ${train}` }));
}

export default async function view({ line, connection, signal }) {
  const [inForce, list, empty] = [h("p"), h("ol"), h("p", { class: "quiet" }, t("noRuns"))];
  const showInForce = ({ name, trains, since, by }) =>
    show(inForce, trains ? [t("inForce", name, trains), " ", h("time", null, [stamp(line, since).slice(0, 16), by].filter(Boolean).join(", "))] : t("noTimetable"));
  showInForce(await get(linePath(line, "timetable")));

  async function upload({ file }, element) {
    showInForce(await (await request("POST", withQuery(linePath(line, "timetable"), { name: file.name }), file)).json());
    element.reset();
    toast(t("uploaded"));
  }

  connection.on("change", steadily(() => {
    const { now, tables } = connection;
    const runs = Object.values(tables.runs).filter(({ day, at, end }) => day === dayOf(line, now) || (at <= now && now <= end)).sort((a, b) => !a.stops.length - !b.stops.length || a.at - b.at);
    showRows(list, runs.map((run) => [run.id, { run, delay: tables.trains[run.train]?.delay }]), (data) => runRow(line, data));
    empty.hidden = runs.length > 0;
  }, signal), signal);
  return h("div", { class: "narrow" },
    panel("", t("timetable"), inForce, form(input(t("timetableFile"), "file", { type: "file", accept: ".csv,.txt,.xlsx,.zip", required: true }), t("upload"), upload)),
    panel("runs", t("todaysTrains"), h("div", { class: "actions" }, decision(t("addTrain"), () => addTrain(line))), empty, list));
}
