"""Finds transmissions by text and by field, newest first."""

import math
import sqlite3
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import combinations

from pydantic import BaseModel, ConfigDict, Field
from rapidfuzz import fuzz

from assistant.archive import index, terms
from assistant.archive.queries import Asked, Sought, read_query, read_words, trains_in
from assistant.archive.store import Archive, position_of
from assistant.archive.verdicts import verdicts_of
from assistant.dispatch.model.records import Alert, ExchangeStatus, Transmission
from assistant.language.words import Record
from assistant.phrasebook.book.schema import Severity
from assistant.phrasebook.line import Line

MAX_TEXT = 200
_SOUND_CANDIDATES = 600
_SOUNDS_ALIKE = 75  # of 100
_SHORTEST_SOUND = 4
_LATEST = 2**62
_SURELY_A_TRAIN = 4  # digits; a shorter number may be a length or a speed
_COUNTED = 50  # hits, to tell a rare word from a common one
_WORST_FIRST: tuple[Severity, ...] = ("emergency", "critical", "warning", "notice")


class Query(BaseModel):
    """Every part that is given must hold. Times are Unix seconds."""

    model_config = ConfigDict(extra="forbid", frozen=True, str_max_length=MAX_TEXT, str_strip_whitespace=True)

    text: str = Field("", description="Words, a phrase in double quotes, or a question")
    line: str = ""
    train: str = Field("", description="Or several, with commas between them: any of them will do")
    place: str = ""
    party: str = ""
    person: str = Field("", description="The account that spoke by push-to-talk, or entered it")
    channel: str = ""
    template: str = ""
    status: ExchangeStatus | None = None
    alert: str = ""
    severity: Severity | None = Field(None, description="It raised an alert that is at least so severe")
    since: float | None = Field(None, ge=0, le=1e11)
    until: float | None = Field(None, ge=0, le=1e11)
    before: int | None = Field(None, ge=0, le=_LATEST, description="The `position` of the last hit of the page before")
    limit: int = Field(50, ge=1, le=500)


class Hit(Record):
    transmission: Transmission
    line: str
    position: str  # as text, for it is too large for JavaScript's numbers
    recording: int | None
    model: str
    phrasebook: str
    statuses: tuple[ExchangeStatus, ...]  # of a message, its exchange's; of a readback, its own
    confirmed_by: str = ""  # who confirmed one of its exchanges by hand
    alerts: tuple[Alert, ...]
    word: int | None = None  # the first word that matched
    by_sound: int | None = None  # how alike it sounds, of 100, if it was found only by sound


class SearchResult(Record):
    hits: list[Hit]
    left_out: list[str] = Field([], description="The words of a question that no hit holds beside the others")
    alerts: list[Alert] = Field([], description="Those that were asked for, and belong to no transmission")


def _any(tags: Iterable[str]) -> str:
    return f"({' OR '.join(tags)})"


def _at_least(severity: Severity) -> Sequence[str]:
    return _WORST_FIRST[: _WORST_FIRST.index(severity) + 1]


def _filters(query: Query, lines: Sequence[Line]) -> Iterator[str]:
    for facet in "line", "person", "channel", "template", "alert":
        if value := getattr(query, facet):
            yield terms.tag(facet, value)
    if query.train:
        trains = trains_in(query.train, lines)
        in_free_speech = [terms.tag("n", train) for train in trains if len(train) >= _SURELY_A_TRAIN]
        yield _any([*(terms.tag("train", train) for train in trains), *in_free_speech])
    if query.severity:
        yield _any(terms.tag("severity", own) for own in _at_least(query.severity))
    if query.status:  # a fault that was put right is known by its alert
        yield _any([terms.tag("status", query.status), terms.tag("alert", f"readback_{query.status}")])
    if query.party:
        yield terms.tag("party", lines[0].party(query.party) if lines else query.party)
    if query.place:
        yield " AND ".join(w.expression for w in read_words(query.place, lines)) or terms.place_tag(query.place)


def _rows(
    archive: Archive, query: Query, expressions: Sequence[str], limit: int, phrases: Sequence[str] = ()
) -> list[sqlite3.Row]:
    low = position_of(query.since or 0)
    high = min(
        _LATEST if query.until is None else position_of(query.until), _LATEST if query.before is None else query.before
    )
    if not expressions:
        sql = "SELECT * FROM transmissions WHERE position >= ? AND position < ? ORDER BY position DESC LIMIT ?"
        return archive.db.execute(sql, (low, high, limit)).fetchall()
    in_order = "AND instr((SELECT words FROM search_terms WHERE position = search.rowid), ?)" * len(phrases)
    sql = f"""SELECT * FROM transmissions WHERE position IN (
                SELECT rowid FROM search WHERE search MATCH ? AND rowid >= ? AND rowid < ? {in_order}
                ORDER BY rowid DESC LIMIT ?)
              ORDER BY position DESC"""
    return archive.db.execute(sql, (" AND ".join(expressions), low, high, *phrases, limit)).fetchall()


def hit_of(archive: Archive, row: sqlite3.Row) -> Hit:
    transmission = Transmission.model_validate_json(row["body"])
    alerts = index.alerts_of(archive.db, transmission.id)
    verdicts = verdicts_of(transmission, index.exchanges_of(archive.db, transmission), alerts)
    return Hit(
        transmission=transmission,
        line=row["line"],
        position=str(row["position"]),
        recording=row["recording"],
        model=row["model"],
        phrasebook=row["phrasebook"],
        statuses=tuple(verdict.status for verdict in verdicts),
        confirmed_by=next((verdict.by for verdict in verdicts if verdict.by), ""),
        alerts=tuple(alerts),
    )


