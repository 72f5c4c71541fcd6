import { cleared, standing } from "../traffic/alerts.js";
import { boardPanel, reveal, rowOf } from "../traffic/board.js";
import { claimsPanel } from "../traffic/claims.js";
import { liveDiagram } from "../traffic/diagram.js";
import { button, decision, h, panel, show, showRows, toast } from "../base/dom.js";
import { dutyPanel, offerPanel } from "../traffic/duty.js";
import { enter } from "../traffic/entries.js";
import { occurrencesPanel } from "../traffic/occurrences.js";
import { play } from "../sound/player.js";
import { steadily } from "../base/steady.js";
import { talkButton } from "../sound/talk.js";
import { minute } from "../base/time.js";
import { transcriptPanel } from "../traffic/transcript.js";
import { label, t } from "../base/words.js";

function linePanel(connection, decides, signal) {
  const picture = h("div");
  connection.on("change", steadily(() => show(picture, liveDiagram(connection)), signal), signal);
  return panel("line", t("line"), picture, decides && h("div", { class: "actions" }, decision(t("enter"), () => enter(connection))));
}

function clearedPanel(connection, signal) {
  const [{ line }, list] = [connection, h("ul")];
  const element = h("details", { class: "panel cleared" }, h("summary", null, t("cleared")), list);
  connection.on("change", steadily(() => {
    const alerts = cleared(connection);
    element.hidden = !alerts.length;
    showRows(list, alerts.map((alert) => [alert.id, alert]), (alert) => h("li", { class: "quiet" }, h("time", null, minute(line, alert.at)),
      [label(line, alert.kind), alert.train, t(`closed_${alert.closed_as || alert.ended}`, alert.closed_by)].filter(Boolean).join(" · ")));
  }, signal), signal);
  return element;
}

function playLastCall({ tables }) {
  const last = Object.values(tables.transmissions).findLast(({ spoken }) => spoken);
  return last ? play(last) : toast(t("silence"));
}

// A tap on a notification names an alert, which may come only with the first snapshot.
function revealOnce(connection, id, signal) {
  let isRevealed = false;
  connection.on("change", () => {
    const alerts = standing(connection);
    const alert = !isRevealed && alerts.find((own) => own.id === id);
    if (alert) ((isRevealed = true), reveal(rowOf(alert, alerts)));
  }, signal);
}

export default function view({ connection, user, signal, dock, parameters }) {
  if (parameters.alert) revealOnce(connection, parameters.alert, signal);
  const decides = user.roles.includes("dispatcher");
  show(dock, decides && talkButton(connection, "dispatcher", signal), button(`▶ ${t("lastCall")}`, () => playLastCall(connection)));
  return h("div", { class: "desk" },
    h("div", { class: "column" }, offerPanel(connection, user, signal), boardPanel(connection, decides, signal)),
    h("div", { class: "column" },
      linePanel(connection, decides, signal), claimsPanel(connection, decides, signal), occurrencesPanel(connection, decides, signal),
      dutyPanel(connection, user, signal), clearedPanel(connection, signal)),
    transcriptPanel(connection, decides, signal));
}
