"""Decides which exchange a statement belongs to. Each list of tests is read in order, and the first answer stands."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile

from assistant.dispatch.model.claims import CLOSURES
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Answer, Exchange
from assistant.dispatch.readback import parties
from assistant.dispatch.readback.comparing import Relation, compare_fields, is_restricting, relate_verbs, suits
from assistant.dispatch.readback.heard_statement import HeardStatement
from assistant.language.words import fold
from assistant.phrasebook.grammar.additions import Addition
from assistant.phrasebook.grammar.clauses import CAUTIONS
from assistant.phrasebook.grammar.fields import POLARITY, VERB, Field
from assistant.phrasebook.grammar.statements import ASKED
from assistant.phrasebook.grammar.templates import Template
from assistant.phrasebook.grammar.verbs import CONSENTS
from assistant.phrasebook.line import CREW, DISPATCHER
from assistant.phrasebook.messages.message import Message

LATE_SECONDS = 540  # how long an unsettled exchange still takes a readback
AFTERTHOUGHT_SECONDS = 60  # how long a confirmed one still takes repeats and objections
_OVERRIDING = ("emergency", "stop", "withdrawal")


def _reads_alike(said: Field, back: Field) -> bool:
    return said.value == back.value or (back.value.startswith(":") and said.value.endswith(back.value))


@dataclass(frozen=True)
class Pair:
    """An exchange, and a statement that may belong to it."""

    desk: Desk
    exchange: Exchange
    said: HeardStatement

    @property
    def order(self) -> Message:
        return self.exchange.message

    @property
    def template(self) -> Template:
        return self.desk.template_of(self.exchange)

    @cached_property
    def reply(self) -> Message:
        """The statement, read with the exchange's slots."""
        if self.said.template and self.said.template.id == self.template.entry.reply:
            return self.said.read_as(self.said.template)
        return self.said.read_as(self.template, self.order.slots, self.order)

    @cached_property
    def from_sender(self) -> bool | None:
        return parties.is_from_sender(self.exchange, self.said)

    @cached_property
    def fields(self) -> dict[str, tuple[Relation, Field, Field]]:
        return compare_fields(self.order, self.reply, self.desk.clocked, self.said.heard.transcript.typed)

    @cached_property
    def verb(self) -> Relation:
        return relate_verbs(self.desk.line, self.order, self.reply)

    @cached_property
    def _shared(self) -> set[str]:
        return {name for name in self.reply.fields if self.reply.get(name) and self.order.get(name)} - {VERB, POLARITY}

    @cached_property
    def different(self) -> set[str]:
        """The fields whose likeliest values differ."""
        compared = ((name, *self.fields[name]) for name in self._shared)
        return {
            name for name, relation, said, back in compared if relation != "absent" and not _reads_alike(said, back)
        }

    @property
    def same(self) -> set[str]:
        return self._shared - self.different - {"limit"}

    @property
    def strange(self) -> list[Addition]:
        """The statement's words that are neither harmless nor the message's own."""
        added = (a for a in self.reply.additions if a.kind in ("other", "phrase", "sentence", "command") and a.heard)
        return [addition for addition in added if not any(addition.says(own) for own in self.order.additions)]

    @property
    def party(self) -> str:
        """Who answers, if several posts must each do so."""
        return self.said.heard.speaker if self.template.entry.posts else ""

    @property
    def earlier_answer(self) -> Answer | None:
        return self.exchange.answers.get(fold(self.party))

    @property
    def standing_at(self) -> str:
        """Where the train is, or is taken to be."""
        train = self.desk.train(self.exchange.train)
        if (paths := self.desk.paths(train.number)) and not train.at_signal:
            return paths[0].held[0]
        return train.position or (self.exchange.addressee if self.exchange.addressee in self.desk.line.index else "")

    @property
    def is_for_another_train(self) -> bool:
        """The crew of the train that the statement names says it, and that is not the exchange's train."""
        if "train" not in self.different:
            return False
        named, speakers_train = self.reply.get("train"), parties.train_of(self.said.heard.speaker)
        return speakers_train == named if speakers_train else self.desk.train(named).request is not None

    @property
    def is_about_another_matter(self) -> bool:
        """The end of shunting and the return of the keys share their train, their place and their verb."""
        own, other = self.said.template, self.template
        if own is None or own.entry.effect in (None, other.entry.effect) or own.entry.kind != other.entry.kind:
            return False
        return bool((own.always - other.meanings) & self.said.statement.meanings.keys() & self.desk.line.lexicon.topics)

    @property
    def age(self) -> float:
        return self.said.heard.at - self.said.heard.leeway - self.exchange.last

    @property
    def prompt(self) -> bool:
        """It came while an answer was expected."""
        return not self.exchange.settled and self.age <= 2 * self.desk.line.settings.readback_seconds

    @property
    def rank(self) -> tuple[bool, bool, int, bool, float]:
        agreement = len(self.same) - len(self.different)
        return (
            "train" in self.same,
            self.verb != "different" and not self.is_about_another_matter,
            agreement,
            not self.exchange.settled,
            -self.age,
        )


