// The keyboard's focus outlives a redraw and a dialog. It never lands on another button that decides something.

/** @typedef {{ element: Element, name: string, keys: string[], panel: Element | null }} Place */

/** @type {Place | null} */
let last = null;

/** @param {Element} element */
const nameOf = (element) => `${element.tagName} ${element.getAttribute("aria-label") ?? element.textContent}`;

/** @param {Element} element */
function keysOf(element) {
  const keys = [];
  for (let own = element.closest("[data-key]"); own; own = own.parentElement?.closest("[data-key]") ?? null) {
    keys.push(own.getAttribute("data-key") ?? "");
  }
  return keys;
}

/** @param {Element | null | undefined} element */
const isShown = (element) => Boolean(element?.isConnected && element.getClientRects().length);

/** @param {Place} place */
function successorOf({ element, name, keys, panel }) {
  if (isShown(element)) return element;
  const scope = panel?.isConnected ? panel : document.getElementById("view");
  const rows = [...(scope?.querySelectorAll("[data-key]") ?? [])];
  const row = keys.length ? rows.find((own) => keysOf(own).join() === keys.join()) : scope;
  const twin = [...(row?.querySelectorAll(element.tagName) ?? [])].find((own) => nameOf(own) === name);
  const near = [twin, keys.length ? row?.querySelector("button.summary") : null, row, scope];
  return near.find(isShown) ?? document.getElementById("view");
}

function restore() {
  const isLost = document.activeElement === document.body || !isShown(document.activeElement);
  if (!last || !isLost || document.querySelector("dialog[open]")) return;
  const successor = successorOf(last);
  if (!(successor instanceof HTMLElement)) return;
  if (successor.tabIndex < 0) successor.tabIndex = -1;
  successor.focus({ preventScroll: true });
}

export function keepFocus() {
  addEventListener("focusin", ({ target }) => {
    if (!(target instanceof Element) || target.closest("dialog")) return;
    last = { element: target, name: nameOf(target), keys: keysOf(target), panel: target.closest(".panel") };
  });
  addEventListener("pointerdown", ({ target }) => {
    if (target instanceof Element && !target.closest("dialog")) last = null; // a tap on nothing gives it up
  });
  const changes = { childList: true, subtree: true, attributeFilter: ["open", "hidden"] };
  new MutationObserver(restore).observe(document.body, changes);
}
