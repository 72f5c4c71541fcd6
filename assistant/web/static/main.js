// Starts the app, and shows the view that the address names.
import { ring, stayAwake } from "./alarm.js";
import { get } from "./api.js";
import { problems, showBanner } from "./banner.js";
import { Connection } from "./connection.js";
import { h, show } from "./dom.js";
import { enter } from "./entrance.js";
import { isPlaying, stopPlaying } from "./player.js";
import cab from "./view-cab.js";
import graph from "./view-graph.js";
import more from "./view-more.js";
import now from "./view-now.js";
import replay from "./view-replay.js";
import search from "./view-search.js";
import { standing } from "./warnings.js";
import { language, t } from "./words.js";

const STAFF = ["dispatcher", "supervisor"];
const VIEWS = {
  now: [now, STAFF],
  graph: [graph, STAFF],
  search: [search, ["supervisor"]],
  cab: [cab, ["crew"]],
  more: [more, [...STAFF, "crew", "administrator"]],
  replay: [replay, ["supervisor"]],
};
const RETRY_MS = 3000;
const element = (id) => document.getElementById(id);

// The alarm follows the line whichever view is open.
function soundAlarms(connection, user) {
  connection.on("tick", () => {
    const unseen = standing(connection).filter((alert) => !alert.acknowledged_by);
    const urgent = unseen.some(({ severity }) => ["critical", "emergency"].includes(severity));
    const failing = problems(connection).some(([, serious]) => serious);
    show(element("count") ?? h("span"), unseen.length > 0 && String(unseen.length));
    if (user.roles.includes("dispatcher") && !isPlaying() && (urgent || (failing && !connection.wasFailing))) ring(urgent ? 880 : 440);
    connection.wasFailing = failing;
  });
}

function connect(line, train) {
  const connection = new Connection(line, train);
  connection.addEventListener("retry", () => get("/api/v1/me").catch(({ status }) => status === 401 && location.reload()));
  return connection;
}

async function start() {
  const user = await enter();
  const { lines } = await get("/api/v1/lines");
  const line = lines.find(({ id }) => id === localStorage.line) ?? lines[0];
  const may = (roles) => roles.some((role) => user.roles.includes(role));
  const allowed = Object.keys(VIEWS).filter((name) => may(VIEWS[name][1]));
  const whole = may(STAFF) ? connect(line) : null;
  let leaving = new AbortController();

  async function refresh() {
    const [, asked, query] = location.hash.match(/^#?([^?]*)\??(.*)$/);
    const name = allowed.includes(asked) ? asked : allowed[0];
    leaving.abort();
    stopPlaying();
    const { signal } = (leaving = new AbortController());
    const connection = name === "cab" && localStorage.train ? connect(line, localStorage.train) : whole;
    signal.addEventListener("abort", () => connection === whole || connection.close());
    if (connection) showBanner(connection, signal);
    else show(element("top"), h("div", { class: "bar" }, h("h1", null, line.name)));
    if (!connection) document.body.classList.remove("stale");
    show(element("tabs"), allowed.filter((tab) => tab !== "replay").map((tab) =>
      h("a", { href: `#${tab}`, "aria-current": tab === name && "page" }, t(tab), tab === "now" && h("span", { id: "count" }))));
    const context = { line, lines, user, connection, signal, refresh, parameters: Object.fromEntries(new URLSearchParams(query)) };
    const view = await (async () => VIEWS[name][0](context))().catch((error) => h("p", { class: "problem", role: "alert" }, error.message));
    if (!signal.aborted) show(element("view"), view);
  }

  if (whole) soundAlarms(whole, user);
  addEventListener("hashchange", () => (/^#(link|set-up)=/.test(location.hash) ? location.reload() : refresh()));
  await refresh();
}

Object.assign(document.documentElement, { lang: language }).dataset.theme = localStorage.theme ?? "auto";
element("tabs").setAttribute("aria-label", t("menu"));
navigator.serviceWorker?.register("/offline.js").catch(() => {}); // refused without a trusted certificate; the app works without it
stayAwake();
start().catch(() => {
  show(element("top"), h("p", { class: "fault", role: "alert" }, t("offline")));
  setTimeout(() => location.reload(), RETRY_MS);
});
