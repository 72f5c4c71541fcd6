// When the alarm sounds. It follows the line whichever view is open.
import { isNew, standing } from "./alerts.js";
import { problems } from "./banner.js";
import { isPlaying, pause } from "../sound/player.js";
import { ring } from "../sound/output.js";
import { isTalking } from "../sound/talk.js";

const REPEAT_MS = { emergency: 2000, critical: 2000, warning: 30000, notice: 15000 };
const GAP_MS = 700; // between two tones, in a flood

export function soundAlarms(connection) {
  let [rung, last, wasFailing] = [new Set(), -Infinity, false];
  connection.on("tick", () => {
    const unseen = standing(connection).filter((alert) => isNew(alert) && !alert.silent);
    const fresh = unseen.find(({ id }) => !rung.has(id));
    const failing = problems(connection).some(([, serious]) => serious);
    const since = performance.now() - last;
    if (since < GAP_MS) return;
    if (fresh?.severity === "emergency") pause();
    // Only an emergency goes on sounding over a recording or the dispatcher's own voice.
    const [worst] = unseen;
    const repeats = worst && since >= REPEAT_MS[worst.severity] && (worst.severity === "emergency" || !(isPlaying() || isTalking()));
    const tone = (failing && !wasFailing && "fault") || fresh?.severity || (repeats && worst.severity);
    wasFailing = failing;
    if (!tone) return;
    if (tone !== "fault") rung = new Set(unseen.map(({ id }) => id));
    last = performance.now();
    ring(tone);
  });
}
