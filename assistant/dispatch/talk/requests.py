"""A request is answered by its grant or refusal, which must be about what was asked (F.2 15.7.5)."""

from collections.abc import Iterator

from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Reason
from assistant.dispatch.readback import parties, proof
from assistant.dispatch.readback.comparing import compare_fields
from assistant.dispatch.readback.heard_statement import HeardStatement
from assistant.dispatch.readback.pairing import Pair, recent
from assistant.dispatch.readback.proof import Finding
from assistant.dispatch.talk import exchanges
from assistant.dispatch.traffic.movements import log_decision
from assistant.phrasebook.grammar.fields import POLARITY, VERB, Field
from assistant.phrasebook.grammar.templates import Template
from assistant.phrasebook.grammar.verbs import MAY_GO, PERMITS, WAIT
from assistant.phrasebook.line import CREW, DISPATCHER
from assistant.phrasebook.messages.message import Message

STAND_BY_SECONDS = 300  # how long a request waits once the asker has been told to
_CONDITIONS = ("opposing_train", "running_track", "letter")


def open_requests(desk: Desk, said: HeardStatement) -> list[Pair]:
    """Those of other parties that have had no answer, the newest first."""
    waiting = (e for e in recent(desk, said.heard.channel) if e.kind == "request" and not (e.answers or e.settled))
    return [pair for pair in (Pair(desk, exchange, said) for exchange in waiting) if not pair.from_sender]


def _is_about_it(pair: Pair) -> bool:
    """A grant for a train that nobody knows, at once and to the place asked for, is a slip of the tongue."""
    if "train" in pair.different:
        return pair.prompt and bool(pair.same) and pair.reply.get("train") not in pair.desk.trains
    return "train" in pair.same or pair.prompt or pair.exchange.due is not None


def _authority_for(pair: Pair) -> Template:
    """The wording that this asker should have been answered in."""
    to_a_station = parties.role_of(pair.desk, pair.exchange.sender) == DISPATCHER
    grants = [t for t in pair.desk.line.templates.values() if t.entry.effect == "authority"]
    return max(grants, key=lambda t: ((CREW in t.entry.hearer) != to_a_station, t.own, -len(t.required)))


def _says_go(said: HeardStatement) -> bool:
    """Doubt restricts: `Indulhatsz`, a command in unknown words, or a plain `Igen`, may send the train."""
    statement = said.statement
    if said.role == CREW or statement.asked or statement.negated or said.marked("stand_by", "query", "tag"):
        return False
    if (statement.verbs and statement.commands) or statement.verbs & {MAY_GO, PERMITS, "accepts"}:
        return statement.verbs <= {MAY_GO, PERMITS, "accepts"} and said.effect in (None, "proceed", "permission")
    if said.marked("chat", "small_talk", "say_again", "negation", "rejection", "listening", "later", "condition", "wh"):
        return False
    agrees = said.marked("yes") and not said.marked("acknowledge")
    return agrees or said.marked("allows") or (said.marked("bids") and said.template is None)


def _is_a_bare_wait(said: HeardStatement) -> bool:
    return said.statement.verbs == {WAIT} and not said.statement.values


def find_answered(desk: Desk, said: HeardStatement) -> tuple[Pair, Message] | None:
    """The request that this grants or refuses, and the message that does so."""
    for pair in sorted(filter(_is_about_it, open_requests(desk, said)), key=lambda pair: pair.rank, reverse=True):
        answers = pair.template.entry.answers
        if "authority" in answers and (_says_go(said) or (said.effect == "proceed" and said.statement.negated)):
            grant = said.read_as(_authority_for(pair))
            verb = {VERB: Field(value=MAY_GO), POLARITY: grant.fields.get(POLARITY, Field(value="positive"))}
            return pair, grant.but(fields=grant.fields | verb)
        may_answer = said.template and said.effect in answers and said.template.said_by(said.role)
        if may_answer and said.message and not _is_a_bare_wait(said):
            return pair, said.message
    return None


def put_off(desk: Desk, said: HeardStatement) -> bool:
    """`Egy pillanat`, a bare `várj` or `nem`, or asking the next station: the asker knows that he must wait."""
    statement, found = said.statement, False
    stands_by = said.marked("stand_by", "rejection") or _is_a_bare_wait(said)
    for pair in open_requests(desk, said):
        passes_it_on = said.effect == pair.template.entry.effect == "request" and "train" in pair.same
        if pair.exchange.due is not None and (passes_it_on or (stands_by and not statement.has("place"))):
            exchanges.wait(desk, pair.exchange, said.heard, STAND_BY_SECONDS)
            found = found or not passes_it_on
            if not passes_it_on and (said.marked("rejection") or _is_a_bare_wait(said)):
                log_decision(desk, "told_to_wait", "", pair.exchange.train, name=statement.name)
    return found


def implied_by(request: Pair, answer: Message) -> dict[str, str]:
    """What an answer leaves out of the train and the place, it takes from the request."""
    wants_place = request.desk.line.templates[answer.template].entry.effect != "refusal" and not answer.negated
    names = ("train", "place") if wants_place else ("train",)
    return {name: value for name in names if name not in answer.fields and (value := request.order.get(name))}


def answer_request(pair: Pair, answer: Message) -> None:
    repeats = pair.desk.line.templates[answer.template].entry.repeats

    def answers_the_request(pair: Pair) -> Iterator[Finding]:
        for name, (relation, asked, back) in pair.fields.items():
            is_dropped = relation == "absent" and name in _CONDITIONS and not answer.negated
            if name in repeats and relation == "different":
                yield Finding("mismatch", name, pair.said.quote(back.words), asked.value, back.value)
            elif name in repeats and is_dropped and asked.value and not pair.said.statement.garbled:
                yield Finding("incomplete", name, asked.value, asked.value)
            elif name in repeats and (is_dropped or relation == "unsure"):
                yield Finding("unverified", name, pair.said.quote(back.words))

    verdict = proof.judge(pair, (answers_the_request, proof.heard_whole, proof.said_afterwards))
    answered = Reason(rule="answered", words=pair.said.quote())
    exchanges.record(pair, verdict._replace(reason=answered) if verdict.status == "confirmed" else verdict)


def check_witness(desk: Desk, said: HeardStatement, readout: Message) -> None:
    """F.2 15.7.4: the witness reads out the line clear that has just been given."""
    grants = (e for e in recent(desk, said.heard.channel) if desk.template_of(e).entry.effect == "authority")
    if grant := max(grants, key=lambda e: (e.train == readout.get("train"), e.at), default=None):
        back = {
            ours: readout.fields[theirs]
            for ours, theirs in (("train", "train"), ("place", "to_place"))
            if theirs in readout.fields
        }
        compared = compare_fields(grant.message, readout.but(fields=back), desk.clocked, said.heard.transcript.typed)
        findings = tuple(
            Finding("mismatch" if relation == "different" else "unverified", name, "", granted.value, read.value)
            for name, (relation, granted, read) in compared.items()
            if relation in ("different", "unsure") and name in back
        )
        exchanges.raise_findings(
            desk, grant.but(id="", kind="report"), said.transmissions[-1], findings, said.heard.speaker
        )
