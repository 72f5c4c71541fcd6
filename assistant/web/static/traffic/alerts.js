// The life of an alert: new, acknowledged but standing, cleared. What follows from one cause counts as one.
import { stretchesOf } from "./stretches.js";

const RANK = { emergency: 0, critical: 1, warning: 2, notice: 3 };
const ACKNOWLEDGED_RANK = 1.5; // so a new warning comes before an acknowledged critical alert, and a new notice does not
const MOST_CLEARED = 15;

export const SIGNS = { emergency: "‼", critical: "✕", warning: "!", notice: "?" };

export const rankOf = ({ severity }) => RANK[severity];

export const isNew = (alert) => !alert.acknowledged_by;

const worstFirst = (a, b) => rankOf(a) - rankOf(b) || b.at - a.at || a.id.localeCompare(b.id);

export const standing = ({ tables }) => Object.values(tables.alerts).filter((alert) => !alert.ended).sort(worstFirst);

// The conflicts that were called a false alarm, and are still there.
export const silenced = ({ tables }) => Object.values(tables.alerts).filter((alert) => alert.silenced && !tables.alerts[alert.under]?.silenced).sort(worstFirst);

export const cleared = ({ tables }) =>
  Object.values(tables.alerts).filter((alert) => alert.ended).sort((a, b) => (b.ended_at ?? b.at) - (a.ended_at ?? a.at) || a.id.localeCompare(b.id)).slice(0, MOST_CLEARED);

// Each cause as a list of alerts, the worst first. Among equals the root comes first, but of readbacks the latest.
export function causes(alerts) {
  const [known, found] = [new Set(alerts.map(({ id }) => id)), new Map()];
  for (const alert of alerts) {
    const key = known.has(alert.under) ? alert.under : alert.id;
    found.set(key, [...(found.get(key) ?? []), alert]);
  }
  const isRoot = ({ under, kind }) => !known.has(under) && !kind.startsWith("readback");
  return [...found.values()].map((own) => own.sort((a, b) => rankOf(a) - rankOf(b) || isRoot(b) - isRoot(a)));
}

// The one that most needs the dispatcher's eye.
export function mostPressing(alerts) {
  const urgency = (alert) => rankOf(alert) + (isNew(alert) ? 0 : ACKNOWLEDGED_RANK);
  return [...alerts].sort((a, b) => urgency(a) - urgency(b) || b.at - a.at)[0];
}

export const trainsIn = (alert) => [alert.train, ...(alert.others ?? [])].filter(Boolean);

// An emergency is every train's business, apart from a stop call that names its train.
export const bearsOn = (alert, train) =>
  trainsIn(alert).includes(train) || (alert.severity === "emergency" && !(alert.kind === "stop_call" && alert.train));

// Where it is: the place that it names, or else where its train was last known.
export const placeOf = (alert, { trains, occurrences }) =>
  alert.place || occurrences[alert.occurrence]?.places.join(" – ") || stretchOf(trains[alert.train]);

function stretchOf(train) {
  const ahead = stretchesOf(train).at(-1)?.place;
  return [...new Set([train?.position, ahead])].filter(Boolean).join(" – ");
}
