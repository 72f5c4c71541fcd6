"""The life of an exchange: opened by a message, then repeated, answered, missed or superseded (F.2 1.4.16)."""

from dataclasses import replace

from assistant.audio.stretch import LONG_LOSS_SECONDS, REACH_SECONDS
from assistant.dispatch import traffic
from assistant.dispatch.desk import Cause, Desk
from assistant.dispatch.events import Heard
from assistant.dispatch.pairing import AFTERTHOUGHT_SECONDS, Pair, recent
from assistant.dispatch.readback import Verdict, compare, compare_values, never_compared
from assistant.dispatch.records import Answer, Exchange, Status, Timer
from assistant.dispatch.utterance import Utterance
from assistant.language.words import fold
from assistant.phrasebook.fields import Field
from assistant.phrasebook.matcher import Message, lacking, wording_of
from assistant.phrasebook.templates import Template

READBACK_ALERTS = ("readback_missing", "readback_incomplete", "readback_mismatch", "readback_unverified")
AUDIO = "audio"  # in place of a field, for an alert about the sound itself
_SILENCE_AT_THE_END = 0.35  # seconds of a transmission after its last word
_WORST_FIRST: tuple[Status, ...] = ("mismatch", "incomplete", "unverified", "missing", "open", "confirmed")


def _cause(exchange: Exchange, transmission: int, party: str = "") -> Cause:
    return Cause(transmission, exchange.id, exchange.train, party=party, lesser=exchange.kind != "order")


def _wait(desk: Desk, exchange: Exchange, since: Heard) -> None:
    due = since.end + since.leeway + desk.line.settings.readback_seconds
    desk.update_exchange(exchange.id, due=due)
    desk.start_timer(Timer(kind="readback", due=due, subject=(exchange.id,), channel=exchange.channel))


def _stop_waiting(desk: Desk, exchange: Exchange) -> None:
    desk.stop_timer("readback", exchange.id)
    desk.update_exchange(exchange.id, due=None)


def _posts(desk: Desk, template: Template, sender: str) -> tuple[str, ...]:
    """Those that the line lists, and those that have just answered the roll call (F.2 15.8.2)."""
    if not template.entry.posts:
        return ()
    listed = desk.line.book.posts.get(template.entry.posts, {})
    called = [post for post, at in desk.state.roll.items() if desk.now - at <= AFTERTHOUGHT_SECONDS and post != sender]
    return tuple({fold(post): post for post in (*called, *listed.get(sender, listed.get("*", ())))}.values())


def open_exchange(desk: Desk, said: Utterance, message: Message) -> Exchange:
    template, heard = desk.line.templates[message.template], said.heard
    missing = lacking(template, message)
    if not heard.transcript.typed:  # audio that was not made out proves no absence
        if said.statement.garbled or not message.whole:
            unheard = {slot.name: Field(value="", clear=False) for slot in message.slots if slot.name in missing}
            message, missing = message.but(fields=message.fields | unheard), []
        missing = [name for name in missing if name != "name" or said.statement.open_ended]
    exchange = Exchange(
        id=f"{said.transmissions[0]}.{said.part}",
        at=heard.at,
        end=heard.end,
        last=heard.end,
        resolution=heard.resolution,
        channel=heard.channel,
        sender=heard.speaker,
        kind=template.entry.kind,
        message=message,
        transmissions=said.transmissions,
        posts=_posts(desk, template, heard.speaker),
        say=wording_of(desk.line, message),
    )
    desk.put("exchanges", exchange.id, exchange)
    _wait(desk, exchange, heard)
    for name in missing:
        desk.alert("field_missing", replace(_cause(exchange, said.transmissions[-1]), field=name), template.citation)
    return desk.state.exchanges[exchange.id]


def attach(desk: Desk, exchange: Exchange, said: Utterance, **changes: object) -> Exchange:
    transmissions = tuple(dict.fromkeys((*exchange.transmissions, *said.transmissions)))
    return desk.update_exchange(exchange.id, transmissions=transmissions, last=said.heard.end, **changes)


