"""Finds the values in a run of terms, each with its kind and its role in the sentence."""

import re
from collections.abc import Sequence
from itertools import takewhile

from assistant.language import numbers
from assistant.language.numbers import MAX_DIGITS, Numeral
from assistant.phrasebook.words.lexicon import Term, skip, term_at
from assistant.phrasebook.words.places import is_foreign_place, read_limit, read_place
from assistant.phrasebook.words.roles import Value, role_at_end

# A unit's meaning, with the kind of its value and the most digits that it has.
UNITS = {
    "track": ("track", 2),
    "speed": ("speed", 3),
    "metre": ("length", 4),
    "chainage": ("chainage", 6),
    "minute": ("wait_minutes", 3),
}
_PHONE_DIGITS = 7
_WHOLE_TRAIN_DIGITS = 4  # a group this long is a train number by itself
_MOST_TRACKS, _FASTEST = 12, 160


def join_numbers(terms: Sequence[Term]) -> list[Term]:
    """Makes one term of number words that make one number. An hour is kept apart from a number before it."""
    joined: list[Term] = []
    for at, term in enumerate(terms):
        before, whole = term_at(joined, len(joined) - 1), None
        if before.numeral and term.numeral and before.stop in ("", ","):
            ends_a_train = len(before.numeral.digits) > 2 and term_at(terms, at + 1).means("numbered", "train")
            whole = numbers.join(before.numeral, term.numeral, paused=bool(before.stop) and not ends_a_train)
        if whole:
            text, clear = f"{before.text} {term.text}", before.clear and term.clear
            joined[-1] = term._replace(text=text, first=before.first, numeral=whole, clear=clear)
        else:
            joined.append(term)
    return joined


def _digits(terms: Sequence[Term]) -> str:
    return "".join(term.numeral.digits for term in terms if term.numeral)


def _continues(run: Sequence[Term], following: Term) -> bool:
    """Whether the next group belongs to the same number."""
    last = run[-1]
    if not (following.numeral and last.numeral) or last.numeral.ends_number:
        return False
    if last.stop not in ("", ",") or following.numeral.form == "ordinal":
        return False
    so_far, more = _digits(run), following.numeral.digits
    if len(last.numeral.digits) >= _WHOLE_TRAIN_DIGITS:
        return False
    return len(more) < _WHOLE_TRAIN_DIGITS or not (last.stop or more.startswith(so_far) or len(so_far) > 2)


def may_go_on(terms: Sequence[Term]) -> bool:
    """They end in a number to which more could belong: kilencezer…, or kilenc öt három…"""
    last = term_at(terms, len(terms) - 1)
    if last.numeral is None or last.numeral.ends_number or last.stop not in ("", ","):
        return False
    run = list(takewhile(lambda term: term.numeral, reversed(terms)))
    return len(_digits(run)) < _WHOLE_TRAIN_DIGITS or (bool(last.numeral.parts) and last.numeral.parts[-1] >= 20)


def _phone(digits: str) -> str:
    """06 and +36 are the same prefix."""
    national = re.sub(r"^(0036|06|36)(?=\d{8,9}$)", "", digits)
    return f"+36{national}" if len(national) in (8, 9) else digits


def _read_phone(terms: Sequence[Term], at: int) -> list[Value]:
    stop = at
    while (term := term_at(terms, stop)).kind in ("number", "figures") and ":" not in term.key:
        stop += 1
        if term.stop == "." or (term.numeral and term.numeral.ends_number):
            break
    digits = "".join(t.numeral.digits if t.numeral else re.sub(r"\D", "", t.key) for t in terms[at:stop])
    announced = any(term.means("phone", "plus") for term in terms[max(0, at - 3) : at])
    dialled = terms[at].key.startswith("+") or (digits.startswith(("06", "36")) and len(digits) in (10, 11))
    is_phone = announced or (dialled and not term_at(terms, stop).means("numbered", "train"))
    return [Value("phone", _phone(digits), "", at, stop)] if is_phone and len(digits) >= _PHONE_DIGITS else []


def _last_digits(terms: Sequence[Term], start: int, stop: int, most: int) -> int:
    """Where the number before a unit begins, in a run that may start with a train number."""
    if len(_digits(terms[start:stop])) <= most:
        return start
    return stop - 1 if len(_digits(terms[stop - 1 : stop])) > 1 or most < 3 else max(start, stop - 2)


