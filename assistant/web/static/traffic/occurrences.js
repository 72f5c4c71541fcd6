// Possessions, faults, speed restrictions and all else that stands until somebody ends it.
import { decision, h, ON_DUTY, panel, showRows } from "../base/dom.js";
import { endOccurrence } from "./overrides.js";
import { steadily } from "../base/steady.js";
import { minute } from "../base/time.js";
import { capital, label, t } from "../base/words.js";

export const standingOccurrences = ({ occurrences }) => Object.values(occurrences).filter(({ ended }) => !ended).sort((a, b) => a.at - b.at || a.id.localeCompare(b.id));

export const occurrenceText = (line, { kind, subject, train, places, speed, since, until }) =>
  [capital(label(line, kind)), subject, train, places.join(" – "), speed && `${speed} km/h`, until && `${minute(line, since)}–${minute(line, until)}`].filter(Boolean).join(" · ");

export function occurrencesPanel(connection, decides, signal) {
  const [{ line }, list] = [connection, h("ul")];
  const element = panel("occurrences", t("occurrences"), list);
  connection.on("change", steadily(() => {
    const rows = standingOccurrences(connection.tables).map((occurrence) => [occurrence.id, occurrence]);
    element.hidden = !rows.length;
    showRows(list, rows, (occurrence) => h("li", { class: "said" },
      h("div", null, h("time", null, minute(line, occurrence.at)), occurrenceText(line, occurrence)),
      decides && decision(t("endOccurrence"), () => endOccurrence(line, occurrence.id, occurrenceText(line, occurrence)), ON_DUTY)));
  }, signal), signal);
  return element;
}
