"""Faults to plant in an invented day. Each spoils one leg, and is then put right as a careful dispatcher would."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from assistant.phrasebook.line import CREW, DISPATCHER
from assistant.simulate.day import (
    SPARE_TRAINS,
    Conversation,
    Leg,
    Phrasing,
    TranscriptRow,
    say,
    spoken_time,
    stations_of,
)

Slip = Callable[[Phrasing, Leg], list[Conversation] | None]  # None if it cannot happen on this leg
SILENCE: list[TranscriptRow] = [("", "")] * 3
_LATE_MINUTES = 20


def _read_back_badly(talk: Phrasing, leg: Leg, *bad: TranscriptRow) -> list[Conversation]:
    (minute, (request, grant, readback), _), *others = talk.calls(leg)
    repeated = Conversation(minute, [(grant[0], f"Ismétlem: {grant[1]}"), readback], mends=True)
    return [Conversation(minute, [request, grant, *bad]), repeated, *others]


def wrong_place(talk: Phrasing, leg: Leg) -> list[Conversation]:
    other = talk.random.choice([p.name for p in talk.line.places if p.kind != "halt" and p.name != leg.place])
    return _read_back_badly(talk, leg, talk.readback(replace(leg, place=other), talk.waits_at_the_signal(leg)))


def wrong_train(talk: Phrasing, leg: Leg) -> list[Conversation]:
    other = replace(leg, train=str(int(leg.train) + talk.random.choice((-200, 100, 300))))
    return _read_back_badly(talk, leg, talk.readback(other, talk.waits_at_the_signal(leg)))


def no_readback(talk: Phrasing, leg: Leg) -> list[Conversation]:
    return _read_back_badly(talk, leg, (talk.parties(leg)[0], "Vettem, köszönöm."), *SILENCE)


def place_left_out(talk: Phrasing, leg: Leg) -> list[Conversation]:
    return _read_back_badly(talk, leg, (talk.parties(leg)[0], say("A(z) {train} jöhet. Szabó.", leg)))


def hedged(talk: Phrasing, leg: Leg) -> list[Conversation]:
    speaker, words = talk.readback(leg, talk.waits_at_the_signal(leg))
    return _read_back_badly(talk, leg, (speaker, words.replace("jöhet", "elvileg jöhet")))


def leaves_unasked(talk: Phrasing, leg: Leg) -> list[Conversation] | None:
    return talk.calls(leg)[1:] if any(talk.departure(leg)) else None


def runs_late(talk: Phrasing, leg: Leg) -> list[Conversation] | None:
    if not leg.final or talk.line.book.rules.get("arrival_overdue") is None or leg.place == _turning_point(talk):
        return None
    on_time = (call for call in talk.calls(leg) if call.minute < leg.leaves + 1)
    return [*on_time, *talk.arrival(replace(leg, arrives=leg.arrives + _LATE_MINUTES))]


def _turning_point(talk: Phrasing) -> str:
    """On a line of one section, the next train waits there for this one."""
    stations = stations_of(talk.line)
    return stations[-1] if len(stations) == 2 else ""


def unlisted_train(talk: Phrasing, leg: Leg) -> list[Conversation]:
    stranger, (asker, granter) = replace(leg, train=f"7{leg.train}", last_against=""), talk.parties(leg)
    refusal = (
        granter,
        say(
            "A(z) {train} számú vonatot foglaltság miatt nem fogadom. Engedélyt kb. 30 perc múlva adok. Kovács.",
            stranger,
        ),
    )
    heard = asker, say("A(z) {train} számú vonatot nem fogadod, engedély kb. 30 perc múlva.", stranger)
    return [
        *talk.calls(leg),
        Conversation(leg.leaves + 5, [talk.request(replace(stranger, leaves=leg.leaves + 20)), refusal, heard]),
    ]


def head_on(talk: Phrasing, leg: Leg) -> list[Conversation]:
    spare = next(train for train in SPARE_TRAINS if int(train) % 2 != int(leg.train) % 2)
    against = Leg(spare, leg.place, leg.origin, leg.leaves + 4, leg.arrives)
    asker, granter = talk.parties(against)
    withdrawn = granter, say("A(z) {train} számú vonat engedélyét visszavonom. Kovács.", against)
    heard = asker, say("A(z) {train} engedélyét visszavontad, {origin} állomáson állunk.", against)
    turns = [talk.request(against), talk.grant(against), talk.readback(against)]
    return [
        *talk.calls(leg),
        Conversation(leg.leaves + 2, turns),
        Conversation(leg.leaves + 2, [withdrawn, heard], mends=True),
    ]


def breaks_down(talk: Phrasing, leg: Leg) -> list[Conversation]:
    words = talk.random.choice(("elromlott a mozdony, nem tudok továbbmenni", "leállt a motor, segélygépet kérek"))
    broken = Conversation(leg.leaves + 6, [(CREW, say(f"Itt a(z) {{train}}, {words}.", leg))])
    mended = CREW, say("Itt a(z) {train}, a hibát elhárítottam, továbbindultam.", leg)
    return [*talk.calls(leg), broken, Conversation(leg.leaves + 9, [mended], mends=True)]


def possession_over_train(talk: Phrasing, leg: Leg) -> list[Conversation]:
    start, end = spoken_time(leg.leaves + 3), spoken_time(leg.leaves + 8)
    between = say("{origin} és {place} között a vágányzár", leg)
    allowed = f"{between} {start.replace('kor', 'től')} {end.replace('kor', 'ig')} engedélyezve."
    done = f"{between} {spoken_time(leg.leaves + 5)} befejezve."
    granter = talk.parties(leg)[1]
    return [
        *talk.calls(leg),
        Conversation(leg.leaves + 3, [(granter, f"{allowed} Kovács."), (CREW, f"{allowed} Nagy.")]),
        Conversation(leg.leaves + 5, [(CREW, f"{done} Nagy."), (granter, f"{done} Vettem.")], mends=True),
    ]


def keys_in_its_way(talk: Phrasing, leg: Leg) -> list[Conversation] | None:
    if not talk.line.places[talk.line.index[leg.place]].sprung_points or talk.waits_at_the_signal(leg):
        return None
    there = f"{SPARE_TRAINS[0]} számú vonat"
    released = f"Kulcsfüggés a {there} részére {leg.place} állomáson {spoken_time(leg.leaves + 2)} feloldható."
    locked = f"Kulcsfüggés feloldása a {there}nál {leg.place} állomáson {spoken_time(leg.leaves + 2)} befejezve."
    turns = [(DISPATCHER, f"{released} Kovács."), (CREW, f"{released} Nagy.")]
    back = [(CREW, f"{locked} Vágányhelyzet: minden vágány szabad. Nagy."), (DISPATCHER, f"{locked} Vettem.")]
    return [*talk.calls(leg), Conversation(leg.leaves + 2, turns), Conversation(leg.leaves + 2, back, mends=True)]


# With the rule of the one alert that each is to raise.
SLIPS: Mapping[Slip, str] = {
    wrong_place: "readback_mismatch",
    wrong_train: "readback_mismatch",
    no_readback: "readback_missing",
    place_left_out: "readback_incomplete",
    hedged: "readback_unverified",
    leaves_unasked: "no_authority",
    runs_late: "arrival_overdue",
    unlisted_train: "train_unknown",
    head_on: "section_occupied",
    breaks_down: "breakdown",
    possession_over_train: "possession_over_train",
    keys_in_its_way: "keys_while_approaching",
}
