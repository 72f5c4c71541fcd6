"""Follows the talk on a channel. A statement answers a request, joins an exchange, begins one, or does none of it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Literal

from assistant.dispatch.cues import heeding, of_the_keys, of_the_line
from assistant.dispatch.model.alerts import Cause, raise_alert
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.events import Heard
from assistant.dispatch.model.records import Exchange, Floor, Part, Reason
from assistant.dispatch.readback import naming, parties
from assistant.dispatch.readback.comparing import is_restricting
from assistant.dispatch.readback.heard_statement import HeardStatement
from assistant.dispatch.readback.pairing import AFTERTHOUGHT_SECONDS, Pair, find_pair, is_restating, recent
from assistant.dispatch.talk import amendments, exchanges, holds, objections, requests, stop_calls
from assistant.dispatch.traffic import authorities, effects, listing
from assistant.language.words import Transcript
from assistant.phrasebook.grammar.clauses import CAUTIONS
from assistant.phrasebook.grammar.fields import POLARITY, VERB
from assistant.phrasebook.grammar.statements import Statement
from assistant.phrasebook.messages.matcher import choose
from assistant.phrasebook.messages.message import Message

_ROLL_CALL_WORDS = 6
_SHOUT_WORDS, _WORDS_OF_A_REMARK = 4, 3
_FLOOR_SECONDS = 2 * AFTERTHOUGHT_SECONDS  # how long an order with no number is about the train last spoken of
_TO_THE_TRAIN_AT_HAND = ("authority", "proceed", "refusal", "withdrawal")


def _part(role: Literal["message", "readback", "repeat"], message: Message, exchange: Exchange | None) -> Part:
    return Part.model_construct(
        role=role,
        template=message.template,
        fields=message.plain(),
        spans={name: field.words for name, field in message.fields.items() if field.words and name != POLARITY},
        doubtful=tuple(name for name, field in message.fields.items() if not field.sure),
        exchange=exchange.id if exchange else None,
    )


def _train_at_hand(desk: Desk, heard: Heard) -> str:
    floor = desk.floor.get(heard.channel)
    return floor.train if floor and heard.at - floor.named_at <= _FLOOR_SECONDS else ""


def _stop_unnamed_trains(desk: Desk, said: HeardStatement, call: Exchange) -> None:
    """`Minden vonat álljon meg` holds them all, and a bare `Állj!` the one that was just spoken to."""
    for number in list(desk.trains) if said.marked("all") else [_train_at_hand(desk, said.heard)]:
        holds.hold(desk, call.but(message=call.message.with_implied({"train": number})), said.quote())


def _give_way(desk: Desk, exchange: Exchange, words: str) -> None:
    """A new authority replaces the sender's earlier ones, and his holds, that are still unanswered."""
    for older in recent(desk, exchange.channel)[1:]:
        replaced = desk.template_of(older).entry.effect in ("authority", "refusal", "proceed")
        if replaced and (older.train, older.sender) == (exchange.train, exchange.sender) and not older.settled:
            exchanges.supersede(desk, older.id, Reason(rule="amended", words=words))


def _begin(
    desk: Desk, said: HeardStatement, message: Message, implied: dict[str, str] | None = None, addressee: str = ""
) -> Part:
    entry, message = desk.line.templates[message.template].entry, listing.with_prior(desk, message)
    if entry.effect == "witness":
        requests.check_witness(desk, said, message)
    to_all = entry.effect == "stop" and not message.get("train")
    if entry.kind in ("notice", "reply") or to_all:
        notice = exchanges.exchange_of(desk, said, message)
        effects.on_spoken(desk, notice)
        if to_all:
            _stop_unnamed_trains(desk, said, notice)
        return _part("message", message, None)
    exchange = exchanges.open_exchange(desk, said, message, implied or {}, addressee)
    if is_restricting(desk.line, message) and entry.effect:
        holds.hold(desk, exchange, said.quote())
    elif entry.effect == "authority":
        _give_way(desk, exchange, said.quote())
    effects.on_spoken(desk, exchange)
    return _part("message", exchange.message, exchange)


