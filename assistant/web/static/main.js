// Starts the app, and shows the view that the address names.
import { soundAlarms } from "./traffic/alarm.js";
import { get, linePath, own } from "./base/api.js";
import { showBanner } from "./traffic/banner.js";
import { Connection } from "./base/connection.js";
import { h, show } from "./base/dom.js";
import { offerTheShiftFirst } from "./traffic/duty.js";
import { showDutyNotes } from "./traffic/duty-notes.js";
import { keepFocus } from "./base/focus.js";
import { followInDialogs } from "./base/forms.js";
import { enter } from "./views/entrance.js";
import { listen } from "./sound/listen.js";
import { soundIsOn, stayAwake } from "./sound/output.js";
import { chooseCodecs } from "./sound/codecs.js";
import { showEscalations } from "./traffic/escalations.js";
import { showElsewhere } from "./traffic/elsewhere.js";
import { renewPush } from "./base/push.js";
import { keepSteady } from "./base/steady.js";
import { showStrip } from "./traffic/strip.js";
import cab from "./views/cab.js";
import graph from "./views/graph.js";
import learning from "./views/learning.js";
import more from "./views/more.js";
import now from "./views/now.js";
import practice from "./views/practice.js";
import replay from "./views/replay.js";
import search from "./views/search.js";
import inShadow from "./views/shadow.js";
import timetable from "./views/timetable.js";
import { language, t } from "./base/words.js";

const STAFF = ["dispatcher", "supervisor"];
const later = (load) => async (context) => (await load()).default(context); // so that a weak link need not carry it
const VIEWS = {
  now: [now, STAFF],
  graph: [graph, STAFF],
  timetable: [timetable, STAFF],
  search: [search, STAFF],
  cab: [cab, ["crew"]],
  more: [more, [...STAFF, "crew", "administrator"]],
  replay: [replay, ["supervisor"]],
  practice: [practice, ["dispatcher", "crew"]],
  learning: [learning, ["supervisor"]],
  lines: [later(() => import("./views/lines.js")), STAFF],
  review: [later(() => import("./pilot/review.js")), ["supervisor"]],
  scorecard: [later(() => import("./pilot/scorecard.js")), ["supervisor"]],
  incidents: [later(() => import("./pilot/incidents.js")), ["supervisor"]],
  people: [later(() => import("./pilot/people.js")), ["supervisor"]],
};
const UNDER_A_TAB = { replay: "search", ...Object.fromEntries(["practice", "learning", "lines", "review", "scorecard", "incidents", "people"].map((name) => [name, "more"])) };
const OF_VERDICTS = ["graph", "search", "lines"];
const RETRY_MS = 3000;
const element = (id) => document.getElementById(id);

// The page starts anew once the session, the mode or the line's file is another than the one that it was built for.
function connect(line, user, shadow, train) {
  const connection = new Connection(line, train);
  const checkUser = () => get("/api/v1/me").then(({ name }) => name !== user.name, ({ status }) => status === 401).then((isOver) => isOver && location.reload());
  connection.addEventListener("retry", checkUser);
  connection.addEventListener("tick", () => connection.live && (connection.status.line_version !== line.version || connection.status.shadow !== shadow) && (connection.close(), location.reload()));
  return connection;
}

const addressed = () => Object.fromEntries(new URLSearchParams(location.hash.split("?")[1]));

