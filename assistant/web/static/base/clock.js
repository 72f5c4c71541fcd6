// The server's time. A message can only come late, so of its recent readings the most advanced is the truest.
const REMEMBERED_MS = 20000;

/** @type {{ ahead: number, taken: number }[]} */
let readings = [];

// The phone's own clock goes on while it sleeps, and `performance.now()` may not.
export const localTime = () => Date.now() / 1000;

/** @param {number} now */
export function noteServerTime(now) {
  const taken = performance.now();
  readings = [
    ...readings.filter((reading) => taken - reading.taken < REMEMBERED_MS),
    { ahead: now - localTime(), taken },
  ];
}

export const serverTime = (local = localTime()) =>
  local + (readings.length ? Math.max(...readings.map(({ ahead }) => ahead)) : 0);
