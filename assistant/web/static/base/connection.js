// A line's live data. It reconnects by itself, goes on from its cursor, and knows when it is not live.
import { linePath, socketTo, withQuery } from "./api.js";

const STALE_MS = 2200;
const RETRY_MS = 700;
const [PATIENCE_MS, MOST_PATIENCE_MS] = [3 * STALE_MS, 60000];
const AWAKE_MS = 4000;

export class Connection extends EventTarget {
  tables = { trains: {}, claims: {}, stations: {}, exchanges: {}, alerts: {}, movements: {}, duty: {}, runs: {}, occurrences: {}, transmissions: {} };
  status = null;
  elsewhere = []; // the other lines that are critical or failing
  crew = null;
  signedOn = null; // for a crew: the train that the server has it signed on with
  canAlarm = () => true; // whether anybody would notice an alert on this page
  #hasData = false; // from this socket; what an earlier one brought may be out of date
  #patience = PATIENCE_MS;
  #saidAwake = -Infinity;
  #cursor = "";
  #heard = -Infinity;
  #heardByTheWall = 0; // the other clock may stand still while the phone sleeps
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
    const hasNews = this.#hasData || this.status?.faults.includes("redis");
    const silence = Math.max(performance.now() - this.#heard, Date.now() - this.#heardByTheWall);
    return Boolean(hasNews) && this.#socket?.readyState === WebSocket.OPEN && silence < STALE_MS;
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
    this.#socket.onmessage = null;
    this.#socket.close();
  }

  #watch() {
    const waited = performance.now() - this.#tried;
    const closed = !this.#socket || this.#socket.readyState === WebSocket.CLOSED;
    if (!this.live && waited > (closed ? RETRY_MS : this.#patience)) this.#open();
    if (this.live && waited > PATIENCE_MS) this.#patience = PATIENCE_MS;
    this.dispatchEvent(new Event("tick"));
  }

  #open() {
    // On a weak link a snapshot takes long, and no status can pass it.
    if (this.#socket?.readyState === WebSocket.OPEN) this.#patience = Math.min(2 * this.#patience, MOST_PATIENCE_MS);
    [this.#tried, this.#saidAwake, this.#hasData] = [performance.now(), -Infinity, false];
    if (this.#socket) {
      this.#socket.onmessage = null;
      this.#socket.close();
      this.dispatchEvent(new Event("retry"));
    }
    const [path, query] = this.train ? ["crew", { train: this.train }] : ["live", { after: this.#cursor }];
    this.#socket = socketTo(withQuery(linePath(this.line, path), query));
    this.#socket.onmessage = ({ data }) => this.#take(JSON.parse(data));
  }

  // The first one tells the server to expect more.
  #sayAwake() {
    const isDue = performance.now() - this.#saidAwake > AWAKE_MS && this.canAlarm();
    if (this.train || !(isDue || this.#saidAwake === -Infinity)) return;
    this.#saidAwake = performance.now();
    this.#socket.send(JSON.stringify({ type: "awake" }));
  }

  #take(message) {
    if (message.type === "status") {
      [this.status, this.elsewhere] = [message.status, message.elsewhere];
      [this.#heard, this.#heardByTheWall] = [performance.now(), Date.now()];
      this.#sayAwake();
      this.dispatchEvent(new Event("tick"));
      return;
    }
    Object.assign(this.tables, message.tables);
    for (const { table, key, record } of message.changes ?? []) {
      if (record) this.tables[table][key] = record;
      else delete this.tables[table][key];
    }
    this.#hasData = true;
    [this.crew, this.signedOn] = [message.view, message.signed_on];
    this.#cursor = message.cursor;
    this.dispatchEvent(new Event("change"));
  }
}
