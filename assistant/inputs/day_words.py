"""Cuts a cell of days of running into days, dates, seasons and the words between them. Nothing is passed over."""

import calendar
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

from assistant.dispatch.model.timetable import HOLIDAY, REST_DAY, WEEKDAYS, WORKING_DAY
from assistant.errors import BadValue
from assistant.language.words import fold

Link = Literal[
    "dash", "comma", "and", "as_well", "but", "runs", "not", "except", "apart_from", "from", "until", "between"
]  # fmt: skip
_LINKS: dict[Link, str] = {
    "not": r"nem kozlekedik|nem kozl\b\.?|nem jar\b|(?:does not|doesn't) (?:run|operate)\b|no service\b|n\.?k\b\.?"
    r"|(?:nem|sem|not|szunetel|elmarad)\b",
    "except": r"(?:kiveve|except|excepted|excluding|excl|kiv)\b\.?",
    "apart_from": r"(?:kivetelevel|kivul)\b",
    "runs": r"(?:kozlekedik|kozl|jar|runs|operates)\b\.?",
    "as_well": r"(?:valamint|tovabba|illetve|ill|also|plus)\b\.?",
    "but": r"(?:de|but|egyebkent|azonban|viszont)\b|[;()]|\.(?= ?(?:nem )?kozl)",
    "and": r"(?:es|and)\b|[+&]",
    "comma": r"[,/]",
    "dash": r"[-–—−]|to\b",
    "from": r"from\b",
    "until": r"(?:until|till|through)\b",
    "between": r"kozott\b",
}
_FILLERS = r"[\s.:]+|(?:nap|napon|napokon|napok|days?|csak|only|on|public|az?|is|for|pedig|between|kizarolag)\b"
_EVERY = r"(?:minden|every|all)\b"
_SHORT = ("h m mo mon he", "k ke tu tue tues", "sze szer w we wed", "cs csut th thu thur thurs", "p pe pen f fr fri",
          "szo szom sa sat", "v va vas su sun")  # fmt: skip
_LONG = ("hetfo|monday", "kedd|tuesday", "szerda|wednesday", "csutortok|thursday", "pentek|friday", "szombat|saturday",
         "vasarnap|sunday")  # fmt: skip
_KINDS = {
    "naponta|mindennap|mindig|daily|everyday": WEEKDAYS,
    "hetkoznap|weekday": WEEKDAYS[:5],
    "hetvege|weekend": WEEKDAYS[5:],
    "munkanap|working|workday": (WORKING_DAY,),
    "munkaszunet|munkaszunetinap": ("sun", HOLIDAY),
    "unnep|unnepnap|holiday": (HOLIDAY,),
    "szabadnap|szabad": ("sat",),
    "pihenonap|piheno": (REST_DAY,),
}
_ENDING = r"(?:[oe]?k)?(?:[oe]?n(?:kent)?|(?P<object>[oe]?t)|i|s)?|-?(?P<edge>tol|ig)"
_MONTHS = ("jan(?:uar|uary)?", "febr?(?:uar|uary)?", "mar(?:c|cius|ch)?", "apr(?:ilis|il)?", "maj(?:us)?|may",
           "jun(?:ius|e)?", "jul(?:ius|y)?", "aug(?:usztus|ust)?", "sz?ept?(?:ember)?", "o[kc]t(?:ober)?",
           "nov(?:ember)?", "dec(?:ember)?")  # fmt: skip
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_NAMED = "|".join(_MONTHS)
_AFTER = r"(?!\d)(?:t00:00:00)?\.?(?:-?(?:j?[ae])?(?P<edge>tol|ig)\b|-?j?[ae][nt]?\b|(?:st|nd|rd|th)\b)?"
_DATES = (
    rf"(?P<year>\d{{4}})[-./ ]+(?P<month>\d\d?|[ivx]+|{_NAMED})[-./ ]+(?P<day>\d\d?){_AFTER}",
    rf"(?P<month>(?:{_NAMED})\b|[ivx]+(?=\.)|[ivx]{{2,}})\.? ?(?P<day>\d\d?){_AFTER}"
    r"(?:,? (?P<year>\d{4})(?![-./] ?\w))?",
    rf"(?P<day>\d\d?){_AFTER} (?P<month>{_NAMED})\b(?!\.? ?\d\d?\b)\.?(?: (?P<year>\d{{4}}))?",
    rf"(?:(?P<year>\d{{4}})\.? )?(?P<month>{_NAMED})(?:(?P<edge>tol|ig)|b[ae]n)?\b",
)
_IN_FIGURES = rf"(?P<month>[01]\d)\. ?(?P<day>[0-3]\d){_AFTER}"  # only Hungarian is sure to put the month first
_IS_HUNGARIAN = re.compile(r"\d{4}|tol\b|ig\b|[ae]n\b|kiveve|kozlekedik|\bnem\b|\d\d\.\d\d\.? ?[-–] ?\d\d\.\d\d")
_SAME_MONTH = rf"(?P<day>\d\d?){_AFTER}"
_SHARING_A_MONTH = re.compile(
    rf"(?<![\d.])(?<!\. )\b(\d\d?)(, ?| and | ?- ?| to )(\d\d?) ({_NAMED})\b"
)  # 24 and 31 Dec
_ANOTHER_DATE = r"\d\d?[-./] ?\d\d|\d\d[-./] ?\d"  # as 12.24 and 5/12, which are no lists of weekdays
_WEDNESDAY, _SATURDAY, _LEAP_YEAR = 2, 5, 2000