def _from_the_sender(pair: Pair) -> Part:
    desk, said = pair.desk, pair.said
    if said.message and said.stands_alone and pair.is_about_another_matter and not amendments.is_amendment(pair):
        return _begin(desk, said, said.message)
    if is_restating(pair):
        if not (pair.strange and objections.heed(desk, said, pair.exchange)):
            exchanges.attach(desk, pair.exchange, said)
    elif not amendments.is_amendment(pair):
        objections.heed(desk, said, pair.exchange)
        exchanges.repeat(pair)
    elif (
        said.message
        and (said.stands_alone or amendments.comes_in_from_the_signal(pair))
        and (not (said.corrects or pair.prompt) or amendments.reports_another_departure(pair))
    ):
        return _begin(desk, said, said.message)
    else:
        return _begin(desk, said, amendments.amend(pair), addressee=pair.exchange.addressee)
    return _part("repeat", pair.reply, pair.exchange)


def _consents_answered_together(pair: Pair) -> list[Pair]:
    """One readback answers the consents of all the places that it names."""
    if pair.template.entry.effect != "consent":
        return []
    desk, named = pair.desk, {value.value for value in pair.said.statement.values if value.kind == "place"}
    others = (own for own in recent(desk, pair.exchange.channel) if own.id != pair.exchange.id and not own.settled)
    consents = (own for own in others if desk.template_of(own).entry.effect == "consent")
    return [Pair(desk, own, pair.said) for own in consents if own.train == pair.exchange.train and own.sender in named]


def _claim_unheard_order(desk: Desk, said: HeardStatement) -> bool:
    if not (said.message and said.effect == "authority" and said.message.get("train")) or said.message.negated:
        return False
    return authorities.claim_unheard_order(desk, exchanges.exchange_of(desk, said, said.message))


def _tell_of_unheard_order(desk: Desk, said: HeardStatement, message: Message) -> None:
    raise_alert(desk, "order_not_heard", Cause(said.transmissions[-1], train=message.get("train")))


def _from_a_hearer(pair: Pair) -> Part:
    desk, said, raised = pair.desk, pair.said, len(pair.desk.raised)
    if pair.different or not objections.heed(desk, said, pair.exchange):
        exchanges.read_back(pair, parties.is_addressed(desk, pair.exchange, said.heard.speaker))
    has_its_authority = pair.template.entry.effect == "authority" and pair.exchange.train
    is_of_another_order = pair.is_for_another_train or not has_its_authority
    if is_of_another_order and _claim_unheard_order(desk, said) and said.message and len(desk.raised) == raised:
        _tell_of_unheard_order(desk, said, said.message)
    for other in _consents_answered_together(pair):
        exchanges.read_back(other, parties.is_addressed(desk, other.exchange, said.heard.speaker))
    return _part("readback", pair.reply, pair.exchange)


def _has_anything_to_act_on(desk: Desk, said: HeardStatement, message: Message, train: str) -> bool:
    """A bare `várj` is no order unless a train could otherwise go, nor `indulhatsz` if it already may."""
    entry = desk.line.templates[message.template].entry
    live = [path for path in desk.paths(message.get("train") or train) if path.terms.hold is None]
    if entry.effect == "proceed" and not message.negated and any(path.terms.proved for path in live):
        return False
    if message.get("train") or message.get("place"):
        return True
    if entry.effect in _TO_THE_TRAIN_AT_HAND and is_restricting(desk.line, message):
        could_go = any(not path.terms.departed for path in live)
        return (could_go and not said.marked("repeat", "stand_by")) or entry.effect == "withdrawal"
    only_imperative = entry.effect == "proceed" and all(v.form and v.form.mood == "do" for v in said.statement.heads)
    floor = desk.floor.get(said.heard.channel)
    answers_a_question = entry.effect == "proceed" and floor and floor.asked
    return entry.kind != "request" and bool(train or not (only_imperative or answers_a_question))


def _as_new_message(desk: Desk, said: HeardStatement) -> Part | None:
    if not (said.template and said.message) or of_the_line.only_names_the_runaway(desk, said.statement):
        return None
    entry, message, role = said.template.entry, said.message, parties.role_of(desk, said.heard.speaker)
    may_say_it = said.template.said_by(role)
    if entry.effect == "keys_in" and not may_say_it and of_the_keys.were_just_reported(desk):
        return _part("readback", message, None)
    obeys = said.marked("obeying") and not (said.statement.commands or (role and message.clauses))
    as_hearer = not may_say_it or obeys or (said.from_hearer and not role)
    if (entry.kind == "reply" and not entry.effect) or (entry.kind == "order" and not entry.free and as_hearer):
        if message.get("train") and len(message.fields.keys() - {VERB, POLARITY}) > 1 and not message.negated:
            _tell_of_unheard_order(desk, said, message)
            _claim_unheard_order(desk, said)
        return _part("readback", message, None) if message.get("train") and message.get("place") else None
    to_the_train = entry.kind == "order" and (entry.effect in _TO_THE_TRAIN_AT_HAND or entry.any_command)
    train = _train_at_hand(desk, said.heard) if to_the_train and "train" not in message.fields else ""
    if entry.optional and as_hearer:
        return None
    if (entry.kind == "order" and (obeys or not may_say_it)) or not _has_anything_to_act_on(desk, said, message, train):
        return None
    return _begin(desk, said, message, {"train": train} if train else None)


