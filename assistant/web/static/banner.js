// The top of every screen: whether it is live, and everything that keeps it from being trusted.
import { soundIsOn, turnSoundOn } from "./alarm.js";
import { button, h, show, showRows } from "./dom.js";
import { clock } from "./time.js";
import { t } from "./words.js";

const MILD = new Set(["disk_low", "retention", "clipping", "skipped", "wordless"]);
const CONNECTING_MS = 1500;

// Each as [text, whether it is serious].
export function problems(connection) {
  if (!connection.live) return performance.now() - connection.opened < CONNECTING_MS ? [] : [[t("offline"), true]];
  const { faults, channels, late_seconds: late } = connection.status;
  return [
    ...faults.map((fault) => [t(`fault_${fault}`, Math.round(late)), !MILD.has(fault)]),
    ...channels.filter(({ state }) => state !== "ok").map(({ name, state, detail }) => [t(`channel_${state}`, name, detail), !MILD.has(state)]),
  ];
}

export function showBanner(connection, signal) {
  const [state, faults] = [h("span", { class: "state" }), h("div", { role: "alert" })];
  const sound = button(t("soundOff"), turnSoundOn, { class: "sound" });
  show(document.getElementById("top"), h("div", { class: "bar" }, h("h1", null, connection.line.name), state), faults, sound);
  connection.on("tick", () => {
    const found = problems(connection);
    const trusted = connection.live && !connection.status.faults.some((fault) => ["redis", "writer", "late"].includes(fault));
    document.body.classList.toggle("stale", !trusted);
    show(state, trusted ? `● ${t("live")} ${clock(connection.line, connection.now)}` : `✕ ${t("notLive")}`);
    showRows(faults, found.map((row) => [row[0], row]), ([text, serious]) => h("p", { class: serious ? "fault" : "fault mild" }, text));
    sound.hidden = soundIsOn() || Boolean(connection.train);
  }, signal);
}
