"""One line at work: its channels' feeds, its deadlines and its health."""

import asyncio
import time
from collections.abc import Sequence
from datetime import date, datetime

from pydantic import Field

from assistant.audio.sides import Sides
from assistant.audio.stretch import Caller
from assistant.dispatch.model.events import Tick
from assistant.dispatch.model.records import Plan
from assistant.dispatch.step import due_timers
from assistant.dispatch.upkeep.relocating import displaced
from assistant.language.error_sentences import in_each_language
from assistant.language.words import Record
from assistant.live.health import ChannelHealth, ChannelStatus, Faults
from assistant.live.judging.intake import Intake
from assistant.live.judging.ledger import Ledger
from assistant.live.recording.feed import Feed, Surroundings
from assistant.live.recording.preview import Preview
from assistant.live.recording.relay import Relay
from assistant.phrasebook.line import Line

LATE_SECONDS, STALLED_SECONDS = 2, 60
_WITH_A_REASON = (
    "indexing",
    "timetable",
    "timetable_void",
    "unjudged",
    "displaced",
    "wrong_worker",
    "other_model",
    "push",
    "lost",
    "lost_earlier",
    "missing_audio",
    "orphans",
)
_TICK_SECONDS, _HELD_UP_SECONDS = 0.1, 0.45


class Speaking(Record):
    channel: str
    speaker: str
    text: str
    caller: Caller | None = None
    stalled: bool = Field(False, description="Its audio has stopped coming, and the rest is awaited")


class Status(Record):
    now: float
    faults: tuple[str, ...]
    reasons: dict[str, str] = Field({}, description="Of the faults that tell the dispatcher where to look")
    sentences: dict[str, dict[str, str]] = Field({}, description="Some of those reasons for a person, by language")
    line_version: str = Field("", description="It changes with the line's file")
    timetable_since: float | None = Field(None, description="When the timetable in force was loaded")
    shadow: bool = Field(False, description="Vétel alerts nobody, and only supervisors are shown its verdicts")
    late_seconds: float
    channels: tuple[ChannelStatus, ...]
    speaking: tuple[Speaking, ...]


