// One compact row for each train, and for each alert that names none. One row at a time is open, with its cards.
import { causes, isNew, mostPressing, rankOf, silenced, standing, trainsIn } from "./alerts.js";
import { card, cardData, sign } from "./card.js";
import { button, decision, h, panel, setText, showRows } from "../base/dom.js";
import { enterArrival } from "./entries.js";
import { confirm, isLeftOpen } from "./overrides.js";
import { sinceTouch, steadily } from "../base/steady.js";
import { stretchesOf } from "./stretches.js";
import { authorityText, dueAt, trainDetails, whereabouts } from "./train.js";
import { capital, ending, label, t, templateName } from "../base/words.js";

const BUSY_MS = 10000; // after a touch, a new alert does not take the open row away
const QUIET_RANK = 9;
const MOST_HISTORY = 8;
const wishes = new EventTarget();
const noticed = new Set();
let [opened, wantsInSight] = [null, false];

const keysOf = (alerts) => {
  const trains = [...new Set(alerts.flatMap(trainsIn))];
  return trains.length ? trains : [`alert ${alerts[0].under ?? alerts[0].id}`];
};

// Opens the row of an alert or a train, from any view.
export function reveal(key) {
  [opened, wantsInSight] = [key, true];
  if (document.querySelector(".board")) wishes.dispatchEvent(new Event("reveal"));
  else if (!location.hash.startsWith("#now?")) location.hash = "now";
}

export const rowOf = (alert, alerts) => alert.train ?? keysOf(causes(alerts).find((own) => own.includes(alert)))[0];

function rowsOf(connection) {
  const [{ line, tables, now }, alerts] = [connection, standing(connection)];
  const rows = new Map();
  const row = (key) => rows.get(key) ?? rows.set(key, { key, causes: [], awaited: [], silenced: [], unsettled: [] }).get(key);
  for (const train of Object.values(tables.trains)) {
    const exchange = tables.exchanges[train.authorities.at(-1)?.exchange];
    Object.assign(row(train.number), { train, exchange, due: dueAt(line, train, now) });
  }
  for (const own of causes(alerts)) for (const key of keysOf(own)) row(key).causes.push(own);
  for (const alert of silenced(connection)) for (const key of keysOf([alert])) row(key).silenced.push(alert);
  for (const exchange of Object.values(tables.exchanges).sort((a, b) => a.at - b.at || a.id.localeCompare(b.id))) {
    if (exchange.due) row(exchange.train ?? `exchange ${exchange.id}`).awaited.push(exchange);
    else if (isLeftOpen(exchange, tables)) rows.get(exchange.train)?.unsettled.push(exchange);
  }
  const isOthers = (key, [{ train }]) => Number(train !== key);
  for (const { key, causes: own } of rows.values()) own.sort((a, b) => rankOf(a[0]) - rankOf(b[0]) || isOthers(key, a) - isOthers(key, b));
  // Acknowledging changes no row's place.
  const rank = ({ causes: [worst] }) => (worst ? rankOf(worst[0]) : QUIET_RANK);
  const latest = ({ causes: [worst] }) => worst?.[0].at ?? 0;
  const isIdle = ({ train, awaited }) => Number(!awaited.length && !(train && stretchesOf(train).length));
  return [...rows.values()].sort((a, b) => rank(a) - rank(b) || latest(b) - latest(a) || isIdle(a) - isIdle(b) || a.key.localeCompare(b.key, "hu", { numeric: true }));
}

// A new alert opens its row, unless the dispatcher is busy with another, or the open one has something worse and new.
function openForNews(rows, alerts) {
  const news = mostPressing(alerts.filter((alert) => isNew(alert) && !noticed.has(alert.id)));
  noticed.clear();
  for (const { id } of alerts) noticed.add(id);
  const open = rows.find(({ key }) => key === opened);
  const isWorse = (alert) => isNew(alert) && rankOf(alert) <= rankOf(news);
  if (news && !(open?.causes.length && (sinceTouch() < BUSY_MS || open.causes.flat().some(isWorse)))) opened = rowOf(news, alerts);
}

function awaitedLine(line, exchange) {
  const silent = exchange.posts.filter((post) => !exchange.answers.some(({ party }) => party.localeCompare(post, "hu", { sensitivity: "base" }) === 0));
  return h("span", { class: "awaited", "data-due": exchange.due },
    [t(exchange.kind === "request" ? "answerAwaited" : "awaited"), !exchange.train && templateName(line, exchange.template), ...silent].filter(Boolean).join(" · "),
    " ", h("b"));
}

