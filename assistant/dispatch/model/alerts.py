"""Raises alerts: each says in both languages what is wrong, what to do, and which section of the rules says so."""

from dataclasses import dataclass

from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Alert, Exchange
from assistant.language.error_sentences import LANGUAGES
from assistant.phrasebook.book.sentences import fill

READBACK_ALERTS = ("readback_missing", "readback_incomplete", "readback_mismatch", "readback_unverified")
_MOST_NAMED = 3  # trains in one sentence
# By rule: the kinds of alert about the same train that it may be a consequence of.
_FOLLOWS_FROM = {
    "no_authority": (*READBACK_ALERTS, "train_unknown", "order_not_heard"),
    "left_on_a_remark": READBACK_ALERTS,
    "beyond_authority": (*READBACK_ALERTS, "no_authority", "train_unknown"),
    "block_occupied": ("section_occupied",),
    "track_occupied": ("section_occupied",),
    "release_unproved": READBACK_ALERTS,
    "condition_not_met": ("section_occupied",),
    "consent_missing": ("no_authority",),
    "arrival_overdue": ("breakdown", "train_divided", "emergency_call", "stop_call", "train_unknown"),
    "wrong_direction": ("train_unknown",),
    "crossing_unannounced": ("crossing_conflict", "train_unknown"),
    "keys_overdue": ("shunting_overrun",),
}


@dataclass(frozen=True)
class Cause:
    """What an alert is about."""

    transmission: int | None = None
    exchange: str | None = None
    train: str = ""
    field: str = ""
    party: str = ""
    lesser: bool = False  # the message is no order
    doubtful: bool = False  # it rests on a value that was not heard clearly
    others: tuple[str, ...] = ()  # the other trains that it concerns
    occurrence: str = ""
    claims: tuple[str, ...] = ()  # doubt about the words does not lower the severity of an alert about claims
    occasion: str = ""  # tells apart two alerts that agree in all else
    awaits_entry: bool = False


def is_doubtful(exchange: Exchange, *names: str) -> bool:
    """Whether the train, the place or one of these other fields was not heard clearly."""
    fields = (exchange.message.fields.get(name) for name in ("train", "place", "limit", *names))
    return not exchange.message.whole or any(field and not field.sure for field in fields)


def cause_in(exchange: Exchange, *names: str) -> Cause:
    """For an alert of traffic that rests on the message's train, its place and these other fields."""
    return Cause(
        exchange.transmissions[-1], exchange.id or None, exchange.train, doubtful=is_doubtful(exchange, *names)
    )


def prompt_for(desk: Desk, kind: str, cause: Cause) -> str:
    exchange = desk.exchanges.get(cause.exchange or "")
    if exchange and kind in READBACK_ALERTS and exchange.kind != "order":
        kind = exchange.kind
    prompt, message = desk.line.book.prompts.get(kind, ""), exchange.say if exchange else ""
    if "{message}" in prompt and not message:
        return ""
    return fill(prompt, {"train": cause.train or "…", "message": message})


def _sentence(desk: Desk, wording: str, cause: Cause, details: dict[str, object], language: str) -> str:
    words = {"train": cause.train, "field": cause.field.rstrip("_0123456789"), "party": cause.party, **details}
    labelled = {name: desk.line.label(str(word), language) for name, word in words.items() if name != "words"}
    others = ", ".join(cause.others[:_MOST_NAMED]) + ", …" * (len(cause.others) > _MOST_NAMED)
    return fill(wording, labelled | {"other": others, "words": str(details.get("words", ""))})


