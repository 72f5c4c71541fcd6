"""Recognises speech that has not ended, in time that no final result wants."""

import asyncio
import logging
from collections.abc import Sequence

from assistant.audio.samples import RATE, to_pcm
from assistant.live.feed import Feed
from assistant.live.line import LiveLine
from assistant.live.worker import Worker

_log = logging.getLogger(__name__)
_POLL_SECONDS = 0.05
_PARTIAL_EVERY, _PARTIAL_WINDOW = 1.0, 6  # seconds
_LONGEST_EARLY = 15  # seconds; longer speech would hold a worker too long at each breath


async def _at_pause(live: LiveLine, feed: Feed, pause: tuple[float, int], worker: Worker) -> str:
    """If the pause proves to be the end, the final result is ready by then."""
    feed.pause_heard, feed.partial_at = pause, live.clock.now() - pause[0]
    return (await worker.recognise_early(to_pcm(feed.speech()[: pause[1]]), live.line)).text


async def _in_mid_speech(live: LiveLine, feed: Feed, overdue: float, worker: Worker) -> str:
    speech, window = feed.speech(), _PARTIAL_WINDOW * RATE
    feed.partial_at += overdue
    return "… " * (len(speech) > window) + (await worker.recognise(speech[-window:], live.line, partial=True)).text


async def _step(live: LiveLine, workers: Sequence[Worker]) -> None:
    """Speech at a pause takes any idle worker. Other speech waits until all are idle."""
    now, idle = live.clock.now(), [worker for worker in workers if worker.idle]
    pauses = [(f, p) for f in live.feeds if (p := f.pause) and p != f.pause_heard and p[1] <= _LONGEST_EARLY * RATE]
    due = [(now - since - f.partial_at, f) for f in live.feeds if (since := f.speaking_since) is not None]
    overdue, feed = max(due, key=lambda row: row[0], default=(0, None))
    if pauses and idle:
        feed, pause = pauses[0]
        work = _at_pause(live, feed, pause, idle[-1])
    elif feed and overdue >= _PARTIAL_EVERY and len(idle) == len(workers):
        work = _in_mid_speech(live, feed, overdue, idle[-1])
    else:
        return
    since, text = feed.speaking_since, await work
    if feed.speaking_since == since:
        feed.partial = text


async def preview(live: LiveLine, workers: Sequence[Worker]) -> None:
    while workers:
        await asyncio.sleep(_POLL_SECONDS)
        try:
            if not live.intake.waiting:
                await _step(live, workers)
        except Exception:  # the final result has a try of its own, and is marked if that fails too
            _log.exception("recognition of speech in progress failed")
