"""Play a spoken shift through the real pipeline, onto the live screen. The voices are synthetic."""

import asyncio
import secrets
import tempfile
from argparse import ArgumentParser, Namespace
from collections import Counter
from pathlib import Path

from assistant.cli import options
from assistant.cli.serving.running import until_stopped
from assistant.cli.terminal import paint
from assistant.cli.transcript import alert_line, marked_text
from assistant.dispatch.model.events import TimetableSet
from assistant.dispatch.model.records import Alert, Change, Exchange, Transmission
from assistant.inputs import sample
from assistant.language.times import local_minutes
from assistant.live.line import LiveLine
from assistant.live.service import Service
from assistant.live.settings import ServerSettings, load_settings
from assistant.simulate import shift
from assistant.simulate.busy import busy_day
from assistant.simulate.channel import TELEPHONE_RATE
from assistant.web.accounts import hash_password
from assistant.web.app import serving
from assistant.web.routing import PEOPLE

_CHUNK = TELEPHONE_RATE // 10
_HEAD_START_SECONDS = 8  # to open the page


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--fast", action="store_true", help="run as fast as the machine can, print the verdicts and exit"
    )
    parser.add_argument(
        "--busy", action="store_true", help="in place of the shift, a typed day of some 25 trains and 40 alarms"
    )
    parser.add_argument("--port", type=int, default=0, help="default: any free one")
    parser.add_argument("--data", type=Path, metavar="DIR", help="keep the archive here (default: a temporary folder)")
    parser.add_argument("--shadow", action="store_true", help=options.SHADOW_HELP)
    options.add_redis(parser)
    options.add_engine(parser)


class _Narrator:
    def __init__(self) -> None:
        self._told: set[tuple[str, str]] = set()

    def __call__(self, changes: list[Change]) -> None:
        for change in sorted(changes, key=lambda change: change.table != "transmissions"):
            record, text = change.record, None
            if isinstance(record, Transmission):
                text = f"{record.speaker:>10}: {marked_text(record, set())}"
            elif isinstance(record, Alert):
                text = f"{'':12}{alert_line(record, 'en')}"
            elif isinstance(record, Exchange) and record.status == "confirmed" and record.kind != "request":
                text = " " * 12 + paint(f"✓ confirmed: {record.message.template} {record.train}", "good")
            if text and (change.table, change.key) not in self._told:
                self._told.add((change.table, change.key))
                print(text, flush=True)


async def play(live: LiveLine, fast: bool) -> None:
    """Only audio reaches the line: the recogniser never sees the script."""

    async def pass_time(seconds: float) -> None:
        live.clock.skip(seconds * fast)
        await asyncio.sleep(0 if fast else seconds)

    def minutes_now() -> int:
        return local_minutes(live.clock.now(), live.line.zone)

    timetable = shift.timetable_for(live.line, minutes_now())
    await live.ledger.apply([TimetableSet(at=live.clock.now(), by="", timetable=timetable)])
    await asyncio.sleep(0 if fast else _HEAD_START_SECONDS)
    for turn in shift.spoken_shift(minutes_now):
        feed, done = live.open_feed(live.channel("radio"), turn.speaker), []
        for at in range(0, len(turn.samples), _CHUNK):
            await pass_time(_CHUNK / TELEPHONE_RATE)
            done += feed.push(turn.samples[at : at + _CHUNK], TELEPHONE_RATE)
        for waiting in done + feed.close():
            await waiting.heard
        await pass_time(turn.pause)
    while not live.quiet:
        live.clock.skip(fast)
        await asyncio.sleep(0.15)


async def _spoken_shift(service: Service, fast: bool) -> None:
    live = service.lines[shift.LINE]
    live.ledger.on_changes.append(_Narrator())
    playing = asyncio.create_task(play(live, fast))
    try:
        done, _ = await asyncio.wait([playing, service.crashed], return_when=asyncio.FIRST_COMPLETED)
        done.pop().result()
    finally:
        playing.cancel()
    statuses = [e.status for e in live.ledger.shift.state.exchanges.values() if e.kind != "request"]
    print(f"\nVerdicts: {', '.join(statuses)}", flush=True)


async def _busy_day(service: Service) -> None:
    live = service.lines[shift.LINE]
    await live.ledger.apply(busy_day(live.line, live.clock.now(), service.journal.ids))
    state = live.ledger.shift.state
    standing = Counter(alert.kind for alert in state.alerts.values() if not alert.ended)
    for kind, count in standing.most_common():
        print(f"{count:>4} {kind}")
    print(f"\nTrains on the board: {len(state.trains)}. Standing alarms: {standing.total()}.", flush=True)


async def _demo(settings: ServerSettings, fast: bool, busy: bool) -> None:
    async with serving(settings) as server:
        accounts, service = server.site.accounts, server.site.service
        if not accounts.stored_password("demo"):
            accounts.add("demo", PEOPLE, hash_password(secrets.token_hex(16)))
        print(f"The dispatcher's screen: {server.url}/#link={accounts.issue('link', 'demo', 3600)}\n", flush=True)
        await (_busy_day(service) if busy else _spoken_shift(service, fast))
        if not fast:
            print("The shift is over. The screen stays up until you press Ctrl+C.", flush=True)
            await service.crashed


def run(arguments: Namespace) -> int:
    sample.speech()  # the demo itself reads no file, and must not pass where no recording opens
    with tempfile.TemporaryDirectory() as scratch:
        flags = {
            "lines": [shift.LINE],
            "data": arguments.data or Path(scratch),
            "port": arguments.port,
            "redis": arguments.redis,
            "shadow": arguments.shadow,
        }
        settings = load_settings(None, flags | {"workers": 1, "recogniser": options.engine_of(arguments)})
        return until_stopped(_demo(settings, arguments.fast, arguments.busy))
