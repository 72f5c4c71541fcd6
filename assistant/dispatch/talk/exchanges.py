"""The life of an exchange: opened by a message, then repeated, answered, missed or superseded (F.2 1.4.16)."""

from dataclasses import replace

from assistant.dispatch.model.alerts import READBACK_ALERTS, Cause, finer_rule, raise_alert
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.events import Heard
from assistant.dispatch.model.records import Answer, Exchange, ExchangeStatus, Reason, Timer
from assistant.dispatch.readback import parties, proof
from assistant.dispatch.readback.heard_statement import HeardStatement
from assistant.dispatch.readback.pairing import AFTERTHOUGHT_SECONDS, Pair
from assistant.dispatch.readback.proof import Finding, Verdict
from assistant.dispatch.traffic import authorities, effects
from assistant.language.words import fold
from assistant.phrasebook.grammar.additions import Addition
from assistant.phrasebook.grammar.fields import Field
from assistant.phrasebook.grammar.templates import Template
from assistant.phrasebook.line import DISPATCHER
from assistant.phrasebook.messages.message import Message, lacking, wording_of
from assistant.phrasebook.words.remarks import Remark

AWAITED = Reason(rule="awaited")
_WORST_FIRST: tuple[ExchangeStatus, ...] = ("mismatch", "incomplete", "unverified", "missing", "open", "confirmed")
_QUOTED = (proof.WORDS, proof.ADDITION, "verb")  # an alert about these shows the words


def _cause(exchange: Exchange, transmission: int, party: str = "") -> Cause:
    return Cause(transmission, exchange.id, exchange.train, party=party, lesser=exchange.kind != "order")


def wait(desk: Desk, exchange: Exchange, since: Heard, seconds: float | None = None) -> None:
    due = since.end + since.leeway + (seconds or desk.line.settings.readback_seconds)
    desk.update_exchange(exchange.id, due=None if desk.template_of(exchange).entry.optional else due)
    desk.start_timer(Timer(kind="readback", due=due, subject=(exchange.id,), channel=exchange.channel))


def _stop_waiting(desk: Desk, exchange: Exchange) -> None:
    desk.stop_timer("readback", exchange.id)
    desk.update_exchange(exchange.id, due=None)


def _posts(desk: Desk, template: Template, sender: str) -> tuple[str, ...]:
    """Those that the line lists, and those that have just answered the roll call (F.2 15.8.2)."""
    if not template.entry.posts:
        return ()
    listed = desk.line.book.posts.get(template.entry.posts, {})
    called = [post for post, at in desk.roll.items() if desk.now - at <= AFTERTHOUGHT_SECONDS and post != sender]
    return tuple({fold(post): post for post in (*called, *listed.get(sender, listed.get("*", ())))}.values())


def exchange_of(desk: Desk, said: HeardStatement, message: Message) -> Exchange:
    """One that is on no desk, as a message that needs no readback stays."""
    template, heard = desk.line.templates[message.template], said.heard
    return Exchange(
        id="",
        at=heard.at,
        end=heard.end,
        last=heard.end,
        resolution=heard.resolution,
        channel=heard.channel,
        sender=heard.speaker,
        kind=template.entry.kind,
        message=message,
        transmissions=said.transmissions,
        reason=AWAITED,
        posts=_posts(desk, template, heard.speaker),
        spelt=heard.transcript.typed,
        voiceprint=heard.voiceprint,
        caller=heard.caller,
        say=wording_of(desk.line, message),
    )


def _as_amended(desk: Desk, exchange: Exchange) -> Exchange:
    """With the name of whoever last corrected any words that its verdict may rest on."""
    corrections = desk.corrections.items()
    own = (c for key, c in corrections if key in exchange.transmissions or exchange.id in c.exchanges)
    last = max(own, key=lambda correction: correction.at, default=None)
    return exchange.but(amended_by=last.by, amended_at=last.at) if last else exchange


