// The crew's screen. The server sends it no order's values before their readback.
import { get, linePath, post, request } from "../base/api.js";
import { button, h, panel, show } from "../base/dom.js";
import { form, trainInput } from "../base/forms.js";
import { ring } from "../sound/output.js";
import { byHand } from "../traffic/speech.js";
import { talkButton } from "../sound/talk.js";
import { minute } from "../base/time.js";
import { capital, label, placeWithLimit, t } from "../base/words.js";

const REPEAT_MS = 2000;
const POLL_MS = 3000; // the same account may sign on from another device

function authorityOf(line, { authority, may_move: mayMove, waits_for: waitsFor, awaiting_readback: awaited, danger, confirmed_by: author }) {
  if (danger) return h("p", { class: `authority danger ${danger}`, role: "alert" }, t(`danger_${danger}`));
  if (awaited && !authority) return h("p", { class: "authority awaited" }, t("readItBack"));
  if (!authority) return h("p", { class: "authority none" }, t("noAuthority"));
  return h("div", { class: mayMove ? "authority given" : "authority" },
    !mayMove && h("p", { class: "limit signal", role: "alert" }, t("doNotMove", t(`waitsFor_${waitsFor}`))),
    h("p", { class: "place" }, authority.place),
    h("p", { class: `limit ${authority.limit}` }, label(line, authority.limit)),
    authority.opposing_train && h("p", { class: "limit signal" }, t("after", authority.opposing_train)),
    authority.leave_by && !authority.departed && h("p", null, t("leaveBy", minute(line, authority.leave_by))),
    author && h("p", null, byHand(author)));
}

// It sounds until the driver silences it, and again if the danger changes.
function silencer(connection, signal) {
  let [silenced, last] = ["", -Infinity];
  const element = button(t("silenceAlarm"), () => (silenced = connection.crew.danger), { class: "main" });
  connection.on("tick", () => {
    const danger = connection.crew?.danger ?? "";
    if (danger !== silenced) silenced = "";
    if (element.hidden !== (danger === silenced)) element.hidden = danger === silenced;
    if (element.hidden || performance.now() - last < REPEAT_MS) return;
    last = performance.now();
    scrollTo(0, 0);
    ring(danger === "conflict" ? "critical" : "emergency");
  }, signal);
  return element;
}

function sheetOf(line, rows) {
  const titles = [capital(label(line, "place")), ...["arr", "dep", "authorityTo", "reported", "keyTimes", "remarks"].map((key) => t(key))];
  const cells = (row) => [
    minute(line, row.arrival),
    minute(line, row.departure),
    row.authority && placeWithLimit(line, { place: row.authority, limit: row.limit }),
    row.reported && "✓",
    row.keys_out && `${minute(line, row.keys_out)}–${minute(line, row.keys_in)}`,
    row.remarks.map(({ kind, at }) => `${minute(line, at)} ${label(line, kind)}`).join(", "),
  ];
  return h("table", null,
    h("thead", null, h("tr", null, titles.map((title) => h("th", { scope: "col" }, title)))),
    h("tbody", null, rows.map((row) => h("tr", null, h("th", { scope: "row", title: row.is_guessed && t("guessedPlace") }, row.place, row.is_guessed && " (?)"), cells(row).map((cell) => h("td", null, cell))))));
}

function signOnForm(line, signedOnWith, signal) {
  const look = () => get(linePath(line, "sign-on")).then(({ train }) => signal.aborted || signedOnWith(train), () => {});
  const timer = setInterval(look, POLL_MS);
  look();
  signal.addEventListener("abort", () => clearInterval(timer));
  return form(trainInput(line), t("signOn"), ({ train }) => post(linePath(line, "sign-on"), { train }).then(() => signedOnWith(train)));
}

export default function view({ line, connection, signal, dock, train, signedOnWith, shadow }) {
  if (!train) return h("div", { class: "narrow" }, panel("", t("signOn"), signOnForm(line, signedOnWith, signal)));
  const [authority, next] = [h("div", { "aria-live": "polite" }), h("p", { class: "wording", lang: line.language })];
  const sheet = h("div", { class: "scrolls", tabindex: 0, role: "group", "aria-label": t("sheet") });
  const nextPanel = panel("", t("nextReport"), next);
  connection.on("change", () => {
    nextPanel.hidden = !connection.crew?.next;
    if (!connection.crew) return;
    show(authority, authorityOf(line, connection.crew));
    show(next, connection.crew.next);
    show(sheet, sheetOf(line, connection.crew.sheet));
  }, signal);
  show(dock, talkButton(connection, "crew", signal)).firstChild.classList.add("large");
  return h("div", { class: "narrow cab" },
    shadow ? panel("", `${t("shadowShort")} · ${train}`, h("p", null, t("shadowHow"))) : [
      panel("", `${t("yourAuthority")} · ${train}`, authority, silencer(connection, signal)),
      nextPanel,
      panel("", t("sheet"), sheet)],
    button(t("signOff"), () => request("DELETE", linePath(line, "sign-on")).then(() => signedOnWith(""))));
}
