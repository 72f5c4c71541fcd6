// Records one take for practice, from the microphone or a practice channel. Nothing here goes on the air.
import { request, withQuery } from "../base/api.js";
import { h, show } from "../base/dom.js";
import { choice } from "../base/forms.js";
import { openMicrophone } from "./microphone.js";
import { audio } from "./output.js";
import { t } from "../base/words.js";

const TAIL_MS = 250; // people tap a moment early
const MOST_SECONDS = 29;

// `channels` has the fault, or "", of each practice channel.
export function recorder(channels, signal) {
  let [microphone, blocks, ending] = [null, null, null];
  const names = Object.keys(channels);
  const source = choice(t("source"), "source", [["", t("thisDevice")], ...names.map((name) => [name, [name, channels[name]].filter(Boolean).join(": ")])], "");
  const channel = () => source.querySelector("select").value;

  function gather(block) {
    blocks?.push(block);
    if (blocks && (blocks.length * block.byteLength) / 2 > MOST_SECONDS * audio().sampleRate) ending.resolve();
  }

  function lose() {
    microphone = null;
    ending?.reject(new Error(t("microphoneLost")));
  }

  async function fromMicrophone(tell) {
    blocks = [];
    try {
      const ended = new Promise((resolve, reject) => (ending = { resolve, reject }));
      await (microphone ??= openMicrophone(gather, lose)).catch((error) => ((microphone = null), Promise.reject(error)));
      tell("recording");
      await ended;
      tell("listeningBack");
      await new Promise((resolve) => setTimeout(resolve, TAIL_MS));
      return new Blob(blocks);
    } finally {
      blocks = ending = null;
    }
  }

  async function record(path, query, tell) {
    if (channel()) tell("speakOnChannel");
    const body = channel() ? undefined : await fromMicrophone(tell);
    return (await request("POST", withQuery(path, { ...query, channel: channel(), rate: audio().sampleRate }), body)).json();
  }

  // One tap begins, and another ends. `onAnswer` gets the server's answer, and `onProblem` an error's text and code.
  function button(title, target, onAnswer, onProblem) {
    let state = "";
    const element = h("button", { type: "button", class: "main record", onclick }, title);

    function tell(news) {
      state = news;
      show(element, news ? t(news) : title).classList.toggle("recording", news === "recording");
    }

    async function onclick() {
      if (state) return state === "recording" && ending.resolve();
      tell("connecting");
      try {
        await onAnswer(await record(...target, tell));
      } catch (error) {
        onProblem(error.message, error.code);
      } finally {
        tell("");
      }
    }

    return element;
  }

  const drop = () => ending?.reject(new Error(""));
  signal.addEventListener("abort", async () => (drop(), (await microphone?.catch(() => null))?.()));
  return { source: names.length > 0 && source, button, drop };
}