def _why_it_is_only_an_echo(desk: Desk, exchange: Exchange, said: HeardStatement) -> Reason | None:
    """A dispatcher who acknowledges an arrival, or says it back unsigned, does not report it.

    What he heard may have been a guess.
    """
    is_an_arrival = desk.template_of(exchange).entry.effect in ("arrival", "shut_in")
    if not (is_an_arrival and said.role == DISPATCHER and desk.paths(exchange.train)):
        return None
    floor = desk.floor.get(exchange.channel)
    is_prompt = floor and said.heard.at - floor.end <= 2 * desk.line.settings.readback_seconds
    follows_talk_of_it = bool(floor and is_prompt and floor.train == exchange.train and not floor.asked)
    if said.marked("acknowledge"):
        is_echo = follows_talk_of_it or exchange.sender == DISPATCHER
    else:
        is_echo = follows_talk_of_it and not said.statement.name
    return Reason(rule="report_is_plain", words=said.quote()) if is_echo else None


def _why_it_is_incomplete(desk: Desk, exchange: Exchange, said: HeardStatement) -> Reason | None:
    """A report that trails off may have gone on with `de` or `vettem`."""
    trails_off = said.heard.transcript.words[-1].text.endswith(("…", "….", "..."))
    would_free = desk.template_of(exchange).entry.effect in effects.FREES_TRACK and desk.claims.of_train(exchange.train)
    return Reason(rule="report_is_plain", words=said.quote()) if trails_off and would_free else None


def open_exchange(
    desk: Desk, said: HeardStatement, message: Message, implied: dict[str, str], addressee: str
) -> Exchange:
    """`implied` are the fields that the talk before it supplies. They are still missing from the message."""
    template = desk.line.templates[message.template]
    missing = lacking(template, message)
    if not said.heard.transcript.typed:  # audio that was not made out proves no absence
        if said.statement.garbled or not message.whole:
            unheard = {slot.name: Field(value="", clear=False) for slot in message.slots if slot.name in missing}
            message, missing = message.but(fields=message.fields | unheard), []
        missing = [name for name in missing if name != "name" or said.statement.open_ended]
    if template.entry.effect == "proceed" or (template.entry.effect == "refusal" and implied):
        missing = [name for name in missing if name not in implied]
    floor = desk.floor.get(said.heard.channel)
    if floor and said.heard.at - floor.end <= AFTERTHOUGHT_SECONDS:  # an opening `nem` answers what came before
        message = message.but(additions=tuple(a for a in message.additions if a.kind != "objection"))
    exchange = exchange_of(desk, said, message.with_implied(implied))
    exchange = _as_amended(desk, exchange.but(id=f"{said.transmissions[0]}.{said.part}", addressee=addressee))
    held_back = effects.why_it_frees_nothing(desk, exchange) or _why_it_is_only_an_echo(desk, exchange, said)
    held_back = held_back or _why_it_is_incomplete(desk, exchange, said)
    desk.exchanges.put(exchange.id, exchange.but(held_back=held_back))
    wait(desk, exchange, said.heard)
    for name in missing:
        cause = replace(_cause(exchange, said.transmissions[-1]), field=name)
        raise_alert(desk, "field_missing", cause, template.citation)
    return desk.exchanges[exchange.id]


def attach(desk: Desk, exchange: Exchange, said: HeardStatement, **changes: object) -> Exchange:
    transmissions = tuple(dict.fromkeys((*exchange.transmissions, *said.transmissions)))
    attached = desk.exchanges[exchange.id].but(transmissions=transmissions, last=said.heard.end, **changes)
    desk.exchanges.put(exchange.id, _as_amended(desk, attached))
    return desk.exchanges[exchange.id]


def _said_again(pair: Pair) -> Message:
    """A repeat may supply what was missing or unclear. A clear one replaces the words that were not made out."""
    old, new = pair.order, pair.reply
    if new.whole and not old.whole and pair.said.stands_alone:
        return new.but(name=new.name or old.name)
    clearer = {n: f for n, f in new.fields.items() if n not in old.fields or (f.sure and not old.fields[n].sure)}
    is_clear = pair.said.stands_alone and not pair.said.statement.garbled
    kept = [addition for addition in old.additions if addition.heard or not is_clear]
    additions = (*kept, *(pair.strange if not pair.exchange.settled else ()))
    name = old.name or new.name
    return old.but(fields=old.fields | clearer, clauses=old.clauses | new.clauses, additions=additions, name=name)


