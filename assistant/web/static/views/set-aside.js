// The audio that gave no transmission: an echo, a copy, or a sound with no words in it.
import { get } from "../base/api.js";
import { button, h, panel, show, toast } from "../base/dom.js";
import { clock, stamp } from "../base/time.js";
import { label, t } from "../base/words.js";
import { play } from "../sound/player.js";

/**
 * @param {{id: string}} line
 * @param {{recording: number, at: number, end: number, speaker: string, channel: string, reason: string}} own
 */
function row(line, { recording, at, end, speaker, channel, reason }) {
  const address = `/api/v1/lines/${line.id}/set-aside/${recording}/audio`;
  return h(
    "li",
    { class: "said" },
    h(
      "div",
      null,
      h(
        "p",
        { class: "about" },
        h("time", null, stamp(line, at)),
        h("span", null, speaker ? label(line, speaker) : channel.split("/")[0]),
      ),
      h("p", null, `${t(`setAside_${reason}`)} · ${(end - at).toFixed(1)} s`),
    ),
    h(
      "div",
      { class: "tools" },
      button("▶", () => play({ address }), { "aria-label": `${t("play")} ${clock(line, at)}` }),
    ),
  );
}

/**
 * Its list is fetched each time that it is opened.
 * @param {{id: string}} line
 * @param {() => {since: number, until: number}} period
 */
export function setAsidePanel(line, period) {
  const list = h("ol");
  const details = h("details", null, h("summary", null, t("setAsideHint")), list);
  async function load() {
    const { recordings, more } = await get(`/api/v1/lines/${line.id}/set-aside`, period());
    const remark =
      (more || !recordings.length) && h("li", { class: "quiet" }, t(more ? "moreSetAside" : "nothingSetAside"));
    show(list, recordings.map(row.bind(null, line)), remark);
  }
  details.addEventListener("toggle", () => details.open && load().catch((error) => toast(error.message)));
  return panel("set-aside", t("setAside"), details);
}
