// The line as a diagram: stations, claimed and closed sections, authority limits and released keys.
import { rankOf, standing, trainsIn } from "./alerts.js";
import { svg } from "../base/dom.js";
import { stretchesOf } from "./stretches.js";
import { label, placeWithLimit, t } from "../base/words.js";

const [WIDTH, MARGIN, LANE, SIGNAL_GAP] = [340, 14, 26, 12];
const MOST_LANES = 6; // trains that find no room are counted, so the track stays on the screen
const IDLE_SECONDS = 3600; // a train that claims nothing is drawn for so long after its last word
const CLOSING = ["possession", "points_care"];

// Stations are spaced evenly, and the places between them share each gap.
function positions(places) {
  const fixed = places.flatMap(({ kind, bypassed }, at) => ((["station", "block_post"].includes(kind) && !bypassed) || at === 0 || at === places.length - 1 ? [at] : []));
  const x = places.map((_, at) => {
    const next = Math.max(1, fixed.findIndex((index) => index >= at));
    const steps = next - 1 + (at - fixed[next - 1]) / (fixed[next] - fixed[next - 1]);
    return MARGIN + ((WIDTH - 2 * MARGIN) * steps) / (fixed.length - 1);
  });
  return { fixed, x };
}

function markOf(line, train, x) {
  const authority = stretchesOf(train).at(-1);
  const here = line.places.findIndex(({ name }) => name === train.position);
  if (!authority) return here < 0 ? null : { train, from: x[here], to: x[here], text: `${train.number}: ${train.position}` };
  const to = x[authority.to] - (authority.limit === "signal" ? SIGNAL_GAP * authority.direction : 0);
  const text = `${train.number}: ${line.places[authority.origin].name} → ${placeWithLimit(line, authority)}`;
  return { train, authority, from: x[authority.origin], to, text };
}

const anchorAt = (x) => (x < 30 ? "start" : x > WIDTH - 30 ? "end" : "middle");
const edgeAt = (x) => ({ start: 2, end: WIDTH - 2, middle: x })[anchorAt(x)];

function drawMark({ train, authority, from, to }, y, flagged) {
  const [middle, way] = [(from + to) / 2, authority?.direction ?? 0];
  const tip = authority?.limit === "signal" ? `M${to - 1.5} ${y - 7}h3v14h-3z` : `M${to} ${y}l${-9 * way} -6v12z`;
  return svg("g", { class: `run${authority && (!authority.confirmed || authority.hold) ? " held" : ""}${flagged.has(train.number) ? ` flagged ${flagged.get(train.number)}` : ""}` },
    authority && [svg("path", { class: "span", d: `M${from} ${y}H${to - 3 * way}` }), svg("path", { d: tip })],
    svg("rect", { x: (train.at_signal && !train.moving ? to - 9 * way : train.moving ? middle : from) - 5, y: y - 4, width: 10, height: 8, rx: 2 }),
    svg("text", { x: edgeAt(middle), y: y - 7, "text-anchor": anchorAt(middle) }, `${flagged.has(train.number) ? "! " : ""}${train.number}`));
}

// Trains with the worst alerts get their lanes first, then those that claim the line. Returns the marks that found room.
function layOut(marks, flagged) {
  const lanes = Array.from({ length: MOST_LANES }, () => []);
  const weight = ({ train, authority }) => (flagged.has(train.number) ? 9 - rankOf({ severity: flagged.get(train.number) }) : Number(Boolean(authority)));
  return marks.sort((a, b) => weight(b) - weight(a) || b.train.last - a.train.last).flatMap((mark) => {
    const middle = Math.min(WIDTH - 28, Math.max(28, (mark.from + mark.to) / 2));
    const [left, right] = [Math.min(mark.from, mark.to, middle - 28) - 3, Math.max(mark.from, mark.to, middle + 28) + 3];
    const lane = lanes.findIndex((taken) => taken.every(([from, to]) => right < from || to < left));
    lanes[lane]?.push([left, right]);
    return lane < 0 ? [] : [{ ...mark, lane }];
  });
}

// `flagged` maps a train to the severity of its worst alert. `closed` has the places of each closed section.
export function diagram(line, trains, stations, flagged = new Map(), closed = []) {
  const { fixed, x } = positions(line.places);
  const marks = trains.map((train) => markOf(line, train, x)).filter(Boolean);
  const drawn = layOut(marks, flagged);
  const left = marks.length - drawn.length;
  const track = (Math.max(0, ...drawn.map(({ lane }) => lane)) + 1) * LANE + (left ? 26 : 10);
  const busy = stations.filter((station) => station.keys_out || Object.keys(station.shunting ?? {}).length);
  const note = (station) => (station.keys_out ? t("keysOut") : label(line, "shunting"));
  const summary = [...marks.map(({ text }) => text), ...busy.map((station) => `${station.name}: ${note(station)}`)].join(". ");
  return svg("svg", { class: "diagram", viewBox: `0 0 ${WIDTH} ${track + (busy.length ? 58 : 42)}`, role: "img", "aria-label": summary || t("noTrains") },
    left > 0 && svg("text", { x: 2, y: 11, class: "more" }, t("moreTrains", left)),
    svg("path", { class: "track", d: `M${x[0]} ${track}H${x.at(-1)}` }),
    marks.filter(({ authority }) => authority).map(({ from, to }) => svg("path", { class: "taken", d: `M${from} ${track}H${to}` })),
    marks.filter(({ train, authority }) => authority && ["critical", "emergency"].includes(flagged.get(train.number)))
      .map(({ from, to }) => svg("path", { class: "endangered", d: `M${from} ${track}H${to}` })),
    closed.map((places) => places.map((place) => x[line.places.findIndex(({ name }) => name === place)]).filter(Boolean)).filter(({ length }) => length)
      .map((ends) => svg("path", { class: "closed", d: `M${Math.min(...ends) - 8} ${track + 6}H${Math.max(...ends) + 8}` }, svg("title", null, label(line, "section_closed")))),
    line.places.map((place, at) => svg("circle", { cx: x[at], cy: track, r: fixed.includes(at) ? 4.5 : 1.8 }, svg("title", null, place.name))),
    fixed.map((at, order) => svg("text", { x: edgeAt(x[at]), y: track + (order % 2 ? 34 : 19), "text-anchor": anchorAt(x[at]) }, line.places[at].name)),
    busy.map((station) => {
      const at = x[line.places.findIndex(({ name }) => name === station.name)] ?? MARGIN;
      return svg("g", { class: "keys" }, svg("rect", { x: at - 7, y: track - 7, width: 14, height: 14 }),
        svg("text", { x: edgeAt(at), y: track + 52, "text-anchor": anchorAt(at) }, `■ ${note(station)}`));
    }),
    drawn.map((mark) => drawMark(mark, track - 16 - mark.lane * LANE, flagged)));
}

export function liveDiagram(connection) {
  const { line, now, tables: { trains, stations, occurrences } } = connection;
  const worstLast = standing(connection).sort((a, b) => rankOf(b) - rankOf(a));
  const flagged = new Map(worstLast.flatMap((alert) => trainsIn(alert).map((train) => [train, alert.severity])));
  const isShown = (train) => flagged.has(train.number) || stretchesOf(train).length > 0 || now - train.last < IDLE_SECONDS;
  const closed = Object.values(occurrences).filter(({ kind, ended }) => CLOSING.includes(kind) && !ended).map(({ places }) => places);
  return diagram(line, Object.values(trains).filter(isShown), Object.values(stations), flagged, closed);
}
