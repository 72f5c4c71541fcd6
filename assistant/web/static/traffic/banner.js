// The top of every screen: whether it is live, and everything that keeps it from being trusted.
import { button, h, setText, show, showRows } from "../base/dom.js";
import { isDeaf, listenedChannel } from "../sound/listen.js";
import { soundIsOn, turnSoundOn } from "../sound/output.js";
import { clock } from "../base/time.js";
import { language, t } from "../base/words.js";

const MILD = new Set(["disk_low", "retention", "clipping", "skipped", "wordless", "timetable", "model", "wrong_worker", "other_model", "webhook", "push", "timetable_void", "indexing", "lost_earlier", "missing_audio", "orphans", "archive_removed", "accounts_removed"]);
const NOT_LIVE = new Set(["redis", "writer", "late", "self_test", "failing"]);
const CONNECTING_MS = 1500;

// Each as [text, whether it is serious].
export function problems(connection) {
  if (!connection.live) return performance.now() - connection.opened < CONNECTING_MS ? [] : [[t("offline"), true]];
  const { faults, channels, reasons, sentences, late_seconds: late } = connection.status;
  return [
    ...faults.map((fault) => [t(`fault_${fault}`, Math.round(late), sentences[fault]?.[language] ?? reasons[fault]), !MILD.has(fault)]),
    ...(isDeaf() ? [[t("cannotHear"), true]] : []),
    ...channels.filter(({ state }) => state !== "ok").map(({ name, state, detail }) => [t(`channel_${state}`, name, detail), !MILD.has(state)]),
  ];
}

export function showBanner(connection, signal) {
  const [state, faults] = [h("span", { class: "state" }), h("div", { role: "alert" })];
  const sound = button(t("soundOff"), turnSoundOn, { class: "sound" });
  show(document.getElementById("banner"), h("div", { class: "bar" }, h("h1", null, connection.line.name), sound, state), faults);
  connection.on("tick", () => {
    const found = problems(connection);
    const trusted = connection.live && !connection.status.faults.some((fault) => NOT_LIVE.has(fault));
    document.body.classList.toggle("stale", !trusted);
    const listening = listenedChannel() && `♪ ${listenedChannel()} `;
    setText(state, trusted ? `${listening}● ${t(connection.status.shadow ? "shadowShort" : "live")} ${clock(connection.line, connection.now)}` : `✕ ${t("notLive")}`);
    showRows(faults, found.map((row) => [row[0], row]), ([text, serious]) => h("p", { class: serious ? "fault" : "fault mild" }, text));
    sound.hidden = soundIsOn() || Boolean(connection.status?.shadow);
  }, signal);
}