def repeat(desk: Desk, pair: Pair, said: Utterance) -> None:
    """The sender says it again. That restarts the wait, and may supply what was missing or unclear."""
    old, new = pair.exchange.message, pair.reply
    clearer = {n: f for n, f in new.fields.items() if n not in old.fields or (f.sure and not old.fields[n].sure)}
    message = old.but(fields=old.fields | clearer, clauses=old.clauses | new.clauses, name=old.name or new.name)
    if new.whole and not old.whole and said.stands_alone:
        message = new.but(name=new.name or old.name)
    timing = {"end": said.heard.end, "resolution": said.heard.resolution}
    exchange = attach(desk, pair.exchange, said, message=message, senders_turn=False, **timing)
    for key in exchange.alerts:
        if (alert := desk.state.alerts.get(key)) and alert.kind == "field_missing" and alert.field in message.plain():
            desk.resolve(key)
    if exchange.status in ("open", "missing"):
        _wait(desk, desk.update_exchange(exchange.id, status="open"), said.heard)


def supersede(desk: Desk, key: str) -> None:
    _stop_waiting(desk, desk.update_exchange(key, status="superseded"))
    desk.resolve_of(key, (*READBACK_ALERTS, "field_missing"))


def confirm(desk: Desk, key: str, by: str = "") -> None:
    exchange = desk.update_exchange(key, status="confirmed", confirmed_by=by)
    _stop_waiting(desk, exchange)
    desk.resolve_of(key, READBACK_ALERTS)
    traffic.on_confirmed(desk, exchange)


def _silent_posts(exchange: Exchange) -> list[str]:
    return [post for post in exchange.posts if fold(post) not in exchange.answers]


def _raise_findings(desk: Desk, cause: Cause, verdict: Verdict) -> None:
    if verdict.status == "mismatch":
        for name, (expected, heard) in verdict.different.items():
            desk.alert("readback_mismatch", replace(cause, field=name), expected=expected, heard=heard)
    elif verdict.status == "incomplete":
        for name, expected in verdict.lacking.items():
            desk.alert("readback_incomplete", replace(cause, field=name), expected=expected)
    elif verdict.status == "unverified":
        desk.alert("readback_unverified", replace(cause, field=verdict.unsure[0]))


def _began_too_soon(exchange: Exchange, heard: Heard) -> bool:
    """A readback cannot begin before its message has ended."""
    if exchange.resolution is None or heard.resolution is None:
        return False
    first_word = heard.at + heard.transcript.words[0].start
    return first_word + max(exchange.resolution, heard.resolution) < exchange.end - _SILENCE_AT_THE_END


def _capped(verdict: Verdict) -> Verdict:
    """A word may be hidden, so nothing is proved right or absent. A value that is clearly another stays wrong."""
    different = {
        name: values for name, values in verdict.different.items() if "negative" not in values and "–" not in values
    }
    return Verdict(different, unsure=[AUDIO])


def _record(desk: Desk, pair: Pair, said: Utterance, verdict: Verdict) -> None:
    if not (pair.exchange.message.whole and pair.reply.whole) or _began_too_soon(pair.exchange, said.heard):
        verdict = _capped(verdict)
    to_posts = desk.line.templates[pair.exchange.message.template].entry.posts
    party = said.heard.speaker if to_posts else ""
    before = pair.exchange.answers.get(fold(party))
    agreed = frozenset(verdict.agreed | (before.agreed if before else set())) - {*verdict.different, *verdict.unsure}
    verdict.lacking = {name: value for name, value in verdict.lacking.items() if name not in agreed}
    if before and before.status == "confirmed" and verdict.status != "mismatch":
        attach(desk, pair.exchange, said)
        return
    answer = Answer(
        status=verdict.status,
        transmission=said.transmissions[-1],
        at=said.heard.at,
        fields=pair.reply.plain(),
        agreed=agreed,
    )
    exchange = attach(
        desk, pair.exchange, said, answers=pair.exchange.answers | {fold(party): answer}, senders_turn=True
    )
    for key in exchange.alerts:  # the latest answer replaces the last, but only a right one ends a wrong one
        alert = desk.state.alerts.get(key)
        outdated = alert and alert.kind in READBACK_ALERTS and fold(alert.party) == fold(party)
        if outdated and (verdict.status == "confirmed" or not key.startswith("readback_mismatch")):
            desk.resolve(key)
    _raise_findings(desk, _cause(exchange, said.transmissions[-1], party), verdict)
    statuses = {answer.status for answer in exchange.answers.values()}
    if _silent_posts(exchange):
        statuses.add("missing" if exchange.status == "missing" else "open")
    status = min(statuses, key=_WORST_FIRST.index)
    if status == "confirmed":
        confirm(desk, exchange.id)
        return
    if exchange.status == "confirmed":
        traffic.on_unconfirmed(desk, exchange)
    desk.update_exchange(exchange.id, status=status, confirmed_by="", senders_turn=not _silent_posts(exchange))
    if _silent_posts(exchange) and exchange.due is not None:
        _wait(desk, exchange, said.heard)
    else:
        _stop_waiting(desk, exchange)


