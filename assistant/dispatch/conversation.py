"""Follows the talk on a channel: each statement is a new message, a repeat, a readback, or none of these."""

from collections.abc import Mapping, Sequence
from typing import Literal

from assistant.dispatch import exchanges, traffic
from assistant.dispatch.desk import Cause, Desk
from assistant.dispatch.events import Heard
from assistant.dispatch.pairing import Pair, find_pair, find_request, recent
from assistant.dispatch.records import Exchange, Part, Timer, Transmission
from assistant.dispatch.said import Said
from assistant.dispatch.utterance import Utterance
from assistant.language.words import Transcript
from assistant.phrasebook.fields import POLARITY, VERB
from assistant.phrasebook.matcher import Message
from assistant.phrasebook.statements import Statement

Corrections = Mapping[int, Mapping[tuple[int, str], str]]  # by transmission, then by part and field
_MAY_BE_UNFINISHED = {"field_missing", "readback_incomplete"}
_ROLL_CALL_WORDS = 6
_MOST_PIECES = 8


def _part(role: Literal["message", "readback", "repeat"], message: Message, exchange: Exchange | None) -> Part:
    return Part.model_construct(
        role=role,
        template=message.template,
        fields=message.plain(),
        spans={name: field.words for name, field in message.fields.items() if field.words and name != POLARITY},
        doubtful=tuple(name for name, field in message.fields.items() if not field.sure),
        exchange=exchange.id if exchange else None,
    )


def _begin(desk: Desk, said: Utterance, message: Message) -> Part:
    template = desk.line.templates[message.template]
    if template.entry.effect == "witness":
        exchanges.check_witness(desk, said, message)
    to_all = template.entry.effect == "stop" and not message.get("train")
    if template.entry.kind in ("notice", "reply") or to_all:
        traffic.on_spoken(desk, Said(message, said.heard.speaker, said.transmissions[-1], None))
        return _part("message", message, None)
    exchange = exchanges.open_exchange(desk, said, message)
    if template.entry.effect == "authority":
        for older in recent(desk, exchange.channel)[1:]:
            alike = desk.line.templates[older.message.template].entry.effect == "authority"
            if alike and older.train == exchange.train and not older.settled:
                exchanges.supersede(desk, older.id)
    traffic.on_spoken(desk, Said(exchange.message, exchange.sender, said.transmissions[-1], exchange.id))
    return _part("message", exchange.message, exchange)


def _amend(desk: Desk, pair: Pair, said: Utterance) -> Part:
    """The sender changes a value. What is not said again still stands."""
    old, new = pair.exchange.message, pair.reply
    if said.message and not (said.corrects or pair.prompt):
        return _begin(desk, said, said.message)
    exchanges.supersede(desk, pair.exchange.id)
    if "train" in pair.different:
        traffic.retract(desk, pair.exchange)
    if said.message and said.stands_alone:
        return _begin(desk, said, said.message.but(name=said.message.name or old.name))
    kept = {
        name: field.but(words=None)
        for name, field in old.fields.items()
        if name != "limit" or "place" not in new.fields
    }
    amended = old.but(fields=kept | new.fields, clauses=old.clauses | new.clauses, name=new.name or old.name)
    return _begin(desk, said, amended.but(whole=old.whole and new.whole))


def _changes_meaning(pair: Pair) -> bool:
    old, new = pair.exchange.message, pair.reply
    added = any(new.get(name) and not old.get(name) for name in ("train", "place", "opposing_train"))
    return bool(pair.different) or added or (VERB in new.fields and old.negated != new.negated)


def _take(desk: Desk, said: Utterance) -> Part | None:
    template, message = said.template, said.message
    if template and message and (request := find_request(desk, said)):
        exchanges.answer_request(desk, request, said, template)
        return _begin(desk, said, message)
    if not (template and template.entry.effect == "emergency") and (pair := find_pair(desk, said)):
        if not pair.from_sender:
            exchanges.read_back(desk, pair, said)
            return _part("readback", pair.reply, pair.exchange)
        if _changes_meaning(pair):
            return _amend(desk, pair, said)
        exchanges.repeat(desk, pair, said)
        return _part("repeat", pair.reply, pair.exchange)
    if not (template and message):
        return None
    entry = template.entry
    as_hearer = not template.said_by(said.role) or (said.from_hearer and not said.role)
    if (entry.kind == "reply" and not entry.effect) or (entry.kind == "order" and not entry.free and as_hearer):
        if message.get("train") and not message.negated:
            desk.alert("order_not_heard", Cause(said.transmissions[-1], train=message.get("train")))
        return _part("readback", message, None)
    if entry.kind == "order" and not template.said_by(said.role):
        return None
    return (
        _begin(desk, said, message) if entry.kind != "request" or message.get("train") or message.get("place") else None
    )


def _as_corrected(desk: Desk, heard: Heard, corrections: Corrections) -> Heard:
    own = corrections.get(heard.id, {})
    speaker = desk.line.party(own.get((0, "speaker"), heard.speaker))
    if (0, "text") in own:
        return heard.but(speaker=speaker, transcript=Transcript.of_text(own[0, "text"]), holes=())
    return heard.but(speaker=speaker)