@dataclass(frozen=True)
class DayWord:
    """One weekday, several or a kind of day (`names`), a date, a season from `first` to `last`, or a link."""

    kind: Link | Literal["weekday", "names", "date", "season", "sz"]
    names: tuple[str, ...] = ()
    first: tuple[int, int, int] | None = None  # the year, or 0 for every year; the month; the day
    last: tuple[int, int, int] | None = None
    edge: str = ""  # tol or ig
    is_object: bool = False  # vasárnapot kivéve


def not_understood(text: str) -> BadValue:
    return BadValue("days_not_understood", words=text.strip()[:60])


def _month(text: str) -> int:
    named = (n for n, month in enumerate(_MONTHS, 1) if re.fullmatch(month, text) or text == _ROMAN[n - 1])
    return int(text) if text.isdecimal() else next(named, 0)


def _date(found: re.Match[str], before: DayWord | None) -> DayWord:
    """A day alone is in the month of the date before it. A month alone is the whole month."""
    parts, known = found.groupdict(), (before and before.first) or (0, 0, 0)
    year, month = int(parts.get("year") or 0), _month(parts["month"]) if "month" in parts else known[1]
    if not year and known[0]:
        year = known[0] + (month < known[1])
    try:
        first = date(year or _LEAP_YEAR, month, int(parts.get("day") or 1)).day
    except ValueError as error:
        raise not_understood(found[0]) from error
    last = first if "day" in parts else calendar.monthrange(year or _LEAP_YEAR, month)[1]
    kind: Literal["date", "season"] = "date" if "day" in parts else "season"
    return DayWord(kind, first=(year, month, first), last=(year, month, last), edge=parts["edge"] or "")


def _named(word: str) -> DayWord | None:
    if word == "sz":
        return DayWord("sz")
    for day, short, long in zip(WEEKDAYS, _SHORT, _LONG, strict=True):
        if found := re.fullmatch(rf"(?:{long})(?:{_ENDING})", word):
            return DayWord("weekday", (day,), edge=found["edge"] or "", is_object=bool(found["object"]))
        if word.partition("-")[0] in short.split():
            return DayWord("weekday", (day,), edge=word.partition("-")[2])
    for words, names in _KINDS.items():
        if (found := re.fullmatch(rf"(?:{words})(?:{_ENDING})", word)) and not found["edge"]:
            return DayWord("names", names, is_object=bool(found["object"]))
    return None


def _in_figures(figures: str) -> list[DayWord]:
    """135 are weekdays, and a spreadsheet's 46375 is not."""
    if list(figures) != sorted(set(figures) & set("1234567")):
        raise not_understood(figures)
    return [DayWord("weekday", (WEEKDAYS[int(figure) - 1],)) for figure in figures]


def _date_at(text: str, at: int, so_far: Sequence[DayWord]) -> tuple[DayWord, int] | None:
    before = next((word for word in reversed(so_far) if word.first), None)
    patterns = [*_DATES, *([_IN_FIGURES] if _IS_HUNGARIAN.search(text) else [])]
    last = next((word for word in reversed(so_far) if word.kind not in ("dash", "comma", "and")), None)
    if (
        last
        and last.kind == "date"
        and (so_far[-1].kind == "dash" or not re.match(r"[1-7]+\b(?!\.|-[a-z])", text[at:]))
    ):
        patterns.append(_SAME_MONTH)
    found = next(filter(None, (re.compile(pattern).match(text, at) for pattern in patterns)), None)
    return (_date(found, before), found.end()) if found else None


