"""One press of a push-to-talk key. It may outlive the socket on which it began."""

import asyncio
import time
from collections.abc import Callable
from contextlib import suppress

from assistant.audio.holes import SHORTEST_WORD_SECONDS
from assistant.audio.samples import RATE, Samples, silence
from assistant.live.line import LiveLine
from assistant.live.recording.feed import Feed
from assistant.live.recording.listeners import Reception
from assistant.live.recording.relay import Talker
from assistant.live.recording.timekeeper import PAUSE_SECONDS
from assistant.live.voice_messages import Hearer, PressState
from assistant.phrasebook.line import DISPATCHER

LIVE_SECONDS = 2  # sound that is older when it arrives is judged and archived, and played to nobody
RESUME_SECONDS = 12  # a call that is silent for so long with its key down has broken off
_WAIT_SECONDS = 0.6  # for a busy channel to come free
_CUT_SECONDS = 0.3  # of lost audio, which marks where a speaker was cut off
_SEAM_SECONDS = 0.1  # likewise, where a call that had broken off goes on
_RECEIPT_SECONDS = 5
Reader = Callable[[bytes], tuple[Samples, int]]  # a frame to its samples and their rate


class Press:
    """What a busy channel kept from the others is not judged either. What the link kept from them is."""

    def __init__(self, live: LiveLine, channel: str, talker: Talker, read: Reader) -> None:
        self._live, self._channel, self.talker, self._read = live, channel, talker, read
        self.state: PressState = "new"
        self.frames = 0  # that have been taken
        self.is_released = False
        self.last_frame = time.monotonic()
        self._next_at: float | None = None  # when the next frame was spoken
        self._told_at = 0.0  # the same by the client's word, which may run ahead of the clock
        self._is_resumable = False
        self._feed: Feed | None = None
        self._voice = live.relay.voice(channel, talker)
        self._receptions: list[Reception] = []
        self._lacks_its_start = self._is_clipped = self._was_late = self._has_broken_off = False
        self._checked_for_alarm = 0  # frames
        self._taking = asyncio.Lock()  # an old socket may still be read beside the one that has replaced it

    def keeps_its_audio(self, first: int, at: float, is_clipped: bool) -> None:
        """The client sends again what did not arrive, so a pause in the frames is no pause in the speech."""
        self.frames, self._next_at, self._lacks_its_start = first, at, first > 0
        self._told_at, self._is_resumable, self._is_clipped = at, True, is_clipped
        if self._lacks_its_start:  # the server was restarted, and may have lost what it had acknowledged last
            self.break_off()

    def goes_on_at(self, first: int, at: float) -> None:
        """A later time than its frames have reached means that the microphone missed something."""
        if first == self.frames and not self.is_released and at - self._told_at >= SHORTEST_WORD_SECONDS:
            self.break_off()
            self._next_at = self._told_at = at

    @property
    def id(self) -> str:
        return self.talker.caller.press

    @property
    def _is_kept_off(self) -> bool:
        return self.state in ("busy", "cut_off")

    @property
    def listeners(self) -> int:
        return self._live.relay.audience(self.talker)

    def _open_feed(self) -> Feed:
        if self._feed is None:
            self._feed = self._live.open_feed(self._live.channel(self._channel), self.talker.role)
            self._feed.carry_a_press(self.talker.caller, self._next_at or self._live.clock.now(), self._is_resumable)
            if self._lacks_its_start:
                self._feed.lose(_SEAM_SECONDS, before=True)
            elif self._is_clipped:
                self._feed.sides.mark_stall()
        return self._feed

    async def _gets_the_channel(self) -> bool:
        """A quick answer begins while the other's key is still going up. Its sound waits in the socket meanwhile."""
        deadline = time.monotonic() + _WAIT_SECONDS
        while not self._live.relay.press(self.talker):
            if time.monotonic() > deadline:
                return False
            await asyncio.sleep(_WAIT_SECONDS / 20)
        return True

    def _spoken_at(self, seconds: float) -> float:
        """The frames of a press follow each other with no gap, and none was spoken later than now."""
        latest = self._live.clock.now() - seconds
        self._next_at = latest if self._next_at is None else min(self._next_at, latest)
        return self._next_at

    async def _state_for(self, ended: float) -> PressState:
        relay = self._live.relay
        if self._live.clock.now() - ended > LIVE_SECONDS:
            relay.release(self.talker)
            return "late"
        if self._was_late:  # the end of an order must not be heard without its middle, but a call for help should be
            return "on_air" if self.talker.role != DISPATCHER and relay.press(self.talker) else "late"
        if self.state == "new":
            return "on_air" if await self._gets_the_channel() else "busy"
        return "on_air" if relay.goes_on(self.talker) else "cut_off"

    async def take(self, frame: bytes, number: int | None = None) -> None:
        """A frame that has come before is passed over. Raises an error of `read` for one that holds no audio."""
        async with self._taking:
            if self.is_released or (number is not None and number < self.frames):
                return
            samples, rate = self._read(frame)
            self.frames, self.last_frame, self._has_broken_off = self.frames + 1, time.monotonic(), False
            seconds = len(samples) / rate
            self._told_at += seconds
            if self._is_kept_off:
                return
            at = self._spoken_at(seconds)
            self.state = await self._state_for(at + seconds)
            if self.is_released:  # from another socket, while it waited for the channel
                self._live.relay.release(self.talker)
            elif self.state == "cut_off":
                self._cut_off()
            elif self.state != "busy":
                self._pass_on(samples, rate, at)

    def _pass_on(self, samples: Samples, rate: int, at: float) -> None:
        feed = self._open_feed()
        if self.state == "late":
            self._was_late, feed.came_late = True, True
            self._voice.skip()
        else:
            self._voice.play(samples[:, None], rate, at)
        feed.push(samples, rate)
        self._next_at = at + len(samples) / rate

    def _cut_off(self) -> None:
        self.state = "cut_off"
        self._voice.skip()
        if self._feed:
            self._feed.lose(_CUT_SECONDS)
            self._feed.push(silence(_CUT_SECONDS), RATE)
            self._feed.flush()

    def _close_feed(self) -> None:
        self._live.relay.release(self.talker)
        if self._feed:
            self._feed.close()
        self._feed = None

    def release(self) -> None:
        if self.is_released:
            return
        if self.state == "on_air" and not self._was_late and not self._live.relay.goes_on(self.talker):
            self._cut_off()
        self.is_released = True
        self._close_feed()
        self._receptions = self._voice.end()

    def break_off(self) -> None:
        """The key is still down, as far as is known. If more comes, it is another transmission."""
        if self.is_released or self._has_broken_off:
            return
        if not self._is_kept_off:
            self._open_feed().break_off()
            self._voice.skip()
            self._was_late = True
        self._has_broken_off = self._lacks_its_start = True
        self._close_feed()

    def give_up(self) -> None:
        """Its client was refused, and told why. That is nobody else's business unless it had begun to speak."""
        if self._feed and (self._feed.is_amid_speech() or self._feed.stretches):
            self.break_off()
        self.release()

    def _take_for_a_pause(self, feed: Feed) -> None:
        """A client that cannot resume may just send nothing between two sentences, so what follows is timed anew."""
        self._is_clipped = feed.speaking_since is not None
        feed.flush("stalled")
        feed.close()
        self._feed = self._next_at = None
        if self._was_late:
            self.state, self._was_late = "new", False

    async def notice_stall(self) -> None:
        """Its words wait for the rest, unless they are a call for help already."""
        feed, frames, silent = self._feed, self.frames, time.monotonic() - self.last_frame
        if silent < PAUSE_SECONDS or self._has_broken_off or self._is_kept_off:
            return
        if feed and self._checked_for_alarm < frames:
            self._checked_for_alarm = frames
            is_an_alarm = (speech := feed.unfinished()) and await self._live.intake.would_raise_an_alarm(speech)
            if is_an_alarm and self.frames == frames and self._feed is feed:
                feed.flush("broke_off")
        elif self._is_resumable or (feed and feed.is_amid_speech()):
            if silent > RESUME_SECONDS:
                self.break_off()
        elif feed and (feed.stretches or feed.speaking_since is not None or silent > RESUME_SECONDS):
            self._take_for_a_pause(feed)

    async def hearers(self) -> tuple[Hearer, ...]:
        """Of the other party, once each has given a receipt or has had the time to."""
        across = [own for own in self._receptions if own.listener.is_across_from(self.talker.role)]
        with suppress(TimeoutError):
            async with asyncio.timeout(_RECEIPT_SECONDS):
                for reception in across:
                    await reception.is_settled.wait()
        found = (Hearer(account=r.listener.account, train=r.listener.train, heard=r.hearing) for r in across)
        return tuple(dict.fromkeys(found))
