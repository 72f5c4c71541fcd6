"""Raises alerts: each says in both languages what is wrong, what to do, and which section of the rules says so."""

from collections import defaultdict
from dataclasses import dataclass

from assistant.dispatch.desk import Desk
from assistant.dispatch.records import Alert, Exchange

LANGUAGES = ("hu", "en")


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


def is_doubtful(exchange: Exchange, *names: str) -> bool:
    """Whether the train, the place or one of these other fields was not heard clearly."""
    fields = (exchange.message.fields.get(name) for name in ("train", "place", "limit", *names))
    return not exchange.message.whole or any(field and not field.sure for field in fields)


def cause_in(exchange: Exchange, *names: str) -> Cause:
    """For an alert of traffic that rests on the message's train, its place and these other fields."""
    return Cause(
        exchange.transmissions[-1], exchange.id or None, exchange.train, doubtful=is_doubtful(exchange, *names)
    )


def _prompt(desk: Desk, kind: str, cause: Cause) -> str:
    exchange = desk.exchanges.get(cause.exchange or "")
    if exchange and kind.startswith("readback") and exchange.kind != "order":
        kind = exchange.kind
    prompt, message = desk.line.book.prompts.get(kind, ""), exchange.say if exchange else ""
    if "{message}" in prompt and not message:
        return ""
    return prompt.replace("{train}", cause.train or "…").replace("{message}", message)


def _label(desk: Desk, name: str, word: str, language: str) -> str:
    return desk.line.label(word.rstrip("_0123456789") if name == "field" else word, language) or "?"


def raise_alert(desk: Desk, kind: str, cause: Cause, section: str = "", **details: object) -> None:
    """If the line has this rule. `details` fill its sentence, and `words` are quoted after the field or the party."""
    book = desk.line.book
    rule = book.rules.get(kind)
    key = ":".join(
        map(str, (kind, cause.transmission, cause.train, cause.field, cause.party, details.get("other", "")))
    )
    if rule is None or key in desk.alerts:
        return
    advice = (cause.lesser and book.alerts[kind].lesser) or book.alerts[kind]
    section, text = section or rule, {}
    for language in LANGUAGES:
        words = {"train": cause.train, "field": cause.field, "party": cause.party or "other_party", **details}
        labelled = defaultdict(lambda: "?", {n: _label(desk, n, str(word), language) for n, word in words.items()})
        if quoted := details.get("words"):
            quotation = f"„{quoted}”" if language == "hu" else f"“{quoted}”"
            labelled["field"] += f": {quotation}"
            labelled["party"] += f": {quotation}"
        sentence = getattr(advice, language).format_map(labelled) + (f" ({section})." if section else ".")
        text[language] = f"{getattr(book.labels['doubtful'], language)}: {sentence}" if cause.doubtful else sentence
    alert = Alert(
        id=key,
        kind=kind,
        severity="warning" if cause.doubtful and advice.severity == "critical" else advice.severity,
        at=desk.now,
        text=text,
        section=section,
        say=_prompt(desk, kind, cause),
        train=cause.train or None,
        field=cause.field or None,
        transmission=cause.transmission,
        exchange=cause.exchange,
        party=cause.party,
        expected=str(details.get("expected", "")),
        heard=str(details.get("heard", "")),
    )
    desk.alerts.put(key, alert)
    desk.raised.append(alert)
    if cause.exchange and cause.exchange in desk.exchanges:
        desk.update_exchange(cause.exchange, alerts=(*desk.exchanges[cause.exchange].alerts, key))
