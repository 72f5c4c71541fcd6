"""The rules of confirming (F.2 1.4.16). A readback is confirmed only if none of them finds anything.

Each rule yields what it finds against the readback. The gravest finding gives the status, and its rule the reason.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from assistant.dispatch.model.records import ExchangeStatus, Reason
from assistant.dispatch.readback import parties
from assistant.dispatch.readback.comparing import is_restricting, relate, restrains, suits
from assistant.dispatch.readback.pairing import Pair
from assistant.phrasebook.grammar.additions import Addition
from assistant.phrasebook.grammar.fields import POLARITY, VERB, Field
from assistant.phrasebook.grammar.verbs import STANDING
from assistant.phrasebook.line import DISPATCHER
from assistant.phrasebook.messages.message import lacking
from assistant.phrasebook.words.remarks import Remark

# In place of a field, for a finding about something else.
AUDIO, SPEAKER, WORDS, ADDITION = "audio", "speaker", "words", "addition"
SOUND_RULES = {"overlap": "one_voice_at_a_time", "covered": "no_word_covered", "unheard": "every_voice_made_out"}
_GRAVEST_FIRST: tuple[ExchangeStatus, ...] = ("mismatch", "open", "missing", "incomplete", "unverified")
_SILENCE_AT_THE_END = 0.35  # seconds of a transmission after its last word
_UNPRESCRIBED_CHOICES = {("running_track", "right"), ("audibility", "good"), ("signal_kind", "home")}
_OBEYING_A_HOLD = ("no_train_sent", "secured")


class Finding(NamedTuple):
    status: ExchangeStatus  # "open" means that this was no readback at all
    field: str
    words: str = ""
    expected: str = ""
    heard: str = ""
    remark: Remark | None = None  # if it is about one
    cause: str = ""  # which an alert names in place of the field


class Verdict(NamedTuple):
    status: ExchangeStatus
    reason: Reason
    findings: tuple[Finding, ...] = ()  # those of its status
    agreed: frozenset[str] = frozenset()  # the fields that a later, partial readback need not repeat


def _wrong(pair: Pair, name: str, expected: str, back: Field) -> Finding:
    return Finding("mismatch", name, pair.said.quote(back.words), expected, back.value)


def _unverified(pair: Pair, name: str, words: tuple[int, int] | None = None) -> Finding:
    return Finding("unverified", name, pair.said.quote(words))


def _texts(additions: Sequence[Addition]) -> str:
    return " ".join(dict.fromkeys(addition.text for addition in sorted(additions, key=lambda addition: addition.words)))


def _remarks_in(additions: Sequence[Addition]) -> list[Remark]:
    return list(dict.fromkeys(addition.remark for addition in additions if addition.remark))


def _is_echoed(addition: Addition, others: Sequence[Addition]) -> bool:
    alike = (other for other in others if other.says(addition) and other.negated == addition.negated)
    return any(not (other.about and addition.about) or other.about & addition.about for other in alike)


def _is_partly_echoed(remark: Remark, own: Sequence[Addition], others: Sequence[Addition]) -> bool:
    return any(addition.remark == remark and addition.is_telling and _is_echoed(addition, others) for addition in own)


# 1. What comes back must not differ.


def values_agree(pair: Pair) -> Iterator[Finding]:
    for name, (relation, said, back) in pair.fields.items():
        if relation == "different":
            yield _wrong(pair, name, said.value, back)


def roles_agree(pair: Pair) -> Iterator[Finding]:
    """Past a place is not as far as it, and at least is not at most. A name with no ending proves no role."""
    for name, (relation, said, back) in pair.fields.items():
        if relation == "other_role":
            yield _wrong(pair, name, said.value, back.but(value=pair.said.quote(back.words)))
        elif relation == "no_role":
            yield _unverified(pair, name, back.words)


def verb_agrees(pair: Pair) -> Iterator[Finding]:
    """`jöhet`, `jött` and `jönne` are three messages."""
    statement, said = pair.said.statement, pair.order.get(VERB)
    if pair.verb == "different":
        yield _wrong(pair, VERB, said, pair.reply.fields[VERB])
    elif pair.verb == "unsure" or (said and VERB in pair.reply.fields and not pair.reply.get(VERB)):
        yield _unverified(pair, VERB, statement.verb_words)
    elif pair.verb == "absent" and said and statement.garbled:  # it may be lost in what seems a name
        yield _unverified(pair, VERB)
    elif pair.verb == "absent" and said and pair.said.heard.transcript.typed:
        for verb in (verb for clause in statement.clauses if clause.values for verb in clause.verbs if not verb.name):
            if "movement" in verb.meanings and verb.form and verb.form.mood in ("did", "would"):
                words = statement.parse.text(verb.parts)
                yield Finding("mismatch", VERB, words, said, words)


def yes_and_no_agree(pair: Pair) -> Iterator[Finding]:
    order, reply = pair.order, pair.reply
    said, back = order.fields.get(POLARITY, Field(value="positive")), reply.fields.get(POLARITY)
    if is_restricting(pair.desk.line, order):  # `várok` and `nem indulok` both obey `várjon`
        said = said.but(value="positive" if restrains(reply.get(VERB), negated=False) else "negative")
    relation = relate(said, back) if back and pair.verb != "different" else "same"
    if back and relation == "unsure":
        yield _unverified(pair, POLARITY, back.words)
    elif back and relation == "different":
        name = VERB if order.negated == reply.negated else POLARITY
        yield _wrong(pair, name, order.get(name), reply.fields[name])
    for name in order.clauses.keys() & reply.clauses.keys():
        ours, theirs = ("positive" if message.clauses[name] else "negative" for message in (order, reply))
        if ours != theirs:
            yield Finding("mismatch", name, pair.said.quote(), ours, theirs)
    for added in order.additions:
        echoes = [other for other in reply.additions if other.says(added) and other.about == added.about]
        if echoes and all(other.negated != added.negated for other in echoes) and not added.is_the_verb:
            yield Finding("mismatch", POLARITY, echoes[0].text, added.text, echoes[0].text)


def no_condition_added(pair: Pair) -> Iterator[Finding]:
    doubted = not all(field.sure and not field.remote for field in pair.order.fields.values())
    for name in "opposing_train", "running_track":
        added = pair.reply.fields.get(name)
        if (
            added
            and added.value != "right"
            and name not in pair.order.fields
            and pair.template.entry.effect == "authority"
        ):
            yield _wrong(pair, name, "–", added) if added.sure and not doubted else _unverified(pair, name, added.words)


# 2. Only the addressee reads it back, as a statement.


def said_by_the_addressee(pair: Pair) -> Iterator[Finding]:
    exchange, speaker = pair.exchange, pair.said.heard.speaker
    for value in pair.said.statement.values:
        if (value.kind, value.role) == ("train", "caller") and exchange.train not in ("", value.value):
            heard_well = value.clear and pair.said.heard.transcript.typed
            caller = Field(value=value.value, words=value.words)
            yield (
                _wrong(pair, "train", exchange.train, caller) if heard_well else _unverified(pair, SPEAKER, value.words)
            )
    if not parties.is_addressed(pair.desk, exchange, speaker):
        yield Finding("open", SPEAKER, speaker)
    elif pair.from_sender is None or parties.signs_for_another_train(pair.desk, exchange, pair.reply.name):
        yield Finding("unverified", SPEAKER, pair.reply.name)


def in_another_voice(pair: Pair) -> Iterator[Finding]:
    if parties.voice_of(pair.exchange, pair.said) == "same":
        yield Finding("open", SPEAKER)


def voices_told_apart(pair: Pair) -> Iterator[Finding]:
    if parties.voice_of(pair.exchange, pair.said) == "alike":
        yield Finding("unverified", SPEAKER, cause="voices_alike")


def stated_not_asked(pair: Pair) -> Iterator[Finding]:
    is_whole = pair.verb == "same" and all(relation == "same" for relation, _, _ in pair.fields.values())
    if pair.said.marked("say_again") and is_whole and not (pair.said.statement.asked or pair.said.marked("query")):
        yield _unverified(pair, WORDS)
    elif pair.said.statement.asked or pair.said.marked("query", "say_again"):
        yield Finding("open", WORDS, pair.said.quote())
    elif pair.said.marked("tag") and pair.exchange.kind == "order":
        yield _unverified(pair, WORDS)


# 3. All of the message must come back.


def _required(pair: Pair) -> set[str]:
    """The fields that the template names, and for an order whatever the sender added to them."""
    order, template = pair.order, pair.template
    telling = {slot.name for slot in order.slots if slot.role not in ("instead", "serial") and slot.kind != "phone"}
    named = telling if template.entry.readback is None else set(template.entry.readback)
    if pair.exchange.kind != "order":
        return named
    foreseen = {slot.name for slot in order.slots if slot.kind in ("place", "limit")} if template.entry.free else set()
    added = telling - foreseen - {slot.name for slot in template.slots}
    chosen = order.fields.keys() & pair.desk.line.book.choices.keys() - template.optional - {"audibility"}
    is_implied = "train" in order.fields and order.fields["train"].words is None
    only_holds = is_restricting(pair.desk.line, order) and template.entry.effect != "withdrawal"
    return (named | added | chosen) - ({"train"} if is_implied and only_holds else set())


def _is_in_passing(pair: Pair, name: str) -> bool:
    """A second train that is no condition, or one that a station is only told of."""
    role = next((slot.role for slot in pair.order.slots if (slot.name, slot.kind) == (name, "train")), None)
    is_for_a_station = role == "met" and pair.said.role == DISPATCHER
    return name != "train" and (is_for_a_station or role in ("", "present", "other"))


def values_come_back(pair: Pair) -> Iterator[Finding]:
    """Where something was not made out, a value that seems to be missing may have been said."""
    earlier, required = pair.earlier_answer, _required(pair)
    strays = {sense for addition in pair.reply.additions for sense in addition.senses}
    is_order_clear = all(a.heard for a in pair.order.additions) and all(f.clear for f in pair.order.fields.values())
    for name, (relation, said, _) in pair.fields.items():
        if relation == "absent" and name in required and not (earlier and name in earlier.agreed):
            ending_misheard = f"#{said.value}" in strays and not pair.said.heard.transcript.typed
            was_said = said.sure and "" not in said.conceivable and is_order_clear
            is_certain = was_said and not (pair.said.statement.garbled or ending_misheard or _is_in_passing(pair, name))
            yield Finding("incomplete", name, said.value, said.value) if is_certain else _unverified(pair, name)


def restriction_comes_back(pair: Pair) -> Iterator[Finding]:
    """A number alone does not show that a train will stop. Nor does `várok` show that its authority is gone."""
    order, earlier = pair.order, pair.earlier_answer
    if not is_restricting(pair.desk.line, order) or (earlier and VERB in earlier.agreed):
        return
    name, expected = (POLARITY, "negative") if order.negated else (VERB, order.get(VERB))
    if pair.verb == "absent":
        yield (
            _unverified(pair, name) if pair.said.statement.garbled else Finding("incomplete", name, expected, expected)
        )
    elif pair.template.entry.effect == "withdrawal" and pair.reply.get(VERB) in STANDING:
        yield _unverified(pair, VERB, pair.said.statement.verb_words)


def _prescribed_clauses(pair: Pair) -> frozenset[str]:
    reply = pair.template.entry.reply
    return pair.template.meanings | (pair.desk.line.templates[reply].meanings if reply else frozenset())


def _only_explains(pair: Pair, addition: Addition) -> bool:
    """A reason need not come back, unless it warns a train that may move: Kidőlt fára számíts a vihar miatt."""
    warns = addition.remark and addition.remark.band == "risky" and not is_restricting(pair.desk.line, pair.order)
    return addition.kind == "outlook" or (addition.kind == "reason" and not warns)


def additions_come_back(pair: Pair) -> Iterator[Finding]:
    """Whatever an order adds. A command of which nothing comes back has had no readback at all."""
    if pair.exchange.kind != "order":
        return
    for name, affirmed in pair.order.clauses.items():  # `ellenvonat útban`
        if name not in pair.reply.clauses and not (affirmed and name in _prescribed_clauses(pair)):
            yield _unverified(pair, name)
    binding = [a for a in pair.order.additions if not (a.is_the_verb or _only_explains(pair, a))]
    binding = [addition for addition in binding if not suits(pair.desk.line, pair.order, addition, pair.standing_at)]
    binding = [a for a in binding if not (a.remark and a.remark.band == "harmless" and _is_a_known_place(pair, a))]
    dropped = [addition for addition in binding if not _is_echoed(addition, pair.reply.additions)]
    commands = [a for a in binding if a.kind in ("command", "at_limit") and a.heard and not a.is_probably_harmless]
    unanswered = commands and all(addition in dropped for addition in commands)
    is_certain = not (pair.said.statement.garbled or _unaccounted(pair))
    if dropped and unanswered and is_certain:
        yield Finding("missing", ADDITION, _texts(dropped))
    elif own := [addition for addition in dropped if not addition.remark]:
        yield Finding("unverified", ADDITION, _texts(own))
    for remark in _remarks_in(dropped):
        if _is_partly_echoed(remark, binding, pair.reply.additions):
            yield Finding("unverified", ADDITION, remark.text, remark=remark.but(band="unsure"))
        elif (remark.band, remark.risk) == ("risky", "binds") and not any(map(_may_bind, _unaccounted(pair))):
            yield Finding("incomplete", ADDITION, remark.text, remark.text)
        else:
            yield Finding("unverified", ADDITION, remark.text, remark=remark)


def _may_bind(addition: Addition) -> bool:
    """It may be the sender's condition, in other words or misheard."""
    return not (addition.heard and addition.remark) or addition.remark.band in ("suspect", "risky")