def _call_a_stop(desk: Desk, said: HeardStatement, call: Message, pair: Pair | None) -> Part:
    """A stop call is never a repeat. Said again, it takes the place of the first, and sounds anew.

    Only its addressee's echo is a readback. If that names another train, the other train is stopped too.
    """
    if pair and "copy" in said.heard.marks:  # the sender's own sound, on whichever side it came
        said = replace(said, heard=said.heard.but(speaker=pair.exchange.sender))
    elif pair and stop_calls.is_its_echo(pair):
        if "train" in pair.different:
            notice = exchanges.exchange_of(desk, said, call)
            holds.hold(desk, notice, said.quote())
            effects.on_spoken(desk, notice)
        return _from_a_hearer(pair)
    if pair and pair.template.entry.effect == "stop" and not pair.different:
        call = call.with_implied({} if "train" in call.fields else {"train": pair.exchange.train})
        if not pair.exchange.settled:
            exchanges.supersede(desk, pair.exchange.id, Reason(rule="amended", words=said.quote()))
            desk.resolve_of(pair.exchange.id)
    if said.message and said.effect == "emergency":
        emergency = _begin(desk, said, said.message)
        _begin(desk, said, call)
        return emergency
    return _begin(desk, said, call)


def _take(desk: Desk, said: HeardStatement) -> Part | None:
    pair = find_pair(desk, said)
    if call := stop_calls.call_in(said):
        return _call_a_stop(desk, said, call, pair)
    if cancelled := amendments.cancel_the_last_message(desk, said):
        return _part("repeat", cancelled.message.but(fields={}), cancelled)
    part = _place_in_the_talk(desk, said, pair)
    if part and part.exchange and part.role != "readback" and stop_calls.is_added_to_a_hold(said):
        raise_alert(
            desk, "stop_call", Cause(said.transmissions[-1], part.exchange, desk.exchanges[part.exchange].train)
        )
    return part


def _takes_an_order_back(said: HeardStatement) -> bool:
    """`A 9531 engedélyét húzd ki` would else pass for a new order in free words."""
    is_unworded = said.template and said.template.entry.any_command
    return bool(is_unworded and (remark := said.statement.as_remark) and remark.disowns and said.marked("about_leave"))


def _is_a_message_only_by_its_verb(said: HeardStatement) -> bool:
    """A risky remark with a verb of the railway's and no train may be a message. It is a doubt all the same."""
    if said.message is None or said.statement.names_a_train or is_restricting(said.line, said.message):
        return False
    is_wordy = sum(a.kind not in CAUTIONS for a in said.message.additions) >= _WORDS_OF_A_REMARK
    is_an_order = said.line.templates[said.message.template].entry.kind == "order"
    return (
        is_an_order and is_wordy and said.statement.as_remark is not None and said.statement.as_remark.band == "risky"
    )


def _place_in_the_talk(desk: Desk, said: HeardStatement, pair: Pair | None) -> Part | None:
    reads_back = (
        pair and pair.exchange.kind == "order" and pair.prompt and not pair.from_sender and "train" in pair.same
    )
    if not reads_back and (answered := requests.find_answered(desk, said)):
        request, answer = answered
        requests.answer_request(request, answer)
        return _begin(desk, said, answer, requests.implied_by(request, answer), request.exchange.sender)
    if pair:
        return _from_the_sender(pair) if pair.from_sender else _from_a_hearer(pair)
    if requests.put_off(desk, said):
        return None
    if _takes_an_order_back(said) and (doubted := objections.heed(desk, said, None)):
        return _part("repeat", Pair(desk, doubted, said).reply, doubted)
    if said.effect == "emergency":
        objections.heed_beside_an_emergency(desk, said)
    elif _is_a_message_only_by_its_verb(said):
        objections.heed(desk, said, None)
    if part := _as_new_message(desk, said):
        return part
    objections.heed_for_plain_words(desk, said)
    objected_to = objections.heed(desk, said, None)
    return _part("repeat", Pair(desk, objected_to, said).reply, objected_to) if objected_to else None


