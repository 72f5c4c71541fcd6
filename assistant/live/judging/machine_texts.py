"""After its verdict, free speech waits here until a worker is idle, and then gets its machine text."""

import asyncio
from collections.abc import Sequence
from contextlib import suppress

from assistant.audio.samples import from_pcm, to_pcm
from assistant.audio.stretch import Stretch
from assistant.dispatch.model.events import Heard
from assistant.errors import VetelError
from assistant.live.judging.ledger import Ledger
from assistant.live.recognising.recognition import Recognition
from assistant.live.storing.journal import Journal
from assistant.pipeline.free_speech import audio_of, is_free_speech

_MOST_WAITING = 1000  # the rest keep only the words that they have


class MachineTexts:
    def __init__(self, ledger: Ledger, journal: Journal, recognition: Recognition) -> None:
        self._ledger, self._journal, self._recognition = ledger, journal, recognition
        self._waiting = asyncio.LifoQueue[tuple[Heard, Stretch]](_MOST_WAITING)  # the screens show the newest

    def take(self, heard: Sequence[Heard], stretch: Stretch) -> None:
        with suppress(asyncio.QueueFull):
            for event in heard:
                if is_free_speech(self._ledger.line, event):
                    self._waiting.put_nowait((event, stretch))

    async def _write(self, heard: Heard, stretch: Stretch) -> None:
        samples = from_pcm(await self._journal.call(lambda archive: archive.pcm(stretch.id)))
        if text := await self._recognition.machine_text(self._ledger.line, to_pcm(audio_of(heard, stretch, samples))):
            await self._ledger.add_machine_text(heard.id, text)

    async def run(self) -> None:
        while True:
            with suppress(VetelError):  # the audio is not on the disk, which has a fault of its own
                await self._write(*await self._waiting.get())
