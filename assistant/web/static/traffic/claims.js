// Why each stretch of track is held, what has freed it, and the dispatcher's own releases.
import { linePath, post } from "../base/api.js";
import { button, decision, h, ON_DUTY, panel, showRows, toast } from "../base/dom.js";
import { ask, choice, input } from "../base/forms.js";
import { steadily } from "../base/steady.js";
import { minute } from "../base/time.js";
import { capital, ending, label, placeWithLimit, t } from "../base/words.js";
import { play } from "../sound/player.js";
import { byHand } from "./speech.js";

/** @typedef {{ rule: string, transmission: number | null, party: string, by: string, reason: string }} Evidence */
/** @typedef {{ evidence: Evidence, section: string, at: number, freed: string[], undone: boolean }} Release */
/**
 * @typedef {object} Claim
 * @property {string} id
 * @property {string} kind
 * @property {string} train
 * @property {string} name
 * @property {number} at
 * @property {number | null} transmission
 * @property {string[]} places
 * @property {string[]} held
 * @property {{ limit: string, hold: { why: string } | null }} terms
 * @property {Release[]} releases
 * @property {{ why: string, up_to: string } | null} proposal
 */
/** @typedef {{ id: string }} Line */
/**
 * @typedef {object} Connection
 * @property {Line} line
 * @property {{ claims: Record<string, Claim>, transmissions: Record<number, { spoken: boolean }> }} tables
 * @property {(name: string, listener: () => void, signal: AbortSignal) => void} on
 */

const PATHS = ["authority", "unknown_limit", "wrong_readback", "unauthorised"];
const MOST_FREED = 12;

/** @param {string[]} places */
const endsOf = (places) => [...new Set([places[0], places[places.length - 1]])].join(" – ");

/**
 * @param {Line} line
 * @param {Claim} claim
 */
function describe(line, { kind, train, held, terms }) {
  const extent = PATHS.includes(kind)
    ? `${held[0]} → ${placeWithLimit(line, { place: held[held.length - 1], limit: terms.limit })}`
    : held.join(" – ");
  return [train, extent].filter(Boolean).join(" · ");
}

/**
 * @param {Line} line
 * @param {string} claim
 */
async function undoRelease(line, claim) {
  await post(linePath(line, "undo-release"), { claim });
  toast(t("releaseUndone"));
}

/**
 * @param {Line} line
 * @param {Claim} claim
 * @param {{ reason: string, up_to: string }} how
 */
async function release(line, claim, how) {
  await post(linePath(line, "release"), { claim: claim.id, extent: claim.held, ...how });
  toast(
    t("released", describe(line, claim)),
    decision(t("undo"), () => undoRelease(line, claim.id)),
  );
}

/**
 * @param {Line} line
 * @param {Claim} claim
 */
function askToRelease(line, claim) {
  const reached = claim.held.slice(1).map((place) => [place, t("hasReached", ending(line, place, "ra"))]);
  const fields = [
    h("p", { class: "granted" }, describe(line, claim)),
    PATHS.includes(claim.kind) && choice(t("releaseHowFar"), "up_to", [["", t("releaseAll")], ...reached], "", {}),
    input(t("releaseReason"), "reason", { required: true, maxlength: 200 }),
    h("p", { class: "quiet" }, t("releaseHint")),
  ];
  const submit = (/** @type {{ reason: string, up_to: string }} */ how) => release(line, claim, how);
  const about = (/** @type {Connection["tables"]} */ { claims }) => claims[claim.id]?.held;
  ask(t("release"), fields, submit, t("release"), { about });
}

/**
 * One tap, which says all that it does.
 * @param {Line} line
 * @param {Claim} claim
 */
export function proposedRelease(line, claim) {
  if (!claim.proposal) return null;
  const { why, up_to: upTo } = claim.proposal;
  const text = upTo ? t("releaseUpTo", claim.train, ending(line, upTo, "ra")) : t("releaseThis", describe(line, claim));
  return decision(text, () => release(line, claim, { reason: label(line, `proposal_${why}`), up_to: upTo }), {
    class: "proposed",
    ...ON_DUTY,
  });
}

/**
 * @param {Connection} connection
 * @param {number | null} transmission
 */
