// Push-to-talk: the microphone goes to the server only while the button is held. The button says what the server says.
import { linePath, socketTo, withQuery } from "../base/api.js";
import { h, show, toast } from "../base/dom.js";
import { DEVICE } from "./listen.js";
import { openMicrophone } from "./microphone.js";
import { audio } from "./output.js";
import { t } from "../base/words.js";

const TAIL_MS = 250; // people let go a moment early
const ON_AIR = ["talking", "nobodyListens"];
const TROUBLES = ["nobodyListens", "busy", "cutOff", "talkFailed", "microphoneLost"];
let state = "talk";

export const isTalking = () => ON_AIR.includes(state);

// Returns the function that sends. `tell` gets the name of each new state.
function transmit(line, speaker, tell) {
  const socket = socketTo(withQuery(linePath(line, "talk"), { rate: audio().sampleRate, speaker, device: DEVICE }));
  const early = [];
  socket.onopen = () => early.forEach((data) => socket.send(data));
  socket.onclose = () => tell("talkFailed");
  socket.onmessage = ({ data }) => {
    const { type, listeners } = JSON.parse(data);
    if (type !== "heard") return tell({ on_air: listeners ? "talking" : "nobodyListens", busy: "busy", cut_off: "cutOff" }[type]);
    socket.onclose = null;
    socket.close();
  };
  return (data) => (socket.readyState === WebSocket.CONNECTING ? early.push(data) : socket.readyState === WebSocket.OPEN && socket.send(data));
}

export function talkButton(connection, speaker, signal) {
  let [microphone, send, held] = [null, null, false];
  const element = h("button", { type: "button", class: "talk", "aria-pressed": "false" }, t("talk"));

  function tell(news) {
    if (TROUBLES.includes(news) && news !== state) toast(t(news));
    state = held ? news : "talk";
    show(element, t(state)).setAttribute("aria-pressed", isTalking());
    element.classList.toggle("trouble", TROUBLES.includes(state));
  }

  function end() {
    send?.("end");
    send = null;
  }

  function lose() {
    microphone = null;
    if (held) tell("microphoneLost");
    end();
  }

  async function press() {
    if (held) return;
    held = true;
    if (send) return tell(send.latest); // pressed again within the tail
    tell("connecting");
    try {
      await (microphone ??= openMicrophone((data) => send?.(data), lose)); // it stays open, so no first word is clipped
    } catch (error) {
      [microphone, held] = [null, false];
      tell("talk");
      toast(error.message);
    }
    if (!held || send || !microphone) return;
    const own = transmit(connection.line, speaker, (news) => {
      own.latest = news;
      if (send === own) tell(news);
      else if (TROUBLES.includes(news)) toast(t(news));
    });
    send = Object.assign(own, { latest: "connecting" });
  }

  function release() {
    held = false;
    tell("talk");
    setTimeout(() => held || end(), TAIL_MS);
  }

  connection.on("tick", () => isTalking() && !connection.live && tell("talkFailed"), signal);
  element.addEventListener("pointerdown", (event) => (element.setPointerCapture(event.pointerId), press()));
  element.addEventListener("keydown", ({ key }) => [" ", "Enter"].includes(key) && press());
  element.addEventListener("contextmenu", (event) => event.preventDefault());
  for (const name of ["pointerup", "pointercancel", "keyup", "blur"]) element.addEventListener(name, release);
  signal.addEventListener("abort", async () => (release(), (await microphone?.catch(() => null))?.()));
  return element;
}