# 4. Every word of the readback must be accounted for.


def _is_a_known_place(pair: Pair, addition: Addition) -> bool:
    """A party's name, or a place that an added command or a hold is about."""
    places = {place for added in pair.order.additions for place in added.about}
    places |= {pair.standing_at} if is_restricting(pair.desk.line, pair.order) else set()
    if pair.template.entry.effect == "consent":
        places |= {consent.giver for consent in pair.desk.train(pair.exchange.train).consents_given}
    is_a_party = pair.desk.line.party(addition.text) in (pair.exchange.sender, pair.said.heard.speaker)
    return addition.is_a_value and (is_a_party or any(f"#{place}" in addition.senses for place in places))


def _is_harmless(pair: Pair, addition: Addition) -> bool:
    line, order = pair.desk.line, pair.order
    if addition.kind in ("remark", "outlook") or _is_echoed(
        addition, [added for added in order.additions if not added.is_the_verb]
    ):
        return True
    if pair.template.entry.effect == "stop" and pair.reply.get(VERB) == "stopped":  # he may say where and when
        return addition.is_a_value or addition.is_the_verb or addition.kind == "standing"
    if addition.kind == "objection":  # to his own earlier readback
        return pair.earlier_answer is not None
    if addition.kind == "sentence" and addition.heard and pair.exchange.kind != "order":  # its tick permits nothing
        if addition.remark is None:
            return pair.verb != "absent" or not pair.order.get(VERB)  # else it may stand in the verb's place
        return addition.is_probably_harmless or addition.remark.risk == "binds"
    judged_as_the_verb = addition.is_the_verb and not is_restricting(line, order)
    return judged_as_the_verb or _is_a_known_place(pair, addition) or suits(line, order, addition, pair.standing_at)


