// The line above the talk button, which says how a call went. Bad news stays until it is tapped or replaced.
import { button, show } from "../base/dom.js";

const GOOD_NEWS_MS = 8000;
let timer = 0;

/**
 * @param {string} text Empty clears it.
 * @param {boolean} isTrouble
 */
export function note(text, isTrouble = false) {
  const clear = () => note("");
  clearTimeout(timer);
  show(document.getElementById("call-note"), text && button(text, clear, { class: isTrouble && "trouble" }));
  if (text && !isTrouble) timer = setTimeout(clear, GOOD_NEWS_MS);
}

/** @param {{ account: string, train: string }} person */
export const nameOf = ({ account, train }) => (train ? `${account} (${train})` : account);
