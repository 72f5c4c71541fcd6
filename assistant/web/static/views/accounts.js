// The administrator's list of accounts and API keys.
import { get, post, request, withQuery } from "../base/api.js";
import { button, h, panel } from "../base/dom.js";
import { ask, input } from "../base/forms.js";
import { t } from "../base/words.js";

export const newPassword = () => input(t("newPassword"), "password", { type: "password", minlength: 10, required: true, autocomplete: "new-password" });

function addWith(lines, title, roles, extra, send) {
  const boxes = roles.map((role) => h("label", { class: "check" }, h("input", { type: "checkbox", name: "roles", value: role }), t(`role_${role}`)));
  const bounds = lines.length > 1 && [h("p", { class: "quiet" }, t("boundHint")), lines.map(({ id, name }) => h("label", { class: "check" }, h("input", { type: "checkbox", name: "lines", value: id }), name))];
  ask(title, [input(t("userName"), "name", { required: true }), extra, boxes, bounds], (values, form) =>
    send({ ...values, roles: new FormData(form).getAll("roles"), lines: new FormData(form).getAll("lines") }));
}

export async function accountsPanel(user, lines, refresh) {
  const add = addWith.bind(null, lines);
  const { accounts } = await get("/api/v1/accounts");
  const remove = (name) => ask(`${t("remove")}: ${name}`, null, () => request("DELETE", withQuery("/api/v1/accounts", { name })).then(refresh), t("remove"));
  const reset = (name) => ask(`${t("changePassword")}: ${name}`, newPassword(), (values) => post("/api/v1/password", { name, ...values }));
  async function addKey(values) {
    const { key } = await (await post("/api/v1/keys", values)).json();
    ask(t("apiKey"), input(t("keyOnce"), "key", { value: key, readonly: true }), refresh, "OK");
  }
  return panel("", t("accounts"),
    h("ul", null, accounts.map(({ name, roles, lines: bound, is_key: isKey }) => h("li", { class: "said" },
      h("div", null, h("b", null, name), h("p", { class: "quiet" }, [isKey && t("apiKey"), ...roles.map((role) => t(`role_${role}`)), ...bound.map((id) => lines.find((own) => own.id === id)?.name ?? id)].filter(Boolean).join(", "))),
      name !== user.name && h("div", { class: "actions" },
        !isKey && button(t("password"), () => reset(name), { "aria-label": `${t("changePassword")}: ${name}` }),
        button(t("remove"), () => remove(name), { "aria-label": `${t("remove")}: ${name}` }))))),
    h("div", { class: "actions" },
      button(t("addAccount"), () => add(t("addAccount"), ["dispatcher", "crew", "supervisor", "administrator"], newPassword(), (values) => post("/api/v1/accounts", values).then(refresh))),
      button(t("addKey"), () => add(t("addKey"), ["channel", "dispatcher", "supervisor"], null, addKey))));
}
