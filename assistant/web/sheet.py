"""What a train's crew may see. An order's values appear only once its readback has been confirmed."""

from collections.abc import Container, Iterable, Sequence
from itertools import takewhile
from typing import Any, Literal

from pydantic import BaseModel, Field

from assistant.dispatch.model.records import Authority, Movement, State, Train, WaitsFor
from assistant.phrasebook.book.saying import prescribed
from assistant.phrasebook.line import CREW, Line

_OWN_WORDS = ("request", "departure", "arrival", "unplanned_stop", "keys_in", "shunting_done", "shut_in")
_ON_THE_SHEET = (*_OWN_WORDS[1:], "authority", "keys_out", "shunting", "withdrawal")
_ENDS_A_RUN = ("run_ended", "cancelled")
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
    is_guessed: bool = Field(False, description="Nobody has said that the train is here")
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
    signed_on: str = Field(description="The train that this account is signed on with now, or empty")


def _wording(line: Line, effects: Iterable[str], values: dict[str, str]) -> str:
    """Of the first of these messages that the line's crews speak."""
    for effect in effects:
        spoken = [t for t in line.templates.values() if t.entry.effect == effect and t.said_by(CREW)]
        if effect == "departure":  # F.2's is the station's message, not the driver's
            spoken = [t for t in spoken if t.entry.speaker == CREW]
        if template := max(spoken, key=lambda t: (t.own, -len(t.required)), default=None):
            return prescribed(template.variants, values, line.book.grammar.get("signal", ()))
    return ""


def _row_for(rows: list[dict[str, Any]], movement: Movement) -> dict[str, Any]:
    place = movement.origin or (rows[-1]["place"] if rows and movement.kind not in _COLUMNS else movement.place)
    at_signal = rows and "arrival" not in rows[-1] and any(own["kind"] == "signal" for own in rows[-1]["remarks"])
    if at_signal and movement.kind == "authority":
        return rows[-1]
    if rows and movement.kind == "departure" and rows[-1].pop("is_guessed", False):
        rows[-1]["place"] = place
    if not rows or rows[-1]["place"] != place:
        rows.append({"place": place, "remarks": []} | ({"is_guessed": True} if movement.is_guessed else {}))
    return rows[-1]


def _rows(movements: Iterable[Movement]) -> list[dict[str, Any]]:
    """The driver's sheet of VU 23, Annex 3: a row for each place, in the order reached."""
    rows: list[dict[str, Any]] = []
    for movement in (movement for movement in movements if movement.kind in _ON_THE_SHEET):
        row = _row_for(rows, movement)
        if movement.kind == "authority":
            row |= {"authority": movement.place or None, "limit": movement.limit or None}
        elif movement.kind in _COLUMNS and not (movement.kind == "arrival" and movement.limit == "signal"):
            row[_COLUMNS[movement.kind]] = movement.at
            row["reported"] = row.get("reported") or (movement.kind in ("arrival", "departure") and not movement.doubt)
        else:
            row["remarks"].append(
                {"kind": "signal" if movement.kind == "arrival" else movement.kind, "at": movement.at}
            )
    return rows


def _of_this_run(state: State, number: str, shown: Container[str]) -> list[Movement]:
    """An authority keeps its limit while its exchange is among those `shown`, or once the train has got there."""
    own = [movement for movement in state.movements.values() if movement.train == number]
    own = own[max((n + 1 for n, movement in enumerate(own) if movement.kind in _ENDS_A_RUN), default=0) :]
    found = []
    for n, movement in enumerate(own):
        exchange = state.exchanges.get(movement.exchange)
        if movement.kind in _OWN_WORDS or not movement.exchange or (exchange and exchange.status == "confirmed"):
            later = takewhile(lambda other: other.kind != "withdrawal", own[n:])
            is_used = any((other.kind, other.place, other.doubt) == ("arrival", movement.place, "") for other in later)
            is_void = movement.kind == "authority" and not (movement.exchange in shown or is_used)
            if exchange and exchange.status in ("mismatch", "incomplete"):
                movement = movement.but(doubt=exchange.status)
            found.append(movement.but(place="", limit="") if is_void else movement)
    return found


def _leaves_from(state: State, train: Train, live: Sequence[Authority]) -> dict[str, str]:
    """No place, unless the train is known to be where one of its authorities begins."""
    claims = [state.claims[own.claim] for own in live if own.claim in state.claims]
    if any(claim.proposal for claim in claims):
        return {}
    if train.at_signal:
        return {"place": train.position, "limit": "signal"}
    starts = [claim.held[0] for claim in claims if claim.held and not claim.is_guessed]
    place = train.position if any(train.position in claim.held[:-1] for claim in claims) else ""
    place = place or ("" if train.position else next(iter(starts), ""))
    return {"place": place, "limit": "station"} if place else {}


def _next_wording(line: Line, state: State, train: Train, live: Sequence[Authority]) -> str:
    values, is_out = {"train": train.number}, train.moving or train.stopped_at
    departure = "" if is_out else _wording(line, ["departure"], values | _leaves_from(state, train, live))
    return departure or _wording(line, ["arrival"], values | {"place": live[-1].place, "limit": live[-1].limit})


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
    if authority and train and waits_for != "expired":
        wording = _next_wording(line, state, train, live)
    else:
        wording = "" if awaited or danger else _wording(line, ["request"], {"train": number})
    own = _of_this_run(state, number, {own.exchange for own in live} if authority else ())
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
