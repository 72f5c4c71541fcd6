"""A doubt that comes after the tick. It belongs to the latest exchange that it can be about."""

from assistant.dispatch.model.desk import Desk
from assistant.dispatch.readback import parties
from assistant.dispatch.readback.comparing import is_restricting
from assistant.dispatch.readback.heard_statement import HeardStatement
from assistant.dispatch.readback.pairing import AFTERTHOUGHT_SECONDS, LATE_SECONDS, Pair, on_the_channel
from assistant.language.times import minutes_of
from assistant.phrasebook.grammar.verbs import ARRIVED, ASKS_PERMISSION
from assistant.phrasebook.words.remarks import Remark

_SIGNS_OF_DOUBT = ("names_a_fault", "correction", "hedges", "say_again", "condition", "railway", "about_leave", "query")
_REPORTING = {ARRIVED, ASKS_PERMISSION, "departed", "stopped", "finished"}
_BY_ITS_SPEAKER_SECONDS = 240  # after this, a doubt must name the exchange's train or one of its values


def _is_a_party(pair: Pair) -> bool:
    return bool(pair.from_sender) or parties.is_addressed(pair.desk, pair.exchange, pair.said.heard.speaker)


def _is_in_force(pair: Pair) -> bool:
    authority = pair.desk.authority_in(pair.exchange)
    return bool(authority and authority.is_live)


def _names_its_value(pair: Pair) -> bool:
    named = {value.value for value in pair.said.statement.values if value.kind != "limit" and value.role != "caller"}
    return not named.isdisjoint(pair.order.plain().values())


def _can_be_about(pair: Pair) -> bool:
    """An authority that has been used up is past doubting."""
    said, exchange = pair.said, pair.exchange
    is_spent = pair.template.entry.effect == "authority" and exchange.settled and not _is_in_force(pair)
    if exchange.kind == "request" or (is_spent and not pair.order.negated):
        return False
    if pair.age <= _BY_ITS_SPEAKER_SECONDS:
        return _is_a_party(pair) or _names_its_value(pair) or said.marked("about_leave", "how_far", "whose")
    is_pointed_at = _names_its_value(pair) or (_is_a_party(pair) and said.marked("about_leave", "how_far"))
    return pair.age <= LATE_SECONDS and exchange.kind == "order" and is_pointed_at


def about(desk: Desk, said: HeardStatement) -> Pair | None:
    """By its train, by its value, or else by its speaker. A word on how far a train may go is about its order."""
    values = (value for value in said.statement.values if value.kind == "train")
    named = {value.value for value in values} | {parties.train_of(said.heard.speaker)} - {""}
    pairs = [pair for e in on_the_channel(desk, said.heard.channel) if _can_be_about(pair := Pair(desk, e, said))]

    def rank(pair: Pair) -> tuple[bool, bool, bool, bool, float]:
        is_his_report = pair.exchange.kind == "report" and bool(pair.from_sender) and _follows_the_readback(pair)
        unsays_it = is_his_report and not said.marked("asks", "hedges")
        is_its_order = _is_in_force(pair) and said.marked("about_leave", "how_far")
        return pair.exchange.train in named, unsays_it, is_its_order, _names_its_value(pair), pair.exchange.last

    best = max(pairs, key=rank, default=None)
    is_of_another_train = best and named and best.exchange.train not in ("", *named) and named & desk.trains.keys()
    return None if best is None or (is_of_another_train and not _follows_the_readback(best)) else best


def _follows_the_readback(pair: Pair) -> bool:
    floor = pair.desk.floor.get(pair.exchange.channel)
    return floor is not None and floor.end == pair.exchange.last


def _names_another_limit(pair: Pair) -> bool:
    """`Akkor Lentiig meg sem állok`, from a driver who may go as far as Bak."""
    said, authority = pair.said, pair.desk.authority_in(pair.exchange)
    if not (authority and authority.is_live and _is_a_party(pair) and said.marked("how_far")):
        return False
    places = {value.value for value in said.statement.values if value.kind == "place" and value.role in ("to", "at")}
    return any(place not in authority.places and not parties.is_behind(pair.desk, authority, place) for place in places)


def _means_to_do_otherwise(pair: Pair) -> bool:
    """The hearer will go though he is held, goes with another train, or counts on another end of his time."""
    said, order = pair.said, pair.order
    if pair.from_sender or pair.exchange.kind != "order" or not _is_a_party(pair) or said.marked("asks"):
        return False
    goes = said.marked("goes") and not said.statement.is_chat
    if is_restricting(pair.desk.line, order):
        return goes and not said.marked("condition")
    values = [value for value in said.statement.values if value.role != "caller"]
    other_train = any(
        value.kind == "train" and not value.role and value.value != pair.exchange.train for value in values
    )
    ends = {
        minutes_of(value.value[:5]) % 720
        for value in values
        if (value.kind, value.role) == ("time", "until") and value.value[0] != ":"
    }
    other_end = order.get("until")[:1].isdecimal() and ends - {minutes_of(order.get("until")) % 720}
    return bool(other_end) or (goes and other_train and _follows_the_readback(pair))


