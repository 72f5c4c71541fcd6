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
      for (const field of element.querySelectorAll("[aria-invalid]")) field.removeAttribute("aria-invalid");
      await submit(Object.fromEntries(new FormData(element)), element);
    } catch (error) {
      show(problem, error.message);
      const named = [...element.elements].find(({ name }) => name && name.split(".").at(-1) === error.field?.split(".").at(-1));
      named?.setAttribute("aria-invalid", "true");
      named?.focus();
    } finally {
      element.busy = false;
    }
  }
  const actions = h("div", { class: "actions" }, h("button", { class: "main" }, submitText), otherButtons);
  return h("form", { onsubmit }, fields, problem, actions);
}

let followed = null;

// From now on, what a dialog is `about` is read from this connection's tables.
export const followInDialogs = (connection) => (followed = connection);

// Once what it shows has changed, it can no longer be submitted. `again` opens it as things stand then.
function followChanges(dialog, { about, again }) {
  const [closed, read] = [new AbortController(), () => JSON.stringify(about(followed.tables))];
  const shown = read();
  function check() {
    if (dialog.querySelector("form").busy || read() === shown) return;
    closed.abort();
    const notice = h("p", { class: "problem", role: "alert", tabindex: -1 }, t("hasChanged"));
    const actions = [again && button(t("lookAgain"), () => (dialog.close(), again()), { class: "decides" }), button(t("close"), () => dialog.close())];
    dialog.querySelector("form").replaceWith(h("div", { class: "stack" }, notice, h("div", { class: "actions" }, actions)));
    notice.focus();
  }
  for (const name of ["change", "tick"]) followed.addEventListener(name, check, { signal: closed.signal });
  dialog.addEventListener("close", () => closed.abort());
}

// `about` picks from the line's tables all that the question rests on. `others` are further buttons.
export function ask(title, fields, submit, submitText = t("save"), { others, ...subject } = {}) {
  const dialog = h("dialog", { "aria-label": title, onclose: () => (dialog.remove(), unsettleAll()) });
  const done = async (values, element) => {
    await submit(values, element);
    dialog.close();
    unsettleAll();
  };
  document.body.append(show(dialog, h("h2", null, title), form(fields, submitText, done, others, button(t("cancel"), () => dialog.close()))));
  dialog.querySelector("button.main").classList.add("decides");
  dialog.showModal();
  if (subject.about) followChanges(dialog, subject);
  return dialog;
}