Test = Callable[[Pair], bool | None]  # None leaves it to the next


def on_the_channel(desk: Desk, channel: str) -> list[Exchange]:
    """Those of the last minutes that still stand, the newest first."""
    window = takewhile(lambda e: desk.now - e.at < 2 * LATE_SECONDS, reversed(desk.exchanges.rows.values()))
    return [exchange for exchange in window if exchange.channel == channel and exchange.status != "superseded"]


def recent(desk: Desk, channel: str) -> list[Exchange]:
    """The newest first. A confirmed authority is kept in mind for longer, in case the driver shows a wrong limit."""

    def is_in_mind(exchange: Exchange) -> bool:
        lasting = not exchange.settled or ((authority := desk.authority_in(exchange)) and authority.is_live)
        return desk.now - exchange.last < (LATE_SECONDS if lasting else AFTERTHOUGHT_SECONDS)

    return list(filter(is_in_mind, on_the_channel(desk, channel)))


def _is_a_message_of_its_own(pair: Pair) -> bool | None:
    """A whole message of another kind: a consent after line clear, or the driver's authority after the station's."""
    said, theirs = pair.said, pair.template.entry
    if said.effect == "witness" and said.statement.has("place", "from") and said.statement.has("place", "to"):
        return False
    if not (said.template and said.stands_alone) or said.template.id in (pair.template.id, theirs.reply):
        return None
    ours = said.template.entry
    if ours.effect != theirs.effect:
        return False if ours.effect and len(said.template.required) > 1 and ours.kind != "request" else None
    to_the_driver = CREW in ours.hearer and said.role == DISPATCHER and not pair.from_sender
    passed_on = (
        (pair.exchange.settled or pair.exchange.status == "unverified")
        and ours.kind == "report"
        and not pair.from_sender
        and said.role == DISPATCHER
    )
    return False if to_the_driver or passed_on else None


def _is_a_second_consent(pair: Pair) -> bool | None:
    """A place whose own consent is needed gives it, and does not read back another's."""
    said, places = pair.said, pair.desk.line.places
    is_a_consent = said.effect == pair.template.entry.effect == "consent" and said.stands_alone
    is_needed = any(said.heard.speaker in (place.consent and place.name, place.consent_of) for place in places)
    return False if is_a_consent and is_needed and said.heard.speaker != pair.order.get("from_place") else None


def _ends_a_closure(pair: Pair) -> bool | None:
    """That is no word about a train, though it may share a place, a time and a verb with one."""
    said = pair.said
    if not pair.exchange.train or said.statement.has("train") or said.from_hearer or said.corrects:
        return None
    return False if any(sign.over and sign.name in CLOSURES for sign in said.statement.parse.signs) else None


def _is_long_settled(pair: Pair) -> bool | None:
    """Minutes after his readback, a driver may still say how far he means to go."""
    if not pair.exchange.settled or pair.age <= AFTERTHOUGHT_SECONDS:
        return None
    tells_his_limit = pair.said.marked("obeying") and pair.verb == "same" and not pair.said.statement.asked
    return not pair.from_sender and tells_his_limit and "train" in pair.same and bool(pair.different)


def _restates_the_limit(pair: Pair) -> bool | None:
    """`Ott állj meg` and `az állomásba ne menj be` say nothing new."""
    own = [addition for addition in pair.reply.additions if addition.is_the_verb]
    keeps = own and own[0].kind in ("at_limit", "outside") and suits(pair.desk.line, pair.order, own[0])
    is_authority = pair.template.entry.effect == "authority" and not pair.order.negated
    return (
        True
        if keeps and is_authority and not (pair.different - {"limit"} or pair.said.statement.has("train", "met"))
        else None
    )


def is_restating(pair: Pair) -> bool:
    return bool(_restates_the_limit(pair))