def repeat(pair: Pair) -> None:
    """The sender says it again, which restarts the wait."""
    desk, heard, message = pair.desk, pair.said.heard, _said_again(pair)
    was_rejected = desk.exchanges[pair.exchange.id].rejected
    timing = {"end": heard.end, "resolution": heard.resolution}
    exchange = attach(desk, pair.exchange, pair.said, message=message, senders_turn=False, rejected=False, **timing)
    for key in exchange.alerts:
        if (alert := desk.alerts.get(key)) and alert.kind == "field_missing" and alert.field in message.plain():
            desk.resolve(key)
    if exchange.status in ("open", "missing"):
        wait(desk, desk.update_exchange(exchange.id, status="open", reason=AWAITED), heard)
    if was_rejected and desk.template_of(exchange).entry.effect in effects.FREEING:
        effects.on_spoken(desk, exchange)


def add_to_the_order(pair: Pair, remark: Remark) -> None:
    """What the sender says in a second breath, before his order has been read back rightly, must come back too."""
    words = [addition.but(remark=remark, is_the_verb=False) for addition in pair.reply.additions]
    words = words or [Addition(text=remark.text, senses=frozenset(), remark=remark)]
    attach(
        pair.desk, pair.exchange, pair.said, message=pair.order.but(additions=(*pair.order.additions, *words)), say=""
    )


def supersede(desk: Desk, key: str, reason: Reason) -> None:
    _stop_waiting(desk, desk.update_exchange(key, status="superseded", reason=reason))
    desk.resolve_of(key, (*READBACK_ALERTS, "field_missing"))


def confirm(desk: Desk, key: str, reason: Reason, by: str = "") -> None:
    """A tick that rests on a person's amendment is that person's."""
    if not by and (by := desk.exchanges[key].amended_by):
        reason = Reason(rule="amended_by_hand", words=by)
    exchange = desk.update_exchange(key, status="confirmed", reason=reason, confirmed_by=by, rejected=False)
    _stop_waiting(desk, exchange)
    desk.resolve_of(key, READBACK_ALERTS)
    effects.on_confirmed(desk, exchange)


def unconfirm(desk: Desk, exchange: Exchange, status: ExchangeStatus, reason: Reason) -> Exchange:
    """The tick goes, and with it the permission and whatever the readbacks had proved."""
    answers = {party: a.but(status=status, reason=reason, agreed=frozenset()) for party, a in exchange.answers.items()}
    effects.on_unconfirmed(desk, exchange)
    return desk.update_exchange(exchange.id, status=status, reason=reason, answers=answers, confirmed_by="")


def raise_findings(
    desk: Desk, exchange: Exchange, transmission: int, findings: tuple[Finding, ...], party: str = ""
) -> None:
    """Of several doubts only the first is shown, for each asks the same of the dispatcher."""
    cause = _cause(exchange, transmission, party)
    for finding in findings[:1] if findings and findings[0].status == "unverified" else findings:
        words = finding.words if finding.status in ("unverified", "missing") and finding.field in _QUOTED else ""
        details = {"expected": finding.expected, "heard": finding.heard, "words": words}
        details |= {"field": finding.cause} if finding.cause else {}
        rule = f"readback_{finding.status}"
        if finding.remark:
            rule = finer_rule(desk, "remark_risky" if finding.remark.band == "risky" else "remark_unsure", rule)
            details["risk"] = finding.remark.risk
        raise_alert(desk, rule, replace(cause, field=finding.field), "", **details)


def _silent_posts(exchange: Exchange) -> list[str]:
    return [post for post in exchange.posts if fold(post) not in exchange.answers]


def _where_it_stands(pair: Pair) -> str:
    said = (addition for addition in pair.reply.additions if addition.kind == "position" and addition.heard)
    places = {place for addition in said if not addition.negated for place in addition.about}
    return places.pop() if len(places) == 1 else ""


def _claim_what_came_back(pair: Pair) -> None:
    place, is_an_authority = pair.reply.fields.get("place"), pair.template.entry.effect == "authority"
    if pair.is_for_another_train and parties.train_of(pair.said.heard.speaker):
        return  # this train's driver has said nothing
    if is_an_authority and place and place.value and pair.exchange.train and not pair.reply.negated:
        has_a_limit = pair.reply.get("limit") or pair.said.statement.garbled
        limit = (pair.reply.get("limit") or pair.exchange.limit) if has_a_limit else "station"
        authorities.claim_wrong_readback(pair.desk, pair.exchange, place, limit)


