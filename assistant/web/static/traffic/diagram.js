// The line as a diagram: stations, claimed and closed sections, authority limits and released keys.
import { rankOf, standing, trainsIn } from "./alerts.js";
import { svg } from "../base/dom.js";
import { isNamed, layOutLine } from "./layout.js";
import { stretchesOf } from "./stretches.js";
import { label, placeWithLimit, t } from "../base/words.js";

const [WIDTH, MARGIN, LANE, SIGNAL_GAP, BRANCH] = [340, 14, 26, 12, 30];
const MOST_LANES = 6; // trains that find no room are counted, so the track stays on the screen
const IDLE_SECONDS = 3600; // a train that claims nothing is drawn for so long after its last word
const DOUBTED = ["unknown_limit", "wrong_readback"];
const CLOSING = ["possession", "points_care", "runaway", "divided"];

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
  return svg("g", { class: `run${authority && !(train.may_move ?? (authority.confirmed && !authority.hold)) ? " held" : ""}${flagged.has(train.number) ? ` flagged ${flagged.get(train.number)}` : ""}` },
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

// `flagged` maps a train to the severity of its worst alert. `closed` has the places of each closed section, and
// `doubted` those of each path that a train may take without having been given it.
export function diagram(line, trains, stations, flagged = new Map(), closed = [], doubted = []) {
  const spots = layOutLine(line, MARGIN, WIDTH - MARGIN);
  const x = line.places.map(({ name }) => spots.get(name).x);
  const branches = Math.max(...[...spots.values()].map(({ row }) => row)) * BRANCH;
  const named = line.places.filter((place) => isNamed(place) || [line.main_line[0], line.main_line.at(-1)].includes(place.name)).map(({ name }) => name);
  trains.sort((a, b) => a.number.localeCompare(b.number));
  const marks = trains.map((train) => markOf(line, train, x)).filter(Boolean);
  const drawn = layOut(marks, flagged);
  const left = marks.length - drawn.length;
  const track = (Math.max(0, ...drawn.map(({ lane }) => lane)) + 1) * LANE + (left ? 26 : 10) + branches;
  const yOf = (name) => track - (spots.get(name)?.row ?? 0) * BRANCH * 0.6;
  const along = (names) => `M${names.map((name) => `${spots.get(name).x} ${yOf(name)}`).join("L")}`;
  const routeOf = ({ route, origin, to }) => (route?.length ? route : [origin, to]).map((at) => line.places[at].name);
  const claimed = (train) => stretchesOf(train).map((authority) => {
    const [names, isShort] = [routeOf(authority), authority.limit === "signal"];
    return along(isShort ? names.slice(0, -1) : names) + (isShort ? `L${x[authority.to] - SIGNAL_GAP * authority.direction} ${yOf(names.at(-1))}` : "");
  });
  const busy = stations.filter((station) => station.keys_out || Object.keys(station.shunting ?? {}).length).sort((a, b) => a.name.localeCompare(b.name));
  const note = (station) => (station.keys_out ? t("keysOut") : label(line, "shunting"));
  const summary = [...marks.map(({ text }) => text), ...busy.map((station) => `${station.name}: ${note(station)}`)].join(". ");
  return svg("svg", { class: "diagram", viewBox: `0 0 ${WIDTH} ${track + (busy.length ? 58 : 42)}`, role: "img", "aria-label": summary || t("noTrains") },
    left > 0 && svg("text", { x: 2, y: 11, class: "more" }, t("moreTrains", left)),
    [line.main_line, ...line.branches].map((names) => svg("path", { class: "track", d: along(names) })),
    doubted.map((names) => svg("path", { class: "taken doubted", d: along(names) })),
    trains.flatMap(claimed).map((d) => svg("path", { class: "taken", d })),
    trains.filter(({ number }) => ["critical", "emergency"].includes(flagged.get(number))).flatMap(claimed).map((d) => svg("path", { class: "endangered", d })),
    closed.map((places) => places.map((place) => x[line.places.findIndex(({ name }) => name === place)]).filter(Boolean)).filter(({ length }) => length)
      .map((ends) => svg("path", { class: "closed", d: `M${Math.min(...ends) - 8} ${track + 6}H${Math.max(...ends) + 8}` }, svg("title", null, label(line, "section_closed")))),
    line.places.map(({ name }, at) => svg("circle", { cx: x[at], cy: yOf(name), r: named.includes(name) ? 4.5 : 1.8 }, svg("title", null, name))),
    named.map((name, order) => {
      const { x: at, row } = spots.get(name);
      return svg("text", { x: edgeAt(at), y: row ? yOf(name) - 8 : track + (order % 2 ? 34 : 19), "text-anchor": anchorAt(at) }, name);
    }),
    busy.map((station) => {
      const at = x[line.places.findIndex(({ name }) => name === station.name)] ?? MARGIN;
      return svg("g", { class: "keys" }, svg("rect", { x: at - 7, y: yOf(station.name) - 7, width: 14, height: 14 }),
        svg("text", { x: edgeAt(at), y: track + 52, "text-anchor": anchorAt(at) }, `■ ${note(station)}`));
    }),
    drawn.map((mark) => drawMark(mark, track - branches - 16 - mark.lane * LANE, flagged)));
}

export function liveDiagram(connection) {
  const { line, now, tables: { trains, claims, stations, occurrences } } = connection;
  const worstLast = standing(connection).sort((a, b) => rankOf(b) - rankOf(a));
  const flagged = new Map(worstLast.flatMap((alert) => trainsIn(alert).map((train) => [train, alert.severity])));
  const isShown = (train) => flagged.has(train.number) || stretchesOf(train).length > 0 || now - train.last < IDLE_SECONDS;
  const closed = Object.values(occurrences).filter(({ kind, ended }) => CLOSING.includes(kind) && !ended).map(({ places }) => places);
  const doubted = Object.values(claims).filter(({ kind, held }) => DOUBTED.includes(kind) && held.length).map(({ held }) => held);
  return diagram(line, Object.values(trains).filter(isShown), Object.values(stations), flagged, closed, doubted);
}
