// The line's incident files and legal holds.
import { get, linePath, post } from "../base/api.js";
import { button, h, panel } from "../base/dom.js";
import { ask, form, input } from "../base/forms.js";
import { fromInput, stamp, toInput } from "../base/time.js";
import { t } from "../base/words.js";
import incidentView from "./incident.js";

/**
 * @typedef {import("./common.js").Context} Context
 * @typedef {{ id: number, line: string, start: number, stop: number, reason: string, author: string }} Hold
 */

const USUAL_SECONDS = 3600;

/** @param {Context} context */
function periodFields({ line, connection, parameters }) {
  const until = (Number(parameters.until) || connection.now) + 60;
  const period = { since: Number(parameters.since) || until - USUAL_SECONDS, until };
  return Object.entries(period).map(([name, at]) =>
    input(t(name), name, { type: "datetime-local", value: toInput(line, at), required: true }),
  );
}

/**
 * @param {Context} context
 * @param {Record<string, string>} values
 */
const withPeriod = ({ line }, values) => ({
  ...values,
  since: fromInput(line, values.since),
  until: fromInput(line, values.until),
});

/**
 * @param {Context} context
 * @param {number[]} ends
 */
const spanOf = ({ line }, ...ends) => ends.map((at) => stamp(line, at).slice(0, 16)).join(" – ");

/** @param {Context} context */
function newIncidentPanel(context) {
  /** @param {Record<string, string>} values */
  async function openFile(values) {
    const { id } = await (await post(linePath(context.line, "incidents"), withPeriod(context, values))).json();
    location.hash = `incidents?id=${id}`;
  }
  const fields = [
    input(t("incidentTitle"), "title", { required: true, maxlength: 200 }),
    input(t("onlyTrain"), "train", {
      value: context.parameters.train,
      inputmode: "numeric",
      pattern: "(MRN )?[0-9]{1,6}",
    }),
    periodFields(context),
  ];
  return panel(
    "",
    t("newIncident"),
    form(
      [h("div", { class: "fields" }, fields), h("p", { class: "quiet" }, t("incidentHint"))],
      t("openFile"),
      openFile,
    ),
  );
}

/** @param {Context} context */
async function holdsPanel(context) {
  const { line, refresh } = context;
  const { holds } = await get(linePath(line, "holds"));
  const place = () =>
    ask(
      t("placeHold"),
      [input(t("holdReason"), "reason", { required: true, maxlength: 200 }), periodFields(context)],
      (/** @type {Record<string, string>} */ values) =>
        post(linePath(line, "holds"), withPeriod(context, values)).then(refresh),
    );

  /** @param {Hold} hold */
  function rowOf({ id, line: heldLine, start, stop, reason, author }) {
    const title = `${t("liftHold")}: ${reason}`;
    const lift = () =>
      ask(
        title,
        h("p", null, t("liftWarning")),
        () => post(linePath(line, `holds/${id}/lift`)).then(refresh),
        t("liftHold"),
      );
    const about = [spanOf(context, start, stop), author, !heldLine && t("everyLine")].filter(Boolean).join(" · ");
    return h(
      "li",
      { class: "said" },
      h("div", null, h("b", null, `${id}. ${reason}`), h("p", { class: "quiet" }, about)),
      h("div", { class: "actions" }, button(t("liftHold"), lift, { "aria-label": title })),
    );
  }

  return panel(
    "holds",
    t("legalHolds"),
    holds.length ? h("ul", null, holds.map(rowOf)) : h("p", null, t("noneYet")),
    h("div", { class: "actions" }, button(t("placeHold"), place)),
  );
}

/** @param {Context} context */
export default async function view(context) {
  if (context.parameters.id) return incidentView(context);
  const { incidents, fingerprint } = await get(linePath(context.line, "incidents"));
  /** @param {{id: string, title: string, at: number, until: number, author: string}} own */
  const rowOf = (own) =>
    h(
      "li",
      { class: "turn" },
      h("a", { class: "button", href: `#incidents?id=${own.id}` }, `${own.id}. ${own.title}`),
      h("p", { class: "quiet" }, `${spanOf(context, own.at, own.until)} · ${own.author}`),
    );
  return h(
    "div",
    { class: "narrow" },
    newIncidentPanel(context),
    panel(
      "",
      t("incidentFiles"),
      incidents.length ? h("ul", null, incidents.map(rowOf)) : h("p", null, t("noneYet")),
      h("p", { class: "quiet" }, t("signingKey", fingerprint)),
    ),
    await holdsPanel(context),
  );
}