def _is_asked_differently(pair: Pair) -> bool | None:
    asks = any(verb.endswith(ASKED) for verb in pair.template.verbs)
    return False if pair.said.statement.verbs and pair.said.statement.asked != asks else None


def _turns_the_other_way(pair: Pair) -> bool | None:
    """A hold after a permission is an order of its own, and so is leave to go on after any order but an authority."""
    own, line = pair.said.message, pair.desk.line
    if own and own.get(VERB) and is_restricting(line, own) != is_restricting(line, pair.order):
        return False
    return (
        False
        if pair.said.effect == "proceed"
        and pair.template.entry.effect not in ("authority", "proceed")
        and pair.exchange.settled
        else None
    )


def _corrects_a_value(pair: Pair) -> bool | None:
    if pair.said.corrects and pair.age <= AFTERTHOUGHT_SECONDS and (pair.same or pair.different):
        return pair.verb != "different"
    return None


def _names_another_train(pair: Pair) -> bool | None:
    """It is the same message only if the first number was not heard clearly."""
    if "train" not in pair.different:
        return None
    return (
        pair.verb != "different" and not pair.order.fields["train"].sure and pair.prompt and pair.different == {"train"}
    )


def adds_to_the_order(pair: Pair) -> bool:
    """`De csak hússzal!`; `…és a sorompónál kürtölj`; `de csak ha szólok`"""
    statement, floor = pair.said.statement, pair.desk.floor.get(pair.exchange.channel)
    speed = statement.has("speed") and "speed" not in pair.order.fields
    timed = statement.has("time", "after", "before") and not pair.same & {"time", "until"}
    commands = any(addition.kind == "command" for addition in pair.strange)
    fresh = pair.exchange.kind == "order" and pair.age <= AFTERTHOUGHT_SECONDS and not (floor and floor.asked)
    return fresh and (speed or timed or commands or (pair.said.marked("conditional") and not pair.order.deferred))


def _is_a_fragment(pair: Pair) -> bool | None:
    """Some of the values again, or another in their place, with no verb."""
    if pair.verb != "absent":
        return None
    if pair.said.template and not (pair.said.effect == pair.template.entry.effect and "train" in pair.same):
        return False
    plain = pair.prompt or not pair.strange
    return adds_to_the_order(pair) or bool(plain and (pair.same - {"train"} or pair.different))


def _has_the_same_verb(pair: Pair) -> bool:
    return pair.verb != "different" and bool(pair.same or pair.prompt or pair.different or adds_to_the_order(pair))


_IS_A_REPEAT: Sequence[Test] = (
    _is_a_message_of_its_own,
    _ends_a_closure,
    _restates_the_limit,
    _is_long_settled,
    _is_asked_differently,
    _turns_the_other_way,
    _corrects_a_value,
    _names_another_train,
    _is_a_fragment,
    _has_the_same_verb,
)


def _says_a_request_back(pair: Pair) -> bool | None:
    """That is harmless, and no answer. Asking a station for the same train is a request of its own."""
    if pair.exchange.kind != "request":
        return None
    said, echoes_its_report = pair.said, pair.said.effect == "arrival" and "arrived" in pair.order.get(VERB)
    own = said.template and (
        said.template.entry.kind == "order" or (said.stands_alone and said.role and not echoes_its_report)
    )
    return pair.verb == "same" and bool(pair.same) and not (pair.different or own)


def _is_the_crews_own_report(pair: Pair) -> bool | None:
    """Another train's crew has told of this train, and now its own crew does."""
    exchange, own = pair.exchange, parties.train_of(pair.said.heard.speaker)
    is_hearsay = exchange.kind == "report" and parties.train_of(exchange.sender) not in ("", exchange.train)
    return False if is_hearsay and own == exchange.train and pair.verb == "same" else None


def _is_a_garbled_echo(pair: Pair) -> bool | None:
    """No value clearly differs, and some value is, or may be, the same."""
    said, names = pair.said, (pair.same | pair.different) - {"limit"}
    echoes = names and all(pair.fields[name][0] != "different" for name in names)
    requests = said.template and said.template.entry.kind == "request" and said.stands_alone
    return True if pair.prompt and said.statement.garbled and echoes and not requests else None


