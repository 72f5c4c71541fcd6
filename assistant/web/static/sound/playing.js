// Plays one source's voice as it comes. What is no longer live is dropped, for a late order is worse than a broken one.
import { serverTime } from "../base/clock.js";
import { DECODERS } from "./codecs.js";
import { soundIsOn, VOICE_RATE, voiceAudio } from "./output.js";

const LEAD_SECONDS = 0.15; // gathered before a voice starts, to ride out an uneven network
const LIVE_SECONDS = 3; // from the speaker's mouth to this loudspeaker

export class Playing {
  isWhole = true;
  lastFrame = performance.now();
  #due = 0; // the sample at which its next piece is to be played
  /** @type {import("./codecs.js").VoiceDecoder | null} */
  #decoder = null;

  /**
   * @param {import("./codecs.js").Codec} codec
   * @param {() => void} onBroken
   */
  constructor(codec, onBroken) {
    this.codec = codec;
    this.onBroken = onBroken;
  }

  loseSome() {
    if (this.isWhole) this.onBroken();
    this.isWhole = false;
  }

  /** @param {number} at When the next packet was spoken */
  goOnFrom(at) {
    let spoken = at;
    /** @param {Float32Array<ArrayBuffer>} samples */
    const play = (samples) => {
      this.#play(samples, spoken);
      spoken += samples.length / VOICE_RATE;
    };
    this.#decoder?.finish();
    this.#decoder = DECODERS[this.codec](play, () => this.loseSome());
  }

  /** @param {Uint8Array} packet */
  take(packet) {
    this.lastFrame = performance.now();
    this.#decoder?.push(packet);
  }

  // Resolves once the last of it has been played.
  async finish() {
    const decoder = this.#decoder;
    this.#decoder = null;
    await decoder?.finish();
    const seconds = Math.min(2 * LIVE_SECONDS, this.#due / VOICE_RATE - voiceAudio().currentTime);
    await new Promise((resolve) => setTimeout(resolve, seconds * 1000));
    if (!soundIsOn()) this.loseSome();
  }

  /**
   * @param {Float32Array<ArrayBuffer>} samples
   * @param {number} spoken
   */
  #play(samples, spoken) {
    if (!samples.length) return;
    const context = voiceAudio();
    const now = Math.round(context.currentTime * VOICE_RATE);
    const isOfAnotherContext = this.#due > now + 2 * LIVE_SECONDS * VOICE_RATE;
    const due = this.#due < now || isOfAnotherContext ? now + LEAD_SECONDS * VOICE_RATE : this.#due;
    if (!soundIsOn() || serverTime() + (due - now) / VOICE_RATE - spoken > LIVE_SECONDS) {
      this.loseSome();
      return;
    }
    const buffer = new AudioBuffer({ length: samples.length, sampleRate: VOICE_RATE });
    buffer.copyToChannel(samples, 0);
    const piece = new AudioBufferSourceNode(context, { buffer });
    piece.connect(context.destination);
    piece.start(due / VOICE_RATE);
    this.#due = due + samples.length;
  }
}
