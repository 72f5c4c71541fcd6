// The live transcript, newest first.
import { button, decision, h, ON_DUTY, panel, showRows } from "../base/dom.js";
import { correct, undoEntry } from "./entries.js";
import { askIfWrong, confirm, isLeftOpen } from "./overrides.js";
import { play } from "../sound/player.js";
import { byHand, reasonFor, speakerOf, speech, trainsOf, verdict } from "./speech.js";
import { steadily } from "../base/steady.js";
import { clock } from "../base/time.js";
import { t } from "../base/words.js";

function row(connection, { transmission, verdicts, leftOpen }, decides) {
  const { line } = connection;
  const time = clock(line, transmission.at);
  const ticked = verdicts.find((own) => own.ticked)?.ticked;
  return h("li", { class: transmission.undone_by ? "said undone" : "said" },
    h("div", null,
      h("p", { class: "about" }, h("time", null, time), h("span", null, speakerOf(line, transmission)), transmission.undone_by && h("span", { class: "verdict override" }, t("undoneBy", transmission.undone_by)),
        trainsOf(transmission), verdicts.map(({ status, kind, by }) => (by ? byHand(by) : verdict(line, status, kind)))),
      speech(line, transmission),
      verdicts.map(({ reason }) => reason && reasonFor(line, reason))),
    h("div", { class: "tools" },
      transmission.spoken && button("▶", () => play(transmission), { "aria-label": `${t("play")} ${time}` }),
      transmission.spoken && decides && decision("✎", () => correct(line, transmission), { "aria-label": `${t("correct")} ${time}` }),
      transmission.entered_by && !transmission.undone_by && decides && decision("↶", () => undoEntry(line, transmission), { ...ON_DUTY, "aria-label": `${t("undoEntry")} ${time}`, title: t("undoEntry") }),
      leftOpen && decides && decision("✓?", () => confirm(connection, leftOpen), { "aria-label": `${t("itIsRight")} ${time}`, title: t("itIsRight") }),
      ticked && decides && decision("⚑", () => askIfWrong(line, ticked), { "aria-label": `${t("itWasWrong")} ${time}`, title: t("itWasWrong") })));
}

// A readback shows its own verdict: one that was wrong gets no tick when a later one is right, and one whose message
// was taken back loses its tick. A message is not blamed for its readback. The reason stands under the readback that it
// rests on, or else under the message.
function verdictsOf(transmission, { exchanges, alerts }) {
  return transmission.parts.flatMap(({ exchange: key, role }) => {
    const exchange = exchanges[key];
    if (!exchange || role === "repeat") return [];
    const { status, kind, reason, answers } = exchange;
    if (status === "confirmed" && exchange.confirmed_by) return reason.rule === "entered" ? [] : [{ by: exchange.confirmed_by }];
    if (role === "message") {
      const isShownBelow = reason.rule === "awaited" || (kind !== "request" && answers.some((answer) => answer.reason.rule === reason.rule));
      const isBlamed = kind !== "request" && answers.length > 0 && ["mismatch", "incomplete", "unverified"].includes(status);
      return [{ status: isBlamed ? "open" : status, kind, reason: !isShownBelow && reason }];
    }
    const own = exchange.alerts.map((id) => alerts[id]).find((alert) => alert?.transmission === transmission.id && alert.kind.startsWith("readback"));
    const answer = answers.find((answer) => answer.transmission === transmission.id);
    if (status === "superseded" && answer?.status === "confirmed") return [{ status, kind }];
    if (answer && reason.rule === "rejected_by_hand") return [{ status, kind, reason }];
    if (!own && !answer) return [];
    const shown = own?.kind.replace("readback_", "") ?? answer.status;
    const ticked = shown === "confirmed" && kind !== "request" && { id: exchange.id, say: exchange.say };
    return [{ status: shown, kind, reason: answer?.reason, ticked }];
  });
}

// The exchange that this was the last word of, if no card and no train's row offers to confirm it.
const leftOpenBy = ({ id, parts }, tables) =>
  parts.map(({ exchange }) => tables.exchanges[exchange]).find((own) => own?.transmissions.at(-1) === id && !tables.trains[own.train] && isLeftOpen(own, tables));

export function transcriptPanel(connection, decides, signal) {
  const { line } = connection;
  const [partial, list, empty] = [h("ol"), h("ol"), h("p", { class: "quiet" }, t("silence"))];
  connection.on("change", steadily(() => {
    const said = Object.values(connection.tables.transmissions).sort((a, b) => b.id - a.id);
    const rows = said.map((transmission) => [transmission.id, { transmission, verdicts: verdictsOf(transmission, connection.tables), leftOpen: leftOpenBy(transmission, connection.tables) }]);
    showRows(list, rows, (data) => row(connection, data, decides));
    empty.hidden = said.length > 0;
  }, signal), signal);
  connection.on("tick", () => {
    const speaking = connection.live ? connection.status.speaking : [];
    showRows(partial, speaking.map((turn, at) => [at, turn]), (turn) =>
      h("li", { class: "said partial" }, h("div", null,
        h("p", { class: "about" }, `${speakerOf(line, turn)} ${t(turn.stalled ? "stalled" : "speaking")}`), h("p", { class: "words", lang: line.language }, turn.text))));
  }, signal);
  return panel("transcript", t("transcript"), partial, list, empty);
}