def _is_a_request(pair: Pair) -> bool | None:
    """`Mehet-e…?` is one. Another question belongs to the exchange if it asks about that."""
    statement = pair.said.statement
    if not statement.asked:
        return None
    formal = statement.has("time") or any(verb.form is None for verb in statement.heads)
    if formal or pair.verb == "different":
        return False
    return None if pair.prompt else bool(pair.same - {"train"}) and not pair.different


def _has_another_verb(pair: Pair) -> bool | None:
    """That is a wrong readback, unless it makes a message of its own."""
    if pair.verb != "different":
        return None
    said, template = pair.said, pair.said.template
    if not pair.prompt or "train" in pair.different or not pair.same:
        return False
    if CONSENTS in said.statement.verbs:
        return False
    if template and (template.entry.effect in _OVERRIDING or template.entry.kind == "request"):
        return False
    if template and template.entry.kind == "order" != pair.exchange.kind and template.said_by(said.role):
        return False
    values = (value for value in said.statement.values if value.kind not in ("train", "limit"))
    echoes = any(value.value in pair.order.plain().values() for value in values)
    if template and said.stands_alone:
        return template.entry.kind == pair.exchange.kind and echoes
    return echoes or not template or not template.said_by(said.role)


def _shares_no_value(pair: Pair) -> bool | None:
    """`Indulok` is no more a readback of a permission than `Vettem` is. To a hold, it is an answer, and a wrong one."""
    if pair.same or pair.different:
        return None
    own = [addition for addition in pair.reply.additions if addition.is_the_verb]
    only_obeys = (
        own and own[0].kind in CAUTIONS and all(v.form and v.form.mood == "does" for v in pair.said.statement.heads)
    )
    if is_restricting(pair.desk.line, pair.order):
        return pair.prompt and pair.verb != "absent"
    echoes = any(
        addition.says(ordered)
        for addition in pair.reply.additions
        for ordered in pair.order.additions
        if not ordered.is_the_verb
    )
    return pair.prompt and (echoes or (pair.verb != "absent" and not (only_obeys or pair.strange)))


def _is_other_talk(pair: Pair) -> bool | None:
    """One value among strange words, and no verb: Bakon esik a hó."""
    shared = pair.same | pair.different
    answers = pair.prompt and "train" in pair.same and pair.exchange.kind == "order"
    return False if pair.verb == "absent" and len(pair.strange) > 1 and len(shared) < 2 and not answers else None


def _stands_alone(pair: Pair) -> bool | None:
    """A whole message is a readback only if it comes at once, and has the train or the place right."""
    said = pair.said
    if pair.verb == "absent" and said.stands_alone and said.template and said.template.id != pair.order.template:
        return pair.prompt and len(pair.same) >= len(pair.different)
    has_both_wrong = "train" in pair.different and (
        "place" in pair.different or (said.effect == "authority" and not pair.same)
    )
    # A station that lets another train come to itself gives line clear, and reads none back.
    receives_it = (
        "train" in pair.different and said.effect == "authority" and pair.reply.get("place") == said.heard.speaker
    )
    if pair.different and said.stands_alone and (not pair.prompt or has_both_wrong or receives_it):
        return False
    return None


def _comes_in_time(pair: Pair) -> bool:
    if pair.prompt or "train" in pair.same:
        return True
    corrects_himself = (
        pair.exchange.settled and "train" not in pair.different and (pair.said.corrects or not pair.strange)
    )
    return (bool(pair.same) or corrects_himself) and (not pair.different or pair.age <= AFTERTHOUGHT_SECONDS)


_IS_A_READBACK: Sequence[Test] = (
    _is_a_message_of_its_own,
    _is_a_second_consent,
    _is_the_crews_own_report,
    _ends_a_closure,
    _is_long_settled,
    _says_a_request_back,
    _is_a_garbled_echo,
    _is_a_request,
    _has_another_verb,
    _shares_no_value,
    _is_other_talk,
    _stands_alone,
    _comes_in_time,
)


def _belongs(pair: Pair) -> bool:
    answers = (test(pair) for test in (_IS_A_REPEAT if pair.from_sender else _IS_A_READBACK))
    return next(answer for answer in answers if answer is not None)


def find_pair(desk: Desk, said: HeardStatement) -> Pair | None:
    statement = said.statement
    if not (statement.values or statement.heads or said.marked("conditional")) or said.effect == "emergency":
        return None
    if statement.is_chat:
        return None
    pairs = (Pair(desk, exchange, said) for exchange in recent(desk, said.heard.channel))
    return max(filter(_belongs, pairs), key=lambda pair: pair.rank, default=None)
