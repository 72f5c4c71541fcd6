// Builds elements. Text goes in only as text nodes, so nothing that anyone says can become markup.

function fill(element, properties, children) {
  for (const [name, value] of Object.entries(properties ?? {})) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  return show(element, children);
}

export function show(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

export const h = (tag, properties, ...children) => fill(document.createElement(tag), properties, children);

export const svg = (tag, properties, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), properties, children);

// Shows [key, data] rows, rebuilding only those whose data changed, so that focus and open details survive an update.
export function showRows(container, rows, build) {
  const old = new Map([...container.children].map((element) => [element.dataset.key, element]));
  const wanted = rows.map(([key, data]) => {
    const stamp = JSON.stringify(data);
    const before = old.get(String(key));
    if (before?.stamp === stamp) return before;
    const element = Object.assign(build(data), { stamp });
    element.dataset.key = key;
    if (before?.querySelector("details[open]")) element.querySelector("details")?.setAttribute("open", "");
    return element;
  });
  const kept = new Set(wanted);
  for (const element of old.values()) if (!kept.has(element)) element.remove();
  wanted.forEach((element, at) => {
    if (container.children[at] !== element) container.insertBefore(element, container.children[at] ?? null);
  });
}

export const panel = (name, title, ...children) =>
  h("section", { class: `panel ${name}`, "aria-label": title }, h("h2", null, title), children);

export function toast(text, action) {
  const box = show(document.getElementById("toast"), h("span", null, text), action);
  clearTimeout(box.timer);
  box.timer = setTimeout(() => show(box), action ? 12000 : 6000);
}

// For what is drawn again at each tick.
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

// A button whose failure is shown, and which cannot be pressed twice while it works.
export function button(text, action, properties) {
  async function onclick({ currentTarget }) {
    if (currentTarget.busy) return;
    currentTarget.busy = true;
    try {
      await action(currentTarget);
    } catch (error) {
      toast(error.message);
    } finally {
      currentTarget.busy = false;
    }
  }
  return h("button", { type: "button", onclick, ...properties }, text);
}

let mayGoOn = async () => true;

// `guard` is asked before each decision, with the button's `data-duty`, and resolves to whether to go on.
export const guardDecisions = (guard) => (mayGoOn = guard);

// A button that changes the line's state, or asks to. It is guarded against taps that were meant for something else.
export const decision = (text, action, properties = {}) =>
  button(text, async (element) => (await mayGoOn(element.dataset.duty)) && action(element), { ...properties, class: `decides ${properties.class || ""}` });

// For a decision that only the dispatcher on duty may make, and for one that is about the duty itself.
export const [ON_DUTY, ANY_DUTY] = [{ "data-duty": "holder" }, { "data-duty": "any" }];