def _joined(desk: Desk, pieces: Sequence[Heard], corrections: Corrections) -> Heard:
    whole, *rest = (_as_corrected(desk, piece, corrections) for piece in pieces)
    for piece in rest:
        words = whole.transcript.words
        open_ended = whole.transcript.but(words=(*words[:-1], words[-1].but(text=words[-1].text.rstrip(".…"), end=0)))
        whole = whole.but(end=piece.end, holes=whole.holes + piece.holes, transcript=open_ended.then(piece.transcript))
    return whole


def _show(desk: Desk, pieces: Sequence[Heard], parts: Sequence[Part], corrections: Corrections) -> None:
    offset = 0
    for piece in pieces:
        own, count = corrections.get(piece.id, {}), len(piece.transcript.words)
        shifted = [
            part.but(
                spans={
                    n: (max(0, a - offset), b - offset)
                    for n, (a, b) in part.spans.items()
                    if offset < b <= offset + count
                }
            )
            for part in parts
        ]
        transmission = Transmission(
            id=piece.id,
            at=piece.at,
            end=piece.end,
            channel=piece.channel,
            speaker=_as_corrected(desk, piece, corrections).speaker,
            text=piece.transcript.text,
            words=piece.transcript.words,
            parts=tuple(part.but(spans={}) if (0, "text") in own else part for part in shifted),
            spoken=not piece.transcript.typed,
            marks=piece.marks,
            corrections={name: value for (_, name), value in own.items()},
        )
        desk.put("transmissions", str(piece.id), transmission)
        offset += count


def _answers_roll_call(desk: Desk, heard: Heard, statements: Sequence[Statement]) -> bool:
    is_post = bool(heard.speaker) and not desk.line.role(heard.speaker)
    signs_off = any(statement.markers & {"acknowledge", "closing"} for statement in statements)
    return is_post and not signs_off and len(heard.transcript.words) <= _ROLL_CALL_WORDS


def _apply(desk: Desk, pieces: Sequence[Heard], corrections: Corrections) -> tuple[list[Statement], list[Part]]:
    heard, ids = _joined(desk, pieces, corrections), tuple(piece.id for piece in pieces)
    statements, parts = desk.line.reader.read(heard.transcript), []
    desk.clocked = heard.clocked
    for n, statement in enumerate(statements):
        own = {
            name: v
            for i in ids
            for (at, name), v in corrections.get(i, {}).items()
            if at == n and name not in ("text", "speaker")
        }
        if part := _take(desk, Utterance(desk.line, heard, ids, n, statement, own)):
            parts.append(part)
    if not parts and _answers_roll_call(desk, heard, statements):
        desk.table("roll")[heard.speaker] = heard.end
    _show(desk, pieces, parts, corrections)
    return statements, parts


def _seems_unfinished(trial: Desk, statements: Sequence[Statement], parts: Sequence[Part]) -> bool:
    """It stops with no name or closing word, and nothing is wrong with it but what it lacks."""
    kinds = {alert.kind for alert in trial.raised}
    if len(statements) != 1 or statements[0].name or statements[0].markers & {"closing", "acknowledge"}:
        return False
    if not kinds <= _MAY_BE_UNFINISHED:
        return False
    begun = statements[0].values or statements[0].meanings
    return bool(kinds) or (bool(begun) and not statements[0].verbs and not any(p.role == "repeat" for p in parts))


def _continues(desk: Desk, pieces: Sequence[Heard], heard: Heard, corrections: Corrections) -> bool:
    """The same speaker goes on without saying again any kind of value already given."""
    before, after = _joined(desk, pieces, corrections), _as_corrected(desk, heard, corrections)
    if before.speaker != after.speaker or after.at - before.end > desk.line.settings.continuation_seconds:
        return False
    first, second = (desk.line.reader.read_words(piece.transcript.words) for piece in (before, after))
    if len(second) != 1 or (first[0].verbs.keys() & second[0].verbs.keys()) or len(pieces) == _MOST_PIECES:
        return False
    if not after.speaker and second[0].markers & {"acknowledge", "say_again"}:
        return False
    said, more = ({(v.kind, v.role) for v in s[0].values if v.kind not in ("number", "limit")} for s in (first, second))
    return (
        not said & more
        and len(desk.line.reader.read_words(_joined(desk, [*pieces, heard], corrections).transcript.words)) == 1
    )


def finish(desk: Desk, channel: str, corrections: Corrections) -> None:
    """An unfinished message was not continued, so it counts as it stands."""
    if pieces := desk.table("unfinished").pop(channel, None):
        desk.stop_timer("continuation", channel)
        _apply(desk, pieces, corrections)


def hear(desk: Desk, heard: Heard, corrections: Corrections) -> None:
    pieces = desk.state.unfinished.get(heard.channel, ())
    if pieces and _continues(desk, pieces, heard, corrections):
        del desk.table("unfinished")[heard.channel]
        desk.stop_timer("continuation", heard.channel)
    elif pieces:
        finish(desk, heard.channel, corrections)
        pieces = ()
    pieces, pause = (*pieces, heard), desk.line.settings.continuation_seconds
    trial = Desk(desk.line, desk.state, desk.now)
    if _seems_unfinished(trial, *_apply(trial, pieces, corrections)) and pause:
        desk.table("unfinished")[heard.channel] = pieces
        desk.start_timer(
            Timer(kind="continuation", due=heard.end + pause, subject=(heard.channel,), channel=heard.channel)
        )
        _show(desk, pieces, (), corrections)
    else:
        desk.adopt(trial)
    if heard.holes and not heard.transcript.words:
        exchanges.doubt_what_adjoins(desk, heard)
