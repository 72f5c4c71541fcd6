"""Recorded calls over real sockets, and the parsers under any bytes."""

import asyncio
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from assistant.channels.siprec.messages import (
    MAX_BYTES,
    SipError,
    SipMessage,
    SipStream,
    bodies_in,
    checked,
    parameter,
    refusal_of,
)
from assistant.channels.siprec.metadata import Metadata
from assistant.channels.siprec.sdp import read_offer, write_answer
from tests.channels.sip import BOTH, SIPREC, metadata, multipart, pbx, request, sdp, status_of
from tests.channels.test_gateways import packets, state
from tests.servers import PATIENCE, started, until
from tests.voices import ORDER, RIGHT, WRONG_PLACE, spoken

INVITE = request("INVITE", BOTH)
TRANSPORTS = pytest.mark.parametrize("transport", ["UDP", "TCP"])


@pytest.fixture
async def server(tmp_path):
    async with started(tmp_path, channels=[SIPREC]) as running:
        yield running


async def order_on(own, server, label=1):
    await own.speak(label, packets(spoken(ORDER), 1))
    await until(server.statuses)


@TRANSPORTS
async def test_a_call_is_answered_heard_held_and_ended(server, transport):
    async with pbx(server, transport) as own:
        assert "siprec" in (await own.ask("OPTIONS")).listed("supported")
        answer = await own.ask("INVITE", multipart(sdp("sendonly", "sendonly"), metadata("200", "100")))
        assert "+sip.srs" in answer.header("contact")
        lines = answer.body.decode().split()
        assert [line for line in lines if line.startswith(("a=label", "a=recv"))] == [
            "a=label:1", "a=recvonly", "a=label:2", "a=recvonly"
        ]  # fmt: skip
        ports = own.ports
        await order_on(own, server, label=2)
        assert (await own.ask("INVITE", multipart(sdp("inactive", "inactive"), ""))).body.count(b"a=inactive") == 2
        await own.ask("INVITE", multipart(sdp("sendonly", "sendonly"), ""))
        assert own.ports == ports
        await own.speak(1, packets(spoken(WRONG_PLACE, "crew"), 2))
        assert [status_of(await own.ask("BYE")) for _ in range(2)] == [200, 481]
    await server.settles("mismatch")
    assert [own["speaker"] for own in await server.transmissions()] == ["dispatcher", "crew"]
    assert (state(server).state, state(server).calls) == ("ok", 0)


async def test_an_invite_with_no_offer_may_resume_a_held_call(server):
    async with pbx(server) as own:
        await own.ask("INVITE", multipart(sdp("inactive", "inactive"), ""))
        answer = await own.ask("INVITE")
        assert answer.body.count(b"a=recvonly") == 2 and ";received=127.0.0.1" in answer.header("via")


async def test_a_call_is_asked_after_on_a_new_connection_when_its_own_has_closed(tmp_path):
    asked = asyncio.Queue()

    async def answer(reader, writer):
        await asked.put(SipMessage.of(await reader.readuntil(b"\r\n\r\n")))
        writer.close()

    async with (
        started(tmp_path, workers=0, channels=[SIPREC | {"idle_seconds": 1}]) as server,
        await asyncio.start_server(answer, "127.0.0.1") as exchange,
    ):
        async with pbx(server, "TCP") as own:
            via = f"127.0.0.1:{exchange.sockets[0].getsockname()[1]};rport".encode()
            await own.send(own.request("INVITE", BOTH).replace(b"127.0.0.1;rport", via))
            own.tag = parameter((await own.receive()).header("to"), "tag")
            await own.send(own.request("ACK"))
        probe = await asyncio.wait_for(asked.get(), PATIENCE)
        assert (probe.method, probe.header("call-id")) == ("OPTIONS", own.call)


async def test_the_parties_may_be_named_later_and_in_parts(server):
    async with pbx(server) as own:
        await own.ask("INVITE", multipart(sdp("sendonly", "sendonly"), ""))
        await own.ask("UPDATE", multipart("", metadata("100", None)))
        await own.ask("UPDATE", multipart("", metadata(None, "305", mode="partial")))
        await order_on(own, server)
        await own.speak(2, packets(spoken(RIGHT, "crew"), 2))
        await server.settles("confirmed")
    assert [own["speaker"] for own in await server.transmissions()] == ["dispatcher", "tel. 305"]


async def test_a_repeated_invite_is_one_call_and_its_answer_is_repeated_until_the_ack(server):
    async with pbx(server) as own:
        await own.send(INVITE)
        await own.send(INVITE)
        first, second, unasked = [await own.receive() for _ in range(3)]
        assert status_of(first) == 200 and first == second == unasked


async def test_a_caller_that_vanishes_is_told_of_and_one_that_answers_is_kept(tmp_path):
    async with started(tmp_path, channels=[SIPREC | {"idle_seconds": 2}]) as server, pbx(server) as own:
        await own.ask("INVITE", BOTH)
        await order_on(own, server)
        while (probe := await own.receive()).method != "OPTIONS":
            pass
        echoed = "".join(f"{name}: {value}\r\n" for name, value in probe.headers)
        await own.send(f"SIP/2.0 200 OK\r\n{echoed}\r\n".encode())
        later = []
        while (message := await own.receive()).method != "BYE":
            later.append(message.sequence)
        assert max(later) == probe.sequence + 1
        assert (state(server).state, state(server).calls) == ("interrupted", 0)


@TRANSPORTS
async def test_only_listed_addresses_may_call_or_send_sound(tmp_path, transport):
    async with started(tmp_path, channels=[SIPREC | {"allow": ["127.0.0.1"]}]) as server:
        async with pbx(server, transport, "127.0.0.2") as stranger:
            assert status_of(await stranger.ask("INVITE", BOTH)) == 403
        async with pbx(server, transport) as own:
            await own.ask("INVITE", BOTH)
            await own.speak(1, packets(spoken(ORDER), 1)[:20], host="127.0.0.2")
            assert "127.0.0.2" in await until(lambda: state(server).detail) and not state(server).calls


