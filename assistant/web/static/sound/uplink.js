// The socket that carries presses to the server. It keeps each packet until the server has it, and resumes by itself.
import { socketTo } from "../base/api.js";
import { noteServerTime, serverTime } from "../base/clock.js";

/** @typedef {{ account: string, train: string, heard: "whole" | "part" | "unknown" }} Hearer */
/**
 * @typedef {{ type: "received", frames: number, state: string, listeners: number }
 *   | { type: "delivered", hearers: Hearer[] }
 *   | { type: "refused" }} News
 */

const SILENT_MS = 3500;
const OPENING_MS = 7000;
const RETRY_MS = 500;
const REFUSED = 1008;

export const newId = () => crypto.getRandomValues(new Uint32Array(2)).join("-");
export const DEVICE = newId();

export class Press {
  id = newId();
  /** @type {{ packet: Uint8Array<ArrayBuffer>, seconds: number }[]} Those that the server has not acknowledged. */
  kept = [];
  received = 0;
  /** @type {number | null} The number of the next packet for this socket. Null until the socket knows the press. */
  next = null;
  /** @type {{ whole: boolean } | null} */
  ending = null;
  hasSentEnding = false;
  /** @type {number | null} The server's, taken once, for a jump in its times would stand for lost audio. */
  clockAhead = null;

  /**
   * @param {number} began By the phone's clock
   * @param {boolean} clipped
   * @param {(news: News) => void} tell
   */
  constructor(began, clipped, tell) {
    this.clipped = clipped;
    this.firstKeptAt = began;
    this.tell = tell;
  }

  get backlog() {
    return this.kept.reduce((sum, { seconds }) => sum + seconds, 0);
  }

  /** @param {number} frames */
  acknowledge(frames) {
    for (const { seconds } of this.kept.splice(0, Math.max(0, frames - this.received))) {
      this.firstKeptAt += seconds;
      this.received++;
    }
  }
}

export class Uplink {
  /** @type {Press[]} */
  presses = [];
  /** @type {WebSocket | null} */
  #socket = null;
  #isReady = false;
  #heard = -Infinity;
  #isRetired = false;
  #timer;

  /** @param {string} address */
  constructor(address) {
    this.address = address;
    this.#timer = setInterval(() => this.#watch(), 250);
    this.#watch();
  }

  // It closes once all that was said has been delivered.
  retire() {
    this.#isRetired = true;
  }

  /** @param {Press} press */
  add(press) {
    this.presses.push(press);
    this.send();
  }

  send() {
    const socket = this.#socket;
    if (!this.#isReady || socket?.readyState !== WebSocket.OPEN) return;
    for (const press of this.presses.filter(({ hasSentEnding }) => !hasSentEnding)) {
      if (press.next === null) {
        press.next = press.received;
        const { id, clipped, received: first, firstKeptAt } = press;
        press.clockAhead ??= serverTime(0);
        socket.send(JSON.stringify({ type: "press", id, first, at: firstKeptAt + press.clockAhead, clipped }));
      }
      for (; press.next < press.received + press.kept.length; press.next++) {
        socket.send(press.kept[press.next - press.received].packet);
      }
      if (!press.ending) return;
      socket.send(JSON.stringify({ type: "release", ...press.ending }));
      press.hasSentEnding = true;
    }
  }

  #watch() {
    if (this.#isRetired && !this.presses.length) {
      clearInterval(this.#timer);
      this.#close();
      return;
    }
    const isClosed = !this.#socket || this.#socket.readyState === WebSocket.CLOSED;
    const patience = this.#isReady ? SILENT_MS : OPENING_MS;
    if (performance.now() - this.#heard > (isClosed ? RETRY_MS : patience)) this.#open();
  }

  #close() {
    if (!this.#socket) return;
    this.#socket.onmessage = null;
    this.#socket.onclose = null;
    this.#socket.close();
  }

  #open() {
    this.#close();
    for (const press of this.presses) Object.assign(press, { next: null, hasSentEnding: false });
    const socket = socketTo(this.address);
    socket.onmessage = ({ data }) => this.#take(JSON.parse(data));
    socket.onclose = ({ code }) => {
      if (code === REFUSED) for (const press of this.presses.splice(0, 1)) press.tell({ type: "refused" });
    };
    this.#socket = socket;
    this.#isReady = false;
    this.#heard = performance.now();
  }

  /** @param {{ type: "clock", now: number } | { type: "heard" } | (News & { id: string })} message */
  #take(message) {
    this.#heard = performance.now();
    if (message.type === "heard") return;
    if (message.type === "clock") {
      noteServerTime(message.now);
      this.#isReady = true;
      this.send();
      return;
    }
    const press = this.presses.find(({ id }) => id === message.id);
    if (message.type === "received") press?.acknowledge(message.frames);
    else this.presses = this.presses.filter((other) => other !== press);
    press?.tell(message);
  }
}
