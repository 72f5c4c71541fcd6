"""A line on which some things have been said, and a supervisor at its desk."""

import html
import io
import re
import zipfile
from datetime import timedelta

from tests import voices
from tests.dispatch.shifts import ORDER, RIGHT
from tests.servers import LINE_API

TALK = "Holnap reggel elviszem a gyerekeket az iskolába."


def days(server):
    return {"first": str(server.live.today - timedelta(1)), "last": str(server.live.today + timedelta(1))}


def span(server):
    return {"since": server.live.clock.now() - 7200, "until": server.live.clock.now() + 60}


async def fetched(client, path, **query):
    reply = await client.get(path if path.startswith("/") else f"{LINE_API}/{path}", params=query)
    assert reply.status == 200, await reply.text()
    return await reply.json() if reply.content_type == "application/json" else await reply.read()


async def posted(client, path, **body):
    reply = await client.post(path if path.startswith("/") else f"{LINE_API}/{path}", json=body)
    assert reply.status < 300, await reply.text()
    return await reply.json() if reply.status == 200 else None


async def spoken(server, *turns):
    """The dispatcher and the crew in turn. Returns the transmissions' ids."""
    numbers = []
    for n, text in enumerate(turns):
        speaker = ("dispatcher", "crew")[n % 2]
        for waiting in server.play(voices.spoken(text, speaker), speaker):
            numbers += [heard.id for heard in await waiting.heard]
    return numbers


async def granted(server, client, train):
    await server.type("dispatcher", ORDER.replace("9537", str(train)))
    await server.type("crew", RIGHT.replace("9537", str(train)))
    await posted(client, "end-run", train=str(train))
    server.live.clock.skip(1)


def text_of(page):
    return " ".join(html.unescape(re.sub(r"(?s)<style.*</style>|<.*?>", " ", page.decode())).split())


def files_in(packed):
    with zipfile.ZipFile(io.BytesIO(packed)) as bundle:
        return {name: bundle.read(name) for name in bundle.namelist()}
