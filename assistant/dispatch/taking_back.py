"""A tick can be taken back: by the sender's objection, amendment or hold, by the hearer's doubt, or by lost audio."""

from assistant.audio.stretch import LONG_LOSS_SECONDS, REACH_SECONDS
from assistant.dispatch import exchanges, parties, traffic, trains
from assistant.dispatch.comparing import is_restricting, restrains, suits
from assistant.dispatch.desk import Desk
from assistant.dispatch.events import Heard
from assistant.dispatch.pairing import AFTERTHOUGHT_SECONDS, Pair, adds_to_the_order, recent
from assistant.dispatch.proof import AUDIO, WORDS, Finding
from assistant.dispatch.records import Authority, Exchange, Reason
from assistant.dispatch.utterance import Utterance
from assistant.phrasebook.fields import VERB, own_slots
from assistant.phrasebook.message import Message
from assistant.phrasebook.verbs import STANDING, WITHDRAWS

_SIGNS_OF_OBJECTION = (
    "negation", "correction", "but", "later", "relation", "condition", "pointing", "railway", "movement", "permit", "must",
    "starting", "equipment=failed", "audibility=bad",
)  # fmt: skip
_STRAY_WORDS = 2  # with more, a `nem jó` that does not follow the readback at once is about something else


def _doubt(desk: Desk, exchange: Exchange, transmission: int, rule: str, finding: Finding) -> None:
    exchanges.unconfirm(desk, exchange, "unverified", Reason(rule=rule, words=finding.words))
    exchanges.raise_findings(desk, exchange, transmission, (finding,))


def _follows_at_once(pair: Pair) -> bool:
    floor = pair.desk.floor.get(pair.exchange.channel)
    return (
        floor is not None
        and floor.end == pair.exchange.last
        and pair.age <= 2 * pair.desk.line.settings.readback_seconds
    )


def _objects(pair: Pair) -> bool:
    """`Nem jó!`, unless it answers a question or is about something else."""
    floor = pair.desk.floor.get(pair.exchange.channel)
    statement = pair.said.statement
    forbids = pair.from_sender and restrains(" ".join(statement.verbs), statement.negated) and statement.commands
    forbids = (forbids or WITHDRAWS in statement.verbs) and not is_restricting(pair.desk.line, pair.order)
    names_the_fault = forbids or any(term.means("rejection") for term in statement.terms)
    if floor and floor.asked and not (names_the_fault and _follows_at_once(pair)):
        return False
    return bool(forbids or pair.said.marked("rejection")) and (
        _follows_at_once(pair) or (names_the_fault and len(pair.strange) <= _STRAY_WORDS)
    )


def _may_be_an_objection(said: Utterance) -> bool:
    """Words that Vétel cannot account for, with any sign that they are about the order. Approval outweighs a `nem`."""
    statement, terms = said.statement, said.statement.parse.terms
    first = statement.clauses[0]
    approves = not (first.loose or first.verbs) and any(
        terms[at].means("assent", "acknowledge", "yes") for at in first.extent
    )
    signs = ("railway", "correction") if approves else _SIGNS_OF_OBJECTION
    for clause in (clause for clause in statement.clauses if clause.kind in ("other", "phrase", "sentence", "command")):
        words = [terms[at] for at in clause.extent]
        is_chat = any(word.means("small_talk", "remark", "warning", "delay", "crossing") for word in words)
        is_unexplained = bool(clause.loose) or any(not verb.name for verb in clause.verbs)
        denies_a_move = any(verb.negated and "movement" in verb.meanings for verb in clause.verbs)
        bids = not approves and any(verb.form and verb.form.mood == "do" and verb.commands for verb in clause.verbs)
        if is_unexplained and not is_chat and (denies_a_move or bids or any(word.means(*signs) for word in words)):
            return True
    return False


