"""A TCP proxy that behaves as a poor mobile link: one narrow pipe each way for all connections, delay, and outages."""

import asyncio
import time
from contextlib import asynccontextmanager, suppress

SEGMENT_BYTES = 1400
HEADER_BYTES = 74  # IP, TCP with timestamps, and a TLS 1.3 record


class _Pipe:
    def __init__(self):
        self.free_at, self.bytes = 0.0, 0


class WeakLink:
    """It is a good link until `weaken` is called, so that a page can be loaded quickly."""

    def __init__(self, port):
        self._port, self.url = port, ""
        self.up, self.down = _Pipe(), _Pipe()
        self._bits_a_second, self._delay = float("inf"), 0.0
        self._is_up, self._refuses = asyncio.Event(), False
        self._is_up.set()
        self._writers, self._tasks = set(), set()

    def weaken(self, bits_a_second=48_000, delay=0.3):
        """The delay is that of each direction."""
        self._bits_a_second, self._delay = bits_a_second, delay

    async def fail(self, seconds, resets=False):
        """Nothing passes. With `resets`, each connection is lost with all that was on its way."""
        self._is_up.clear()
        self._refuses = resets
        for writer in self._writers if resets else ():
            writer.transport.abort()
        await asyncio.sleep(seconds)
        self._refuses = False
        self._is_up.set()

    async def _carry(self, reader, writer, pipe):
        on_the_way = asyncio.Queue()

        async def deliver():
            while True:
                due, data = await on_the_way.get()
                await asyncio.sleep(due - time.monotonic())
                await self._is_up.wait()
                if not data or writer.is_closing():
                    return writer.close()
                writer.write(data)

        async with asyncio.TaskGroup() as group:
            group.create_task(deliver())
            with suppress(ConnectionError):
                while data := await reader.read(SEGMENT_BYTES):
                    await self._is_up.wait()
                    pipe.bytes += len(data) + HEADER_BYTES
                    busy = 8 * (len(data) + HEADER_BYTES) / self._bits_a_second
                    pipe.free_at = max(pipe.free_at, time.monotonic()) + busy
                    on_the_way.put_nowait((pipe.free_at + self._delay, data))
                    await asyncio.sleep(pipe.free_at - time.monotonic())
            on_the_way.put_nowait((0, b""))

    async def _serve(self, reader, writer):
        if self._refuses:
            return writer.transport.abort()
        self._tasks.add(asyncio.current_task())
        with suppress(ConnectionError, asyncio.CancelledError):
            far_reader, far_writer = await asyncio.open_connection("127.0.0.1", self._port)
            self._writers |= {writer, far_writer}
            await asyncio.gather(self._carry(reader, far_writer, self.up), self._carry(far_reader, writer, self.down))
        return writer.close()

    async def _close(self):
        for writer in self._writers:
            writer.transport.abort()
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)


@asynccontextmanager
async def weak_link(port):
    link = WeakLink(port)
    listener = await asyncio.start_server(link._serve, "127.0.0.1", 0)
    link.url = f"http://127.0.0.1:{listener.sockets[0].getsockname()[1]}"
    try:
        yield link
    finally:
        listener.close()
        await link._close()