def _unaccounted(pair: Pair) -> list[Addition]:
    return [addition for addition in pair.reply.additions if not _is_harmless(pair, addition)]


def every_word_accounted_for(pair: Pair) -> Iterator[Finding]:
    if strange := [addition for addition in _unaccounted(pair) if not addition.remark]:
        in_place_of_the_verb = pair.verb == "absent" and pair.order.get(VERB)
        yield Finding("unverified", VERB if in_place_of_the_verb else WORDS, _texts(strange))


def remarks_are_harmless(pair: Pair) -> Iterator[Finding]:
    """The hearer's, and those with which the sender of a report takes it back. A word of the order's is no alarm."""
    for remark in _remarks_in(_unaccounted(pair)):
        is_an_echo = remark.risk == "binds" and any(
            a.kind != "outlook" and (a.remark or a.kind == "command") for a in pair.order.additions
        )
        is_only_news = remark.risk == "binds" and pair.exchange.kind != "order"
        lesser = remark.band == "risky" and (is_an_echo or is_only_news)
        yield Finding("unverified", WORDS, remark.text, remark=remark.but(band="suspect") if lesser else remark)
    for remark in _remarks_in(pair.order.additions) if pair.exchange.kind != "order" else ():
        if remark.disowns:
            yield Finding("unverified", WORDS, remark.text, remark=remark)