def _take_all(
    desk: Desk,
    heard: Heard,
    ids: tuple[int, ...],
    statements: Mapping[int, Statement],
    corrections: Mapping[tuple[int, str], str],
) -> dict[int, Part | None]:
    def own(part: int) -> dict[str, str]:
        return {name: v for (at, name), v in corrections.items() if at == part and name not in ("text", "speaker")}

    def as_heard(part: int, spoken: Statement) -> HeardStatement:
        return HeardStatement(
            desk.line, heard, ids, part, naming.with_whole_numbers(desk, heard, spoken), own(part), spoken
        )

    return {n: _take(desk, as_heard(n, statement)) for n, statement in statements.items()}


def _with_leftovers(statements: Mapping[int, Statement], parts: Mapping[int, Part | None]) -> dict[int, Statement]:
    """A statement that came to nothing is put beside the nearest that did, so that its words are not overlooked.

    So is a second one about the same exchange, for both are one readback.
    """
    kept, exchanges_met = dict[int, Statement](), set[str]()
    for n, part in parts.items():
        if part and part.exchange not in exchanges_met:
            kept[n] = statements[n]
            exchanges_met.update(filter(None, [part.exchange]))
    for n in statements.keys() - kept.keys():
        nearest = min(kept, key=lambda other: (abs(other - n), other))
        kept[nearest] = kept[nearest].beside(statements[n])
    return kept


def _answers_roll_call(desk: Desk, heard: Heard, statements: Sequence[Statement]) -> bool:
    is_post = bool(heard.speaker) and not desk.line.role(heard.speaker)
    signs_off = any(statement.markers & {"acknowledge", "closing"} for statement in statements)
    return is_post and not signs_off and len(heard.transcript.words) <= _ROLL_CALL_WORDS


def _query_a_shout(desk: Desk, heard: Heard) -> None:
    """A few words that would be a stop or emergency call, had they been heard clearly, must not pass in silence."""
    words = heard.transcript.words
    is_cut = any(hole.cause in ("cut", "gaps") for hole in heard.holes)
    if (len(words) > _SHOUT_WORDS and not is_cut) or all(word.clear for word in words):
        return
    for statement in desk.line.reader.read(Transcript(words=tuple(word.but(clear=True) for word in words))):
        template = choose(desk.line, statement, desk.line.role(heard.speaker))
        if template and template.entry.effect in ("stop", "emergency"):
            raise_alert(desk, "call_unclear", Cause(heard.id), words=heard.transcript.text)
            objections.doubt_what_precedes(desk, heard, "unheard")


def _note_the_floor(desk: Desk, heard: Heard, statements: Sequence[Statement], parts: Sequence[Part]) -> None:
    named = [
        v.value for s in statements for v in s.values if v.kind == "train" and v.role in ("", "caller") and v.clear
    ]
    ordered = [desk.exchanges[part.exchange].train for part in parts if part.exchange]
    asked = any(statement.markers & {"asks", "question"} for statement in statements)
    chatted = any("ends_in_chat" in statement.markers for statement in statements[-1:])
    floor = desk.floor.get(heard.channel, Floor(end=heard.end)).but(
        end=heard.end, speaker=heard.speaker, asked=asked, chatted=chatted
    )
    train = next(filter(None, (*ordered[::-1], *named[::-1], parties.train_of(heard.speaker))), "")
    desk.floor.put(heard.channel, floor.but(train=train, named_at=heard.end) if train else floor)


def follow(
    desk: Desk, heard: Heard, ids: tuple[int, ...], corrections: Mapping[tuple[int, str], str]
) -> tuple[list[Statement], list[Part]]:
    """`ids` are the transmissions that make up what was heard, and `corrections` go by part and field."""
    desk.clocked, desk.transmission = heard.clocked, ids[-1]
    statements = dict(enumerate(desk.line.reader.read(heard.transcript)))
    signs = heeding.signs_of(list(statements.values()))
    heeding.announce(desk, heard, list(statements.values()), signs)
    if len(statements) > 1:
        tried = _take_all(desk.trial(), heard, ids, statements, corrections)
        if any(tried.values()):
            statements = _with_leftovers(statements, tried)
    parts = list(filter(None, _take_all(desk, heard, ids, statements, corrections).values()))
    said = list(statements.values())
    if not parts and _answers_roll_call(desk, heard, said):
        desk.roll.put(heard.speaker, heard.end)
    if not (parts or signs):
        _query_a_shout(desk, heard)
    heeding.heed(desk, heard, said, parts, signs)
    _note_the_floor(desk, heard, said, parts)
    return said, parts
