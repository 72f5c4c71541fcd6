// Push-to-talk: the microphone goes to the server only while the button is held. The button says what the server says.
import { linePath, withQuery } from "../base/api.js";
import { localTime } from "../base/clock.js";
import { codecs, ENCODERS } from "./codecs.js";
import { h, setText, toast } from "../base/dom.js";
import { openMicrophone, prepareMicrophone } from "./microphone.js";
import { nameOf, note } from "./notes.js";
import { audio } from "./output.js";
import { DEVICE, Press, Uplink } from "./uplink.js";
import { t } from "../base/words.js";

const TAIL_MS = 250; // people let go a moment early
const CLIPPED_SECONDS = 0.1; // a microphone that opens so long after the press may have missed a syllable
const BACKLOG_SECONDS = 2; // less is only on its way
const KEYS = [" ", "Enter"];
const ON_AIR = ["talking", "nobodyListens"];
const KEPT_OFF = { busy: "busy", cut_off: "cutOff" };
const TROUBLES = ["nobodyListens", "busy", "cutOff", "talkFailed", "microphoneLost", "backlog", "notLiveCall", "stillSending"];
const undelivered = new Set();
let [state, keyIsDown] = ["talk", false];

export const isTalking = () => ON_AIR.includes(state) || (keyIsDown && ["backlog", "notLiveCall"].includes(state));

export const isKeyDown = () => keyIsDown;

const backlog = () => [...undelivered].reduce((sum, press) => sum + press.backlog, 0);

function stateAfter({ state: own, listeners }) {
  if (own === "on_air") return listeners ? "talking" : "nobodyListens";
  return KEPT_OFF[own] ?? (own === "late" ? "notLiveCall" : "connecting");
}

function tellWhoHeard(hearers) {
  const names = (wanted) => [...new Set(hearers.filter(({ heard }) => (heard === "whole") === wanted).map(nameOf))].join(", ");
  const [whole, others] = [names(true), names(false)];
  if (!whole) return note(others ? t("notHeardWhole", others) : t("nobodyHeard"), true);
  note([t("heardWhole", whole), others && t("notHeardWhole", others)].filter(Boolean).join(" "), Boolean(others));
}

// One press, from its first samples. `state` is what the button would say of it.
function beginCall(uplink, codec, began, pressed) {
  const call = { state: "connecting" };
  const press = new Press(began, began - pressed > CLIPPED_SECONDS, (news) => {
    if (news.type === "received") return (call.state = call.state === "talkFailed" ? call.state : stateAfter(news));
    undelivered.delete(press);
    if (news.type === "refused") call.state = "talkFailed";
    if (["busy", "cutOff", "talkFailed"].includes(call.state)) note(t(call.state), true);
    else tellWhoHeard(news.hearers);
  });
  const keep = (packet, seconds) => (press.kept.push({ packet, seconds }), uplink.send());
  const encoder = ENCODERS[codec](audio().sampleRate, keep, () => ((call.state = "talkFailed"), call.end(false)));
  call.push = encoder.push;
  call.end = async (whole) => {
    await encoder.finish();
    press.ending ??= { whole: whole && call.state !== "talkFailed" };
    uplink.send();
  };
  undelivered.add(press);
  uplink.add(press);
  return call;
}

export function talkButton(connection, speaker, signal) {
  let [microphone, uplink, call, isOpen, trouble, pressed] = [null, null, null, false, "", 0];
  const element = h("button", { type: "button", class: "talk", "aria-pressed": "false" }, t("talk"));

  // The socket stands ready, so that a press does not wait for a handshake.
  function currentUplink() {
    const address = withQuery(linePath(connection.line, "talk"), { speaker, train: connection.train, device: DEVICE, codec: codecs.sent, resumable: true });
    if (uplink?.address !== address) (uplink?.retire(), (uplink = new Uplink(address)));
    return uplink;
  }

  function draw() {
    const [own, isBehind] = [trouble || call?.state || "connecting", backlog() > BACKLOG_SECONDS];
    if (keyIsDown) state = isBehind && !["busy", "cutOff", "talkFailed", "microphoneLost"].includes(own) ? "backlog" : own;
    else state = isBehind || (!connection.live && backlog()) ? "stillSending" : "talk";
    setText(element, t(state, Math.ceil(backlog())));
    element.setAttribute("aria-pressed", ON_AIR.includes(state));
    element.classList.toggle("trouble", TROUBLES.includes(state));
  }

  function take(block) {
    if (!isOpen) return;
    const samples = Float32Array.from(new Int16Array(block), (sample) => sample / 32768);
    call ??= beginCall(currentUplink(), codecs.sent, localTime() - samples.length / audio().sampleRate, pressed);
    call.push(samples);
    draw();
  }

  function end(whole) {
    call?.end(whole);
    [call, isOpen] = [null, false];
  }

  function lose() {
    microphone = null;
    if (keyIsDown) toast(t((trouble = "microphoneLost")));
    end(!keyIsDown);
    draw();
  }

  async function press() {
    if (keyIsDown) return;
    [keyIsDown, isOpen, trouble, pressed] = [true, true, "", localTime()];
    note("");
    draw();
    try {
      await (microphone ??= openMicrophone(take, lose)); // it stays open, so no first word is clipped
    } catch (error) {
      [microphone, keyIsDown, isOpen] = [null, false, false];
      toast(error.message);
      draw();
    }
  }

  function release() {
    keyIsDown = false;
    draw();
    setTimeout(() => keyIsDown || end(true), TAIL_MS);
  }

  // A phone call or a locked screen takes the key from under the finger, perhaps in mid-sentence.
  function interrupt() {
    if (!keyIsDown) return;
    keyIsDown = false;
    end(false);
    draw();
  }

  currentUplink();
  prepareMicrophone()?.catch(() => {}); // it is tried again at the first press
  connection.on("tick", draw, signal);
  element.addEventListener("pointerdown", (event) => (element.setPointerCapture(event.pointerId), press()));
  element.addEventListener("keydown", ({ key, repeat }) => KEYS.includes(key) && !repeat && press());
  element.addEventListener("contextmenu", (event) => event.preventDefault());
  element.addEventListener("pointerup", release);
  element.addEventListener("pointercancel", interrupt);
  addEventListener("keyup", ({ key }) => keyIsDown && KEYS.includes(key) && release(), { signal });
  for (const name of ["blur", "pagehide"]) addEventListener(name, interrupt, { signal });
  signal.addEventListener("abort", async () => {
    interrupt();
    end(true);
    state = "talk";
    uplink.retire();
    (await microphone?.catch(() => null))?.();
  });
  return element;
}

addEventListener("beforeunload", (event) => backlog() > BACKLOG_SECONDS && event.preventDefault());