BAD = {
    "no SIP": (b"hello there\r\n\r\n", 400),
    "no Call-ID": (INVITE.replace(b"Call-ID", b"Subject"), 400),
    "a CSeq of another method": (INVITE.replace(b"1 INVITE", b"1 BYE"), 400),
    "a length that is no number": (INVITE.replace(b"Length: ", b"Length: -"), 400),
    "another version": (INVITE.replace(b"SIP/2.0\r", b"SIP/3.0\r"), 505),
    "no boundary": (INVITE.replace(b"boundary=b", b"boundary=x"), 400),
    "broken XML": (request("INVITE", BOTH.replace("</recording>", "")), 400),
    "entities": (request("INVITE", BOTH.replace("<recording", '<!DOCTYPE r [<!ENTITY a "b">]><recording')), 400),
    "a broken m= line": (request("INVITE", BOTH.replace("audio 9002", "audio x")), 400),
    "too large": (request("INVITE", BOTH + " " * MAX_BYTES), 513),
    "a codec that Vétel lacks": (request("INVITE", multipart(sdp("sendonly", codec="18"), "")), 488),
    "encrypted": (request("INVITE", BOTH.replace("RTP/AVP", "RTP/SAVP")), 488),
    "too many streams": (request("INVITE", multipart(sdp(*["sendonly"] * 9), "")), 488),
    "an unknown extension": (INVITE.replace(b"Require: siprec", b"Require: siprec, x"), 420),
    "an ordinary call": (
        request("INVITE", multipart(sdp("sendrecv"), "")).replace(b"Require", b"Subject").replace(b"+sip.src", b"a"),
        421,
    ),
    "another method": (request("REGISTER"), 405),
    "no such call": (request("BYE", tag="x"), 481),
}


@TRANSPORTS
async def test_a_bad_message_gets_its_error_and_disturbs_no_call(server, transport):
    async with pbx(server, transport) as own:
        await own.ask("INVITE", BOTH)
        speaking = asyncio.create_task(order_on(own, server))
        for name, (data, status) in BAD.items():
            async with pbx(server, transport) as other:
                await other.send(data)
                response = await other.receive()
                assert (name, status_of(response)) == (name, status) and response.header("warning")
        assert status_of(await own.ask("INVITE", BOTH.replace("</recording>", ""))) == 400
        await speaking
        await own.speak(2, packets(spoken(RIGHT, "crew"), 2))
        await server.settles("confirmed")
        assert "a call was refused" in state(server).detail


def test_a_participant_who_has_left_no_longer_shares_the_stream():
    left = """<recording><datamode>partial</datamode><participantsessionassoc participant_id="p200">
              <disassociate-time>2026-03-01T06:00:00Z</disassociate-time></participantsessionassoc></recording>"""
    mixed = Metadata().updated(metadata("100", "200").encode()).updated(metadata(None, "300", mode="partial").encode())
    assert mixed.senders_of("2") == [("200",), ("300",)]
    assert mixed.updated(left.encode()).senders_of("2") == [("300",)]


def test_the_metadata_of_the_drafts():
    draft = b"""<recording xmlns="urn:ietf:params:xml:ns:recording"><participant id="a"><aor>tel:+3692100;x=1</aor>
                <send>s</send></participant><stream id="s"><label>7</label></stream></recording>"""
    assert Metadata().updated(draft).senders_of("7") == [("+3692100",)]


@given(st.lists(st.integers(0, 2 * len(INVITE))))
def test_a_stream_is_cut_into_the_same_messages_however_it_comes(cuts):
    data, stream = INVITE + b"\r\n\r\n" + INVITE, SipStream()
    edges = [0, *sorted(cuts), len(data)]
    assert [own for at, start in enumerate(edges[:-1]) for own in stream.read(data[start : edges[at + 1]])] == [
        INVITE
    ] * 2


def damaged(data):
    pieces = st.binary(max_size=6) | st.sampled_from(
        [b"\r\n", b"\r\n\r\n", b"--b", b";", b'"', b"9" * 5000, b"\xc2\xb2"]
    )
    edits = st.lists(st.tuples(st.integers(0, len(data)), st.integers(0, 30), pieces), min_size=1, max_size=4)

    def edited(own):
        result = data
        for at, length, piece in own:
            result = result[:at] + piece + result[at + length :]
        return result

    return edits.map(edited)


@given(damaged(INVITE) | st.binary())
def test_any_message_is_read_or_refused_in_a_well_formed_answer(data):
    message = SipMessage.of(data)
    try:
        assert checked(message).sequence >= 0
        list(bodies_in(checked(message)))
    except SipError as error:
        refusal = SipMessage.of(refusal_of(message, error, "t"))
        assert status_of(refusal) == error.status and not refusal.body and all(name for name, _ in refusal.headers)


@given(damaged(sdp("sendonly", "inactive").encode()))
def test_any_offer_is_refused_or_answered_stream_for_stream(data):
    with suppress(SipError):
        offer = read_offer(data)
        answer = read_offer(write_answer(offer, [2000] * len(offer), "127.0.0.1", 1, 1))
        assert [(own.label, own.types) for own in answer if own.types] == [
            (own.label, own.types) for own in offer if own.types
        ]


@given(damaged(metadata("100", "200").encode()))
def test_any_metadata_are_refused_or_give_printable_names(data):
    with suppress(SipError):
        assert all(user.isprintable() for users in Metadata().updated(data).senders_of("1") for user in users)
