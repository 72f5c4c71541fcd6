"""The JSON form of the records that are not shown as they are stored."""

from typing import Any

from assistant.dispatch.model.records import Exchange, Transmission

PRIVATE_FIELDS = {
    "message", "senders_turn", "last", "resolution", "answers", "hearer", "rejected", "held_back", "before",
    "suspended", "spelt", "voiceprint", "caller",
}  # fmt: skip


def transmission_json(transmission: Transmission) -> dict[str, Any]:
    """`template` and `fields` are those of its first message; `parts` has every one."""
    first = transmission.parts[0] if transmission.parts else None
    return transmission.model_dump(mode="json") | {
        "readable": " ".join(piece.text for piece in transmission.shown()),
        "template": first and first.template,
        "fields": first.fields if first else {},
    }


def exchange_json(exchange: Exchange) -> dict[str, Any]:
    own = exchange.model_dump(mode="json", exclude=PRIVATE_FIELDS)
    answers = [
        {"party": party, **a.model_dump(mode="json", exclude={"agreed"})} for party, a in exchange.answers.items()
    ]
    message = {
        "template": exchange.message.template,
        "fields": exchange.message.plain(),
        "train": exchange.train or None,
    }
    return own | message | {"answers": answers, "revision": exchange.revision}