def _calls_somebody_else(pair: Pair) -> bool:
    """`Ukk, a 9213 késni fog` is said to Ukk, and binds no driver."""
    desk, exchange = pair.desk, pair.exchange
    called = {value.value for value in pair.said.statement.values if (value.kind, value.role) == ("place", "caller")}
    known = {exchange.sender, exchange.hearer, exchange.addressee, pair.said.heard.speaker, desk.line.book.seat}
    return bool(called - known)


def _binds(pair: Pair) -> bool:
    """The sender may add to his order. Its hearer may say that he will do more."""
    said = pair.said
    if _calls_somebody_else(pair) or (said.statement.verbs & _REPORTING and said.statement.values):
        return False
    is_at_once = _follows_the_readback(pair) or said.marked("how_far", "obeying")
    return bool(pair.from_sender) or (_is_a_party(pair) and is_at_once and not is_news(said))


def is_news(said: HeardStatement) -> bool:
    """A driver who is not yet ready, or who reports a fault, doubts nothing."""
    reports_a_fault = said.statement.parse.signs and not said.marked("asks", "doubt", "names_a_fault")
    return said.marked("not_yet") or bool(reports_a_fault)


def _belongs_to_other_talk(pair: Pair, remark: Remark) -> bool:
    """It answers a question, or goes on with small talk, and nothing in it points to the exchange."""
    said, floor = pair.said, pair.desk.floor.get(pair.exchange.channel)
    if floor is None:
        return False
    is_pointed = _names_its_value(pair) or said.marked("about_leave", "how_far")
    if floor.asked and floor.speaker != said.heard.speaker:
        return remark.band == "unsure" or not is_pointed
    if is_pointed:
        return False
    return floor.chatted and remark.band == "unsure" and not said.marked("names_a_fault", "railway", "say_again")


def _is_suspect(pair: Pair, remark: Remark) -> bool:
    """Where the model is not sure, a plain sign decides. In words that were not made out, it may have been lost."""
    said = pair.said
    if remark.band != "unsure":
        return remark.band != "harmless"
    is_unheard = said.statement.garbled and _follows_the_readback(pair) and not said.marked("assent", "closing")
    may_object = is_unheard or (said.marked("may_object") and not said.marked("asks"))
    return _is_a_party(pair) and (said.marked(*_SIGNS_OF_DOUBT) or bool(pair.from_sender and may_object))


def _unsays_it(pair: Pair, remark: Remark) -> bool:
    """Nothing can bind a report or a hold further, so it takes more to doubt one."""
    said = pair.said
    only_informs = said.statement.has("train") and not said.marked("asks", "negation", "not_so", *_SIGNS_OF_DOUBT)
    if only_informs or remark.band == "unsure" or not _is_a_party(pair):
        return False
    goes_on_working = is_news(said) or ASKS_PERMISSION in said.statement.verbs
    is_the_reporters = pair.exchange.kind == "report" and pair.from_sender and remark.band == "risky"
    is_against_it = remark.risk != "binds" or (is_the_reporters and not goes_on_working)
    return remark.disowns or said.marked("not_so") or bool(is_against_it and _follows_the_readback(pair))


def doubt_in(pair: Pair) -> Remark | None:
    """What is said later leaves the tick unless the model, or a plain sign, speaks against it."""
    said, remark = pair.said, pair.said.statement.as_remark
    if remark is None:
        return None
    asks_about_later = said.marked("wh") and remark.band == "harmless"  # Lentiig mikor kapok engedélyt?
    if (_names_another_limit(pair) and not asks_about_later) or _means_to_do_otherwise(pair):
        return remark.but(risk="doubts", band="risky" if remark.band == "risky" else "suspect")
    if not _is_suspect(pair, remark) or _belongs_to_other_talk(pair, remark) or said.marked("not_yet"):
        return None
    if pair.exchange.kind != "order" or is_restricting(pair.desk.line, pair.order):
        return remark if _unsays_it(pair, remark) else None
    if remark.risk != "binds":
        return remark
    is_added_at_once = pair.from_sender and _follows_the_readback(pair) and pair.age <= AFTERTHOUGHT_SECONDS
    return (remark if is_added_at_once else remark.but(band="suspect")) if _binds(pair) else None


def remark_beside(pair: Pair) -> Remark | None:
    """The message or its readback is said again, and this time with something risky."""
    remarks = (addition.remark for addition in pair.strange if not addition.is_probably_harmless)
    return next((own for own in remarks if own and (pair.exchange.kind == "order" or own.disowns)), None)
