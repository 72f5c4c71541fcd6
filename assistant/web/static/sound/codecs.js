// A voice on the wire: Opus where the browser has it, and else A-law at 8 kHz.
import { VOICE_RATE } from "./output.js";
import { Resampler } from "./resampler.js";

/** @typedef {"opus" | "alaw"} Codec */
/** @typedef {(packet: Uint8Array<ArrayBuffer>, seconds: number) => void} OnPacket */
/** @typedef {{ push: (samples: Float32Array) => void, finish: () => Promise<void> }} VoiceEncoder */
/** @typedef {{ push: (packet: Uint8Array) => void, finish: () => Promise<void> }} VoiceDecoder */

// A packet's headers take some 85 bytes, so packets are long.
const OPUS_SECONDS = 0.06;
const ALAW_SECONDS = 0.16;
const ALAW_RATE = 8000;
const OPUS = { codec: "opus", sampleRate: VOICE_RATE, numberOfChannels: 1 };
/** @type {AudioEncoderConfig} */
const OPUS_SENT = { ...OPUS, bitrate: 20000, bitrateMode: "constant", opus: { frameDuration: OPUS_SECONDS * 1e6 } };

/** @param {Promise<{ supported?: boolean }> | undefined} answer */
const codecIf = async (answer) => ((await answer?.catch(() => null))?.supported ? "opus" : "alaw");

/** @type {Record<"sent" | "heard", Codec>} A codec that fails in use gives way to the other. */
export const codecs = { sent: "alaw", heard: "alaw" };

export async function chooseCodecs() {
  codecs.sent = await codecIf(globalThis.AudioEncoder?.isConfigSupported(OPUS_SENT));
  codecs.heard = await codecIf(globalThis.AudioDecoder?.isConfigSupported(OPUS));
}

/** @param {number} sample */
function toAlaw(sample) {
  const size = Math.min(4095, Math.floor(Math.abs(sample) * 4096));
  const segment = Math.max(0, 27 - Math.clz32(size));
  return ((sample < 0 ? 0 : 0x80) | (segment << 4) | ((size >> Math.max(1, segment)) & 15)) ^ 0x55;
}

/** @param {number} byte */
function fromAlaw(byte) {
  const code = byte ^ 0x55;
  const [segment, step] = [(code >> 4) & 7, (code & 15) << 4];
  return ((code & 0x80 ? 1 : -1) * (segment ? (step + 264) << (segment - 1) : step + 8)) / 32768;
}

/**
 * @param {number} rate
 * @param {OnPacket} onPacket
 * @returns {VoiceEncoder}
 */
function alawEncoder(rate, onPacket) {
  const resampler = new Resampler(rate, ALAW_RATE);
  /** @type {number[]} */
  const bytes = [];
  /** @param {number} count */
  const send = (count) => onPacket(Uint8Array.from(bytes.splice(0, count)), count / ALAW_RATE);
  return {
    push(samples) {
      bytes.push(...resampler.push(samples).map(toAlaw));
      while (bytes.length >= ALAW_SECONDS * ALAW_RATE) send(ALAW_SECONDS * ALAW_RATE);
    },
    async finish() {
      if (bytes.length) send(bytes.length);
    },
  };
}

/**
 * @param {number} rate
 * @param {OnPacket} onPacket
 * @param {() => void} onError
 * @returns {VoiceEncoder}
 */
function opusEncoder(rate, onPacket, onError) {
  const resampler = new Resampler(rate, VOICE_RATE);
  const encoder = new AudioEncoder({
    output(chunk) {
      const packet = new Uint8Array(chunk.byteLength);
      chunk.copyTo(packet);
      onPacket(packet, (chunk.duration ?? OPUS_SECONDS * 1e6) / 1e6);
    },
    error() {
      codecs.sent = "alaw";
      onError();
    },
  });
  encoder.configure(OPUS_SENT);
  let count = 0;
  return {
    push(samples) {
      const data = resampler.push(samples);
      if (encoder.state !== "configured" || !data.length) return;
      const about = { sampleRate: VOICE_RATE, numberOfChannels: 1, numberOfFrames: data.length };
      const audio = new AudioData({ ...about, format: "f32-planar", timestamp: (count / VOICE_RATE) * 1e6, data });
      count += data.length;
      encoder.encode(audio);
      audio.close();
    },
    finish: () => finish(encoder),
  };
}

/** @param {AudioEncoder | AudioDecoder} coder */
async function finish(coder) {
  await coder.flush().catch(() => {}); // its `error` has been called
  if (coder.state !== "closed") coder.close();
}

/**
 * @param {(samples: Float32Array<ArrayBuffer>) => void} onSamples
 * @param {() => void} onError
 * @returns {VoiceDecoder}
 */
function opusDecoder(onSamples, onError) {
  /** @type {Resampler | undefined} */
  let resampler;
  const decoder = new AudioDecoder({
    output(audio) {
      const samples = new Float32Array(audio.numberOfFrames);
      audio.copyTo(samples, { planeIndex: 0, format: "f32-planar" });
      resampler ??= new Resampler(audio.sampleRate, VOICE_RATE);
      audio.close();
      onSamples(resampler.push(samples));
    },
    error() {
      codecs.heard = "alaw";
      onError();
    },
  });
  decoder.configure(OPUS);
  let count = 0;
  return {
    push(data) {
      const timestamp = count++ * OPUS_SECONDS * 1e6;
      if (decoder.state === "configured") decoder.decode(new EncodedAudioChunk({ type: "key", timestamp, data }));
    },
    finish: () => finish(decoder),
  };
}

/**
 * @param {(samples: Float32Array<ArrayBuffer>) => void} onSamples
 * @returns {VoiceDecoder}
 */
function alawDecoder(onSamples) {
  const resampler = new Resampler(ALAW_RATE, VOICE_RATE);
  return { push: (packet) => onSamples(resampler.push(Float32Array.from(packet, fromAlaw))), finish: async () => {} };
}

export const ENCODERS = { opus: opusEncoder, alaw: alawEncoder };
export const DECODERS = { opus: opusDecoder, alaw: alawDecoder };
