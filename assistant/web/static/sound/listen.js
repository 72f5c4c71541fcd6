// Hears the others' push-to-talk, and any one channel besides. A page whose sound is off does not count as listening.
import { linePath, socketTo, withQuery } from "../base/api.js";
import { soundIsOn, VOICE_RATE, voiceAudio } from "./output.js";

const LEAD_SECONDS = 0.1; // gathered before a voice starts, to ride out an uneven network
const MOST_BEHIND_SECONDS = 1.5; // older sound is dropped: a late order is worse than a broken one
const [SILENT_MS, RETRY_MS] = [3500, 1000];

export const DEVICE = crypto.getRandomValues(new Uint32Array(2)).join("-");

const wanted = { line: null, role: "", channel: "" };
const voices = new Map(); // by source: the sample at which its next piece is due
let [socket, address, heard, tried] = [null, "", 0, -Infinity];

export const listenedChannel = () => wanted.channel;

export const listen = (changes) => (Object.assign(wanted, changes), watch());

function sound(frame) {
  const [context, source, samples] = [voiceAudio(), new DataView(frame).getUint32(0, true), new Int16Array(frame, 4)];
  const now = Math.round(context.currentTime * VOICE_RATE);
  for (const [other, due] of voices) if (due < now) voices.delete(other);
  const due = voices.get(source) ?? now + LEAD_SECONDS * VOICE_RATE;
  if (due - now > MOST_BEHIND_SECONDS * VOICE_RATE) return;
  const buffer = new AudioBuffer({ length: samples.length, sampleRate: VOICE_RATE });
  buffer.copyToChannel(Float32Array.from(samples, (sample) => sample / 32768), 0);
  const piece = new AudioBufferSourceNode(context, { buffer });
  piece.connect(context.destination);
  piece.start(due / VOICE_RATE);
  voices.set(source, due + samples.length);
}

function watch() {
  const { line, role, channel } = wanted;
  const next = line && (role || channel) && soundIsOn() ? withQuery(linePath(line, "listen"), { role, channel, device: DEVICE }) : "";
  const isLost = socket?.readyState === WebSocket.CLOSED || performance.now() - heard > SILENT_MS;
  if (next === address && !(next && isLost && performance.now() - tried > RETRY_MS)) return;
  socket?.close();
  [address, socket] = [next, next ? socketTo(next) : null];
  heard = tried = performance.now();
  if (!socket) return;
  socket.binaryType = "arraybuffer";
  socket.onmessage = ({ data }) => {
    heard = performance.now();
    if (data.byteLength > 4) sound(data);
  };
}

setInterval(watch, 250);