def _first_match(hit: Hit, lines: Sequence[Line], wanted: Sequence[Sought], trains: Sequence[str]) -> int | None:
    sought = {term for want in wanted for term in want.options} | {terms.tag("n", train) for train in trains}
    line = next((line for line in lines if line.id == hit.line), None)
    units = terms.units(line, hit.transmission.words) if line and sought else ()
    return min((unit.term.first for unit in units if unit.terms & sought), default=None)


def _sound_expression(sound: str) -> str:
    """A longer word must share two runs of sounds, or nearly everything would be a candidate."""
    grams = list(dict.fromkeys(terms.sound_terms(sound)))[:7]
    return "(" + " OR ".join(grams if len(grams) < 5 else [f"({a} AND {b})" for a, b in combinations(grams, 2)]) + ")"


def _likeness(sound: str, transmission: Transmission) -> tuple[float, int]:
    def alike(heard: str) -> float:
        return fuzz.partial_ratio(sound, heard) if len(heard) > len(sound) else fuzz.ratio(sound, heard)

    return max(
        ((alike(terms.sound_of(word.text)), at) for at, word in terms.doubtful_words(transmission)), default=(0, 0)
    )


def _by_sound(archive: Archive, query: Query, filters: Sequence[str], wanted: Sequence[Sought]) -> Iterator[Hit]:
    """Ranked by likeness, among the newest candidates."""
    sounds = [want.sound for want in wanted if len(want.sound) >= _SHORTEST_SOUND]
    exact = [want.expression for want in wanted if want.sound not in sounds]
    ranked = []
    for row in (
        _rows(archive, query, [*filters, *exact, *map(_sound_expression, sounds)], _SOUND_CANDIDATES) if sounds else ()
    ):
        transmission = Transmission.model_validate_json(row["body"])
        score, word = min(_likeness(sound, transmission) for sound in sounds)
        if score >= _SOUNDS_ALIKE:
            ranked.append((score, word, row))
    for score, word, row in sorted(ranked, key=lambda found: -found[0])[: 2 * query.limit]:
        yield hit_of(archive, row).but(word=word, by_sound=round(score))


def _answerable(archive: Archive, query: Query, filters: Sequence[str], asked: Asked) -> list[Sought]:
    """A question keeps its values, and as many of its words as an answer holds: nouns first, the rarest first.

    If it names a thing of which nobody has spoken, the answer is that nobody has.
    """

    def count(*wanted: Sought) -> int:
        return len(_rows(archive, query, [*filters, *(want.expression for want in wanted)], _COUNTED, asked.phrases))

    kept = [want for want in asked.wanted if not want.is_dispensable]
    counts = {want: count(want) for want in asked.wanted if want.is_dispensable}
    for want in sorted(counts, key=lambda want: (want.is_a_verb, counts[want])):
        if not kept or not (counts[want] or want.is_a_verb) or count(*kept, want):
            kept.append(want)
    return kept


def _alerts_apart(archive: Archive, query: Query, lines: Sequence[Line]) -> list[Alert]:
    """A decision that has lapsed, or a deadline, may raise one with no words behind it."""
    of_words = query.model_dump(exclude={"severity", "alert", "line", "train", "since", "until", "limit"})
    if not (query.severity or query.alert) or any(of_words.values()):
        return []
    sql = """SELECT body FROM records WHERE kind = 'alerts' AND line = ? AND at >= ? AND at < ? AND transmission IS NULL
             ORDER BY at DESC"""
    span, trains = (query.since or 0, query.until or _LATEST), trains_in(query.train, lines) if query.train else []
    rows = (row for line in lines if query.line in ("", line.id) for row in archive.db.execute(sql, (line.id, *span)))
    return [
        alert
        for alert in (Alert.model_validate_json(row[0]) for row in rows)
        if alert.severity in _at_least(query.severity or "notice") and query.alert in ("", alert.kind)
        if alert.ended != "retracted" and (not trains or alert.train in trains)
    ][: query.limit]


def look_up(archive: Archive, lines: Sequence[Line], query: Query, within: Collection[str] = ()) -> SearchResult:
    """In what the index holds so far, and only `within` these lines if any. Hits by sound follow the last exact one."""
    asked, filters = read_query(query.text, lines), list(_filters(query, lines))
    if within:
        filters.append(_any(terms.tag("line", line) for line in within))
    if query.text and not asked.wanted:
        return SearchResult(hits=[])
    whole, trains = query.model_copy(update={"before": None}), trains_in(query.train, lines) if query.train else []
    wanted = _answerable(archive, whole, filters, asked)
    exact = [*filters, *(want.expression for want in wanted)]
    rows = _rows(archive, query, exact, query.limit, asked.phrases)
    hits = [hit.but(word=_first_match(hit, lines, wanted, trains)) for hit in (hit_of(archive, row) for row in rows)]
    if len(hits) < query.limit and not asked.phrases:
        seen = {
            row["id"] for row in (rows if query.before is None else _rows(archive, whole, exact, _SOUND_CANDIDATES))
        }
        alike = [hit for hit in _by_sound(archive, whole, filters, wanted) if hit.transmission.id not in seen]
        hits += alike[: query.limit]
    left_out = [want.text for want in asked.wanted if want not in wanted]
    return SearchResult(hits=hits, left_out=left_out, alerts=_alerts_apart(archive, query, lines))


def search(archive: Archive, lines: Sequence[Line], query: Query) -> list[Hit]:
    """In the whole archive, so an older one is indexed first."""
    if index.waiting(archive.db):
        index.catch_up(archive.db, archive.lines(), math.inf)
    return look_up(archive, lines, query).hits
