// Changes the rate of a stream of samples, with a windowed sinc.
const ZERO_CROSSINGS = 12; // on each side
const PASSED = 0.92; // of the lower rate's band

export class Resampler {
  #step;
  #band;
  #reach;
  #position;
  /** @type {Float32Array} */
  #held;

  /**
   * @param {number} from
   * @param {number} to
   */
  constructor(from, to) {
    this.#step = from / to;
    this.#band = PASSED * Math.min(1, to / from);
    this.#reach = Math.ceil(ZERO_CROSSINGS / this.#band);
    this.#position = this.#reach;
    this.#held = new Float32Array(this.#reach);
  }

  /** @param {number} distance */
  #weight(distance) {
    const angle = Math.PI * this.#band * distance;
    const window = 0.5 + 0.5 * Math.cos((Math.PI * distance) / this.#reach);
    return this.#band * window * (angle ? Math.sin(angle) / angle : 1);
  }

  /** @param {Float32Array} samples */
  push(samples) {
    if (this.#step === 1) return Float32Array.from(samples);
    const joined = new Float32Array(this.#held.length + samples.length);
    joined.set(this.#held);
    joined.set(samples, this.#held.length);
    const found = [];
    for (; this.#position + this.#reach < joined.length; this.#position += this.#step) {
      let sum = 0;
      for (let at = Math.ceil(this.#position - this.#reach); at <= this.#position + this.#reach; at++) {
        sum += joined[at] * this.#weight(at - this.#position);
      }
      found.push(sum);
    }
    const done = Math.floor(this.#position - this.#reach);
    this.#held = joined.slice(done);
    this.#position -= done;
    return Float32Array.from(found);
  }
}
