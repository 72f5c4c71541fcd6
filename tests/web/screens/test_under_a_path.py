"""Vétel under a path of a larger site, behind a proxy that passes that path on, or takes it off."""

import asyncio

import pytest
from playwright.async_api import expect

from tests.dispatch.shifts import ORDER, WRONG
from tests.servers import free_port, started
from tests.web.browsers import button, holds, row, signed_in

PATH = "/rail/vetel"


async def proxy(port, upstream, takes_it_off, strays):
    """It notes each request for anything outside the path."""

    async def carry(reader, writer, is_request):
        while chunk := await reader.read(65_536):
            if is_request and chunk.startswith((b"GET /", b"POST /")):
                target = chunk.split()[1].decode()
                strays.extend([] if target.startswith(PATH) else [target])
                if takes_it_off:
                    chunk = chunk.replace(target.encode(), (target.removeprefix(PATH) or "/").encode(), 1)
            writer.write(chunk)
        writer.close()

    async def serve(reader, writer):
        from_vetel, to_vetel = await asyncio.open_connection("127.0.0.1", upstream)
        await asyncio.gather(carry(reader, to_vetel, True), carry(from_vetel, writer, False), return_exceptions=True)

    return await asyncio.start_server(serve, "127.0.0.1", port)


@pytest.mark.parametrize("takes_it_off", [False, True])
async def test_the_screens_ask_for_nothing_outside_their_path(tmp_path, browser, takes_it_off):
    port, strays = free_port(), []
    async with started(tmp_path, workers=0, public_url=f"http://127.0.0.1:{port}{PATH}/") as server:
        listener = await proxy(port, server.port, takes_it_off, strays)
        page = await signed_in(browser, server)
        await server.type("dispatcher", ORDER)
        await server.type("crew", WRONG)
        await expect(row(page, "9537")).to_be_visible()
        await page.goto(f"{server.url}#graph")  # as it is typed, with no closing slash
        await holds(page, "document.querySelector('#view img')?.naturalWidth > 0")
        await page.get_by_role("link", name="More").click()
        await holds(page, "document.querySelector('#view img[src*=address]')?.naturalWidth > 0")
        assert [cookie["path"] for cookie in await page.context.cookies()] == [PATH]
        await button(page, "Sign out").click()
        await expect(page.get_by_label("Password")).to_be_visible()
        assert page.errors == [] and strays == [] and not await page.context.cookies()
        await page.context.close()
        listener.close()
