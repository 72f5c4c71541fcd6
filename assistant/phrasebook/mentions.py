"""Finds the values in a run of items, each with its kind and its role in the sentence."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from assistant.language import numbers
from assistant.language.numbers import MAX_DIGITS, Numeral
from assistant.phrasebook.clock import read_clock
from assistant.phrasebook.lexicon import Item, item_at

_UNITS = {"track": ("track", 2), "speed": ("speed", 3), "metre": ("length", 4), "chainage": ("chainage", 6)}
_PLACE_ROLES = {"to": "to", "until": "to", "from": "from", "at": "at"}
_PHONE_DIGITS = 7
_WHOLE_TRAIN_DIGITS = 4  # a group this long is a train number by itself


@dataclass(frozen=True, slots=True)
class Mention:
    kind: str
    value: str
    role: str
    start: int  # item indices, `stop` excluded
    stop: int
    clear: bool = True


def _skip(items: Sequence[Item], index: int, *meanings: str, step: int = 1) -> int:
    while item_at(items, index).means(*meanings):
        index += step
    return index


def join_numbers(items: Sequence[Item]) -> list[Item]:
    """Makes one item of number words that make one number. An hour is kept apart from a number before it."""
    joined: list[Item] = []
    for item in items:
        before = item_at(joined, len(joined) - 1)
        if before.numeral and item.numeral and before.stop in ("", ","):
            whole = numbers.join(before.numeral, item.numeral, paused=bool(before.stop))
            if whole:
                text, clear = f"{before.text} {item.text}", before.clear and item.clear
                joined[-1] = replace(item, text=text, first=before.first, numeral=whole, clear=clear)
                continue
        joined.append(item)
    return joined


def _digits(items: Sequence[Item]) -> str:
    return "".join(item.numeral.digits for item in items if item.numeral)


def _continues(run: Sequence[Item], following: Item) -> bool:
    """Whether the next group belongs to the same number."""
    last = run[-1]
    if not (following.numeral and last.numeral) or following.used or last.numeral.ends_number:
        return False
    if last.stop not in ("", ",") or following.numeral.form == "ordinal":
        return False
    so_far, more = _digits(run), following.numeral.digits
    if len(last.numeral.digits) >= _WHOLE_TRAIN_DIGITS:
        return False
    return len(more) < _WHOLE_TRAIN_DIGITS or not (last.stop or more.startswith(so_far) or len(so_far) > 2)


def _phone(digits: str) -> str:
    """06 and +36 are the same prefix."""
    national = re.sub(r"^(0036|06|36)(?=\d{8,9}$)", "", digits)
    return f"+36{national}" if len(national) in (8, 9) else digits


def _read_phone(items: Sequence[Item], at: int) -> Mention | None:
    stop = at
    while (item := item_at(items, stop)).kind in ("number", "figures") and ":" not in item.key:
        stop += 1
        if item.stop == "." or (item.numeral and item.numeral.ends_number):
            break
    digits = "".join(i.numeral.digits if i.numeral else re.sub(r"\D", "", i.key) for i in items[at:stop])
    announced = any(item.means("phone", "plus") for item in items[max(0, at - 3) : at])
    dialled = items[at].key.startswith("+") or (digits.startswith(("06", "36")) and len(digits) in (10, 11))
    if len(digits) >= _PHONE_DIGITS and (
        announced or (dialled and not item_at(items, stop).means("numbered", "train"))
    ):
        return Mention("phone", _phone(digits), "", at, stop)
    return None


def _last_digits(items: Sequence[Item], start: int, stop: int, most: int) -> int:
    """Where the number before a unit begins, in a run that may start with a train number."""
    if len(_digits(items[start:stop])) <= most:
        return start
    return stop - 1 if len(_digits(items[stop - 1 : stop])) > 1 or most < 3 else max(start, stop - 2)


def _train_role(items: Sequence[Item], start: int, stop: int) -> str:
    before = _skip(items, start - 1, "article", "unscheduled", step=-1)
    if item_at(items, before).means("condition") and (before < start - 1 or len(items[before].key) > 2):
        return "opposing"  # with no article, `ha 9537` is `a 9537` misheard
    if (
        item_at(items, before - 1).means("condition")
        and item_at(items, before).kind == "word"
        and not items[before].stop
    ):
        return "opposing"  # ha ott a …, ha megérkezett a …
    after = _skip(items, stop, "numbered", "train", "arrival")
    if item_at(items, after).means("after") or (
        item_at(items, after).means("condition") and item_at(items, after - 1).means("numbered")
    ):
        return "opposing"
    meets = any(item.means("meeting") for item in items[max(0, start - 3) : after + 2])
    return "met" if meets and any(item.case == "with" for item in items[start:after]) else ""


def _bare_number(items: Sequence[Item], start: int, stop: int) -> Mention:
    digits, numeral = _digits(items[start:stop]), items[stop - 1].numeral or Numeral("")
    if len(digits) > MAX_DIGITS and digits[: len(digits) // 2] * 2 == digits:
        digits = digits[: len(digits) // 2]
    end = _skip(items, stop, "numbered")
    unscheduled = item_at(items, start - 1).means("unscheduled")
    named = item_at(items, end).means("train") or (item_at(items, start - 1).means("train") and len(digits) > 2)
    if unscheduled or (named and (len(digits) > 1 or end > stop or numeral.form == "label")) or len(digits) > 2:
        role = _train_role(items, start, stop)
        end += item_at(items, end).means("train")
        return Mention("train", f"MRN {digits}" if unscheduled else digits, role, start, end)
    return Mention("number", digits, "", start, stop)


def _read_run(items: Sequence[Item], start: int) -> list[Mention]:
    stop = start + 1
    while _continues(items[start:stop], item_at(items, stop)):
        stop += 1
    unit_at = _skip(items, stop, "numbered")
    unit = item_at(items, unit_at)
    if unit.means("plus") and item_at(items, unit_at + 1).numeral:
        metres = _read_run(items, unit_at + 1)[-1]
        return [
            Mention(
                "chainage", f"{_digits(items[start:stop])}+{int(metres.value[:6]):02}", metres.role, start, metres.stop
            )
        ]
    if unit.means("and") and item_at(items, following := _skip(items, unit_at + 1, "article")).numeral:
        partner = _read_run(items, following)[0]
        if partner.kind in ("chainage", "track") and len(_digits(items[start:stop])) <= len(partner.value) + 1:
            return [Mention(partner.kind, _digits(items[start:stop]), "", start, stop)]
    ordinal = items[stop - 1].stop == "." and unit.means("track", "chainage")  # a 3. vágányra
    if ordinal or not items[stop - 1].stop or items[stop - 1].stop == "," and unit_at > stop:  # noqa: RUF021
        measures = _UNITS | {"minute": ("wait_minutes", 3)}
        for meaning, (kind, most) in measures.items():
            if unit.means(meaning) and (kind != "speed" or len(_digits(items[stop - 1 : stop])) <= most):
                cut = _last_digits(items, start, stop, most)
                role = _PLACE_ROLES.get(unit.case, "") if kind in ("track", "chainage") else ""
                measured = Mention(kind, _digits(items[cut:stop]).lstrip("0") or "0", role, cut, unit_at + 1)
                return [*([_bare_number(items, start, cut)] if cut > start else []), measured]
    before = item_at(items, start - 1)
    for meaning, kind in ("at_most", "speed"), ("speed", "speed"), ("track", "track"):
        if before.means(meaning) and not before.used and len(_digits(items[start:stop])) <= _UNITS[kind][1]:
            return [Mention(kind, _digits(items[start:stop]), "", start, stop)]
    return [_bare_number(items, start, stop)]


def _read_figures(items: Sequence[Item], at: int) -> list[Mention]:
    """Figures with marks inside that are no time and no phone number: 414+98, or 95-37."""
    item, unit = items[at], _skip(items, at + 1, "numbered")
    digits = re.sub(r"\D", "", item.key)
    if item_at(items, unit).means("chainage"):
        return [Mention("chainage", item.key, _PLACE_ROLES.get(items[unit].case, ""), at, unit + 1)]
    if "+" in item.key[1:]:
        return [Mention("chainage", item.key, _PLACE_ROLES.get(item.case, ""), at, at + 1)]
    item.numeral = Numeral(digits)
    return [_bare_number(items, at, at + 1)]


def _read_place(items: Sequence[Item], at: int) -> list[Mention]:
    """A place with the nouns after it. Their last ending gives the role, and a signal among them the limit."""
    item, stop = items[at], at + 1
    case, limit = item.case, "station" if item.case else ""
    while not items[stop - 1].stop and (noun := item_at(items, stop)).means(
        "station", "signal", "signal_kind=home", "before"
    ):
        if case and not noun.means("station"):
            break
        limit = "signal" if noun.means("signal") else limit or ("station" if noun.case else "")
        case = noun.case if noun.means("station", "signal") and noun.case in _PLACE_ROLES else case
        stop += 1
    following = item_at(items, stop)
    role = _PLACE_ROLES.get(case, "at" if stop > at + 1 else "")
    if not case and following.means("origin", "toward"):
        role, stop = "from" if following.means("origin") else "to", stop + 1
    elif not case and any(i.means("between") for i in items[stop : stop + 4]):
        role = "between"
    elif not role and (at == 0 and item.stop or item_at(items, at - 1).means("here") or following.means("here")):  # noqa: RUF021
        role = "caller"
    found = [Mention("place", item.key, role, at, stop)]
    return [*found, Mention("limit", limit, role, at, stop)] if limit else found


def _is_foreign_place(items: Sequence[Item], at: int) -> bool:
    """A typed name that the line does not have, so that reading it back is wrong and not merely incomplete."""
    item = items[at]
    if item.kind != "unknown" or item.sounded_out or not item.text[:1].isupper():
        return False
    inside = at > 0 and items[at - 1].stop in ("", ",")
    return inside and ((item_at(items, at + 1).means("station") and not item.stop) or item.case == "until")


def _read(items: Sequence[Item], at: int) -> list[Mention]:
    item, following = items[at], item_at(items, at + 1)
    if item.kind in ("number", "figures") and (phone := _read_phone(items, at)):
        return [phone]
    if item.kind == "number":
        return _read_run(items, at)
    if item.kind == "figures":
        return _read_figures(items, at)
    if item.kind == "place":
        return _read_place(items, at)
    if _is_foreign_place(items, at):
        item.key = item.text
        return _read_place(items, at)
    if item.means("signal") and item.case in _PLACE_ROLES:
        return [Mention("limit", "signal", _PLACE_ROLES[item.case], at, at + 1)]
    if item.means("station") and item.case in _PLACE_ROLES:
        return [Mention("limit", "station", _PLACE_ROLES[item.case], at, at + 1)]
    lettered = following.key == "jelu" or (
        following.means("track") and item_at(items, at - 1).means("running_track=wrong")
    )
    if lettered and (letter := re.fullmatch(r"([a-z])e?", item.key)):
        item.clear = item.clear and not item.sounded_out
        return [Mention("letter", letter[1].upper(), "", at, at + 1)]
    return []


def _claim(items: Sequence[Item], mention: Mention) -> Mention:
    """A number beside a word that could not be made out may have lost a digit to it."""
    for item in items[mention.start : mention.stop]:
        item.used = True
    clear = all(
        item.clear
        for item in items[mention.start : mention.stop]
        if item.kind != "word" or mention.kind in ("limit", "letter")
    )
    if mention.kind not in ("place", "limit"):
        before, last = item_at(items, mention.start - 1), items[mention.stop - 1]
        may_go_on = not last.numeral.ends_number if last.numeral else last.means("hour") and not last.case
        open_end = may_go_on and not last.stop
        if (before.sounded_out and not before.stop) or (open_end and item_at(items, mention.stop).sounded_out):
            clear = False
    return replace(mention, clear=clear)


def find_mentions(items: Sequence[Item]) -> list[Mention]:
    """In the order spoken. Times go first, for a train number may run straight into an hour."""
    mentions = []
    for at, item in enumerate(items):
        if not item.used and (time := read_clock(items, at)):
            mentions.append(_claim(items, Mention(time.kind, time.value, time.role, at, time.stop)))
    for at, item in enumerate(items):
        if not item.used:
            mentions += [_claim(items, mention) for mention in _read(items, at)]
    return sorted(mentions, key=lambda mention: mention.start)
