import gc
import os
import subprocess

import pytest
from hypothesis import HealthCheck, settings

from assistant.audio.samples import RATE, resample
from assistant.cli.main import RARER_COLLECTIONS
from assistant.live import service
from assistant.phrasebook.loader import load_line, shipped_lines
from assistant.pipeline.check import Checker
from assistant.speech.recognisers.native import NativeRecogniser
from assistant.state.server import PrivateRedis
from tests import voices
from tests.dialogue import REDICS, line_named
from tests.servers import started
from tests.voices import REFUSAL, spoken

_SHIPPED = shipped_lines()
os.environ["VETEL_SECOND_MODEL"] = os.devnull  # whatever this machine's user has fetched

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=150, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: not item.get_closest_marker("trains"))


def pytest_collection_finish():
    """The garbage collector runs as rarely as in `vetel` itself, and passes over all that has been imported."""
    gc.freeze()
    gc.set_threshold(*RARER_COLLECTIONS)


@pytest.fixture(autouse=True)
def shipped_lines_are_compiled_once(monkeypatch):
    """A line never changes, and compiling it is most of the start of a server inside the test's own process."""
    monkeypatch.setattr(service, "load_line", lambda name: line_named(name) if name in _SHIPPED else load_line(name))


@pytest.fixture(scope="session")
def line():
    return line_named(REDICS)


@pytest.fixture(scope="session")
def recogniser():
    return NativeRecogniser()


@pytest.fixture(scope="session")
def check(line, recogniser):
    checker = Checker(line)
    checker.recogniser = recogniser
    return checker.check


@pytest.fixture(scope="session")
def nem(line, recogniser):
    """The samples of that word in the spoken refusal."""
    words = recogniser.recognise(resample(spoken(REFUSAL, "crew"), voices.RATE, RATE), line).words
    (word,) = (word for word in words if word.text == "nem")
    return slice(round((word.start - 0.04) * voices.RATE), round((word.end + 0.04) * voices.RATE))


@pytest.fixture
async def redis(tmp_path):
    """A real Redis server that the test may stop and start."""
    server = PrivateRedis(tmp_path / "own-redis")
    await server.start()
    yield server
    await server.stop()


@pytest.fixture
async def server(tmp_path):
    async with started(tmp_path) as running:
        yield running


@pytest.fixture(scope="session")
def certificate(tmp_path_factory):
    """A self-signed one for localhost, and its key."""
    folder = tmp_path_factory.mktemp("tls")
    public, private = folder / "certificate.pem", folder / "key.pem"
    request = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -addext subjectAltName=DNS:localhost"
    subprocess.run([*request.split(), "-out", public, "-keyout", private], check=True, capture_output=True)
    return public, private
