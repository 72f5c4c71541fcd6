"""The train that is meant by its last digits, its role or its direction, where only one fits."""

from dataclasses import replace

from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.events import Heard
from assistant.dispatch.readback import parties
from assistant.phrasebook.grammar.statements import Statement
from assistant.phrasebook.words.roles import Value

_FEWEST_DIGITS = 2
_FREIGHT_DIGITS, _FREIGHT_FROM = 5, "4"  # MÁV numbers its freight trains from 40000 up


def is_short_for(short: str, number: str) -> bool:
    return _FEWEST_DIGITS <= len(short) < len(number) and number.endswith(short)


def _is_freight(number: str) -> bool:
    return len(number) == _FREIGHT_DIGITS and number >= _FREIGHT_FROM


def _only(numbers: set[str]) -> str:
    return numbers.pop() if len(numbers) == 1 else ""


def _by_last_digits(desk: Desk, heard: Heard, statement: Statement, value: Value) -> str:
    """A question or an order may bring a new train, so there the whole number must just have been said."""
    is_a_label = value.kind == "number" and not value.role and statement.is_a_label(value)
    is_a_train = value.kind == "train" or (is_a_label and not statement.has("train"))
    if not (is_a_train and value.clear) or value.value in desk.trains:
        return ""
    floor = desk.floor.get(heard.channel)
    known = {own.value for own in statement.parse.values if own.kind == "train"} | {floor.train if floor else ""}
    if not (statement.asked or statement.commands):
        known |= desk.trains.keys()
    number = _only({own for own in known if is_short_for(value.value, own)})
    return "" if number and any(run.train == value.value for run in desk.runs.values()) else number


def _by_role_or_direction(desk: Desk, heard: Heard, statement: Statement) -> str:
    """`A teher beért Bakra`; `a rédicsi kihaladt`. It must be at the place that is named, or on its way there."""
    places = {value.value for value in statement.values if value.kind == "place" and value.role in ("to", "at", "from")}
    speakers_train = parties.train_of(heard.speaker)

    def fits(number: str) -> bool:
        is_there = places & {
            desk.train(number).position,
            *(place for path in desk.paths(number) for place in path.held),
        }
        other_role = "passenger" if _is_freight(number) else "freight"
        return bool(is_there) and other_role not in statement.markers and speakers_train in ("", number)

    return _only(set(filter(fits, desk.trains)))


def with_whole_numbers(desk: Desk, heard: Heard, statement: Statement) -> Statement:
    """The statement itself, if there is nothing to fill in."""
    short = {v: number for v in statement.values if (number := _by_last_digits(desk, heard, statement, v))}
    if short:
        values = (v._replace(kind="train", value=short[v]) if v in short else v for v in statement.values)
        return replace(statement, values=tuple(values))
    described = statement.described_train
    if described and not statement.commands and (number := _by_role_or_direction(desk, heard, statement)):
        others = (value for value in statement.values if value.start != described.start)
        return replace(statement, values=(described._replace(value=number), *others))
    return statement