// The page stays, and says so, for as long as the server cannot be reached.
async function reachServer() {
  for (;;) {
    try {
      const [user, { lines, shadow }] = [await enter(), await get("/api/v1/lines")];
      if (!lines.length) throw Object.assign(new Error(), { words: "noLineOfYours" });
      const line = lines.find(({ id }) => id === addressed().line) ?? lines.find(({ id }) => id === localStorage.line) ?? lines[0];
      if (addressed().line === line.id) localStorage.line = line.id;
      const { train } = user.roles.includes("crew") ? await get(linePath(line, "sign-on")) : {};
      return { user, lines, line, shadow, train };
    } catch ({ words = "offline" }) {
      show(element("banner"), h("p", { class: "fault", role: "alert" }, t(words)));
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}

async function start() {
  const [{ user, lines, line, shadow, train: firstTrain }] = await Promise.all([reachServer(), chooseCodecs()]);
  const may = (roles) => roles.some((role) => user.roles.includes(role));
  const isInTheDark = shadow && !may(["supervisor"]);
  const allowed = Object.keys(VIEWS).filter((name) => may(VIEWS[name][1]) && !(isInTheDark && OF_VERDICTS.includes(name)));
  const whole = may(STAFF) ? connect(line, user, shadow) : null;
  let [leaving, train] = [new AbortController(), firstTrain];

  // The server sends a train's pushes to whoever has signed on with it, so the cab shows no other.
  function signedOnWith(number) {
    if (number !== train) (train = number), refresh();
  }

  async function refresh() {
    const [, asked, query] = location.hash.match(/^#?([^?]*)\??(.*)$/);
    const name = allowed.includes(asked) ? asked : allowed[0];
    leaving.abort();
    const { signal } = (leaving = new AbortController());
    const ofTheTrain = train && (name === "cab" || !whole) ? connect(line, user, shadow, train) : null;
    ofTheTrain?.addEventListener("change", () => signedOnWith(ofTheTrain.signedOn), { signal });
    const connection = ofTheTrain ?? whole;
    signal.addEventListener("abort", () => ofTheTrain?.close());
    if (name !== "cab") ofTheTrain?.on("change", () => ofTheTrain.crew?.danger && (location.hash = "cab"), signal);
    if (connection) showBanner(connection, signal);
    else show(element("banner"), h("div", { class: "bar" }, h("h1", null, line.name), h("span", { class: "state" }, t(shadow ? "shadowShort" : "liveMode"))));
    if (!connection) document.body.classList.remove("stale");
    listen({ line, role: (name === "cab" ? ["crew"] : ["dispatcher", "crew"]).find((role) => may([role])) ?? "", train: ofTheTrain?.train ?? "" });
    show(element("tabs"), allowed.filter((tab) => !UNDER_A_TAB[tab]).map((tab) => h("a", { href: `#${tab}`, "aria-current": tab === (UNDER_A_TAB[name] ?? name) && "page" }, t(tab))));
    const dock = show(element("dock"));
    const context = { line, lines, user, connection, signal, refresh, dock, shadow, isInTheDark, train, signedOnWith, parameters: Object.fromEntries(new URLSearchParams(query)) };
    const view = await (async () => (isInTheDark && name === "now" ? inShadow : VIEWS[name][0])(context))().catch((error) => h("p", { class: "problem", role: "alert" }, error.message));
    if (!signal.aborted) show(element("view"), view);
  }

  if (shadow) show(element("mode"), h("p", { class: "fault mild" }, t("shadowMode")));
  if (whole && !isInTheDark) (showStrip(whole, user), showElsewhere(whole));
  if (whole) followInDialogs(whole);
  if (may(["dispatcher"])) (shadow || soundAlarms(whole), offerTheShiftFirst(whole, user), showDutyNotes(whole, user, shadow));
  if (whole && may(["supervisor"]) && !shadow) showEscalations(whole, may(["dispatcher"]));
  if (whole) whole.canAlarm = () => !document.hidden || soundIsOn();
  const needsAnotherStart = () => /^#(link|set-up)=/.test(location.hash) || lines.some(({ id }) => id !== line.id && id === addressed().line);
  addEventListener("hashchange", () => (needsAnotherStart() ? location.reload() : refresh()));
  renewPush().catch(() => {}); // the More view says whether it is on
  await refresh();
}

Object.assign(document.documentElement, { lang: language }).dataset.theme = localStorage.theme ?? "auto";
element("tabs").setAttribute("aria-label", t("menu"));
navigator.serviceWorker?.register(own("/offline.js")).catch(() => {}); // refused without a trusted certificate; the app works without it
navigator.serviceWorker?.addEventListener("message", ({ data: hash }) => (hash === location.hash ? dispatchEvent(new Event("hashchange")) : (location.hash = hash)));
stayAwake();
keepSteady();
keepFocus();
start();
