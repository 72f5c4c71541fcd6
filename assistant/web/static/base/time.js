// Times are shown and read in the line's time zone, wherever the browser is.
const formats = new Map();

// As 2026-03-01 06:00:00
export function stamp(line, moment) {
  if (!formats.has(line.timezone)) {
    formats.set(line.timezone, new Intl.DateTimeFormat("sv-SE", { timeZone: line.timezone, dateStyle: "short", timeStyle: "medium" }));
  }
  return formats.get(line.timezone).format(moment * 1000);
}

export const clock = (line, moment) => stamp(line, moment).slice(11);

export const minute = (line, moment) => (moment ? stamp(line, moment).slice(11, 16) : "");

export const dayOf = (line, moment) => stamp(line, moment).slice(0, 10);

// As 2026-03-01, from another such day.
export const dayAfter = (day, days = 1) => new Date(Date.parse(day) + days * 86400_000).toISOString().slice(0, 10);

export const toInput = (line, moment) => stamp(line, moment).slice(0, 16).replace(" ", "T");

export function fromInput(line, text) {
  if (!text) return null;
  const asUtc = (local) => Date.parse(`${local.replace(" ", "T")}Z`) / 1000;
  const corrected = (guess) => guess + asUtc(text) - asUtc(stamp(line, guess));
  return corrected(corrected(asUtc(text)));
}
