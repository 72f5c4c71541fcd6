import subprocess

import pytest
from hypothesis import HealthCheck, settings

from assistant.speech.native import NativeRecogniser
from assistant.state.server import PrivateRedis
from tests.dialogue import REDICS, line_named
from tests.servers import started

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=150, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def line():
    return line_named(REDICS)


@pytest.fixture(scope="session")
def recogniser():
    return NativeRecogniser()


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
