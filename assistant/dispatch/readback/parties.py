"""Who said it: the sender or a hearer, the one addressed or somebody else, and one who can know."""

import re

from rapidfuzz.distance import Levenshtein

from assistant.audio.stretch import Caller
from assistant.audio.voiceprint import Likeness, likeness
from assistant.dispatch.model.claims import Claim
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Exchange
from assistant.dispatch.readback.heard_statement import HeardStatement
from assistant.language.words import fold
from assistant.phrasebook.line import CREW, DISPATCHER

_SAME_NAME, _OTHER_NAME = 0.6, 0.4  # between them, it may be one name that was heard in two ways
_RECENT_EXCHANGES = 40


def _similarity(one: str, other: str) -> float:
    return Levenshtein.normalized_similarity(fold(one), fold(other))


def is_same_name(one: str, other: str) -> bool:
    return _similarity(one, other) >= _SAME_NAME


def voice_of(exchange: Exchange, said: HeardStatement) -> Likeness | None:
    """Beside the sender's. None where the channel, or a person who has listened, tells who spoke."""
    if (said.heard.speaker and exchange.sender) or not (exchange.voiceprint and said.heard.voiceprint):
        return None
    found, names = likeness(exchange.voiceprint, said.heard.voiceprint), (said.statement.name, exchange.message.name)
    signs_otherwise = all(names) and _similarity(*names) < _OTHER_NAME
    return "other" if found == "alike" and signs_otherwise else found


def _is_the_same_phone(one: Caller | None, other: Caller | None) -> bool:
    """One person with two roles is still one person."""
    return bool(one and other and not one.is_key and (one.account, one.device) == (other.account, other.device))


def is_from_sender(exchange: Exchange, said: HeardStatement) -> bool | None:
    """By the channel's word if it has one; else by name, by wording, and last by turn. None if there is no telling."""
    if _is_the_same_phone(exchange.caller, said.heard.caller):
        return True
    if said.heard.speaker and exchange.sender:
        return said.heard.speaker == exchange.sender
    names = fold(said.statement.name), fold(exchange.message.name)
    if all(names) and is_same_name(said.statement.name, exchange.message.name):
        return True
    if said.from_hearer:
        return False
    spelt = said.heard.transcript.typed or not any(word.sounded_out for word in said.heard.transcript.words)
    if all(names) and spelt:
        return False
    if said.marked("repeat"):
        return True
    if exchange.senders_turn:
        return True if said.corrects or not said.statement.name else None
    framed = exchange.kind == "order" and exchange.message.clauses.keys() & said.statement.meanings.keys()
    return None if framed else False


def train_of(party: str) -> str:
    """A transcript may name a crew by its train: `9537`, `9537 vezetője`."""
    match = re.fullmatch(r"(?:(?:crew|vonat|train|mozdonyvezet\w+) )?(\d{3,6})(?:\D*)", party.lower())
    if signed_on := re.fullmatch(rf"{CREW} ((?:MRN )?\d{{1,6}})", party):
        return signed_on[1]
    return match[1] if match else ""


def role_of(desk: Desk, party: str) -> str:
    return desk.line.role(party) or (CREW if train_of(party) else "")


def is_behind(desk: Desk, authority: Claim, place: str) -> bool:
    """On the side that the train comes from. A place of another line may be."""
    track, limit = desk.line.track, authority.places[-1]
    if place not in desk.line.index:
        return place in desk.line.book.neighbours
    return place in authority.places[:-1] or track.lies_ahead(place, limit, track.direction(*authority.places[-2:]))


def _is_the_station_concerned(desk: Desk, exchange: Exchange, party: str) -> bool:
    """Line clear is for the station that sends the train, and a driver's authority for none but that."""
    authority, hearers = desk.authority_in(exchange), desk.template_of(exchange).entry.hearer
    if authority is None or party not in desk.line.index or party == desk.line.book.seat:
        return not hearers or DISPATCHER in hearers or authority is not None
    if party == authority.held[0] or (hearers and DISPATCHER not in hearers):
        return party == authority.held[0]
    return desk.line.track.is_station(party) and is_behind(desk, authority, party)


def is_addressed(desk: Desk, exchange: Exchange, party: str) -> bool:
    """False if the channel shows that this party is somebody else than the one who must read the message back."""
    entry, role = desk.template_of(exchange).entry, role_of(desk, party)
    if not party or entry.posts or party == exchange.addressee:
        return True
    if exchange.train and train_of(party) and not train_of(exchange.sender):
        return train_of(party) == exchange.train
    asker = role_of(desk, exchange.addressee)
    if exchange.addressee and (not entry.hearer or asker in entry.hearer):
        return role == asker == CREW and CREW in (party, exchange.addressee)
    if role == CREW == role_of(desk, exchange.sender):
        return CREW in entry.hearer or entry.effect == "stop"
    return role != DISPATCHER or _is_the_station_concerned(desk, exchange, party)


def signs_for_another_train(desk: Desk, exchange: Exchange, name: str) -> bool:
    """Where all crews share one label, their names tell them apart: this one last spoke for another train."""
    latest = list(desk.exchanges.values())[-_RECENT_EXCHANGES:]
    signed = [(fold(e.message.name), e.train) for e in latest if e.sender == CREW and e.message.name and e.train]
    train_by_name, name_by_train = dict(signed), {train: signer for signer, train in signed}
    others = train_by_name.get(fold(name), exchange.train) != exchange.train
    return exchange.kind == "order" and others and name_by_train.get(exchange.train, fold(name)) != fold(name)


def can_know(desk: Desk, exchange: Exchange) -> bool:
    """A train's own crew knows where it is, and a station what stands in it or in the places that it works."""
    line, party = desk.line, exchange.sender
    if train_of(party):
        return exchange.train in ("", train_of(party))
    post = line.book.seat if party == DISPATCHER else party
    if post not in line.index or exchange.place not in line.index or post == exchange.place:
        return True
    return not line.book.seat and line.places[line.index[exchange.place]].kind != "station"


def permits_movement(desk: Desk, exchange: Exchange, authority: Claim) -> bool:
    """Line clear is not the driver's authority (VU 23 7.6.2.3), and no station gives it to itself (F.2 15.7.1)."""
    line, hearers = desk.line, desk.template_of(exchange).entry.hearer
    if exchange.is_vouched_for and role_of(desk, exchange.sender) != DISPATCHER:
        return True
    drivers_need_one = any(t.entry.effect == "authority" and CREW in t.entry.hearer for t in line.templates.values())
    between_stations = role_of(desk, exchange.hearer or exchange.addressee) == DISPATCHER and DISPATCHER not in hearers
    from_its_origin = exchange.sender == authority.held[0] and exchange.sender != line.book.seat
    return not (
        (drivers_need_one and between_stations) or (from_its_origin and line.track.is_station(authority.held[-1]))
    )
