// The review desk: one verdict at a time, played at once, and marked with one key.
import { get, linePath, post } from "../base/api.js";
import { button, h, panel, show, toast } from "../base/dom.js";
import { choice } from "../base/forms.js";
import { clock, stamp } from "../base/time.js";
import { language, t } from "../base/words.js";
import { pause, play } from "../sound/player.js";
import { daysForm, daysOf, whoAndWhen } from "./common.js";

/**
 * @typedef {import("./common.js").Turn} Turn
 * @typedef {{ id: string, kind: string, at: number, awaits_entry: boolean }} Reviewable
 * @typedef {{ about: Reviewable, finding: string | null, turns: Turn[], alert?: {text: Record<string, string>}, say: string }} Item
 */

const FINDINGS = ["right", "wrong", "unsure"];
const PAGE = 200;

/** @param {Item} item */
function playAll({ turns }) {
  const audible = turns.filter(({ hit }) => hit.recording).map(({ hit }) => hit.transmission);
  if (audible.length) play(...audible).catch((error) => toast(error.message));
}

/**
 * @param {import("./common.js").Line} line
 * @param {Turn} turn
 */
function turnOf(line, { hit: { transmission: said, recording }, text }) {
  const name = t("trueWords", clock(line, said.at));
  const words = h(
    "textarea",
    { name: said.id, rows: 3, maxlength: 1000, lang: line.language, spellcheck: "false", "aria-label": name },
    text,
  );
  return h("li", { class: "turn" }, whoAndWhen(line, said, !recording && h("span", null, t("noRecording"))), words);
}

/** @param {import("./common.js").Context} context */
export default async function view(context) {
  const { line, parameters, signal } = context;
  const query = {
    ...daysOf(context),
    share: parameters.share || "0.1",
    finding: parameters.finding ?? "",
    limit: PAGE,
  };
  const [card, count] = [h("div", { class: "stack", tabindex: -1 }), h("p", { role: "status" })];
  /** @type {{items: Item[], waiting: number, marked: number}} */
  const queue = await get(linePath(line, "review"), query);
  let [at, isBusy] = [0, false];

  /** @param {number} place */
  async function goTo(place) {
    if (place >= queue.items.length && queue.waiting && !query.finding) {
      const { items } = await get(linePath(line, "review"), query);
      queue.items.push(
        ...items.filter((/** @type {Item} */ own) => !queue.items.some(({ about }) => about.id === own.about.id)),
      );
    }
    at = Math.max(0, Math.min(place, queue.items.length));
    draw();
    pause();
    card.focus();
    if (queue.items[at]) playAll(queue.items[at]);
  }

  /** @param {string} finding */
  async function mark(finding) {
    const item = queue.items[at];
    const texts = Object.fromEntries([...card.querySelectorAll("textarea")].map(({ name, value }) => [name, value]));
    await post(linePath(line, "review/mark"), { id: item.about.id, finding, texts });
    if (!item.finding) Object.assign(queue, { waiting: queue.waiting - 1, marked: queue.marked + 1 });
    item.finding = finding;
    // Other verdicts may rest on the same words.
    for (const turn of queue.items.flatMap(({ turns }) => turns))
      turn.text = texts[turn.hit.transmission.id] ?? turn.text;
    await goTo(at + 1);
  }

  /** @type {Record<string, [string, () => unknown]>} By key: the button's words, and what it does. */
  const actions = {
    ...Object.fromEntries(FINDINGS.map((finding, n) => [n + 1, [`finding_${finding}`, () => mark(finding)]])),
    p: ["playAgain", () => playAll(queue.items[at])],
    e: ["editWords", () => card.querySelector("textarea")?.focus()],
    b: ["goBack", () => goTo(at - 1)],
    s: ["skipIt", () => goTo(at + 1)],
  };

  /** @param {string} key */
  async function act(key) {
    if (isBusy || !(queue.items[at] || key === "b")) return;
    isBusy = true;
    try {
      await actions[key][1]();
    } catch (error) {
      toast(/** @type {Error} */ (error).message);
    } finally {
      isBusy = false;
    }
  }

  /** @param {string} key */
  function keyButton(key) {
    const isChosen = actions[key][0] === `finding_${queue.items[at]?.finding}`;
    const text = [t(actions[key][0]), h("kbd", { "aria-hidden": "true" }, key.toUpperCase())];
    return button(text, () => act(key), { "aria-keyshortcuts": key, "aria-pressed": isChosen && "true" });
  }

  function draw() {
    const item = queue.items[at];
    show(count, t("queueCount", queue.waiting, queue.marked));
    if (!item)
      return show(
        card,
        h("p", null, t("queueDone")),
        h(
          "div",
          { class: "actions" },
          at > 0 && keyButton("b"),
          h("a", { class: "button", href: `#scorecard?first=${query.first}&last=${query.last}` }, t("view_scorecard")),
        ),
      );
    card.dataset.item = item.about.id;
    return show(
      card,
      h("h3", null, h("time", null, stamp(line, item.about.at)), t(`question_${item.about.kind}`)),
      item.alert && h("p", { class: "problem" }, item.alert.text[language]),
      item.about.awaits_entry && h("p", { class: "quiet" }, t("awaitsEntry")),
      h("div", { class: "actions" }, ["1", "2", "3"].map(keyButton)),
      h(
        "ol",
        null,
        item.turns.map((turn) => turnOf(line, turn)),
      ),
      h("p", { class: "quiet" }, t("editHint")),
      h("div", { class: "actions" }, ["p", "e", "b", "s"].map(keyButton)),
    );
  }

  /** @param {KeyboardEvent} event */
  function takeKey(event) {
    const [target, key] = [/** @type {HTMLElement} */ (event.target), event.key.toLowerCase()];
    const endsCorrection = target.matches("textarea") && ["enter", "escape"].includes(key);
    const isAnAction = key in actions && !target.matches("input, select, textarea") && !event.repeat;
    if (event.ctrlKey || event.metaKey || event.altKey || !(endsCorrection || isAnAction)) return;
    event.preventDefault();
    if (endsCorrection) card.focus();
    else act(key);
  }

  addEventListener("keydown", takeKey, { signal });
  signal.addEventListener("abort", pause);
  draw();
  if (queue.items[0] && navigator.userActivation?.hasBeenActive) playAll(queue.items[0]);
  const shares = choice(
    t("sampleShare"),
    "share",
    ["0.1", "0.3", "1"].map((share) => [share, `${100 * Number(share)}%`]),
    query.share,
  );
  const listing = choice(
    t("listing"),
    "finding",
    ["", ...FINDINGS].map((own) => [own, t(`listing_${own || "waiting"}`)]),
    query.finding,
  );
  return h(
    "div",
    { class: "narrow" },
    panel("review", t("view_review"), daysForm("review", query, shares, listing), count, card),
  );
}
