"""A tick is taken back by the sender's objection, by a doubt of either party, or by audio that turns out to be lost."""

from assistant.audio.stretch import LONG_LOSS_SECONDS, REACH_SECONDS
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.events import Heard
from assistant.dispatch.model.records import Exchange, Reason
from assistant.dispatch.readback import parties
from assistant.dispatch.readback.comparing import is_restricting, restrains
from assistant.dispatch.readback.heard_statement import HeardStatement
from assistant.dispatch.readback.pairing import AFTERTHOUGHT_SECONDS, Pair, is_restating, recent
from assistant.dispatch.readback.proof import AUDIO, SOUND_RULES, WORDS, Finding
from assistant.dispatch.talk import doubts, exchanges
from assistant.dispatch.traffic import effects, occurrences, trains
from assistant.phrasebook.grammar.verbs import WITHDRAWS
from assistant.phrasebook.words.remarks import Remark

_SHORTLY_SECONDS = 3  # after a readback, each sound must be accounted for so long
_STRAY_WORDS = 2  # with more, a `nem jó` that does not follow the readback at once is about something else


def _follows_at_once(pair: Pair) -> bool:
    floor = pair.desk.floor.get(pair.exchange.channel)
    is_next = floor is not None and floor.end == pair.exchange.last
    return is_next and pair.age <= 2 * pair.desk.line.settings.readback_seconds


def _answers_a_question(pair: Pair) -> bool:
    floor = pair.desk.floor.get(pair.exchange.channel)
    return floor is not None and floor.asked


def _answers_small_talk(pair: Pair) -> bool:
    floor = pair.desk.floor.get(pair.exchange.channel)
    return floor is not None and floor.chatted and not pair.said.marked("say_again")


def _objects(pair: Pair) -> bool:
    """`Nem jó!` or `Ne menj!`. A bare `nem` counts only straight after the readback, and not after a question."""
    statement = pair.said.statement
    forbids = pair.from_sender and statement.commands and restrains(" ".join(statement.verbs), statement.negated)
    countermands = (forbids or WITHDRAWS in statement.verbs) and not is_restricting(pair.desk.line, pair.order)
    names_the_fault = countermands or pair.said.marked("names_a_fault")
    if not (countermands or pair.said.marked("rejection")):
        return False
    if _answers_a_question(pair) and _answers_small_talk(pair) and not countermands:
        return False
    if _follows_at_once(pair):
        return names_the_fault or not _answers_a_question(pair)
    return names_the_fault and len(pair.strange) <= _STRAY_WORDS and not _answers_a_question(pair)


def _sender_doubts(pair: Pair) -> bool:
    said = pair.said
    return (
        said.marked("may_object")
        and not said.marked("asks")
        and (pair.exchange.kind == "order" or said.marked("negation"))
    )


def _hearer_doubts(pair: Pair) -> bool:
    """He asks for it again, asks about it, says that he is not sure or half heard it, or adds a but."""
    said = pair.said
    if said.marked("say_again"):
        return True
    if pair.different or len(pair.strange) > _STRAY_WORDS + 1:
        return False
    asks_about_it = said.marked("query") and bool(pair.same - {"train"}) and not pair.strange
    asks_again = said.marked("question") or (said.marked("asks") and said.marked("repeat", "hearing"))
    return (
        asks_about_it or asks_again or said.marked("hedges") or (said.marked("qualifies") and not said.marked("asks"))
    )


def _casts_doubt(pair: Pair) -> bool:
    remark = pair.said.statement.as_remark
    if remark and remark.is_off_topic and len(pair.said.statement.terms) > _STRAY_WORDS:
        return False
    if (
        not _follows_at_once(pair)
        or _answers_a_question(pair)
        or _answers_small_talk(pair)
        or pair.said.statement.garbled
    ):
        return False
    return _sender_doubts(pair) if pair.from_sender else _hearer_doubts(pair) and not doubts.is_news(pair.said)


def _touches_the_authority(pair: Pair) -> bool:
    """At any time, the sender says something about the train's authority or its start that Vétel cannot read."""
    is_to_the_train = pair.from_sender and "train" in pair.same and pair.template.entry.effect == "authority"
    return (
        bool(is_to_the_train)
        and pair.said.marked("about_leave")
        and not (pair.said.message or pair.said.marked("asks"))
    )


