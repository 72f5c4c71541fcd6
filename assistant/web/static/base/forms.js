import { button, h, show } from "./dom.js";
import { unsettleAll } from "./steady.js";
import { capital, label, t } from "./words.js";

export const input = (title, name, properties) =>
  h("label", null, title, h("input", { name, autocomplete: "off", ...properties }));

export const trainInput = (line) =>
  input(capital(label(line, "train")), "train", { inputmode: "numeric", pattern: "(MRN )?[0-9]{1,6}", required: true });

// `options` are [value, text] pairs.
export const choice = (title, name, options, chosen, properties) =>
  h("label", null, title, h("select", { name, ...properties },
    options.map(([value, text]) => h("option", { value, selected: value === chosen }, text))));

// A refusal is shown in the form, and the field that it names takes the focus.
export function form(fields, submitText, submit, ...otherButtons) {
  const problem = h("p", { class: "problem", role: "alert" });
  async function onsubmit(event) {
    event.preventDefault();
    const element = event.target;
    if (element.busy) return;
    element.busy = true;
    try {
      show(problem);
      await submit(Object.fromEntries(new FormData(element)), element);
    } catch (error) {
      show(problem, error.message);
      element.elements.namedItem(error.field ?? "")?.focus?.();
    } finally {
      element.busy = false;
    }
  }
  const actions = h("div", { class: "actions" }, h("button", { class: "main" }, submitText), otherButtons);
  return h("form", { onsubmit }, fields, problem, actions);
}

export function ask(title, fields, submit, submitText = t("save")) {
  const dialog = h("dialog", { "aria-label": title, onclose: () => (dialog.remove(), unsettleAll()) });
  const done = async (values, element) => {
    await submit(values, element);
    dialog.close();
    unsettleAll();
  };
  document.body.append(show(dialog, h("h2", null, title), form(fields, submitText, done, button(t("cancel"), () => dialog.close()))));
  dialog.querySelector("button.main").classList.add("decides");
  dialog.showModal();
}
