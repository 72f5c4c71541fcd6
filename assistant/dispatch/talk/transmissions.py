"""Takes in each transmission. One that seems to break off is held for a moment, in case the speaker goes on."""

from collections.abc import Mapping, Sequence

from assistant.audio.stretch import Hole
from assistant.audio.voiceprint import together
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.events import Heard
from assistant.dispatch.model.records import Part, Timer, Transmission
from assistant.dispatch.talk import broken_calls, conversation, entries, objections
from assistant.language.words import Transcript
from assistant.phrasebook.grammar.statements import Statement
from assistant.phrasebook.line import CREW, ENTERED
from assistant.phrasebook.messages.writing import written_form
from assistant.phrasebook.words.values import may_go_on

_MAY_BE_UNFINISHED = {"field_missing", "readback_incomplete"}
_MAY_BE_HALF_A_NUMBER = {*_MAY_BE_UNFINISHED, "readback_mismatch", "readback_unverified", "order_not_heard"}
_MOST_PIECES = 8


def _corrected(desk: Desk, heard: Heard) -> Mapping[tuple[int, str], str]:
    """By part and field."""
    return desk.corrections[heard.id].values if heard.id in desk.corrections else {}


def _speaker(desk: Desk, heard: Heard) -> str:
    return desk.line.party(_corrected(desk, heard).get((0, "speaker"), heard.speaker))


def _as_corrected(desk: Desk, heard: Heard) -> Heard:
    """To the rules, a crew that has signed on is its train's, unless the dispatcher has said who spoke."""
    own, speaker = _corrected(desk, heard), _speaker(desk, heard)
    if (0, "speaker") in own:
        heard = heard.but(caller=None)
    if speaker == CREW and heard.caller and heard.caller.train:
        speaker = f"{CREW} {heard.caller.train}"
    if (0, "text") in own:
        return heard.but(speaker=speaker, transcript=Transcript.of_text(own[0, "text"]), holes=())
    return heard.but(speaker=speaker)


def _joined(desk: Desk, pieces: Sequence[Heard]) -> Heard:
    whole, *rest = (_as_corrected(desk, piece) for piece in pieces)
    for piece in rest:
        words = whole.transcript.words
        open_ended = whole.transcript.but(words=(*words[:-1], words[-1].but(text=words[-1].text.rstrip(".…"), end=0)))
        was_off_the_air = whole.caller != piece.caller  # the key slipped, and the speaker may not have noticed
        gap = Hole(start=round(whole.end - whole.at, 3), stop=round(piece.at - whole.at, 3), cause="cut")
        whole = whole.but(
            end=piece.end,
            holes=whole.holes + piece.holes + (gap,) * was_off_the_air,
            transcript=open_ended.then(piece.transcript),
            voiceprint=together((whole.voiceprint, piece.voiceprint)),
        )
    return whole


def as_heard(heard: Heard) -> Transmission:
    """Before anything has been made of its words."""
    return Transmission(
        id=heard.id,
        at=heard.at,
        end=heard.end,
        channel=heard.channel,
        speaker=heard.speaker,
        caller=heard.caller,
        text=heard.transcript.text,
        words=heard.transcript.words,
        spoken=not heard.transcript.typed,
        marks=heard.marks,
        holes=heard.holes,
    )


def _show(desk: Desk, pieces: Sequence[Heard], parts: Sequence[Part]) -> None:
    offset = 0
    for piece in pieces:
        own, count = _corrected(desk, piece), len(piece.transcript.words)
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
        transmission = as_heard(piece).but(
            speaker=_speaker(desk, piece),
            written=() if piece.transcript.typed else written_form(desk.line, piece.transcript.words),
            parts=tuple(part.but(spans={}) if (0, "text") in own else part for part in shifted),
            corrections={name: value for (_, name), value in own.items()},
        )
        desk.show(transmission)
        offset += count


