"""The dispatcher's overrides. Each becomes an event with its author."""

from collections.abc import Collection
from typing import Any, Literal

from pydantic import BaseModel, Field

from assistant.archive import reading
from assistant.dispatch.model import events
from assistant.dispatch.model.events import Text
from assistant.errors import CodedError
from assistant.web.access import has_the_shift, may_hear, may_offer
from assistant.web.accounts import User
from assistant.web.api.watching import OfTrain
from assistant.web.refusals import Refused
from assistant.web.routing import ApiCall, Form, route

_DISPATCHER = ("dispatcher",)
_OF_NO_DUTY = (events.SignedOn, events.HandOverOffered, events.HandedOver)


class Confirmation(Form):
    exchange: Text


class ConfirmationOfRevision(Confirmation):
    revision: str = Field(
        "", max_length=40, description="The exchange's, as it was shown. Refused if that has changed."
    )


class OfClaim(Form):
    claim: Text


class ReleaseByHand(OfClaim):
    reason: Text = Field(pattern=r"\S", description="How the dispatcher knows that the track is clear")
    up_to: str = Field("", max_length=200, description="The place that its train has reached. Empty frees all of it.")
    extent: list[Text] = Field(
        [], max_length=400, description="Its `held`, as it was shown. Refused if that has changed."
    )


class OfTransmission(Form):
    transmission: int = Field(ge=0, lt=2**62)


class CorrectedValue(Form):
    field: Text = Field(description="A field's name, or `text` or `speaker`")
    value: str = Field(description="Empty if the field was not said at all")
    part: int = Field(0, ge=0, le=100)


class Correction(CorrectedValue, OfTransmission):
    others: list[CorrectedValue] = Field([], max_length=50, description="If any is refused, none is corrected")


class Entry(Form):
    template: Text
    fields: dict[str, Text] = Field(max_length=20)


class Acknowledgement(Form):
    alert: Text


class Closing(Acknowledgement):
    closed_as: Literal["over", "false_alarm"] = Field(description="`over` is for calls, breakdowns and runaways")


class Offer(Form):
    to: str = Field(max_length=200, description="Empty to take the offer back, or to decline it")


class OfLine(Form):
    line: str = Field("", description="Any of one's own, if it is left out")


class Colleagues(BaseModel):
    dispatchers: list[str]


class OwnTrain(BaseModel):
    train: str = Field(description="Empty if there is none")


class OfOccurrence(Form):
    occurrence: Text


class Handover(Form):
    to: Text


async def decide(call: ApiCall, kind: type[events.Event], **fields: Any) -> None:
    live = call.live
    is_off_duty = not (call.user.is_key or has_the_shift(call.user, live) or issubclass(kind, _OF_NO_DUTY))
    about = {"at": live.clock.now(), "by": call.user.name, "request": call.keyed_request, "off_duty": is_off_duty}
    await live.ledger.apply([kind.model_validate(about | fields)])


def _insist_on_duty(call: ApiCall, is_allowed: bool) -> None:
    """An API key stands for another system, which has no shift."""
    if not (is_allowed or call.user.is_key):
        raise Refused(403, "off_duty")


def _dispatchers(call: ApiCall, lines: Collection[str]) -> list[User]:
    """With keys. Each may see one of these lines."""
    return [own for own in call.site.accounts.users() if "dispatcher" in own.roles and any(map(own.may_see, lines))]


@route("POST", "/api/v1/lines/{line}/confirm", _DISPATCHER, decides=True)
async def confirm(call: ApiCall, body: ConfirmationOfRevision) -> None:
    """Confirm an exchange after listening. A person must be allowed to hear it."""
    exchange = call.live.ledger.shift.state.exchanges.get(body.exchange)
    if exchange:
        _insist_on_duty(call, may_hear(call.user, call.live, exchange.transmissions[-1], exchange.last))
    await decide(call, events.Confirmed, **dict(body))


@route("POST", "/api/v1/lines/{line}/undo-confirm", _DISPATCHER, decides=True)
async def undo_confirm(call: ApiCall, body: Confirmation) -> None:
    """Undo a confirmation by hand. All that followed is worked out again."""
    await decide(call, events.ConfirmationUndone, **dict(body))


@route("POST", "/api/v1/lines/{line}/reject", _DISPATCHER, decides=True)
async def reject(call: ApiCall, body: Confirmation) -> None:
    """Call a readback wrong, whatever Vétel made of it."""
    await decide(call, events.Rejected, **dict(body))


@route("POST", "/api/v1/lines/{line}/correct", _DISPATCHER, decides=True)
async def correct(call: ApiCall, body: Correction) -> None:
    """Correct what was misheard. The words stay as heard, and all that followed is worked out again.

    A correction can confirm a readback, so a person must be allowed to hear the transmission.
    """
    hit = await call.service.read(lambda archive: reading.find(archive, body.transmission))
    if hit and hit.line == call.live.line.id:
        _insist_on_duty(call, may_hear(call.user, call.live, body.transmission, hit.transmission.at))
    await decide(call, events.Corrected, **body.model_dump())


@route("POST", "/api/v1/lines/{line}/enter", _DISPATCHER, decides=True)
async def enter(call: ApiCall, body: Entry) -> None:
    """Enter an event that was not spoken."""
    await decide(call, events.Entered, id=next(call.service.journal.ids), **dict(body))