def _cut(text: str) -> list[DayWord]:
    words, at = list[DayWord](), 0
    while at < len(text):
        rest = text[at:]
        link = next(((kind, found) for kind, own in _LINKS.items() if (found := re.match(own, rest))), None)
        if dated := _date_at(text, at, words):
            words, at = [*words, dated[0]], dated[1]
        elif link:
            words, at = [*words, DayWord(link[0])], at + link[1].end()
        elif every := re.match(rf"{_EVERY}( (?:nap|napon|days?)\b|$)?", rest):
            words, at = words + [DayWord("names", WEEKDAYS)] * (every[1] is not None), at + every.end()
        elif filler := re.match(_FILLERS, rest):
            at += filler.end()
        elif (figures := re.match(r"\d+", rest)) and not re.match(_ANOTHER_DATE, rest):
            if len(figures[0]) == 2 and re.search(rf"\b({_NAMED})\b|\d{{4}}", text):  # more likely a day of a month
                raise not_understood(figures[0])
            words, at = words + _in_figures(figures[0]), at + figures.end()
        elif (word := re.match(r"[a-z]+(?:-(?:tol|ig)\b)?", rest)) and (named := _named(word[0])):
            words, at = [*words, named], at + word.end()
        else:
            raise not_understood(rest.split()[0])
    return words


def _told_apart(words: Sequence[DayWord]) -> Iterator[DayWord]:
    """`Sz` is szerda or szombat, by the days around it."""

    def among(others: Sequence[DayWord], *days: str) -> bool:
        return any(word.kind == "weekday" and word.names[0] in days for word in others)

    for at, word in enumerate(words):
        before, after = words[:at], words[at + 1 :]
        if word.kind != "sz":
            yield word
        elif among(after, "thu", "fri", "sat") or word in after:
            yield DayWord("weekday", (WEEKDAYS[_WEDNESDAY],))
        elif among(before, "wed", "thu", "fri") or among(after, "sun") or word in before:
            yield DayWord("weekday", (WEEKDAYS[_SATURDAY],))
        else:
            raise BadValue("wednesday_or_saturday")


def _spanned(start: DayWord, end: DayWord, text: str) -> DayWord:
    if start.kind == end.kind == "weekday":
        first, last = (WEEKDAYS.index(word.names[0]) for word in (start, end))
        return DayWord("names", tuple(WEEKDAYS[(first + n) % 7] for n in range((last - first) % 7 + 1)))
    if not (start.first and end.last):
        raise not_understood(text)
    year = start.first[0] or (end.last[0] and end.last[0] - (end.last[1:] < start.first[1:]))
    season = DayWord("season", first=(year, *start.first[1:]), last=end.last)
    if year and (year, *start.first[1:]) > end.last:
        raise BadValue("days_leave_none", words=text[:60])
    return season


def _with_edges(words: Sequence[DayWord]) -> Iterator[DayWord]:
    """English has `from` and `until` in front of what Hungarian ends in -tól and -ig."""
    edge = ""
    for word in words:
        if word.kind in ("from", "until"):
            edge = "tol" if word.kind == "from" else "ig"
        else:
            yield replace(word, edge=edge or word.edge)
            edge = ""


def _with_spans(words: Sequence[DayWord], text: str) -> list[DayWord]:
    found, at = list[DayWord](), 0
    while at < len(words):
        word, following = words[at], [*words[at + 1 : at + 4], *[DayWord("but")] * 3]
        if following[0].kind == "dash" or (following[0].kind, following[2].kind) == ("and", "between"):
            found, at = [*found, _spanned(word, following[1], text)], at + 3
        elif following[0].edge == "ig" and word.kind not in _LINKS and bool(word.first) == bool(following[0].first):
            found, at = [*found, _spanned(word, following[0], text)], at + 2
        elif word.edge and word.first and word.first[0]:
            ends = {"first": word.first} if word.edge == "tol" else {"last": word.last}
            found, at = [*found, DayWord("season", first=ends.get("first"), last=ends.get("last"))], at + 1
        elif word.edge or word.kind == "dash":
            raise BadValue("days_need_a_year", words=text[:60]) if word.first else not_understood(text)
        else:
            found, at = found + [word] * (word.kind != "between"), at + 1
    return found


def day_words(cell: str) -> list[DayWord]:
    text = fold(" ".join(unicodedata.normalize("NFKC", cell).split())).removesuffix(".0")
    if re.fullmatch("[01]{7}", text) and "1" in text:
        return [DayWord("names", tuple(day for day, runs in zip(WEEKDAYS, text, strict=True) if runs == "1"))]
    if re.fullmatch("".join(f"[-{n}._]" for n in range(1, 8)), text):  # 12345--
        return _in_figures(re.sub(r"\D", "", text) or text)
    while (spelt_out := _SHARING_A_MONTH.sub(r"\1 \4\2\3 \4", text)) != text:
        text = spelt_out
    text = re.sub(r"\bbetween (.*?) and ", r"\1 - ", text)
    text = text.replace("egesz evben", "naponta")
    text = re.sub(r"\b(szabad|munkaszuneti|munka|unnep|piheno|vasar)-(?=,| es )", r"\1nap", text)
    return _with_spans(list(_with_edges(list(_told_apart(_cut(text))))), cell)
