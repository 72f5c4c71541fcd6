"""Add recognition capacity to the servers that use a Redis. A worker needs nothing else; run one for each core."""

from argparse import ArgumentParser, Namespace

from assistant.cli import options
from assistant.cli.serving.logs import start_logging
from assistant.cli.serving.running import until_stopped
from assistant.errors import VetelError
from assistant.live.recognising.worker import Worker
from assistant.speech.engines import EngineSettings, load_recogniser
from assistant.state.connection import connect, without_secrets
from assistant.state.jobs import Jobs


def configure(parser: ArgumentParser) -> None:
    options.add_redis(parser)
    options.add_engine(parser)


async def _work(url: str, engine: EngineSettings) -> None:
    async with await connect(url) as client:
        worker = Worker(Jobs(client), load_recogniser(engine), [])
        start_logging()
        print(f"Working for {without_secrets(url)}", flush=True)
        await worker.run()


def run(arguments: Namespace) -> int:
    if not arguments.redis:
        raise VetelError("give --redis, or set VETEL_REDIS")
    return until_stopped(_work(arguments.redis, options.engine_of(arguments)))