def nothing_new_comes_back(pair: Pair) -> Iterator[Finding]:
    """A value or a clause that the message did not have, or a start that is not where the train comes from."""
    order, reply, authority = pair.order, pair.reply, pair.desk.authority_in(pair.exchange)
    mentioned = {sense for addition in order.additions for sense in addition.senses}
    for name in reply.fields.keys() - order.fields.keys() - {VERB, POLARITY, "limit"}:
        back, is_choice = reply.fields[name], name in pair.desk.line.book.choices
        expected = (name, back.value) in _UNPRESCRIBED_CHOICES or all(
            f"{name}={v}" in mentioned for v in back.value.split()
        )
        prescribed = reply.template != order.template or (pair.exchange.kind != "order" and not is_choice)
        if back.value and not (expected or prescribed):
            yield _unverified(pair, name, back.words)
    restricting = is_restricting(pair.desk.line, order)
    for name in reply.clauses.keys() - order.clauses.keys():
        is_expected = name in _prescribed_clauses(pair) or (restricting and name in _OBEYING_A_HOLD)
        if not (reply.clauses[name] and is_expected):
            yield _unverified(pair, name)
    is_behind = authority and not order.origin and parties.is_behind(pair.desk, authority, reply.origin)
    if reply.origin not in ("", order.origin, pair.standing_at) and not is_behind:
        yield Finding("unverified", "from_place", reply.origin)


