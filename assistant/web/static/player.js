import { audio } from "./alarm.js";
import { request } from "./api.js";
import { h, toast } from "./dom.js";
import { t } from "./words.js";

const LEAD_SECONDS = 0.25;
let playing = null;

export const isPlaying = () => playing !== null;

export function stopPlaying() {
  playing?.source.stop();
  playing = null;
}

// Resolves to true if it played to its end.
async function playOne(id, from, onLoad) {
  const response = await request("GET", `/api/v1/transmissions/${id}/audio`);
  const buffer = await audio().decodeAudioData(await response.arrayBuffer());
  stopPlaying();
  audio().resume();
  const source = new AudioBufferSourceNode(audio(), { buffer });
  const offset = Math.max(0, from - LEAD_SECONDS);
  const own = (playing = { source, began: audio().currentTime - offset });
  source.connect(audio().destination);
  source.start(0, offset);
  onLoad?.(buffer, own);
  await new Promise((resolve) => (source.onended = resolve));
  if (playing !== own) return false;
  playing = null;
  return true;
}

export async function play(...ids) {
  for (const id of ids) if (!(await playOne(id, 0))) return;
}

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
export function waveform({ id, at, end }) {
  const canvas = h("canvas", { width: 720, height: 72, role: "img", "aria-label": t("waveform") });
  const playFrom = (seconds) =>
    playOne(id, seconds, function follow(buffer, own) {
      draw(canvas, buffer, (audio().currentTime - own.began) / buffer.duration);
      canvas.dataset.from = seconds;
      if (playing === own) requestAnimationFrame(() => follow(buffer, own));
    }).catch((error) => toast(error.message));
  canvas.addEventListener("click", (event) => playFrom((event.offsetX / canvas.clientWidth) * (end - at)));
  return { canvas, playFrom };
}
