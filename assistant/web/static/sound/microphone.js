import { audio, setRecording } from "./output.js";
import { t } from "../base/words.js";

const REFUSALS = { NotAllowedError: "microphoneRefused", NotFoundError: "noMicrophone", NotReadableError: "microphoneLost" };

// On a weak link this takes a second, which must not come out of the first words.
export function prepareMicrophone() {
  const context = audio();
  return (context.prepared ??= context.audioWorklet?.addModule(new URL("./capture.js", import.meta.url)).catch((error) => ((context.prepared = null), Promise.reject(error))));
}

// Resolves to the function that closes it. `onLost` is called if it is unplugged, or another app takes it.
export async function openMicrophone(onSamples, onLost) {
  if (!navigator.mediaDevices) throw new Error(t("needsHttps"));
  setRecording(true);
  const stream = await navigator.mediaDevices.getUserMedia({ audio: { channelCount: 1, echoCancellation: false, noiseSuppression: false } }).catch((error) => {
    setRecording(false);
    throw new Error(REFUSALS[error.name] ? t(REFUSALS[error.name]) : error.message);
  });
  await Promise.all([audio().resume(), prepareMicrophone()]).catch(() => {
    for (const track of stream.getTracks()) track.stop();
    setRecording(false);
    throw new Error(t("noServer"));
  });
  const [context, node, [track]] = [audio(), new AudioWorkletNode(audio(), "capture", { numberOfOutputs: 0 }), stream.getAudioTracks()];

  function close() {
    track.onended = track.onmute = node.port.onmessage = null;
    context.removeEventListener("statechange", loseIfFrozen);
    node.port.postMessage("stop");
    track.stop();
    setRecording(false);
  }

  const lose = () => (close(), onLost());
  const loseIfFrozen = () => context.state === "running" || lose();
  track.onended = track.onmute = lose;
  context.addEventListener("statechange", loseIfFrozen);
  node.port.onmessage = ({ data }) => (track.readyState === "live" ? onSamples(data) : lose());
  context.createMediaStreamSource(stream).connect(node);
  return close;
}