# 5. It must have been heard whole and clearly, after the message.


def heard_clearly(pair: Pair) -> Iterator[Finding]:
    for name, (relation, _, back) in pair.fields.items():
        if relation == "unsure":
            yield _unverified(pair, name, back.words)
    if not pair.said.heard.transcript.typed:  # a value that the message seems to lack may have been misheard
        required = _required(pair)
        missed = (name for name in lacking(pair.template, pair.order) if pair.reply.get(name) or name in required)
        yield from (_unverified(pair, name) for name in missed if name != "name")


def _hidden_by(pair: Pair, cause: str) -> Iterator[Finding]:
    if cause in (*pair.order.hidden_by, *pair.reply.hidden_by):
        yield Finding("unverified", AUDIO, cause=cause)


def one_voice_at_a_time(pair: Pair) -> Iterator[Finding]:
    return _hidden_by(pair, "overlap")


def no_word_covered(pair: Pair) -> Iterator[Finding]:
    return _hidden_by(pair, "covered")


def every_voice_made_out(pair: Pair) -> Iterator[Finding]:
    return _hidden_by(pair, "unheard")


def heard_whole(pair: Pair) -> Iterator[Finding]:
    if not (pair.order.whole and pair.reply.whole):
        yield Finding("unverified", AUDIO)


