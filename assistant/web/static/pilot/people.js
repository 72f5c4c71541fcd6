// What is held on one person.
import { get, post, withQuery } from "../base/api.js";
import { button, h, panel } from "../base/dom.js";
import { ask, form, input } from "../base/forms.js";
import { t } from "../base/words.js";
import { download } from "./common.js";

const KINDS = ["transmissions", "acts", "readings", "drills", "devices", "subscriptions"];

/**
 * @param {string} typed
 * @param {() => void} refresh
 */
async function personPanel(typed, refresh) {
  const held = await get("/api/v1/person", { name: typed });
  const { name, roles, holds } = held;
  const erase = () =>
    ask(
      `${t("eraseLessons")}: ${name}`,
      h("p", null, t("eraseWarning")),
      () => post("/api/v1/person/erase-lessons", { name }).then(refresh),
      t("eraseLessons"),
    );
  return panel(
    "person",
    name,
    h("p", { class: "quiet" }, roles.map((/** @type {string} */ role) => t(`role_${role}`)).join(", ")),
    h(
      "ul",
      { class: "plain" },
      KINDS.map((kind) => h("li", null, `${t(`held_${kind}`)}: `, h("b", null, held[kind]))),
    ),
    h("p", { class: "quiet" }, t("radioIsUnnamed")),
    holds.length > 0 && h("p", { class: "problem" }, t("underHold", holds.join(", "))),
    h(
      "div",
      { class: "actions" },
      button(t("exportPerson"), () => download("/api/v1/person/export", { name })),
      !holds.length && button(t("eraseLessons"), erase),
    ),
  );
}

/** @param {import("./common.js").Context} context */
export default async function view({ parameters: { name }, refresh }) {
  /** @type {{names: string[]}} */
  const { names } = await get("/api/v1/people");
  const fields = [
    input(t("whosePerson"), "name", { value: name, list: "names", required: true }),
    h(
      "datalist",
      { id: "names" },
      names.map((value) => h("option", { value })),
    ),
  ];
  const choose = (/** @type {object} */ values) => location.assign(`#${withQuery("people", values)}`);
  return h(
    "div",
    { class: "narrow" },
    panel("", t("view_people"), form(fields, t("showThese"), choose)),
    name &&
      (await personPanel(name, refresh).catch((error) => h("p", { class: "problem", role: "alert" }, error.message))),
  );
}
