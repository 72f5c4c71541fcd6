// Plays recordings, one or several in a row, with a bar that shows progress and can pause and seek.
import { request } from "../base/api.js";
import { button, h, show, toast } from "../base/dom.js";
import { audio } from "./output.js";
import { t } from "../base/words.js";

const LEAD_SECONDS = 0.25;
const GAP_SECONDS = 0.4; // between two transmissions
const LINGER_MS = 5000; // of the bar, after the end
let loaded = null; // { buffer, offset, source, began, onProgress }
let asked = 0;

export const isPlaying = () => Boolean(loaded?.source) && loaded.source.context === audio();

const position = () => Math.min(loaded.buffer.duration, loaded.source ? audio().currentTime - loaded.began : loaded.offset);

export function pause() {
  if (!loaded?.source) return;
  const { source } = loaded;
  Object.assign(loaded, { offset: position(), source: null });
  source.stop();
  loaded.onProgress();
}

function close() {
  pause();
  loaded = null;
  show(document.getElementById("player"));
}

function start(offset) {
  pause();
  audio().resume();
  const [own, source] = [loaded, new AudioBufferSourceNode(audio(), { buffer: loaded.buffer })];
  Object.assign(own, { source, began: audio().currentTime - offset });
  source.connect(audio().destination);
  source.start(0, offset);
  source.onended = () => {
    if (own.source !== source) return;
    Object.assign(own, { source: null, offset: own.buffer.duration }).onProgress();
    setTimeout(() => loaded === own && own.offset === own.buffer.duration && !own.source && close(), LINGER_MS);
  };
  (function follow() {
    if (own.source !== source) return;
    own.onProgress();
    setTimeout(follow, 80);
  })();
}

const lengthText = (seconds) => `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;

// Where a word may have been said and not heard, in seconds of all that is played.
function holesIn(recordings, buffers) {
  let offset = -GAP_SECONDS;
  return recordings.flatMap(({ holes = [] }, at) => {
    const [from, { duration }] = [offset + GAP_SECONDS, buffers[at]];
    const inside = (seconds) => from + Math.max(0, Math.min(duration, seconds));
    offset = from + duration;
    return holes.map(({ start, stop, cause }) => ({ start: inside(start), stop: inside(stop), cause }));
  });
}

function holeMark({ start, stop, cause }, duration) {
  const mark = h("span", { class: "hole", role: "img", "aria-label": `${t(`mark_${cause}`)} ${lengthText(start)}`, title: t(`mark_${cause}`) });
  Object.assign(mark.style, { left: `${(100 * start) / duration}%`, width: `${(100 * (stop - start)) / duration}%` });
  return mark;
}

// Returns the function that brings the bar up to date.
function showBar({ duration }, holes) {
  const toggle = button("", () => (isPlaying() ? pause() : start(position() < duration ? position() : 0)));
  const slider = h("input", { type: "range", min: 0, max: duration, step: "any", "aria-label": t("progress"), oninput: () => start(slider.valueAsNumber) });
  const time = h("time");
  show(document.getElementById("player"), toggle, h("span", { class: "track" }, holes.map((hole) => holeMark(hole, duration)), slider), time, button("✕", close, { "aria-label": t("closePlayer") }));
  return () => {
    const name = t(isPlaying() ? "pause" : "resume");
    if (toggle.ariaLabel !== name) show(toggle, isPlaying() ? "❚❚" : "▶").setAttribute("aria-label", name);
    slider.value = position();
    const text = `${lengthText(position())} / ${lengthText(duration)}`;
    if (time.textContent !== text) show(time, text);
  };
}

function joined(buffers) {
  const { sampleRate } = buffers[0];
  const gap = Math.round(GAP_SECONDS * sampleRate);
  const whole = new AudioBuffer({ sampleRate, length: buffers.reduce((sum, { length }) => sum + length + gap, -gap) });
  buffers.reduce((at, buffer) => (whole.copyToChannel(buffer.getChannelData(0), 0, at), at + buffer.length + gap), 0);
  return whole;
}

async function playFrom(recordings, seconds, onProgress) {
  const own = ++asked;
  const buffers = await Promise.all(recordings.map(async ({ id, address = `/api/v1/transmissions/${id}/audio` }) =>
    audio().decodeAudioData(await (await request("GET", address)).arrayBuffer())));
  if (own !== asked) return;
  pause();
  const buffer = joined(buffers);
  const updateBar = showBar(buffer, holesIn(recordings, buffers));
  loaded = { buffer, offset: 0, onProgress: () => (updateBar(), onProgress?.(buffer, position() / buffer.duration)) };
  start(Math.max(0, seconds - LEAD_SECONDS));
}

// Each is a transmission, or has the `address` of its audio.
export const play = (...recordings) => playFrom(recordings, 0);

function draw(canvas, buffer, share) {
  const [pen, samples, style] = [canvas.getContext("2d"), buffer.getChannelData(0), getComputedStyle(canvas)];
  const step = Math.max(1, Math.floor(samples.length / (canvas.width / 4)));
  canvas.peaks ??= Array.from({ length: canvas.width / 4 }, (_, at) =>
    samples.subarray(at * step, (at + 1) * step).reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 1e-4));
  const loudest = Math.max(...canvas.peaks);
  pen.clearRect(0, 0, canvas.width, canvas.height);
  pen.fillStyle = style.color;
  canvas.peaks.forEach((peak, at) => {
    const height = Math.max(2, (peak / loudest) * canvas.height);
    pen.globalAlpha = at / canvas.peaks.length < share ? 1 : 0.35;
    pen.fillRect(at * 4, (canvas.height - height) / 2, 3, height);
  });
}

// A waveform that can be played from any second, or from where it is clicked.
export function waveform({ id, at, end, holes }) {
  const canvas = h("canvas", { width: 720, height: 72, role: "img", "aria-label": t("waveform") });
  const from = (seconds) =>
    playFrom([{ id, holes }], seconds, (buffer, share) => (draw(canvas, buffer, share), (canvas.dataset.from = seconds))).catch((error) => toast(error.message));
  canvas.addEventListener("click", (event) => from((event.offsetX / canvas.clientWidth) * (end - at)));
  return { canvas, playFrom: from };
}