@route("POST", "/api/v1/lines/{line}/undo-entry", _DISPATCHER, decides=True)
async def undo_entry(call: ApiCall, body: OfTransmission) -> None:
    """Undo what was entered by hand. All that followed is worked out again, so whatever the entry claimed is freed."""
    _insist_on_duty(call, has_the_shift(call.user, call.live))
    await decide(call, events.EntryUndone, **dict(body))


@route("POST", "/api/v1/lines/{line}/withdraw", _DISPATCHER, decides=True)
async def withdraw(call: ApiCall, body: OfTrain) -> None:
    """Withdraw a train's authority. A train out on the line keeps its section."""
    await decide(call, events.Withdrawn, train=body.train)


@route("POST", "/api/v1/lines/{line}/acknowledge", _DISPATCHER, decides=True)
async def acknowledge(call: ApiCall, body: Acknowledgement) -> None:
    """Acknowledge an alert. It stands for as long as its cause does."""
    await decide(call, events.Acknowledged, alert=body.alert)


@route("POST", "/api/v1/lines/{line}/close-alert", _DISPATCHER, decides=True)
async def close_alert(call: ApiCall, body: Closing) -> None:
    """End an alert as a false alarm, or an emergency as over. It grants nothing."""
    _insist_on_duty(call, has_the_shift(call.user, call.live))
    await decide(call, events.AlertClosed, **dict(body))


@route("GET", "/api/v1/dispatchers", _DISPATCHER)
async def list_dispatchers(call: ApiCall, query: OfLine) -> Colleagues:
    """Those to whom a shift can be offered."""
    lines = [line for line in call.lines if query.line in ("", line)]
    return Colleagues(dispatchers=[own.name for own in _dispatchers(call, lines) if not own.is_key])


@route("POST", "/api/v1/lines/{line}/offer-hand-over", _DISPATCHER, in_shadow=True, decides=True)
async def offer_hand_over(call: ApiCall, body: Offer) -> None:
    """Offer the shift to a colleague, who accepts with `hand-over`."""
    if body.to and not any(own.name == body.to and not own.is_key for own in _dispatchers(call, [call.live.line.id])):
        raise CodedError("no_such_dispatcher", "to", name=body.to)
    _insist_on_duty(call, may_offer(call.user, call.live, body.to))
    await decide(call, events.HandOverOffered, to=body.to)


@route("POST", "/api/v1/lines/{line}/hand-over", _DISPATCHER, in_shadow=True, decides=True)
async def hand_over(call: ApiCall, body: Handover) -> None:
    """Hand the shift over to a dispatcher, or take it by naming oneself."""
    if not any(own.name == body.to for own in _dispatchers(call, [call.live.line.id])):
        raise CodedError("no_such_dispatcher", "to", name=body.to)
    await decide(call, events.HandedOver, to=body.to)


@route("POST", "/api/v1/lines/{line}/sign-on", ("crew",), in_shadow=True, decides=True)
async def sign_on(call: ApiCall, body: OfTrain) -> None:
    """Sign on with a train number. For 13 hours, this account speaks for that train and gets its pushes."""
    await decide(call, events.SignedOn, train=body.train)
    call.site.sign_ons.add(call.user.name, call.live.line.id, body.train, call.live.clock.now())


@route("GET", "/api/v1/lines/{line}/sign-on", ("crew",), in_shadow=True)
async def own_train(call: ApiCall) -> OwnTrain:
    """The train that this account has signed on with."""
    return OwnTrain(train=call.signed_on_train)


@route("DELETE", "/api/v1/lines/{line}/sign-on", ("crew",), in_shadow=True)
async def sign_off(call: ApiCall) -> None:
    """Sign off. The train and its claims stay as they are."""
    call.site.sign_ons.remove(call.user.name, call.live.line.id)


@route("POST", "/api/v1/lines/{line}/end-run", _DISPATCHER, decides=True)
async def end_run(call: ApiCall, body: OfTrain) -> None:
    """Take a train off the board, because it has finished or never was. Whatever it holds is freed."""
    _insist_on_duty(call, has_the_shift(call.user, call.live))
    await decide(call, events.RunEnded, train=body.train)


@route("POST", "/api/v1/lines/{line}/end-occurrence", _DISPATCHER, decides=True)
async def end_occurrence(call: ApiCall, body: OfOccurrence) -> None:
    """End a possession, a fault, a speed restriction or any other occurrence."""
    _insist_on_duty(call, has_the_shift(call.user, call.live))
    await decide(call, events.OccurrenceEnded, occurrence=body.occurrence)


@route("POST", "/api/v1/lines/{line}/release", _DISPATCHER, decides=True)
async def release(call: ApiCall, body: ReleaseByHand) -> None:
    """Release a claim by hand, whole or up to a place."""
    _insist_on_duty(call, has_the_shift(call.user, call.live))
    await decide(call, events.Released, **dict(body))


@route("POST", "/api/v1/lines/{line}/undo-release", _DISPATCHER, decides=True)
async def undo_release(call: ApiCall, body: OfClaim) -> None:
    """Take back what last freed a claim, whether that was a report or a decision."""
    await decide(call, events.ReleaseUndone, claim=body.claim)