function summary(line, data) {
  const { key, train, causes: own, awaited } = data;
  const [worst, unseen] = [own[0]?.[0], own.flat().some(isNew)];
  const place = train && whereabouts(line, train);
  return [
    h("span", { class: "number" }, /^(alert|exchange) /.test(key) ? t("wholeLine") : key),
    h("span", { class: "lines" },
      worst && h("span", { class: "trouble" }, sign(worst), label(line, worst.kind), own.length > 1 && ` +${own.length - 1}`,
        h("span", { class: unseen ? "stage new" : "stage" }, t(unseen ? "new" : "acknowledged"))),
      data.silenced.map((alert) => h("span", { class: "verdict warning" }, t("silenced", label(line, alert.kind), alert.closed_by))),
      train && h("span", null, authorityText(line, data), place && h("span", { class: "quiet" }, ` · ${place}`)),
      awaited.map((exchange) => awaitedLine(line, exchange))),
  ];
}

function rowElement(connection, data, decides, toggle) {
  const [{ line }, { key, train, causes: own, details, due }] = [connection, data];
  const tone = own.length ? ` ${own[0][0].severity}${own.flat().some(isNew) ? " unseen" : ""}` : "";
  return h("li", { class: `train${tone}` },
    h("button", { type: "button", class: "summary", "aria-expanded": String(Boolean(details)), onclick: () => toggle(key) }, summary(line, data)),
    due && decides && h("p", { class: "question" }, t("hasArrived", key, ending(line, due, "ra")),
      decision(capital(label(line, "arrived")), () => enterArrival(line, key, due), { class: "main" })),
    details && h("div", { class: "stack opened" },
      details.cards.map((own, at) => card(connection, own, decides, at === 0)),
      data.silenced.length > 0 && h("p", { class: "quiet" }, t("silencedHint")),
      decides && data.unsettled.map((exchange) => h("p", { class: "question" }, h("q", { lang: line.language }, exchange.say), decision(t("itIsRight"), () => confirm(connection, exchange)))),
      details.elsewhere.map((alert) => button([sign(alert), `${label(line, alert.kind)} · ${alert.train}`], () => reveal(alert.train), { class: `elsewhere ${alert.severity}` })),
      train && trainDetails(connection, { ...data, ...details }, decides)));
}

// Beyond the worst, an alert about another train is only a pointer to that train's row.
function detailsOf({ key, causes: own }, tables) {
  const history = Object.values(tables.movements).filter(({ train }) => train === key).sort((a, b) => (a.said ?? a.at) - (b.said ?? b.at) || a.id.localeCompare(b.id));
  const isShownHere = ([{ train }], at) => at === 0 || !train || train === key;
  const elsewhere = own.filter((alerts, at) => !isShownHere(alerts, at)).map(([alert]) => alert);
  return { cards: own.filter(isShownHere).map((alerts) => cardData(alerts, tables)), elsewhere, history: history.slice(-MOST_HISTORY) };
}

export function boardPanel(connection, decides, signal) {
  const [list, empty] = [h("ul"), h("p", { class: "quiet" }, t("noTrains"))];
  const elementOf = (key) => [...list.children].find(({ dataset }) => dataset.key === key);
  let dueBefore = "";

  function count() {
    for (const { dataset, lastChild } of list.querySelectorAll(".awaited")) setText(lastChild, t("seconds", connection.secondsUntil(dataset.due)));
  }

  function draw() {
    const rows = rowsOf(connection);
    if (!wantsInSight) openForNews(rows, standing(connection));
    showRows(list, rows.map((row) => [row.key, { ...row, details: row.key === opened && detailsOf(row, connection.tables) }]),
      (data) => rowElement(connection, data, decides, toggle));
    empty.hidden = rows.length > 0;
    count();
    if (wantsInSight) setTimeout(() => elementOf(opened)?.scrollIntoView({ block: "start" }));
    wantsInSight = false;
  }

  // The row that was tapped stays where it is, though another above it closes.
  function toggle(key) {
    const before = elementOf(key).getBoundingClientRect().top;
    opened = opened === key ? null : key;
    draw();
    scrollBy(0, (elementOf(key)?.getBoundingClientRect().top ?? before) - before);
    elementOf(key)?.firstChild.focus({ preventScroll: true });
  }

  const redraw = steadily(draw, signal);
  connection.on("change", redraw, signal);
  connection.on("tick", () => {
    const due = Object.values(connection.tables.trains).map((train) => dueAt(connection.line, train, connection.now)).join("");
    if (due !== dueBefore) redraw();
    dueBefore = due;
    count();
  }, signal);
  wishes.addEventListener("reveal", draw, { signal });
  return panel("board", t("trains"), empty, list);
}
