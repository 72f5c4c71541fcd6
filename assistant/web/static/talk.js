// Push-to-talk: the microphone goes to the server only while the button is held.
import { audio } from "./alarm.js";
import { linePath, socketTo, withQuery } from "./api.js";
import { h, show, toast } from "./dom.js";
import { t } from "./words.js";

const TAIL_MS = 250; // people let go a moment early

async function openMicrophone(onSamples) {
  if (!navigator.mediaDevices) throw new Error(t("needsHttps"));
  const stream = await navigator.mediaDevices.getUserMedia({ audio: { channelCount: 1, echoCancellation: false, noiseSuppression: false } });
  await Promise.all([audio().resume(), audio().audioWorklet.addModule("/static/capture.js")]);
  const node = new AudioWorkletNode(audio(), "capture", { numberOfOutputs: 0 });
  node.port.onmessage = ({ data }) => onSamples(data);
  audio().createMediaStreamSource(stream).connect(node);
  return () => {
    node.port.postMessage("stop");
    stream.getTracks().forEach((track) => track.stop());
  };
}

function transmit(line, speaker) {
  const socket = socketTo(withQuery(linePath(line, "talk"), { rate: audio().sampleRate, speaker }));
  const early = [];
  let heard = false;
  socket.onopen = () => early.forEach((data) => socket.send(data));
  socket.onmessage = () => ((heard = true), socket.close());
  socket.onclose = () => heard || toast(t("talkFailed"));
  return (data) => (socket.readyState === WebSocket.CONNECTING ? early.push(data) : socket.readyState === WebSocket.OPEN && socket.send(data));
}

export function talkButton(line, speaker, signal) {
  let [microphone, send, held] = [null, null, false];
  const element = h("button", { type: "button", class: "talk", "aria-pressed": "false" }, t("talk"));
  const mark = (on) => show(element, t(on ? "talking" : "talk")).setAttribute("aria-pressed", on);

  async function press() {
    if (held) return;
    held = true;
    try {
      await (microphone ??= openMicrophone((data) => send?.(data))); // it stays open, so no first word is clipped
    } catch (error) {
      [microphone, held] = [null, false];
      toast(error.message);
    }
    if (!held) return;
    send ??= transmit(line, speaker);
    mark(true);
  }

  function release() {
    held = false;
    mark(false);
    setTimeout(() => {
      if (held) return;
      send?.("end");
      send = null;
    }, TAIL_MS);
  }

  element.addEventListener("pointerdown", (event) => (element.setPointerCapture(event.pointerId), press()));
  element.addEventListener("keydown", ({ key }) => [" ", "Enter"].includes(key) && press());
  element.addEventListener("contextmenu", (event) => event.preventDefault());
  for (const name of ["pointerup", "pointercancel", "keyup", "blur"]) element.addEventListener(name, release);
  signal.addEventListener("abort", async () => (release(), (await microphone?.catch(() => null))?.()));
  return element;
}
