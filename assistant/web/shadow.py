"""What is left of a line for dispatchers and crews while it runs in shadow: the duty and the timetable."""

from typing import Any

from assistant.live.line import Status

_SHOWN_TABLES = ("duty", "runs")


def without_verdicts(message: dict[str, Any]) -> dict[str, Any]:
    """Of a snapshot, or of a message of changes."""
    if "tables" in message:
        return message | {"tables": {k: rows if k in _SHOWN_TABLES else {} for k, rows in message["tables"].items()}}
    return message | {"changes": [change for change in message["changes"] if change["table"] in _SHOWN_TABLES]}


def without_warnings(status: Status) -> Status:
    channels = tuple(channel.but(state="ok", detail="") for channel in status.channels)
    return status.but(faults=(), reasons={}, sentences={}, speaking=(), channels=channels)