const playButton = ({ tables }, transmission) =>
  transmission !== null &&
  tables.transmissions[transmission]?.spoken &&
  button("▶", () => play(tables.transmissions[transmission]), { "aria-label": t("play") });

/**
 * @param {Connection} connection
 * @param {Claim} claim
 * @param {boolean} decides
 */
function heldRow(connection, claim, decides) {
  const [{ line }, { hold }] = [connection, claim.terms];
  const why = [capital(label(line, `claim_${claim.kind}`)), claim.name, hold && t(`hold_${hold.why}`)];
  return h(
    "li",
    { class: "claim", "data-kind": claim.kind },
    h(
      "div",
      null,
      h("b", null, describe(line, claim)),
      h("p", { class: "quiet" }, h("time", null, minute(line, claim.at)), why.filter(Boolean).join(" · ")),
    ),
    playButton(connection, claim.transmission),
    decides && decision(`${t("release")}…`, () => askToRelease(line, claim), ON_DUTY),
    claim.proposal &&
      h(
        "div",
        { class: "proposal" },
        h("p", null, `${label(line, `proposal_${claim.proposal.why}`)}.`),
        decides && proposedRelease(line, claim),
      ),
  );
}

/**
 * @param {Connection} connection
 * @param {{ claim: Claim, own: Release, isLast: boolean }} freed
 * @param {boolean} decides
 */
function freedRow(connection, { claim, own, isLast }, decides) {
  const [{ line }, { rule, party, by, reason, transmission }] = [connection, own.evidence];
  const how = rule === "by_hand" ? label(line, reason) : label(line, `release_${rule}`);
  const why = [capital(how), party && label(line, party), own.section, own.undone && t("wasUndone")];
  return h(
    "li",
    { class: "claim" },
    h(
      "div",
      null,
      h("b", null, [claim.train, endsOf(own.freed), label(line, `claim_${claim.kind}`)].filter(Boolean).join(" · ")),
      h(
        "p",
        { class: "quiet" },
        h("time", null, minute(line, own.at)),
        why.filter(Boolean).join(" · "),
        " ",
        by && byHand(by),
      ),
    ),
    playButton(connection, transmission),
    decides && isLast && decision(t("undo"), () => undoRelease(line, claim.id)),
  );
}

/** @param {Claim[]} claims */
function freedLately(claims) {
  const all = claims.flatMap((claim) => {
    const last = claim.releases.findLast(({ undone }) => !undone);
    return claim.releases.map((own, at) => ({ key: `${claim.id} ${at}`, claim, own, isLast: own === last }));
  });
  return all.sort((a, b) => b.own.at - a.own.at || a.key.localeCompare(b.key)).slice(0, MOST_FREED);
}

/**
 * What waits for the dispatcher comes first, and trains that only stand come last.
 * @param {Claim} claim
 */
const rankOf = ({ proposal, kind }) => (proposal ? 0 : 1 + Number(kind === "standing"));

/**
 * @param {Connection} connection
 * @param {boolean} decides
 * @param {AbortSignal} signal
 */
export function claimsPanel(connection, decides, signal) {
  const [held, freed, none] = [h("ul", null), h("ul", null), h("p", { class: "quiet" }, t("nothingHeld"))];
  const history = h("details", { class: "freed" }, h("summary", null, t("freedLately")), freed);

  function draw() {
    const claims = Object.values(connection.tables.claims);
    const open = claims
      .filter((claim) => claim.held.length)
      .sort((a, b) => rankOf(a) - rankOf(b) || a.at - b.at || a.id.localeCompare(b.id));
    const lately = freedLately(claims);
    showRows(
      held,
      open.map((claim) => [claim.id, claim]),
      (/** @type {Claim} */ claim) => heldRow(connection, claim, decides),
    );
    showRows(
      freed,
      lately.map((row) => [row.key, row]),
      (/** @type {(typeof lately)[0]} */ row) => freedRow(connection, row, decides),
    );
    none.hidden = open.length > 0;
    history.hidden = lately.length === 0;
  }

  connection.on("change", steadily(draw, signal), signal);
  return panel("claims", t("claims"), none, held, history);
}
