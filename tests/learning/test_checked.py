"""Which speech from real work is learnt from."""

import pytest

from assistant.archive.store import Archive
from assistant.learning.checked import checked_speech
from tests.learning.readers import wide
from tests.servers import LINE_API
from tests.voices import ORDER, RIGHT, WRONG_DIGIT, WRONG_PLACE, spoken


@pytest.fixture
def learnt(server, recogniser, tmp_path):
    async def look():
        await server.site.service.journal.flush()
        with Archive(tmp_path / "data") as archive:
            return [(own.source, own.text) for own in checked_speech(archive, recogniser.log_probs)]

    return look


async def say(server, text, speaker, take=0):
    return (await server.play(spoken(text, speaker, take), speaker)[0].heard)[0].id


async def decide(client, what, **body):
    reply = await client.post(f"{LINE_API}/{what}", json=body)
    assert reply.ok, await reply.text()


async def test_its_own_tick_teaches_it_nothing(server, learnt):
    await say(server, ORDER, "dispatcher")
    await say(server, RIGHT, "crew")
    await server.settles("confirmed")
    assert await learnt() == []


async def test_a_corrected_text_is_learnt_as_it_was_spoken_unless_the_audio_says_otherwise(server, learnt):
    readback = await say(server, RIGHT, "crew")
    async with server.client("dispatcher") as client:
        text = "A 9534 számú vonat Gutorfölde állomásig jöhet. Szabó."
        await decide(client, "correct", transmission=readback, field="text", value=text)
        ((source, label),) = await learnt()
        assert source == "corrected" and label.replace("-", "") == RIGHT.replace("-", "")
        await decide(client, "correct", transmission=readback, field="text", value=text.replace("9534", "9538"))
        assert await learnt() == []


async def test_a_confirmation_counts_only_for_what_its_author_listened_to(server, learnt):
    order, readback = await say(server, ORDER, "dispatcher"), await say(server, WRONG_DIGIT, "crew")
    await server.settles("mismatch")
    async with server.client("dispatcher") as client, server.client("supervisor") as other:
        await decide(client, "confirm", exchange=next(iter(server.state.exchanges.values())).id)
        assert (await other.get(f"/api/v1/transmissions/{order}/audio")).ok
        assert await learnt() == []
        for number in order, readback:
            assert (await client.get(f"/api/v1/transmissions/{number}/audio")).ok
    ((source, label),) = await learnt()  # the readback was confirmed by mistake, and its audio does not bear it out
    assert source == "confirmed" and label.startswith("vonatot nem indítok")


async def test_one_train_is_learnt_from_only_a_few_times(server, learnt):
    async with server.client("dispatcher") as client:
        for take in range(5):
            number = await say(server, WRONG_PLACE, "crew", take)
            await decide(client, "correct", transmission=number, field="text", value=WRONG_PLACE)
    assert len(await learnt()) == 3


async def test_a_number_that_was_misheard_is_learnt_as_it_was_confirmed(server, learnt, monkeypatch):
    recogniser = server.site.service.workers[0]._recogniser
    recognise, wrong = recogniser.recognise, wide(spoken(WRONG_DIGIT, "crew"))
    await say(server, ORDER, "dispatcher")
    monkeypatch.setattr(recogniser, "recognise", lambda samples, line, partial=False: recognise(wrong, line, partial))
    readback = await say(server, RIGHT, "crew")
    await server.settles("mismatch")
    async with server.client("dispatcher") as client:
        await client.get(f"/api/v1/transmissions/{readback}/audio")
        await decide(client, "confirm", exchange=next(iter(server.state.exchanges)))
    ((_, label),) = await learnt()
    assert "harmincnégy számú vonat Gutorfölde" in label
