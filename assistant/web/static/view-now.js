import { h } from "./dom.js";
import { talkButton } from "./talk.js";
import { trainPanels } from "./trains.js";
import { transcriptPanel } from "./transcript.js";
import { warningsPanel } from "./warnings.js";

export default function view({ connection, user, signal }) {
  const decides = user.roles.includes("dispatcher");
  return h("div", { class: "desk" },
    warningsPanel(connection, decides, signal),
    trainPanels(connection, user, signal),
    h("div", { class: "column" }, decides && talkButton(connection.line, "dispatcher", signal), transcriptPanel(connection, decides, signal)));
}
