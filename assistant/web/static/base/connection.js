// A line's live data. It reconnects by itself, goes on from its cursor, and knows when it is not live.
import { linePath, socketTo, withQuery } from "./api.js";

const STALE_MS = 2200;
const RETRY_MS = 700;

export class Connection extends EventTarget {
  tables = { trains: {}, claims: {}, stations: {}, exchanges: {}, alerts: {}, movements: {}, duty: {}, runs: {}, occurrences: {}, transmissions: {} };
  status = null;
  crew = null;
  #cursor = "";
  #heard = -Infinity;
  #tried = -Infinity;
  #socket;
  #timer;

  // With a train it is that crew's view; without, the whole line's.
  constructor(line, train) {
    super();
    Object.assign(this, { line, train, opened: performance.now() });
    this.#timer = setInterval(() => this.#watch(), 250);
    this.#watch();
  }

  get live() {
    return this.#socket?.readyState === WebSocket.OPEN && performance.now() - this.#heard < STALE_MS;
  }

  // The server's time, so that a phone with a wrong clock still counts down rightly.
  get now() {
    return this.status ? this.status.now + (performance.now() - this.#heard) / 1000 : Date.now() / 1000;
  }

  secondsUntil(moment) {
    return Math.max(0, Math.ceil(moment - this.now));
  }

  on(name, listener, signal) {
    this.addEventListener(name, listener, { signal });
    listener();
  }

  close() {
    clearInterval(this.#timer);
    this.#socket.close();
  }

  #watch() {
    const waited = performance.now() - this.#tried;
    const closed = !this.#socket || this.#socket.readyState === WebSocket.CLOSED;
    if (!this.live && waited > (closed ? RETRY_MS : 3 * STALE_MS)) this.#open();
    this.dispatchEvent(new Event("tick"));
  }

  #open() {
    this.#tried = performance.now();
    if (this.#socket) {
      this.#socket.onmessage = null;
      this.#socket.close();
      this.dispatchEvent(new Event("retry"));
    }
    const [path, query] = this.train ? ["crew", { train: this.train }] : ["live", { after: this.#cursor }];
    this.#socket = socketTo(withQuery(linePath(this.line, path), query));
    this.#socket.onmessage = ({ data }) => this.#take(JSON.parse(data));
  }

  #take(message) {
    if (message.type === "status") {
      this.status = message.status;
      this.#heard = performance.now();
      this.dispatchEvent(new Event("tick"));
      return;
    }
    Object.assign(this.tables, message.tables);
    for (const { table, key, record } of message.changes ?? []) {
      if (record) this.tables[table][key] = record;
      else delete this.tables[table][key];
    }
    this.crew = message.view;
    this.#cursor = message.cursor;
    this.dispatchEvent(new Event("change"));
  }
}
