"""Health, metrics and the API's description. They need no sign-in, and hold nobody's words."""

import json
from collections import Counter
from collections.abc import Iterator

from aiohttp import web

from assistant.live.health import MILD
from assistant.live.service import Service
from assistant.web import openapi
from assistant.web.routing import PUBLIC, Call, route

FAULTS = ("redis", "disk", "disk_low", "writer", "late", "retention", "model", "uncalibrated")
_SERIOUS = {"redis", "disk", "writer"}
_METRICS = {
    "fault": ("gauge", "1 while this fault stands"),
    "recognition_waiting": ("gauge", "Stretches of speech not yet recognised"),
    "recognition_late_seconds": ("gauge", "How long the oldest of them has waited"),
    "recognised_total": ("counter", "Stretches of speech recognised since the start"),
    "channel_up": ("gauge", "0 if the channel is dead, stuck open or failing"),
    "channel_calls": ("gauge", "Open calls or senders"),
    "alerts_unacknowledged": ("gauge", "Standing alerts that nobody has acknowledged"),
    "exchanges": ("gauge", "Recent exchanges by status"),
}


@route("GET", "/healthz", PUBLIC)
async def health(call: Call) -> web.Response:
    """200 while alerts can be raised and kept, else 503. The body lists any faults."""
    faults = {fault for live in call.service.lines.values() for fault in live.status().faults}
    return web.json_response(
        {"ok": not faults & _SERIOUS, "faults": sorted(faults)}, status=503 if faults & _SERIOUS else 200
    )


@route("GET", "/openapi.json", PUBLIC)
async def description(call: Call) -> web.Response:
    """This document."""
    return web.json_response(openapi.document())


def _samples(service: Service) -> Iterator[tuple[str, dict[str, str], float]]:
    for name, live in service.lines.items():
        status, state, line = live.status(), live.ledger.shift.state, {"line": name}
        yield from (("fault", line | {"fault": fault}, fault in status.faults) for fault in FAULTS)
        yield "recognition_waiting", line, len(live.intake.waiting)
        yield "recognition_late_seconds", line, status.late_seconds
        yield "recognised_total", line, live.intake.recognised
        for n, channel in enumerate(status.channels):
            own = line | {"channel": channel.name, "source": str(n)}
            yield "channel_up", own, channel.state in ("ok", *MILD)
            yield "channel_calls", own, channel.calls
        standing = Counter(
            alert.severity for alert in state.alerts.values() if not (alert.ended or alert.acknowledged_by)
        )
        for severity in "notice", "warning", "critical", "emergency":
            yield "alerts_unacknowledged", line | {"severity": severity}, standing[severity]
        for verdict, count in Counter(exchange.status for exchange in state.exchanges.values()).items():
            yield "exchanges", line | {"status": verdict}, count


@route("GET", "/metrics", PUBLIC)
async def metrics(call: Call) -> web.Response:
    """In Prometheus's text format."""
    rows = {
        name: [f"# HELP vetel_{name} {text}", f"# TYPE vetel_{name} {kind}"] for name, (kind, text) in _METRICS.items()
    }
    for name, labels, value in _samples(call.service):
        pairs = ",".join(
            f"{label}={json.dumps(' '.join(text.split()), ensure_ascii=False)}" for label, text in labels.items()
        )
        rows[name].append(f"vetel_{name}{{{pairs}}} {float(value):g}")
    return web.Response(text="".join(f"{row}\n" for lines in rows.values() for row in lines))