def _casts_doubt(pair: Pair) -> bool:
    """Straight after the readback: from the sender, what may be an objection; from the hearer, that he is not sure."""
    said, floor = pair.said, pair.desk.floor.get(pair.exchange.channel)
    if not _follows_at_once(pair) or (floor and floor.asked) or said.statement.garbled:
        return False
    if pair.from_sender:
        return (
            not said.marked("asks")
            and _may_be_an_objection(said)
            and (pair.exchange.kind == "order" or said.marked("negation"))
        )
    if pair.different or len(pair.strange) > _STRAY_WORDS + 1:
        return said.marked("say_again")
    asks_about_it = said.marked("query") and bool(pair.same - {"train"}) and not pair.strange
    asks_again = asks_about_it or (said.marked("asks") and said.marked("repeat", "hearing"))
    terms = said.statement.parse.terms
    half_heard = any(
        c.kind != "harmless"
        and (c.loose or (c.values and said.marked("asks")))
        and any(terms[at].means("hearing") for at in c.extent)
        for c in said.statement.clauses
    )
    unsure = any(term.means("doubt") and not term.means("ready") for term in said.statement.terms)
    return asks_again or half_heard or unsure or said.marked("say_again", "question")


def _touches_the_authority(pair: Pair) -> bool:
    """At any time, the sender says something about the train's authority or its start that Vétel cannot read."""
    statement = pair.said.statement
    is_to_the_train = pair.from_sender and "train" in pair.same and pair.template.entry.effect == "authority"
    if not is_to_the_train or pair.said.message or pair.said.marked("asks"):
        return False
    for clause in statement.clauses:
        gives_or_tells = any(verb.meanings & {"granting", "asking", "telling"} for verb in clause.verbs)
        is_about_it = any(statement.parse.terms[at].means("permit", "starting") for at in clause.extent)
        if is_about_it and (clause.verbs or clause.loose) and not gives_or_tells:
            return True
    return False


def heed_objection(desk: Desk, said: Utterance, belongs_to: Exchange | None) -> Exchange | None:
    """Returns the exchange whose tick the utterance has taken, if any."""
    newest_first = sorted((e for e in recent(desk, said.heard.channel) if e.kind != "request"), key=lambda e: -e.last)
    named = {value.value for value in said.statement.values if value.kind == "train"}
    exchange = belongs_to or next((e for e in newest_first if not named or e.train in named), None)
    if (
        exchange is None
        or exchange.status != "confirmed"
        or said.marked("small_talk")
        or not said.statement.verbs_clear
    ):
        return None
    pair, words = Pair(desk, exchange, said), said.quote()
    is_a_party = pair.from_sender or parties.is_addressed(desk, exchange, said.heard.speaker)
    is_fresh = is_a_party and pair.age <= AFTERTHOUGHT_SECONDS and "train" not in pair.different
    if is_fresh and _objects(pair) and pair.from_sender:
        exchanges.unconfirm(desk, exchange, "open", Reason(rule="not_taken_back", words=words))
        exchanges.wait(desk, exchanges.attach(desk, exchange, said, rejected=True, answers={}), said.heard)
        traffic.undo(desk, exchange)
    elif (is_fresh and ((_objects(pair) and not belongs_to) or _casts_doubt(pair))) or _touches_the_authority(pair):
        exchanges.attach(desk, exchange, said)
        _doubt(desk, exchange, said.transmissions[-1], "not_taken_back", Finding("unverified", WORDS, words))
        if pair.from_sender:
            traffic.undo(desk, exchange)
    else:
        return None
    return desk.exchanges[exchange.id]


def is_amendment(pair: Pair) -> bool:
    old, new = pair.order, pair.reply
    added = any(new.get(name) and not old.get(name) for name in ("train", "place", "opposing_train"))
    roles = any(relation == "other_role" for relation, _, _ in pair.fields.values())
    narrowed = new.get("limit") == "signal" != old.get("limit")
    turned = VERB in new.fields and old.negated != new.negated and old.get(VERB) == new.get(VERB)
    return bool(pair.different) or added or roles or narrowed or turned or adds_to_the_order(pair)


