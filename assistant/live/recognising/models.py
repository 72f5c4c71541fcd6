"""Which model hears the live speech. It follows the choice in the data folder, with no restart."""

import asyncio
import time
from collections.abc import Callable

from assistant.errors import VetelError
from assistant.learning.shelf import Shelf
from assistant.live.health import Faults
from assistant.live.recognising.recogniser_process import RecogniserProcess
from assistant.live.recognising.worker import Worker
from assistant.live.settings import ServerSettings
from assistant.phrasebook.line import Line
from assistant.speech.acoustic.model import DEFAULT_MODEL, Model
from assistant.speech.engines import (
    UNCALIBRATED,
    EngineSettings,
    Recogniser,
    is_uncalibrated,
    prepared_recogniser,
    second_model_trouble,
)
from assistant.state.jobs import Jobs

_WATCH_SECONDS = 1
_OFFER_SECONDS = 2  # several workers may ask at once


def _any_model_of(engine: EngineSettings) -> str:
    """A server with no workers loads no outside model, so it cannot tell a folder's version."""
    if engine.engine == "vetel":
        return "onnx/"
    return f"{engine.engine}/{engine.model.resolve().name if engine.model else ''}"


class ModelInUse:
    def __init__(self, settings: ServerSettings, jobs: Jobs, faults: Faults) -> None:
        self.shelf, self.workers = Shelf(settings.data), list[Worker]()
        self.engine = self._base = settings.recogniser
        self.learnt = ""  # its version on the shelf
        self.version = self.named_in_jobs = ""
        self._jobs, self._faults = jobs, faults
        self._lines: list[Line] = []
        self._content, self._offered, self._unusable = b"", -float("inf"), ""
        self._switching = asyncio.Lock()

    async def start(self, lines: list[Line], workers: int) -> None:
        """A learnt model that cannot be loaded raises a fault, and the server listens with its own meanwhile."""
        self._lines = lines
        try:
            recognisers = await self._load(self._chosen(), workers)
        except VetelError as error:
            recognisers = await self._load("", workers)
            self._faults.set("model", error)
        self.workers += [Worker(self._jobs, recogniser, lines) for recogniser in recognisers]
        if any(map(is_uncalibrated, recognisers)):
            self._faults.set("uncalibrated", UNCALIBRATED)
        for trouble in filter(None, map(second_model_trouble, recognisers)):
            self._faults.set("second_model", trouble)

    def _chosen(self) -> str:
        return self.shelf.in_use() if self._base.is_own_model else ""

    def _file_of(self, engine: EngineSettings) -> tuple[str, bytes]:
        path = engine.model or DEFAULT_MODEL
        return f"vetel/{Model.load(path).version}", path.read_bytes()

    async def _load(self, version: str, count: int, choose_by: str = "") -> list[Recogniser]:
        """A server with no workers and no wish of its own leaves the model to `vetel worker`."""
        engine = self.shelf.engine(self._base, version)
        load: Callable[..., Recogniser] = RecogniserProcess if count > 1 else prepared_recogniser
        loading = (asyncio.to_thread(load, engine, self._lines) for _ in range(count))
        recognisers = await asyncio.gather(*loading)
        if engine.is_own_model:
            name, content = await asyncio.to_thread(self._file_of, engine)
        else:
            name, content = recognisers[0].version if recognisers else _any_model_of(engine), b""
        if choose_by:
            await asyncio.to_thread(self.shelf.choose, version, choose_by)
        self.engine, self.learnt, self.version = engine, version, name
        self.named_in_jobs = name if count or engine != EngineSettings() else ""
        self._content, self._offered = content, -float("inf")
        return recognisers

    async def _switch(self, version: str, by: str = "") -> None:
        for worker, recogniser in zip(self.workers, await self._load(version, len(self.workers), by), strict=True):
            worker.switch_to(recogniser)
        self._faults.clear("model")

    async def switch(self, version: str, by: str) -> None:
        """The old model hears until the new one is ready. Raises VetelError, and changes nothing, if it never is."""
        async with self._switching:
            await self._switch(version, by)

    async def watch(self) -> None:
        """For a choice made on the command line."""
        while True:
            await asyncio.sleep(_WATCH_SECONDS)
            async with self._switching:
                try:
                    if (chosen := self._chosen()) == self.learnt:
                        self._faults.clear("model")
                    elif chosen != self._unusable or "model" not in self._faults.current:
                        self._unusable = chosen
                        await self._switch(chosen)
                except VetelError as error:
                    self._faults.set("model", error)

    async def offer(self) -> None:
        """To a worker that lacks it."""
        if self._content and time.monotonic() - self._offered > _OFFER_SECONDS:
            await self._jobs.offer_model(self.named_in_jobs, self._content)
            self._offered = time.monotonic()
