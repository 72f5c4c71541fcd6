import pytest
from playwright.async_api import expect

from tests.web.browsers import chromium

expect.set_options(timeout=30_000)


@pytest.fixture
async def browser():
    async with chromium() as own:
        yield own