def amend(pair: Pair) -> Message:
    """The sender changes a value or adds one. Returns the new message, in which what is not said again still stands."""
    desk, said, old = pair.desk, pair.said, pair.order
    exchanges.supersede(desk, pair.exchange.id, Reason(rule="amended", words=said.quote()))
    traffic.on_unconfirmed(desk, pair.exchange)
    traffic.undo(desk, pair.exchange)
    if "train" in pair.different:
        traffic.retract(desk, pair.exchange)
    if said.message and said.stands_alone and said.effect == pair.template.entry.effect:
        return said.message.but(name=said.message.name or old.name)
    kinds = {slot.kind for slot in old.slots} | {"number"}
    new = said.read_as(
        pair.template, (*old.slots, *own_slots((v for v in said.statement.values if v.kind not in kinds), old.slots))
    )
    kept = {n: field.but(words=None) for n, field in old.fields.items() if n != "limit" or "place" not in new.fields}
    in_its_hour = {n: f.but(value=old.get(n)[:2] + f.value) for n, f in new.fields.items() if f.value.startswith(":")}
    changed = {name: field for name, field in (new.fields | in_its_hour).items() if not field.value.startswith(":")}
    return new.but(
        fields=kept | changed,
        clauses=old.clauses | new.clauses,
        additions=(
            *old.additions,
            *(a for a in new.additions if a.kind not in ("other", "phrase") or not said.corrects),
        ),
        name=new.name or old.name,
        whole=old.whole and new.whole,
        deferred=old.deferred or new.deferred,
    )


def _is_held_by(desk: Desk, order: Exchange, authority: Authority) -> bool:
    """Not by a wait at its own limit, nor by a refusal of what lies beyond it."""
    effect, granted = desk.template_of(order).entry.effect, desk.exchanges.get(authority.exchange)
    if effect in ("withdrawal", "stop"):
        return True
    if granted and any(a.kind != "standing" and suits(desk.line, granted.message, a) for a in order.message.additions):
        return False
    if order.message.get(VERB) in STANDING:
        return order.place != authority.place or (order.limit, authority.limit) == ("signal", "station")
    request = desk.train(order.train).request
    refused = order.place or (request.place if request and order.addressee else "")
    if refused not in desk.line.index:
        return True
    beyond = (desk.line.index[refused] - authority.to) * authority.direction
    return beyond < 0 or (beyond == 0 and (order.limit, authority.limit) != ("station", "signal"))


def hold(desk: Desk, order: Exchange, words: str) -> None:
    """A hold, refusal, withdrawal or stop takes the permission at once. The section stays held until it is read back."""
    only_waits = order.message.get(VERB) in STANDING or desk.template_of(order).entry.effect in ("stop", "proceed")
    for authority in desk.train(order.train).authorities:
        if not (authority.spent and not authority.hold) and _is_held_by(desk, order, authority):
            trains.hold(desk, order.train, authority, "wait" if only_waits else "withdrawal")
            granted = desk.exchanges.get(authority.exchange)
            if granted and granted.status != "superseded" and not authority.departed:
                exchanges.supersede(
                    desk, granted.id, Reason(rule="held_back" if only_waits else "withdrawn", words=words)
                )


def doubt_what_adjoins(desk: Desk, loss: Heard) -> None:
    """Audio that was lost just after a transmission may have held the rest of it."""
    lost_from = loss.at + min(hole.start for hole in loss.holes)
    for exchange in recent(desk, loss.channel):
        if abs(exchange.last - lost_from) > LONG_LOSS_SECONDS + REACH_SECONDS or exchange.confirmed_by:
            continue
        if not exchange.answers:
            desk.update_exchange(exchange.id, message=exchange.message.but(whole=False), say="")
        elif exchange.status == "confirmed":
            _doubt(desk, exchange, exchange.transmissions[-1], "heard_whole", Finding("unverified", AUDIO))
