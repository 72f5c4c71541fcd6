"""What a train's crew may see. An order's values appear only once its readback has been confirmed."""

from collections.abc import Iterable
from typing import Any, Literal

from pydantic import BaseModel, Field

from assistant.dispatch.model.records import Movement, State, WaitsFor
from assistant.phrasebook.book.saying import prescribed
from assistant.phrasebook.line import CREW, Line

_OWN_WORDS = ("request", "departure", "arrival", "unplanned_stop", "keys_in", "shunting_done", "shut_in")
_ON_THE_SHEET = (*_OWN_WORDS[1:], "authority", "keys_out", "shunting", "withdrawal")
_DANGERS = ("stop", "emergency", "conflict")
_SHOWN_WHILE_WAITING_FOR = ("", "condition", "time", "consent", "expired")  # the authority itself is not in question
_COLUMNS = {"arrival": "arrival", "departure": "departure", "keys_out": "keys_out", "keys_in": "keys_in"}


class CrewsAuthority(BaseModel):
    place: str
    limit: str = Field(description="`station`, or `signal` for that station's check signal")
    opposing_train: str
    leave_by: float | None
    departed: bool


class SheetRemark(BaseModel):
    kind: str
    at: float


class SheetRow(BaseModel):
    """A place that the train has reached. A key is left out until it has a value."""

    place: str
    remarks: list[SheetRemark]
    arrival: float | None = None
    departure: float | None = None
    authority: str | None = Field(None, description="The place as far as which it was sent from here")
    limit: str | None = None
    reported: bool = False
    keys_out: float | None = None
    keys_in: float | None = None


class CrewView(BaseModel):
    train: str
    authority: CrewsAuthority | None = Field(description="Null in a danger, and while an order awaits its readback")
    may_move: bool
    waits_for: WaitsFor
    awaiting_readback: bool
    danger: Literal["", "stop", "emergency", "conflict"]
    confirmed_by: str = Field(description="The dispatcher, if the authority was confirmed by hand")
    next: str = Field(description="The wording of the crew's next message")
    sheet: list[SheetRow]


class CrewMessage(BaseModel):
    """All that the crew may see. It replaces the last one."""

    type: Literal["crew"]
    view: CrewView


def _wording(line: Line, effects: Iterable[str], values: dict[str, str]) -> str:
    """Of the first of these messages that the line's crews speak."""
    for effect in effects:
        spoken = [t for t in line.templates.values() if t.entry.effect == effect and t.said_by(CREW)]
        if effect == "departure":  # F.2's is the station's message, not the driver's
            spoken = [t for t in spoken if t.entry.speaker == CREW]
        if template := max(spoken, key=lambda t: (t.own, -len(t.required)), default=None):
            return prescribed(template.variants, values, line.book.grammar.get("signal", ()))
    return ""


def _rows(movements: Iterable[Movement]) -> list[dict[str, Any]]:
    """The driver's sheet of VU 23, Annex 3: a row for each place, in the order reached."""
    rows: list[dict[str, Any]] = []
    for movement in movements:
        place = movement.origin or (rows[-1]["place"] if rows and movement.kind not in _COLUMNS else movement.place)
        if movement.kind not in _ON_THE_SHEET:
            continue
        if not rows or rows[-1]["place"] != place:
            rows.append({"place": place, "remarks": []})
        if movement.kind == "authority":
            rows[-1] |= {"authority": movement.place, "limit": movement.limit}
        elif movement.kind in _COLUMNS and not (movement.kind == "arrival" and movement.limit == "signal"):
            rows[-1][_COLUMNS[movement.kind]] = movement.at
            rows[-1]["reported"] = rows[-1].get("reported") or movement.kind in ("arrival", "departure")
        else:
            if movement.kind == "withdrawal":
                rows[-1] |= {"authority": None, "limit": None}
            rows[-1]["remarks"].append(
                {"kind": "signal" if movement.kind == "arrival" else movement.kind, "at": movement.at}
            )
    return rows


def crew_view(line: Line, state: State, number: str) -> dict[str, Any]:
    def confirmed(exchange: str) -> bool:
        return exchange in state.exchanges and state.exchanges[exchange].status == "confirmed"

    train = state.trains.get(number)
    orders = [
        e for e in state.exchanges.values() if e.train == number and e.kind == "order" and e.status != "superseded"
    ]
    awaited = bool(orders) and not orders[-1].settled
    live = [a for a in (train.authorities if train else ()) if a.confirmed and not a.spent]
    waits_for = train.waits_for if train else "authority"
    danger = waits_for if waits_for in _DANGERS else ""
    authority = live[-1] if live and waits_for in _SHOWN_WHILE_WAITING_FOR else None
    by_hand = state.exchanges[authority.exchange].confirmed_by if authority and confirmed(authority.exchange) else ""
    values = {"train": number}
    if authority and train:
        leaving = {
            "place": train.position or line.places[authority.origin].name,
            "limit": "signal" if train.at_signal else "station",
        }
        arriving = {"place": authority.place, "limit": authority.limit}
        wording = "" if train.moving else _wording(line, ["departure"], values | leaving)
        wording = wording or _wording(line, ["arrival"], values | arriving)
    else:
        wording = "" if awaited or danger else _wording(line, ["request"], values)
    in_question = {a.exchange for a in train.under_way if danger or a.spent} if train else set()
    own = [
        m
        for m in state.movements.values()
        if m.train == number and (m.kind in _OWN_WORDS or not m.exchange or confirmed(m.exchange))
        if not (m.kind == "authority" and m.exchange in in_question and not (train and train.at_signal))
    ]
    return {
        "train": number,
        "authority": authority and authority.model_dump(include=set(CrewsAuthority.model_fields)),
        "may_move": bool(train and train.may_move),
        "waits_for": waits_for,
        "awaiting_readback": awaited,
        "danger": danger,
        "confirmed_by": by_hand,
        "next": wording,
        "sheet": _rows(own),
    }
