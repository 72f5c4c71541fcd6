import pytest

from tests.servers import started


@pytest.fixture
async def server(tmp_path):
    async with started(tmp_path) as running:
        yield running


@pytest.fixture
async def office(server):
    async with server.client("supervisor", "dispatcher") as client:
        yield client
