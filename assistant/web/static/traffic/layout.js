// Where each place of a line stands in the diagram. Branches lie above the main line.

/** @typedef {{ name: string, kind: string, bypassed: boolean }} Place */
/** @typedef {{ places: Place[], main_line: string[], branches: string[][] }} Line */
/** @typedef {{ x: number, row: number }} Spot */

const SPUR_LENGTH = 60;

/** @param {Place} place */
export const isNamed = ({ kind, bypassed }) => ["station", "block_post"].includes(kind) && !bypassed;

/**
 * Stations and junctions are spaced evenly, and the places between them share each gap.
 * @param {Line} line
 * @param {number} left
 * @param {number} right
 */
function spaceMainLine({ places, main_line: names, branches }, left, right) {
  const junctions = new Set(branches.flat());
  const isFixed = (/** @type {number} */ at) =>
    isNamed(places[at]) || junctions.has(names[at]) || at === 0 || at === names.length - 1;
  const fixed = names.map((_, at) => at).filter(isFixed);
  return names.map((_, at) => {
    const following = fixed.findIndex((index) => index >= at);
    const next = Math.max(1, following);
    const steps = next - 1 + (at - fixed[next - 1]) / (fixed[next] - fixed[next - 1]);
    return left + ((right - left) * steps) / (fixed.length - 1);
  });
}

/**
 * @param {Line} line
 * @param {number} left
 * @param {number} right
 * @returns {Map<string, Spot>}
 */
export function layOutLine(line, left, right) {
  const spots = new Map(spaceMainLine(line, left, right).map((x, at) => [line.main_line[at], { x, row: 0 }]));
  /** @type {{ from: number, to: number, row: number }[]} */
  const drawn = [];
  for (const names of line.branches) {
    const [first, last] = [spots.get(names[0]), spots.get(names[names.length - 1])];
    const from = first?.x ?? Math.max(left, (last?.x ?? left) - SPUR_LENGTH);
    const to = last?.x ?? Math.min(right, from + SPUR_LENGTH);
    const below = drawn.filter(
      (other) => Math.min(from, to) - SPUR_LENGTH / 2 < other.to && other.from < Math.max(from, to) + SPUR_LENGTH / 2,
    );
    const row = Math.max(0, ...below.map((other) => other.row)) + 1;
    drawn.push({ from: Math.min(from, to), to: Math.max(from, to), row });
    for (const [at, name] of names.entries()) {
      if (!spots.has(name)) spots.set(name, { x: from + ((to - from) * at) / (names.length - 1), row });
    }
  }
  return spots;
}
