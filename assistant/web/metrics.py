"""The server's figures, read afresh whenever Prometheus asks."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import get_args

from prometheus_client import PROCESS_COLLECTOR
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from assistant.live.health import LESSER_FAULTS, MILD, SERIOUS_FAULTS
from assistant.live.line import LiveLine
from assistant.live.service import Service
from assistant.phrasebook.book.schema import Severity


def _gauge(name: str, meaning: str, *labels: str) -> GaugeMetricFamily:
    return GaugeMetricFamily(f"vetel_{name}", meaning, labels=["line", *labels])


class Metrics(Collector):
    def __init__(self, service: Service, lines: Mapping[str, LiveLine]) -> None:
        self._service, self._lines = service, lines

    def collect(self) -> Iterator[Metric]:
        yield from self._of_recognition()
        yield from self._of_channels()
        shadow = self._service.settings.shadow
        yield GaugeMetricFamily("vetel_shadow", "1 while Vétel runs in shadow", shadow)
        yield from () if shadow else self._of_traffic()  # a monitor would page somebody for these
        yield from PROCESS_COLLECTOR.collect()

    def _of_recognition(self) -> list[Metric]:
        fault = _gauge("fault", "1 while this fault stands", "fault")
        waiting = _gauge("recognition_waiting", "Stretches of speech not yet recognised")
        late = _gauge("recognition_late_seconds", "How long the oldest of them has waited")
        recognised = CounterMetricFamily("vetel_recognised", "Stretches recognised since the start", labels=["line"])
        passed = CounterMetricFamily("vetel_self_tests_passed", "Self-tests passed since the start", labels=["line"])
        for line, live in self._lines.items():
            faults = live.faults()
            for name in (*SERIOUS_FAULTS, *LESSER_FAULTS):
                fault.add_metric([line, name], name in faults)
            waiting.add_metric([line], len(live.intake.waiting))
            late.add_metric([line], round(live.intake.late_seconds, 1))
            recognised.add_metric([line], live.intake.recognised)
            passed.add_metric([line], self._service.self_test.passed[line])
        return [fault, waiting, late, recognised, passed]

    def _of_channels(self) -> list[Metric]:
        up = _gauge("channel_up", "0 if the channel is dead, stuck open or failing", "channel", "source")
        calls = _gauge("channel_calls", "Open calls or senders", "channel", "source")
        for line, live in self._lines.items():
            for source, channel in enumerate(live.status().channels):
                up.add_metric([line, channel.name, str(source)], channel.state in ("ok", *MILD))
                calls.add_metric([line, channel.name, str(source)], channel.calls)
        return [up, calls]

    def _of_traffic(self) -> list[Metric]:
        alerts = _gauge("alerts_unacknowledged", "Standing alerts that nobody has acknowledged", "severity")
        exchanges = _gauge("exchanges", "Recent exchanges by status", "status")
        for line, live in self._lines.items():
            state = live.ledger.shift.state
            standing = Counter(own.severity for own in state.alerts.values() if not (own.ended or own.acknowledged_by))
            for severity in get_args(Severity):
                alerts.add_metric([line, severity], standing[severity])
            for status, count in Counter(exchange.status for exchange in state.exchanges.values()).items():
                exchanges.add_metric([line, status], count)
        return [alerts, exchanges]
