"""Finds transmissions by text and by field, newest first."""

import sqlite3
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

from pydantic import BaseModel, ConfigDict, Field
from rapidfuzz import fuzz

from assistant.archive import terms
from assistant.archive.store import Archive, position_of
from assistant.dispatch.model.records import Alert, ExchangeStatus, Transmission
from assistant.language.words import Record, Transcript
from assistant.phrasebook.line import Line

MAX_TEXT = 200
_SOUND_CANDIDATES = 600
_SOUNDS_ALIKE = 75  # of 100
_SHORTEST_SOUND = 4
_LATEST = 2**62
_SKIPPED = ("article", "numbered")


class Query(BaseModel):
    """Every part that is given must hold. Times are Unix seconds."""

    model_config = ConfigDict(extra="forbid", frozen=True, str_max_length=MAX_TEXT, str_strip_whitespace=True)

    text: str = ""
    line: str = ""
    train: str = ""
    place: str = ""
    party: str = ""
    channel: str = ""
    template: str = ""
    status: ExchangeStatus | None = None
    alert: str = ""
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
    statuses: tuple[ExchangeStatus, ...]
    confirmed_by: str = ""  # who confirmed one of its exchanges by hand
    alerts: tuple[Alert, ...]
    word: int | None = None  # the first word that matched
    by_sound: int | None = None  # how alike it sounds, of 100, if it was found only by sound


@dataclass(frozen=True)
class _Sought:
    """One word or value of the query. Any of `options` will do; each is a set of terms that must all be there."""

    options: frozenset[frozenset[str]]
    sound: str = ""

    @property
    def expression(self) -> str:
        return "(" + " OR ".join(f"({' AND '.join(sorted(option))})" for option in self.options) + ")"


def _read_text(text: str, lines: Sequence[Line]) -> list[_Sought]:
    """The line that knows the most of the query's places decides how it is read."""
    readings = [list(terms.units(line, Transcript.of_text(text).words, with_units=False)) for line in lines]
    best = max(readings, key=lambda units: sum(said.kind == "place" for _, said, _ in units), default=[])
    telling = [unit for unit in best if not unit[1].means(*_SKIPPED)]
    wanted = []
    for found, said, needs_all in telling or best:
        options = {frozenset(found)} if needs_all else {frozenset([term]) for term in found}
        if said.kind == "place":  # on a line that lacks the place it is an ordinary word
            options.add(frozenset(terms.word_terms(said)))
        wanted.append(_Sought(frozenset(options), terms.sound_of(said.text) if said.kind == "unknown" else ""))
    return wanted


def _filters(query: Query, lines: Sequence[Line]) -> Iterator[str]:
    for facet in "line", "train", "channel", "template", "alert":
        if value := getattr(query, facet):
            yield terms.tag(facet, value)
    if query.status:  # a fault that was put right is known by its alert
        yield f"({terms.tag('status', query.status)} OR {terms.tag('alert', f'readback_{query.status}')})"
    if query.party:
        yield terms.tag("party", lines[0].party(query.party) if lines else query.party)
    if query.place:
        yield " AND ".join(w.expression for w in _read_text(query.place, lines)) or terms.place_tag(query.place)


def _rows(archive: Archive, query: Query, expressions: Sequence[str], limit: int) -> list[sqlite3.Row]:
    low = position_of(query.since or 0)
    high = min(
        _LATEST if query.until is None else position_of(query.until), _LATEST if query.before is None else query.before
    )
    if not expressions:
        sql = "SELECT * FROM transmissions WHERE position >= ? AND position < ? ORDER BY position DESC LIMIT ?"
        return archive.db.execute(sql, (low, high, limit)).fetchall()
    sql = """SELECT * FROM transmissions WHERE position IN (
               SELECT rowid FROM search WHERE search MATCH ? AND rowid >= ? AND rowid < ? ORDER BY rowid DESC LIMIT ?)
             ORDER BY position DESC"""
    return archive.db.execute(sql, (" AND ".join(expressions), low, high, limit)).fetchall()


def hit_of(archive: Archive, row: sqlite3.Row) -> Hit:
    transmission = Transmission.model_validate_json(row["body"])
    exchanges = archive.exchanges_of(transmission)
    return Hit(
        transmission=transmission,
        line=row["line"],
        position=str(row["position"]),
        recording=row["recording"],
        model=row["model"],
        phrasebook=row["phrasebook"],
        statuses=tuple(exchange.status for exchange in exchanges),
        confirmed_by=next(
            (e.confirmed_by for e in exchanges if e.reason.rule in ("confirmed_by_hand", "amended_by_hand")), ""
        ),
        alerts=tuple(archive.alerts_of(transmission.id)),
    )


def _first_match(hit: Hit, lines: Sequence[Line], wanted: Sequence[_Sought], train: str) -> int | None:
    sought = {term for want in wanted for option in want.options for term in option} | {terms.tag("n", train)}
    line = next((line for line in lines if line.id == hit.line), None)
    units = terms.units(line, hit.transmission.words) if line and (wanted or train) else ()
    return min((said.first for found, said, _ in units if found & sought), default=None)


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


def _by_sound(archive: Archive, query: Query, filters: Sequence[str], wanted: Sequence[_Sought]) -> Iterator[Hit]:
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


def search(archive: Archive, lines: Sequence[Line], query: Query) -> list[Hit]:
    """Hits by sound follow the last exact one."""
    wanted, filters = _read_text(query.text, lines), list(_filters(query, lines))
    if query.text and not wanted:
        return []
    rows = _rows(archive, query, [*filters, *(want.expression for want in wanted)], query.limit)
    hits = [hit_of(archive, row) for row in rows]
    hits = [hit.but(word=_first_match(hit, lines, wanted, query.train)) for hit in hits]
    if len(hits) < query.limit:
        whole, exact = query.model_copy(update={"before": None}), [want.expression for want in wanted]
        seen = {
            row["id"]
            for row in (rows if query.before is None else _rows(archive, whole, [*filters, *exact], _SOUND_CANDIDATES))
        }
        hits += [hit for hit in _by_sound(archive, whole, filters, wanted) if hit.transmission.id not in seen][
            : query.limit
        ]
    return hits