def said_afterwards(pair: Pair) -> Iterator[Finding]:
    exchange, heard = pair.exchange, pair.said.heard
    if exchange.resolution is not None and heard.resolution is not None:
        latest_start = heard.at + heard.transcript.words[0].start + max(exchange.resolution, heard.resolution)
        if latest_start < exchange.end - _SILENCE_AT_THE_END:
            yield Finding("unverified", AUDIO)


# 6. The message itself must stand.


def not_taken_back(pair: Pair) -> Iterator[Finding]:
    if pair.exchange.rejected:
        yield Finding("open", WORDS, pair.exchange.reason.words)


def report_is_plain(pair: Pair) -> Iterator[Finding]:
    """A report that freed nothing is left for the dispatcher to judge, however well it comes back."""
    if (reason := pair.exchange.held_back) and reason.rule == "report_is_plain":
        yield Finding("unverified", WORDS, reason.words)


def reporter_can_know(pair: Pair) -> Iterator[Finding]:
    if (reason := pair.exchange.held_back) and reason.rule == "reporter_can_know":
        yield Finding("unverified", SPEAKER, reason.words)


Rule = Callable[[Pair], Iterator[Finding]]
RULES: Sequence[Rule] = (
    values_agree,
    roles_agree,
    verb_agrees,
    yes_and_no_agree,
    no_condition_added,
    in_another_voice,
    voices_told_apart,
    said_by_the_addressee,
    stated_not_asked,
    values_come_back,
    restriction_comes_back,
    one_voice_at_a_time,
    no_word_covered,
    every_voice_made_out,
    heard_whole,
    said_afterwards,
    heard_clearly,
    every_word_accounted_for,
    additions_come_back,
    nothing_new_comes_back,
    not_taken_back,
    report_is_plain,
    reporter_can_know,
    remarks_are_harmless,
)


def _survives_a_hole(finding: Finding) -> bool:
    """Where a word may be hidden, nothing is proved absent or denied. A value that is clearly another stays wrong."""
    if finding.status == "mismatch":
        return finding.field != POLARITY and not {"negative", "–"} & {finding.expected, finding.heard}
    return finding.status == "open" or finding.field == AUDIO


def _urgency(finding: Finding) -> int:
    """A risky remark comes first. Any other comes last, so that it is shown only if all else agrees."""
    return 1 if finding.remark is None else 0 if finding.remark.band == "risky" else 2


def judge(pair: Pair, rules: Sequence[Rule] = RULES) -> Verdict:
    found = [(rule.__name__, finding) for rule in rules for finding in rule(pair)]
    if any(finding.field == AUDIO for _, finding in found):
        found = [(rule, finding) for rule, finding in found if _survives_a_hole(finding)]
    if not found:
        return Verdict("confirmed", Reason(rule="proved", words=pair.said.quote()), (), _agreed(pair))
    status = min((finding.status for _, finding in found), key=_GRAVEST_FIRST.index)
    gravest = [(rule, finding) for rule, finding in found if finding.status == status]
    gravest.sort(key=lambda found: _urgency(found[1]))
    is_only_about_values = all(finding.field in pair.fields for _, finding in found)
    reason = Reason(rule=gravest[0][0], words=gravest[0][1].words)
    return Verdict(status, reason, tuple(f for _, f in gravest), _agreed(pair) if is_only_about_values else frozenset())


def _agreed(pair: Pair) -> frozenset[str]:
    earlier = pair.earlier_answer.agreed if pair.earlier_answer else frozenset()
    relations = {name: found[0] for name, found in pair.fields.items()} | {VERB: pair.verb}
    return frozenset(
        name for name, relation in relations.items() if relation == "same" or (relation == "absent" and name in earlier)
    )