class LiveLine:
    def __init__(self, ledger: Ledger, intake: Intake, around: Surroundings, faults: Faults, preview: Preview) -> None:
        self.line: Line = ledger.line
        self.ledger, self.intake, self.clock, self.preview = ledger, intake, around.clock, preview
        self._around, self._faults = around, faults
        self.channels: list[ChannelHealth] = []
        self._growing: set[Sides] = set()  # of files that are still being written
        self.relay = Relay()
        self._feeds: list[Feed] = []
        self._conversations: dict[str, list[Sides]] = {}

    def add_channel(self, name: str, dead_seconds: float | None = None, delay_seconds: float = 0) -> ChannelHealth:
        self.channels.append(ChannelHealth(name, self.clock.now(), dead_seconds, delay_seconds))
        return self.channels[-1]

    def channel(self, name: str) -> ChannelHealth:
        return next((health for health in self.channels if health.name == name), None) or self.add_channel(name)

    @property
    def plan(self) -> Plan:
        return self.ledger.shift.state.plan.get("", Plan())

    @property
    def today(self) -> date:
        return datetime.fromtimestamp(self.clock.now(), self.line.zone).date()

    @property
    def feeds(self) -> list[Feed]:
        return [feed for feed in self._feeds if not feed.closed]

    def open_feed(self, health: ChannelHealth, speakers: str | Sequence[str] = "", call: str = "") -> Feed:
        """With a speaker for each side. Exchanges on different calls never mix."""
        channel = f"{health.name}/{call}" if call else health.name
        conversation = self._conversations.setdefault(channel, [])
        names = [self.line.party(name) for name in ([speakers] if isinstance(speakers, str) else speakers)]
        sides = Sides(names, channel, lambda: (other for other in conversation if other is not sides))
        conversation.append(sides)
        self._feeds.append(Feed(sides, health, self.relay.voice(health.name), self._around))
        return self._feeds[-1]

    def await_more_of(self, file: Sides, awaited: bool) -> None:
        """No deadline fires on speech that a growing file has begun and not finished."""
        if awaited:
            self._growing.add(file)
        else:
            self._growing.discard(file)

    def _forget_closed_feeds(self) -> None:
        """Not at once, for the other side may still be talking over its last words."""
        for feed in [feed for feed in self._feeds if feed.closed]:
            conversation = self._conversations[feed.channel]
            if all(sides.speaking is None for sides in conversation):
                self._feeds.remove(feed)
                conversation.remove(feed.sides)
                if not conversation:
                    del self._conversations[feed.channel]

    @property
    def quiet(self) -> bool:
        """No speech is on its way, and none is awaited."""
        awaited = any(timer.channel is not None for timer in self.ledger.shift.state.timers.values())
        return not (awaited or self.intake.waiting or any(feed.speaking_since is not None for feed in self.feeds))

    def _tick(self) -> Tick:
        now, timers = self.clock.now(), self.ledger.shift.state.timers.values()
        delays = {health.name: health.delay_seconds for health in self.channels if health.delay_seconds}
        starts = [(feed.channel, feed.speaking_since) for feed in self.feeds]
        starts += [(sides.channel, sides.speaking_since) for sides in self._growing]
        starts += [(waiting.stretch.channel, waiting.stretch.at) for waiting in self.intake.waiting.values()]
        starts += [
            (t.channel, now - delays[name])
            for t in timers
            if t.channel and (name := t.channel.partition("/")[0]) in delays
        ]
        return Tick(at=now, busy=dict(sorted(((c, s) for c, s in starts if s is not None), key=lambda row: -row[1])))

    async def keep_time(self) -> None:
        while True:
            asleep = time.monotonic()
            await asyncio.sleep(_TICK_SECONDS)
            if time.monotonic() - asleep > _HELD_UP_SECONDS:
                continue  # audio may be waiting unread, so a silence now proves nothing
            self._forget_closed_feeds()
            for feed in self.feeds:
                feed.notice_pause(self.clock.now())
            due = {timer.channel for _, timer in due_timers(self.ledger.shift.state, Tick(at=self.clock.now()))}
            if not due:
                continue
            for feed in self.feeds:
                if feed.channel in due:
                    feed.catch_up()
            if self.ledger.shift.is_due(tick := self._tick()):
                await self.ledger.apply([tick])

    def faults(self) -> dict[str, str]:
        """The server's and this line's own, each with its reason."""
        named = ((name.partition(":"), reason) for name, reason in self._faults.current.items())
        found = {name: reason for (name, _, line), reason in named if line in ("", self.line.id)}
        trains, late = displaced(self.ledger.shift.state), self.intake.late_seconds
        own = {
            "redis": not self.ledger.in_step,
            "late": late > LATE_SECONDS,
            "stalled": late > STALLED_SECONDS,
            "failing": self.ledger.is_failing,
        }
        found |= {name: "" for name, stands in own.items() if stands}
        return found | ({"displaced": ", ".join(trains)} if trains else {})

    def status(self) -> Status:
        now, faults = self.clock.now(), self.faults()
        return Status(
            now=now,
            faults=tuple(sorted(faults)),
            reasons={name: reason for name, reason in faults.items() if name in _WITH_A_REASON},
            sentences={name: in_each_language(cause) for name, cause in self._faults.causes(self.line.id).items()},
            line_version=self.line.version,
            timetable_since=self.plan.since,
            late_seconds=round(self.intake.late_seconds, 1),
            channels=tuple(health.status(now) for health in self.channels),
            speaking=tuple(self._speaking(feed) for feed in self.feeds if feed.speaking_since is not None),
        )

    def _speaking(self, feed: Feed) -> Speaking:
        text, caller = self.preview.words_of(feed), feed.sides.caller
        is_stalled = caller is not None and feed.is_stalled
        return Speaking(channel=feed.channel, speaker=feed.speaker, text=text, caller=caller, stalled=is_stalled)