def record(pair: Pair, verdict: Verdict) -> None:
    """The latest answer of a party replaces its last, but only a right one ends the alert of a wrong one."""
    desk, said, party = pair.desk, pair.said, fold(pair.party)
    answer = Answer(
        status=verdict.status,
        transmission=said.transmissions[-1],
        at=said.heard.at,
        end=said.heard.end,
        fields=pair.reply.plain(),
        agreed=verdict.agreed,
        reason=verdict.reason,
        stands_at=_where_it_stands(pair),
    )
    answers = pair.exchange.answers | {party: answer}
    exchange = attach(desk, pair.exchange, said, answers=answers, hearer=said.heard.speaker)
    for alert in (desk.alerts[key] for key in exchange.alerts if key in desk.alerts):
        outdated = alert.kind in READBACK_ALERTS and fold(alert.party) == party
        if outdated and (verdict.status == "confirmed" or alert.kind != "readback_mismatch"):
            desk.resolve(alert.id)
    raise_findings(desk, exchange, said.transmissions[-1], verdict.findings, pair.party)
    effects.on_answered(desk, exchange, pair.reply.name)
    outcomes = [(answer.status, answer.reason) for answer in answers.values()]
    if silent := _silent_posts(exchange):
        outcomes.append(("missing" if exchange.status == "missing" else "open", AWAITED.but(words=", ".join(silent))))
    status, reason = min(outcomes, key=lambda outcome: _WORST_FIRST.index(outcome[0]))
    desk.update_exchange(exchange.id, senders_turn=not silent)
    if status == "confirmed":
        confirm(desk, exchange.id, reason)
        return
    if exchange.status == "confirmed":
        effects.on_unconfirmed(desk, exchange)
    desk.update_exchange(exchange.id, status=status, reason=reason, confirmed_by="")
    _claim_what_came_back(pair)
    if silent and exchange.due is not None:
        wait(desk, exchange, said.heard)
    else:
        _stop_waiting(desk, exchange)


def _contradicts(pair: Pair, verdict: Verdict) -> bool:
    """After a right readback: another value, or `nem mehet`. `Még nem indulok` is the driver's own affair."""
    own_affair = pair.said.marked("obeying") and not any(
        v.form and v.form.mood == "may" for v in pair.said.statement.heads
    )
    return verdict.status == "mismatch" and not (
        own_affair and all(f.field in ("verb", "polarity") for f in verdict.findings)
    )


def _changes_nothing(pair: Pair, verdict: Verdict) -> bool:
    """A fragment after a readback that had every value, or less than a readback where none is due."""
    if pair.earlier_answer and pair.earlier_answer.status == "unverified" and verdict.status == "incomplete":
        return True
    return pair.template.entry.optional and verdict.status not in ("confirmed", "mismatch")


def read_back(pair: Pair, is_addressed: bool) -> None:
    desk, exchange = pair.desk, pair.exchange
    if exchange.kind == "request":
        attach(desk, exchange, pair.said)
        return
    verdict, earlier = proof.judge(pair), pair.earlier_answer
    if exchange.is_vouched_for or (earlier and earlier.status == "confirmed"):
        if is_addressed and _contradicts(pair, verdict):
            record(pair, verdict)
        else:
            attach(desk, exchange, pair.said)
    elif _changes_nothing(pair, verdict):
        attach(desk, exchange, pair.said)
    elif verdict.status == "open":  # it was no readback, so the wait goes on
        attach(desk, exchange, pair.said, **{} if exchange.answers else {"reason": verdict.reason})
    else:
        record(pair, verdict)


def miss(desk: Desk, key: str) -> None:
    """The wait has run out. If something came that was no readback, that stays the reason."""
    exchange = desk.update_exchange(key, due=None)
    if desk.template_of(exchange).entry.optional:
        if not exchange.answers:
            desk.exchanges.erase(key)  # with no readback, it was only a notice
        return
    if exchange.status == "open":
        reason = (
            exchange.reason.but(rule="no_readback")
            if exchange.reason.rule in ("awaited", "stored")
            else exchange.reason
        )
        desk.update_exchange(key, status="missing", reason=reason)
    unanswered = [""] if exchange.status in ("open", "missing") and not exchange.posts else []
    for party in _silent_posts(exchange) or unanswered:
        raise_alert(desk, "readback_missing", _cause(exchange, exchange.transmissions[0], party))