def _doubt(desk: Desk, exchange: Exchange, transmission: int, rule: str, finding: Finding) -> None:
    exchanges.unconfirm(desk, exchange, "unverified", Reason(rule=rule, words=finding.words))
    exchanges.raise_findings(desk, exchange, transmission, (finding,))


def _latest(desk: Desk, said: HeardStatement) -> Exchange | None:
    """The exchange that was last spoken of, with the train that is named if any is."""
    named = {value.value for value in said.statement.values if value.kind == "train"}
    fitting = (e for e in recent(desk, said.heard.channel) if e.kind != "request" and (not named or e.train in named))
    return max(fitting, key=lambda exchange: exchange.last, default=None)


def _heed_before_the_readback(pair: Pair) -> Exchange | None:
    """A report or a consent counts once it is spoken, so its sender can take it back before anyone has answered."""
    desk, exchange = pair.desk, pair.exchange
    is_in_effect = pair.template.entry.effect in effects.FREEING and not (exchange.answers or exchange.rejected)
    if not (is_in_effect and pair.from_sender and pair.age <= AFTERTHOUGHT_SECONDS and _objects(pair)):
        return None
    reason = Reason(rule="not_taken_back", words=pair.said.quote())
    effects.undo(desk, exchanges.attach(desk, exchange, pair.said, rejected=True, reason=reason))
    return desk.exchanges[exchange.id]


def heed_for_plain_words(desk: Desk, said: HeardStatement) -> None:
    """An end that is told in plain words makes no exchange, but its speaker can take it back all the same."""
    remark = said.statement.as_remark
    if not (said.marked("rejection", "correction") or (remark and remark.disowns)):
        return
    ended = (claim for claim in desk.claims.values() if claim.releases and not claim.held)
    closures = (c for c in ended if c.occurrence or (c.kind == "keys" and c.releases[-1].evidence.source.endswith(".")))
    for release in [claim.releases[-1] for claim in closures]:
        is_his = release.evidence.party == said.heard.speaker and release.evidence.transmission != said.heard.id
        if is_his and release.evidence.rule != "by_hand" and desk.now - release.at <= AFTERTHOUGHT_SECONDS:
            trains.take_back(desk, release.evidence.source)
            occurrences.reopen(desk, release.evidence.source)


def _heed_at_once(pair: Pair, belongs: bool) -> bool:
    """The plain signs of an objection, in the minute after the readback."""
    desk, said, exchange, words = pair.desk, pair.said, pair.exchange, pair.said.quote()
    is_a_party = pair.from_sender or parties.is_addressed(desk, exchange, said.heard.speaker)
    is_fresh = is_a_party and pair.age <= AFTERTHOUGHT_SECONDS and "train" not in pair.different
    objects = is_fresh and _objects(pair)
    remark = said.statement.as_remark
    is_perhaps_chat = remark and remark.band == "unsure" and pair.strange  # Hoppá, elgurult a radír.
    if objects and pair.from_sender and not is_perhaps_chat:
        exchanges.unconfirm(desk, exchange, "open", Reason(rule="not_taken_back", words=words))
        exchanges.wait(desk, exchanges.attach(desk, exchange, said, rejected=True, answers={}), said.heard)
        effects.undo(desk, exchange)
    elif (objects and not belongs) or (is_fresh and _casts_doubt(pair)) or _touches_the_authority(pair):
        _take_the_tick(pair, remark)
    else:
        return False
    return True


def _take_the_tick(pair: Pair, remark: Remark | None) -> None:
    desk, said = pair.desk, pair.said
    exchanges.attach(desk, pair.exchange, said)
    finding = Finding("unverified", WORDS, said.quote(), remark=remark)
    _doubt(desk, pair.exchange, said.transmissions[-1], "not_taken_back", finding)
    if pair.from_sender:
        effects.undo(desk, pair.exchange)


def _is_about_the_answer(pair: Pair, remark: Remark) -> bool:
    """After a readback that was not right, the sender asks for what it lacked."""
    return bool(pair.exchange.answers) and (remark.risk != "binds" or pair.said.marked("asks"))


