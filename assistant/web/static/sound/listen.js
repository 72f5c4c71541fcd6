// Hears the others' push-to-talk, and any one channel besides. A page whose sound is off does not count as listening.
import { linePath, socketTo, withQuery } from "../base/api.js";
import { noteServerTime } from "../base/clock.js";
import { codecs } from "./codecs.js";
import { nameOf, note } from "./notes.js";
import { ring, soundIsOn } from "./output.js";
import { Playing } from "./playing.js";
import { isKeyDown } from "./talk.js";
import { DEVICE } from "./uplink.js";
import { t } from "../base/words.js";

const [SILENT_MS, OPENING_MS, RETRY_MS, FORGOTTEN_MS, DEAF_MS] = [3500, 7000, 1000, 60000, 15000];

const wanted = { line: null, role: "", channel: "", train: "" };
const voices = new Map(); // by source
let [socket, address, heard, tried, lastAlive] = [null, "", 0, -Infinity, 0];

export const listenedChannel = () => wanted.channel;

// It has tried for so long, and nothing has come.
export const isDeaf = () => Boolean(address) && performance.now() - lastAlive > DEAF_MS;

export const listen = (changes) => (Object.assign(wanted, changes), watch());

function tellOfLoss(caller) {
  if (!caller) return;
  note(t("callNotPlayed", nameOf(caller)), true);
  if (!isKeyDown()) ring("fault"); // the microphone would pick it up
}

function voiceOf({ source, caller }, codec) {
  if (!voices.has(source)) voices.set(source, new Playing(codec, () => tellOfLoss(caller)));
  return voices.get(source);
}

async function giveReceipt(own, source) {
  const voice = voices.get(source);
  voices.delete(source);
  await voice?.finish();
  if (own.readyState === WebSocket.OPEN) own.send(JSON.stringify({ type: "played", source, whole: Boolean(voice?.isWhole) }));
}

function take(own, codec, data) {
  heard = lastAlive = performance.now();
  if (data instanceof ArrayBuffer) return voices.get(new DataView(data).getUint32(0, true))?.take(new Uint8Array(data, 4));
  const message = JSON.parse(data);
  if (message.type === "clock") noteServerTime(message.now);
  if (message.type === "voice") voiceOf(message, codec).goOnFrom(message.at);
  if (message.type === "broken") voiceOf(message, codec).loseSome();
  if (message.type === "over") giveReceipt(own, message.source);
}

function hangUp() {
  if (socket) socket.onmessage = null;
  socket?.close();
  for (const voice of voices.values()) (voice.loseSome(), voice.finish());
  voices.clear();
}

// A channel's source never says that it is over. Its next frame after a pause comes with its time.
function forgetSilentVoices() {
  for (const [source, voice] of voices) if (performance.now() - voice.lastFrame > FORGOTTEN_MS) (voices.delete(source), voice.finish());
}

function watch() {
  const [{ line, ...query }, codec] = [wanted, codecs.heard];
  const next = line && (query.role || query.channel) && soundIsOn() ? withQuery(linePath(line, "listen"), { ...query, device: DEVICE, codec, receipts: true }) : "";
  const isLost = socket?.readyState === WebSocket.CLOSED || performance.now() - heard > (heard === tried ? OPENING_MS : SILENT_MS);
  forgetSilentVoices();
  if (next === address && !(next && isLost && performance.now() - tried > RETRY_MS)) return;
  if (next !== address) lastAlive = performance.now();
  // A channel that is refused must not take the calls with it.
  if (next === address && wanted.channel && wanted.role && isDeaf()) return listen({ channel: "" });
  hangUp();
  [address, socket] = [next, next ? socketTo(next) : null];
  heard = tried = performance.now();
  if (!socket) return;
  socket.binaryType = "arraybuffer";
  socket.onmessage = ({ target, data }) => take(target, codec, data);
}

setInterval(watch, 250);
