// The dispatcher's screen while Vétel runs in shadow. He can still talk.
import { h, panel, show } from "../base/dom.js";
import { t } from "../base/words.js";
import { talkButton } from "../sound/talk.js";

/** @param {{connection: object, signal: AbortSignal, dock: HTMLElement}} context */
export default function view({ connection, signal, dock }) {
  show(dock, talkButton(connection, "dispatcher", signal));
  return h("div", { class: "narrow" }, panel("shadow", t("shadowShort"), h("p", null, t("shadowHow"))));
}