def _has_the_same_cause(new: Alert, old: Alert) -> bool:
    if new.rule == "stop_call":
        return False  # each call sounds for itself
    if old.rule in ("release_unproved", "claim_old", "decision_lapsed"):
        return False
    if new.transmission == old.transmission and (new.train == old.train or old.occurrence):
        return old.kind != "field_missing" or new.kind == old.kind
    if new.exchange and new.exchange == old.exchange and new.kind in READBACK_ALERTS:
        return old.kind in (*READBACK_ALERTS, "field_missing", "train_unknown")
    if not new.train or new.train != old.train:
        return False
    is_said_again = (new.rule, new.others, new.place) == (old.rule, old.others, old.place) and bool(
        new.others or new.place
    )
    return is_said_again or old.kind in _FOLLOWS_FROM.get(new.rule, ())


def _grouped(desk: Desk, new: Alert) -> Alert:
    """One cause raises one alert. What follows from it is put under that one, for as long as that stands."""
    related = (old for old in desk.alerts.near(new) if not old.ended and _has_the_same_cause(new, old))
    if first := next(related, None):
        parent = desk.alerts.get(first.under or "")
        return new.but(under=parent.id if parent and not parent.ended else first.id)
    return new


def _take_over(desk: Desk, new: Alert) -> None:
    """That a message lacks a field is the lesser matter, when the same words also tell of a danger."""
    own = (old for old in desk.alerts.near(new) if (old.transmission, old.train) == (new.transmission, new.train))
    lesser = {old.id for old in own if old.kind == "field_missing" and not old.ended}
    for old in [old for old in desk.alerts.values() if lesser & {old.id, old.under}] if lesser else ():
        desk.alerts.put(old.id, old.but(under=new.id))


def alert_key(rule: str, cause: Cause) -> str:
    other = cause.others[0] if cause.others else ""
    return ":".join(map(str, (rule, cause.transmission, cause.train, cause.field, cause.party, other))) + cause.occasion


def finer_rule(desk: Desk, rule: str, kind: str) -> str:
    """A rule that words one case of a kind. A line without it, as an older phrasebook is, has only the kind."""
    rules = desk.line.book.rules
    return rule if rules.get(rule) is not None and rules.get(kind) is not None else kind


def raise_alert(desk: Desk, rule: str, cause: Cause, section: str = "", **details: object) -> None:
    """If the line has this rule. `details` fill its sentence."""
    book, cited = desk.line.book, desk.line.book.rules.get(rule)
    if cited is None:
        return
    kind, key = book.alerts[rule].kind or rule, alert_key(rule, cause)
    if key in desk.alerts:
        return
    advice = (cause.lesser and book.alerts[rule].lesser) or book.alerts[rule]
    section, text = section or cited, {}
    for language in LANGUAGES:
        sentence = _sentence(desk, getattr(advice, language), cause, details, language)
        sentence += f" ({section})." if section else "."
        text[language] = f"{getattr(book.labels['doubtful'], language)}: {sentence}" if cause.doubtful else sentence
    is_lowered = cause.doubtful and advice.severity == "critical" and not cause.claims
    alert = Alert(
        id=key,
        kind=kind,
        rule=rule,
        severity="warning" if is_lowered else advice.severity,
        silent=book.alerts[rule].silent and advice.severity == "notice",
        at=desk.now,
        text=text,
        section=section,
        say=prompt_for(desk, kind, cause),
        train=cause.train or None,
        others=cause.others,
        place=str(details.get("place", "")),
        field=cause.field or None,
        transmission=cause.transmission,
        exchange=cause.exchange,
        occurrence=cause.occurrence,
        claims=cause.claims,
        awaits_entry=cause.awaits_entry,
        party=cause.party,
        expected=str(details.get("expected", "")),
        heard=str(details.get("heard", "")),
    )
    alert = _grouped(desk, alert)
    if not alert.under and kind != "field_missing" and kind not in READBACK_ALERTS:
        _take_over(desk, alert)
    desk.alerts.put(key, alert)
    desk.raised.append(alert)
    if cause.exchange and cause.exchange in desk.exchanges:
        desk.update_exchange(cause.exchange, alerts=(*desk.exchanges[cause.exchange].alerts, key))