def heed(desk: Desk, said: HeardStatement, belongs_to: Exchange | None) -> Exchange | None:
    """Returns the exchange whose tick the statement has taken, if any. After an objection it awaits a new readback."""
    if not said.statement.verbs_clear:
        return None
    if (exchange := belongs_to or _latest(desk, said)) and not (
        said.marked("chat", "small_talk") or said.statement.is_chat
    ):
        pair = Pair(desk, exchange, said)
        if exchange.status == "confirmed" and _heed_at_once(pair, belongs_to is not None):
            return desk.exchanges[exchange.id]
        if exchange.status != "confirmed" and not belongs_to and (taken_back := _heed_before_the_readback(pair)):
            return taken_back
    later = Pair(desk, belongs_to, said) if belongs_to else doubts.about(desk, said)
    if later is None:
        return None
    says_it_again = belongs_to and said.message and not (said.statement.asked or is_restating(later))
    if not (remark := doubts.remark_beside(later) if says_it_again else doubts.doubt_in(later)):
        return None
    if later.exchange.status == "confirmed":
        _take_the_tick(later, remark)
    elif (
        later.from_sender and later.exchange.kind == "order" and not (belongs_to or _is_about_the_answer(later, remark))
    ):
        exchanges.add_to_the_order(later, remark)
    elif remark.band == "risky" and later.exchange.status == "unverified" and not belongs_to:
        _take_the_tick(later, remark)
    else:
        return None
    return desk.exchanges[later.exchange.id]


def heed_beside_an_emergency(desk: Desk, said: HeardStatement) -> None:
    """Whoever has just let a train go, and now calls an emergency, no longer stands by it."""
    pair = doubts.about(desk, said)
    if pair and pair.from_sender and pair.exchange.status == "confirmed" and desk.authority_in(pair.exchange):
        remark = said.statement.as_remark
        _take_the_tick(pair, remark and remark.but(band="risky", risk="retracts"))


def _rests_on_the_audio(exchange: Exchange) -> bool:
    """It has a tick, which no person has vouched for."""
    return exchange.status == "confirmed" and exchange.kind != "request" and not exchange.is_vouched_for


def _doubt_the_audio(desk: Desk, exchange: Exchange, cause: str = "") -> None:
    if exchange.kind == "report":
        effects.suspend(desk, exchange)
    finding = Finding("unverified", AUDIO, cause=cause)
    _doubt(desk, exchange, exchange.transmissions[-1], SOUND_RULES.get(cause, "heard_whole"), finding)


def doubt_what_a_sound_follows(desk: Desk, heard: Heard) -> None:
    """A voice that was not made out, shortly after a readback, may have been an objection to it."""
    holes = [hole for hole in heard.holes if hole.cause in SOUND_RULES]
    if not holes:
        return
    for exchange in filter(_rests_on_the_audio, recent(desk, heard.channel)):
        answers = [answer.transmission for answer in exchange.answers.values()]
        ended = max((answer.end for answer in exchange.answers.values()), default=0)
        hole = next(
            (own for own in holes if heard.end > ended and heard.at + own.start < ended + _SHORTLY_SECONDS), None
        )
        if hole and heard.id not in answers:
            _doubt_the_audio(desk, exchange, hole.cause)


def _broke_off_after(desk: Desk, exchange: Exchange, loss: Heard) -> bool:
    """One of its parties was still speaking, and may have been adding to it or taking it back."""
    is_fresh = exchange.kind != "request" and 0 <= loss.at - exchange.last <= desk.line.settings.readback_seconds
    return "broke_off" in loss.marks and is_fresh and loss.speaker in (exchange.sender, exchange.hearer)


def doubt_what_adjoins(desk: Desk, loss: Heard) -> None:
    """Audio that was lost just after a transmission may have held the rest of it."""
    lost_from = loss.at + min(hole.start for hole in loss.holes)
    for exchange in recent(desk, loss.channel):
        adjoins = abs(exchange.last - lost_from) <= LONG_LOSS_SECONDS + REACH_SECONDS
        if not (adjoins or _broke_off_after(desk, exchange, loss)) or exchange.is_vouched_for:
            continue
        if not exchange.answers:
            desk.update_exchange(exchange.id, message=exchange.message.but(whole=False), say="")
        elif exchange.status == "confirmed":
            _doubt_the_audio(desk, exchange)


def doubt_what_precedes(desk: Desk, unjudged: Heard, cause: str = "") -> None:
    """Speech that nobody has understood may have been an objection to the readback before it."""
    last = max(recent(desk, unjudged.channel), key=lambda exchange: exchange.last, default=None)
    is_fresh = last and unjudged.at - last.last <= 2 * desk.line.settings.readback_seconds
    if last and is_fresh and _rests_on_the_audio(last):
        _doubt_the_audio(desk, last, cause)
