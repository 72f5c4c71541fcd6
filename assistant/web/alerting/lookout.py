"""Sees that a line's alarms reach somebody: by push, then the supervisors, and else as a fault."""

import asyncio
import logging
import sqlite3
import time
from collections.abc import Iterator, Sequence
from functools import partial

from assistant.dispatch.model.events import Escalated
from assistant.dispatch.model.records import Duty, State
from assistant.live.line import LiveLine
from assistant.live.service import Service
from assistant.web.alerting import notices
from assistant.web.alerting.escalation import Unanswered, is_grave
from assistant.web.alerting.notices import Notice
from assistant.web.alerting.push import PushSender
from assistant.web.alerting.screens import OpenScreens
from assistant.web.alerting.subscriptions import Subscription
from assistant.web.sign_ons import SignOns

_log = logging.getLogger(__name__)
UNWATCHED_SECONDS = 5  # a page that is loaded anew is back sooner
_POLL_SECONDS, _REVIEW_SECONDS = 0.1, 0.5


def _needs_watching(state: State) -> bool:
    return any(train.is_under_way for train in state.trains.values()) or any(map(is_grave, state.alerts.values()))


class Lookout:
    def __init__(
        self, service: Service, live: LiveLine, sender: PushSender, sign_ons: SignOns, screens: OpenScreens
    ) -> None:
        self._service, self._live = service, live
        self._sender, self._sign_ons, self._screens = sender, sign_ons, screens
        self._unanswered = Unanswered()
        self._due: set[tuple[str, Notice]] = set()  # with the endpoint of each
        self._last_watched = time.monotonic()

    async def run(self) -> None:
        seen, reviewed = None, 0.0
        while True:
            state = self._live.ledger.committed
            if state is not seen or time.monotonic() - reviewed >= _REVIEW_SECONDS:
                if state is not seen:
                    self._unanswered.update(state.alerts, self._live.clock.now())
                seen, reviewed = state, time.monotonic()
                self._review(state)
                await self._escalate()
            await asyncio.sleep(_POLL_SECONDS)

    def _review(self, state: State) -> None:
        try:
            subscriptions = self._sender.subscriptions.listed(self._live.line.id)
            self._push(state, subscriptions)
        except sqlite3.Error as error:
            _log.warning("the subscriptions could not be read", extra={"reason": str(error)})
            subscriptions = []
        self._check_watched(state, subscriptions)

    async def _escalate(self) -> None:
        now, seconds = self._live.clock.now(), self._service.settings.escalate_seconds
        if overdue := self._unanswered.overdue(now - seconds) if seconds else []:
            await self._live.ledger.apply([Escalated(at=now, alert=alert.id) for alert in overdue])

    def _is_on_duty(self, state: State, subscription: Subscription) -> bool:
        duty = state.duty.get("", Duty())
        return "dispatcher" in subscription.roles and duty.rests_with(subscription.account, self._live.clock.now())

    def _notices_for(self, state: State, subscription: Subscription, train: str) -> Iterator[Notice]:
        for alert in self._unanswered.alerts:
            if self._is_on_duty(state, subscription):
                yield notices.for_staff("alert", alert)
            if alert.escalated_at is not None and "supervisor" in subscription.roles:
                yield notices.for_staff("escalation", alert)
        yield from notices.of_the_duty(state, subscription.account, self._live.clock.now())
        if train:
            yield from notices.for_a_crew(state, train, self._live.clock.now())

    def _is_due(self, endpoint: str, notice: Notice) -> bool:
        return (endpoint, notice) in self._due

    def _push(self, state: State, subscriptions: Sequence[Subscription]) -> None:
        line, now, due = self._live.line, self._live.clock.now(), set[tuple[str, Notice]]()
        trains = self._sign_ons.trains(line.id, now) if subscriptions else {}
        for to in subscriptions:
            for notice in dict.fromkeys(self._notices_for(state, to, trains.get(to.account, ""))):
                due.add((to.endpoint, notice))
                if not self._is_due(to.endpoint, notice):
                    message = notice.message(line, state, to.language, now)
                    self._service.spawn(self._sender.deliver(to, message, partial(self._is_due, to.endpoint, notice)))
        self._due = due

    def _check_watched(self, state: State, subscriptions: Sequence[Subscription]) -> None:
        fault = f"unwatched:{self._live.line.id}"
        is_reached = any(self._is_on_duty(state, own) and not self._sender.failure_of(own) for own in subscriptions)
        if is_reached or self._screens.any_shows(self._live.line.id) or not _needs_watching(state):
            self._last_watched = time.monotonic()
            self._service.faults.clear(fault)
        elif time.monotonic() - self._last_watched > UNWATCHED_SECONDS:
            self._service.faults.set(fault, "nobody is watching")