def read_back(desk: Desk, pair: Pair, said: Utterance) -> None:
    if pair.exchange.kind == "request":
        attach(desk, pair.exchange, said)
        return
    verdict = compare(desk.line, pair.exchange.message, pair.reply, said.statement, desk.clocked)
    if not said.heard.transcript.typed:
        verdict.unsure += never_compared(desk.line, pair.exchange.message, pair.reply)
    if pair.from_sender is None and verdict.status == "confirmed":
        verdict.unsure.append("speaker")
    if verdict.status != "mismatch" and (said.statement.asked or pair.exchange.confirmed_by):
        attach(desk, pair.exchange, said)  # a question confirms nothing
    else:
        _record(desk, pair, said, verdict)


def answer_request(desk: Desk, pair: Pair, said: Utterance, template: Template) -> None:
    """A grant or refusal must be about what was asked (F.2 15.7.5)."""
    asked = pair.exchange.message
    kept = asked.but(fields={name: field for name, field in asked.fields.items() if name in template.entry.repeats})
    back = {name: field for name, field in pair.reply.fields.items() if name in template.entry.repeats}
    conditions = () if pair.reply.negated else ("opposing_train", "running_track", "letter")
    _record(desk, pair, said, compare_values(kept, back, conditions, said.statement.garbled, desk.clocked))


def check_witness(desk: Desk, said: Utterance, readout: Message) -> None:
    """F.2 15.7.4: the witness reads out the line clear that has just been given."""
    grants = (
        e
        for e in recent(desk, said.heard.channel)
        if desk.line.templates[e.message.template].entry.effect == "authority"
    )
    if grant := max(grants, key=lambda e: (e.train == readout.get("train"), e.at), default=None):
        back = {
            ours: readout.fields[theirs]
            for ours, theirs in (("train", "train"), ("place", "to_place"))
            if theirs in readout.fields
        }
        cause = Cause(said.transmissions[-1], train=grant.train, party=said.heard.speaker, lesser=True)
        _raise_findings(desk, cause, compare_values(grant.message, back, (), said.statement.garbled, desk.clocked))


def doubt_what_adjoins(desk: Desk, loss: Heard) -> None:
    """Audio that was lost just after a transmission may have held the rest of it."""
    lost_from = loss.at + min(hole.start for hole in loss.holes)
    for exchange in recent(desk, loss.channel):
        if abs(exchange.last - lost_from) > LONG_LOSS_SECONDS + REACH_SECONDS or exchange.confirmed_by:
            continue
        if not exchange.answers:
            desk.update_exchange(exchange.id, message=exchange.message.but(whole=False), say="")
        elif exchange.status == "confirmed":
            answers = {party: a.but(status="unverified", agreed=frozenset()) for party, a in exchange.answers.items()}
            traffic.on_unconfirmed(desk, desk.update_exchange(exchange.id, status="unverified", answers=answers))
            desk.alert("readback_unverified", replace(_cause(exchange, exchange.transmissions[-1]), field=AUDIO))


def miss(desk: Desk, key: str) -> None:
    """The wait has run out."""
    exchange = desk.update_exchange(key, due=None)
    if exchange.status == "open":
        desk.update_exchange(key, status="missing")
    for party in _silent_posts(exchange) or ([] if exchange.answers else [""]):
        desk.alert("readback_missing", _cause(exchange, exchange.transmissions[0], party))
