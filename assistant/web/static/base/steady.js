// Nothing moves under a finger. Redrawing waits while the screen is touched, and a button that decides something
// takes no tap for a moment after it has appeared or moved.
const SETTLE_MS = 600;
const AFTER_TOUCH_MS = 700;
const LONGEST_WAIT_MS = 2500;
const places = new WeakMap();
let [touching, touched] = [false, -Infinity];

export const sinceTouch = () => (touching ? 0 : performance.now() - touched);

function unsettle(element) {
  element.setAttribute("aria-disabled", "true");
  clearTimeout(element.settling);
  element.settling = setTimeout(() => element.removeAttribute("aria-disabled"), SETTLE_MS);
}

// For when something that covered the page goes away.
export const unsettleAll = () => document.querySelectorAll(".decides").forEach(unsettle);

function noticeMoves() {
  for (const element of document.querySelectorAll(".decides")) {
    const { x, y } = element.getBoundingClientRect();
    const place = `${Math.round(x)} ${Math.round(element.closest("dialog, #toast") ? y : y + scrollY)}`;
    if (element.offsetParent === null) places.delete(element);
    else if (places.get(element) !== place) unsettle(element);
    if (element.offsetParent !== null) places.set(element, place);
  }
}

// Wraps a function that redraws.
export function steadily(redraw, signal) {
  let asked = null;
  function attempt() {
    if (signal.aborted) return;
    if (sinceTouch() < AFTER_TOUCH_MS && performance.now() - asked < LONGEST_WAIT_MS) return void setTimeout(attempt, 50);
    asked = null;
    redraw();
  }
  let drawn = false;
  return () => {
    if (!drawn) return (drawn = true), redraw();
    if (asked !== null) return;
    asked = performance.now();
    attempt();
  };
}

export function keepSteady() {
  addEventListener("pointerdown", ({ target }) => (touching = Boolean(target.closest?.("main") && !target.closest(".talk"))), true);
  for (const name of ["pointerup", "pointercancel"]) {
    addEventListener(name, () => {
      if (touching) [touching, touched] = [false, performance.now()];
    }, true);
  }
  addEventListener("click", (event) => {
    const unsettled = event.target.closest?.(".decides[aria-disabled]");
    const isEnterInField = event.detail === 0 && document.activeElement !== unsettled;
    if (!unsettled || isEnterInField) return;
    event.preventDefault();
    event.stopPropagation();
  }, true);
  new MutationObserver(noticeMoves).observe(document.body, { childList: true, subtree: true, attributeFilter: ["open", "hidden"] });
}
