// Today's trains, with their delays. A timetable is uploaded here, and trains are added and cancelled.
import { get, linePath, post, request, withQuery } from "../base/api.js";
import { button, decision, h, panel, show, showRows, toast } from "../base/dom.js";
import { fieldFor } from "../traffic/entries.js";
import { ask, choice, form, input, trainInput } from "../base/forms.js";
import { steadily } from "../base/steady.js";
import { dayAfter, dayOf, minute, stamp } from "../base/time.js";
import { label, language, t } from "../base/words.js";

const AHEAD_SECONDS = 6 * 3600;

function addTrain(line, today) {
  const days = [["", t("byItsTimes")], [today, t("today")], [dayAfter(today), t("tomorrow")]];
  const stops = h("div", { class: "stack" });
  const addStop = () => stops.append(h("div", { class: "call" },
    fieldFor(line, "place", ""), input(t("arr"), "arrival", { type: "time" }), input(t("dep"), "departure", { type: "time" })));
  addStop();
  addStop();
  ask(t("addTrain"), [trainInput(line), h("p", { class: "quiet" }, t("stopsHint")), stops, button(t("addStop"), addStop), choice(t("dayOfRun"), "day", days)], ({ train, day }, element) => {
    const [places, arrivals, departures] = ["place", "arrival", "departure"].map((name) => new FormData(element).getAll(name));
    const entered = places.map((place, at) => ({ place, arrival: arrivals[at], departure: departures[at] }));
    return post(linePath(line, "add-train"), { train, day: day || null, stops: entered.filter((stop) => Object.values(stop).some(Boolean)) });
  });
}

const cancel = (line, train, day) => ask(`${t("cancelTrain")}: ${train}`, null, () => post(linePath(line, "cancel-train"), { train, day }), t("cancelTrain"));

function runRow(line, { run, delay, today }) {
  const [{ train, stops, change, by }, day] = [run, dayOf(line, run.at)];
  const stopText = ({ place, arrival, departure }) => `${place} ${[...new Set([minute(line, arrival), minute(line, departure)])].filter(Boolean).join("–")}`;
  const notes = [day !== today && t(day > today ? "tomorrow" : "yesterday"), change && `${label(line, change)} (${label(line, by) || "?"})`, delay > 0 && t("delay", delay)].filter(Boolean).join(" · ");
  return h("li", { class: `said ${change}` },
    h("details", null,
      h("summary", null, h("b", null, train), " ", h("span", { class: "route" }, [...new Set([stops[0], stops.at(-1)])].filter(Boolean).map(stopText).join(" → ")), notes && h("span", { class: "note" }, notes)),
      h("ol", { class: "quiet" }, stops.map((stop) => h("li", null, stopText(stop))))),
    change === "cancelled"
      ? decision(t("runsAfterAll"), () => post(linePath(line, "add-train"), { train, day }), { "aria-label": `${t("runsAfterAll")}: ${train}` })
      : decision(t("cancelTrain"), () => cancel(line, train, day), { "aria-label": `${t("cancelTrain")}: ${train}` }));
}

function whatWasRead(line, { name, trains, since, by, last_day: lastDay, workings, notes }) {
  if (!trains) return h("p", null, t("noTimetable"));
  const weekday = new Intl.DateTimeFormat(language, { weekday: "short", timeZone: "UTC" });
  const row = ({ train, origin, leaves, destination, arrives, stops, days }) => h("li", null, h("b", null, `${train} · ${origin} ${leaves} → ${destination} ${arrives}`),
    h("span", { class: "quiet" }, t("listedTrain", stops, days.map((day) => weekday.format(Date.parse(day))).join(", ") || t("noDay"))));
  return [
    h("p", null, t("inForce", name, trains), " ", lastDay && `${t("validUntil", lastDay)} `, h("time", null, [stamp(line, since).slice(0, 16), by].filter(Boolean).join(", "))),
    notes.length > 0 && h("ul", { class: "plain notes" }, notes.map((note) => h("li", null, note[language]))),
    h("details", null, h("summary", null, t("whatWasRead")), h("ul", { class: "plain" }, workings.map(row))),
  ];
}

// Today's, those that are still under way, those of the coming night, and whatever was changed for tomorrow.
const isShown = (line, now, { at, end, change }) => dayOf(line, at) === dayOf(line, now) || (now <= end && (change || at < now + AHEAD_SECONDS));

export default async function view({ line, connection, signal }) {
  const [inForce, list, empty] = [h("div", { class: "stack" }), h("ol"), h("p", { class: "quiet" }, t("noRuns"))];
  let [shown, today] = ["", ""];
  const showInForce = (found) => ((shown = `${found.since} ${dayOf(line, connection.now)}`), show(inForce, whatWasRead(line, found)));
  showInForce(await get(linePath(line, "timetable")));

  async function upload({ file }, element) {
    showInForce(await (await request("POST", withQuery(linePath(line, "timetable"), { name: file.name }), file)).json());
    inForce.querySelector("details").open = true;
    element.reset();
    toast(t("uploaded"));
  }

  const draw = steadily(() => {
    const { now, tables } = connection;
    const runs = Object.values(tables.runs).filter((run) => isShown(line, now, run)).sort((a, b) => !a.stops.length - !b.stops.length || a.at - b.at || a.id.localeCompare(b.id));
    const delayOf = ({ train, at }) => dayOf(line, at) <= today && tables.trains[train]?.delay;
    showRows(list, runs.map((run) => [run.id, { run, today, delay: delayOf(run) }]), (data) => runRow(line, data));
    empty.hidden = runs.length > 0;
  }, signal);

  // Another may upload one, and the day turns.
  let [minuteShown, asked] = ["", ""];
  connection.on("tick", () => {
    const now = stamp(line, connection.now).slice(0, 16);
    if (now !== minuteShown) ([minuteShown, today] = [now, now.slice(0, 10)]), draw();
    const wanted = connection.live && `${connection.status.timetable_since} ${today}`;
    if (wanted && wanted !== asked && (asked = wanted) !== shown) get(linePath(line, "timetable")).then(showInForce, () => (asked = ""));
  }, signal);
  connection.on("change", draw, signal);
  return h("div", { class: "narrow" },
    panel("", t("timetable"), inForce, form(input(t("timetableFile"), "file", { type: "file", accept: ".csv,.txt,.xlsx,.zip", required: true }), t("upload"), upload)),
    panel("runs", t("todaysTrains"), h("div", { class: "actions" }, decision(t("addTrain"), () => addTrain(line, today))), empty, list));
}