def _apply(desk: Desk, pieces: Sequence[Heard]) -> tuple[list[Statement], list[Part]]:
    ids = tuple(piece.id for piece in pieces)
    own = {key: value for piece in pieces for key, value in _corrected(desk, piece).items()}
    statements, parts = conversation.follow(desk, _joined(desk, pieces), ids, own)
    _show(desk, pieces, parts)
    return statements, parts


def _seems_unfinished(trial: Desk, statements: Sequence[Statement], parts: Sequence[Part]) -> bool:
    """It stops with no name or closing word, and nothing is wrong with it but what it lacks."""
    kinds = {alert.rule for alert in trial.raised} - {"train_unknown"}
    if len(statements) != 1 or statements[0].name or statements[0].markers & {"closing", "acknowledge"}:
        return False
    if may_go_on(statements[0].parse.terms) and kinds <= _MAY_BE_HALF_A_NUMBER and not statements[0].bids_a_stop:
        return True
    if not kinds <= _MAY_BE_UNFINISHED or any(change.table == "occurrences" for change in trial.changes):
        return False
    begun = statements[0].values or statements[0].meanings
    return bool(kinds) or (bool(begun) and not statements[0].verbs and not any(p.role == "repeat" for p in parts))


def _continues(desk: Desk, pieces: Sequence[Heard], heard: Heard) -> bool:
    """The same speaker goes on without saying again any kind of value already given, or finishes a number."""
    before, after = _joined(desk, pieces), _as_corrected(desk, heard)
    accounts = {piece.caller.account for piece in (before, after) if piece.caller}
    is_another = before.speaker != after.speaker or len(accounts) > 1
    if is_another or after.at - before.end > desk.line.settings.continuation_seconds:
        return False
    first, second = (desk.line.reader.read_words(piece.transcript.words) for piece in (before, after))
    if len(second) != 1 or first[0].verbs & second[0].verbs or len(pieces) == _MOST_PIECES:
        return False
    if not after.speaker and second[0].markers & {"acknowledge", "say_again"}:
        return False
    whole = desk.line.reader.read_words(_joined(desk, [*pieces, heard]).transcript.words)
    if len(whole) == 1 and may_go_on(first[0].parse.terms) and second[0].parse.terms[0].numeral:
        kinds = whole[0].kinds_of_value
        return len(kinds) == len(set(kinds))
    return len(whole) == 1 and set(first[0].kinds_of_value).isdisjoint(second[0].kinds_of_value)


def finish(desk: Desk, channel: str) -> None:
    """An unfinished message was not continued, so it counts as it stands."""
    if pieces := desk.unfinished.get(channel):
        desk.unfinished.drop(channel)
        desk.stop_timer("continuation", channel)
        _apply(desk, pieces)


def hear(desk: Desk, heard: Heard) -> None:
    if heard.transcript.typed and (row := _as_corrected(desk, heard)).speaker == ENTERED:
        finish(desk, heard.channel)
        _show(desk, [heard], entries.enter_row(desk, row))
        return
    pieces = desk.unfinished.get(heard.channel, ())
    if pieces and _continues(desk, pieces, heard):
        desk.unfinished.drop(heard.channel)
        desk.stop_timer("continuation", heard.channel)
    elif pieces:
        finish(desk, heard.channel)
        pieces = ()
    pieces, pause = (*pieces, heard), desk.line.settings.continuation_seconds
    trial = desk.trial()
    if _seems_unfinished(trial, *_apply(trial, pieces)) and pause:
        desk.unfinished.put(heard.channel, pieces)
        desk.start_timer(
            Timer(kind="continuation", due=heard.end + pause, subject=(heard.channel,), channel=heard.channel)
        )
        _show(desk, pieces, ())
    else:
        desk.adopt(trial)
    broken_calls.note(desk, heard)
    if "failed" in heard.marks:
        objections.doubt_what_precedes(desk, heard)
    elif ("broke_off" in heard.marks or not heard.transcript.words) and any(h.cause == "gaps" for h in heard.holes):
        objections.doubt_what_adjoins(desk, _as_corrected(desk, heard))
    else:
        objections.doubt_what_a_sound_follows(desk, _as_corrected(desk, heard))