def _train(terms: Sequence[Term], digits: str, start: int, stop: int) -> Value:
    """`a 9211 behaladása után` is the opposing train, and `itt a 9537` the caller."""
    nouns = skip(terms, stop, "numbered", "last_train")
    nouns += term_at(terms, nouns).means("train") and not terms[nouns - 1].stop
    arrival = nouns + term_at(terms, nouns).means("arrival")
    role, end = role_at_end(terms, arrival, "" if arrival > nouns else terms[nouns - 1].case)
    if role == "after":
        return Value("train", digits, "opposing", start, end)
    if end > arrival:
        return Value("train", digits, role, start, end)
    before = term_at(terms, skip(terms, start - 1, "article", "unscheduled", step=-1))
    if before.means("last_train") or any(term.means("last_train") for term in terms[stop:nouns]):
        return Value("train", digits, "opposing", start, nouns)
    introduced = (before.means("here") and not before.stop) or (
        term_at(terms, nouns).means("here") and not terms[nouns - 1].stop
    )
    return Value("train", digits, "caller" if introduced else "", start, nouns)


def _without_unit(terms: Sequence[Term], start: int, stop: int, numeral: Numeral) -> Value:
    digits, after = numeral.digits, skip(terms, stop, "numbered")
    if len(digits) > MAX_DIGITS and digits[: len(digits) // 2] * 2 == digits:
        digits = digits[: len(digits) // 2]
    if term_at(terms, start - 1).means("unscheduled"):
        return _train(terms, f"MRN {digits}", start, stop)
    named = term_at(terms, after).means("train") or (term_at(terms, start - 1).means("train") and len(digits) > 2)
    if named and (len(digits) > 1 or after > stop or numeral.form == "label"):
        return _train(terms, digits, start, stop)
    if numeral.case in ("with", "at") and not numeral.form and 0 < int(digits[:9]) <= _FASTEST and digits[-1] in "05":
        return Value("speed", digits, "", start, stop)  # hússzal; negyvennél
    if len(digits) > 2:
        return _train(terms, digits, start, stop)
    role, end = role_at_end(terms, stop, numeral.case)
    if role and numeral.form and int(digits) <= _MOST_TRACKS:
        return Value("track", digits, role, start, end)  # a kettesre
    return Value("number", digits, "serial" if after > stop else role, start, max(end, after))


def _bare(terms: Sequence[Term], start: int, stop: int) -> Value:
    last = terms[stop - 1].numeral or Numeral("")
    return _without_unit(terms, start, stop, Numeral(_digits(terms[start:stop]), last.form, last.case))


def _with_unit(terms: Sequence[Term], start: int, stop: int) -> list[Value]:
    at = skip(terms, stop, "numbered")
    unit, pause = term_at(terms, at), terms[stop - 1].stop
    if pause and not (pause == "." and unit.means("track", "chainage")) and not (pause == "," and at > stop):
        return []  # a 3. vágányra has a full stop too
    for meaning, (kind, most) in UNITS.items():
        if unit.means(meaning) and (kind != "speed" or len(_digits(terms[stop - 1 : stop])) <= most):
            cut = _last_digits(terms, start, stop, most)
            role, end = role_at_end(terms, at + 1, unit.case)
            if kind == "wait_minutes":
                role = "delay" if term_at(terms, end).means("delay") else ""
            elif kind in ("speed", "length") and end == at + 1:
                role = ""
            measured = Value(kind, _digits(terms[cut:stop]).lstrip("0") or "0", role, cut, end + (role == "delay"))
            return [_bare(terms, start, cut), measured] if cut > start else [measured]
    return []


def _after_unit(terms: Sequence[Term], start: int, stop: int) -> list[Value]:
    """legfeljebb negyven; vágány 3"""
    before, digits = term_at(terms, start - 1), _digits(terms[start:stop])
    taken = term_at(terms, skip(terms, start - 2, "numbered", step=-1)).numeral  # by the number before it
    if before.means("at_most", "at_least") or (before.means("speed", "track") and not taken):
        kind = "track" if before.means("track") else "speed"
        return [Value(kind, digits, "", start, stop)] if len(digits) <= UNITS[kind][1] else []
    return []


def _read_run(terms: Sequence[Term], start: int) -> list[Value]:
    stop = start + 1
    while _continues(terms[start:stop], term_at(terms, stop)):
        stop += 1
    digits, link = _digits(terms[start:stop]), skip(terms, stop, "numbered")
    if term_at(terms, link).means("plus") and term_at(terms, link + 1).numeral:
        metres = _read_run(terms, link + 1)[-1]
        return [Value("chainage", f"{digits}+{int(metres.value[:6]):02}", metres.role, start, metres.stop)]
    second = skip(terms, link + term_at(terms, link).means("and"), "article")
    if second > link and term_at(terms, second).numeral and terms[stop - 1].stop != ",":
        partner = _read_run(terms, second)[0]  # a 120 és 135 szelvények; a 120-tól a 135-ös szelvényig
        role, _ = role_at_end(terms, stop, terms[stop - 1].case)
        is_alike = partner.kind in ("chainage", "track") and len(digits) <= min(len(partner.value) + 1, 3)
        if is_alike and (role == "from" or term_at(terms, link).means("and")):
            return [Value(partner.kind, digits, role or partner.role, start, stop)]
    return _with_unit(terms, start, stop) or _after_unit(terms, start, stop) or [_bare(terms, start, stop)]


def _read_figures(terms: Sequence[Term], at: int) -> list[Value]:
    """Figures with marks inside that are no time and no phone number: 414+98, or 95-37."""
    term, unit = terms[at], skip(terms, at + 1, "numbered")
    stop = unit + 1 if term_at(terms, unit).means("chainage") else at + 1
    if stop == at + 1 and "+" not in term.key[1:]:
        return [_without_unit(terms, at, stop, Numeral(re.sub(r"\D", "", term.key), case=term.case))]
    role, end = role_at_end(terms, stop, terms[stop - 1].case)
    return [Value("chainage", term.key, role, at, end)]


def _read_time(terms: Sequence[Term], at: int) -> list[Value]:
    role, end = role_at_end(terms, at + 1, terms[at].case, "time")
    bound = term_at(terms, at - 1)
    role = "before" if bound.means("latest") else "after" if bound.means("earliest") else role
    return [Value("time", terms[at].key, role, at, end)]


def _read(terms: Sequence[Term], at: int) -> list[Value]:
    term = terms[at]
    if term.kind == "time":
        return _read_time(terms, at)
    if term.kind in ("number", "figures"):
        return _read_phone(terms, at) or (_read_run if term.numeral else _read_figures)(terms, at)
    if term.kind == "place" or is_foreign_place(terms, at):
        return read_place(terms, at)
    return read_limit(terms, at) if term.means("signal", "station") else []


def _letter(terms: Sequence[Term], at: int) -> str:
    """V1; a B jelű; a helytelen bé vágányon"""
    if terms[at].kind == "letter":
        return terms[at].key
    following, before = term_at(terms, at + 1), term_at(terms, at - 1)
    lettered = following.key == "jelu" or (following.means("track") and before.means("running_track=wrong"))
    typed = terms[at].text.isupper() and following.means("signal") and not terms[at].means("article")
    letter = re.fullmatch(r"([a-z])e?", terms[at].key) if lettered or typed else None
    return letter[1].upper() if letter else ""


def _is_clear(terms: Sequence[Term], value: Value) -> bool:
    """A number beside a word that could not be made out may have lost a digit to it."""
    own = terms[value.start : value.stop]
    if not all(term.clear for term in own if term.kind != "word" or value.kind in ("limit", "letter")):
        return False
    if value.kind in ("place", "limit"):
        return True
    if value.kind == "train" and len(value.value.removeprefix("MRN ")) > MAX_DIGITS:
        return False
    before, last = term_at(terms, value.start - 1), own[-1]
    may_go_on = not last.numeral.ends_number if last.numeral else last.means("unfinished")
    lost_after = may_go_on and not last.stop and term_at(terms, value.stop).sounded_out
    return not (lost_after or (before.sounded_out and not before.stop) or own[0].sounded_out)


def _in_pairs(values: Sequence[Value]) -> list[Value]:
    """`között` belongs to the value before it too. Of two times so joined, the second is the end."""
    paired = list(values)
    for n, value in enumerate(values):
        first = next((m for m in reversed(range(n)) if values[m].kind == value.kind), None)
        if value.role == "between" and first is not None and values[first].role in ("", "caller", "between"):
            roles = ("at", "until") if value.kind == "time" else ("between", "between")
            paired[first], paired[n] = values[first]._replace(role=roles[0]), value._replace(role=roles[1])
    return paired


def _bounded(terms: Sequence[Term], value: Value) -> Value:
    """A speed is the most that is allowed, unless it is said to be the least."""
    near = terms[max(0, value.start - 2) : value.stop + 3]
    is_least = term_at(terms, value.start - 1).means("at_least") or any(term.means("faster") for term in near)
    return value._replace(role="at_least") if value.kind == "speed" and is_least else value


def find_values(terms: Sequence[Term]) -> list[Value]:
    """In the order spoken."""
    values = [Value("letter", letter, "", at, at + 1) for at in range(len(terms)) if (letter := _letter(terms, at))]
    at = 0
    while at < len(terms):
        found = _read(terms, at)
        values += found
        at = max([at + 1, *(value.stop for value in found)])
    return [
        _bounded(terms, v)._replace(clear=_is_clear(terms, v), words=(terms[v.start].first, terms[v.stop - 1].last + 1))
        for v in _in_pairs(sorted(values, key=lambda value: value.start))
    ]
