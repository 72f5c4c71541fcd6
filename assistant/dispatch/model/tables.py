"""The state's tables, as a desk reads and writes them."""

from collections import defaultdict
from collections.abc import Collection, Hashable, ItemsView, Iterable, Iterator, Mapping, ValuesView
from typing import TypeVar

from assistant.dispatch.model.claims import Claim, ClaimKind
from assistant.dispatch.model.records import Alert, Change
from assistant.language.words import Record

_Row = TypeVar("_Row")
_DORMANT_ALIKE = 2  # so that one is left when a rule allows a train to stand with the other


class Table(Mapping[str, _Row]):
    """One of the state's tables, copied when it is first written. With `changes`, each write is noted there."""

    def __init__(self, name: str, rows: dict[str, _Row], changes: list[Change] | None = None) -> None:
        self.name, self.rows, self._changes, self.is_written = name, rows, changes, False

    def __getitem__(self, key: str) -> _Row:
        return self.rows[key]

    def __contains__(self, key: object) -> bool:
        return key in self.rows

    def items(self) -> ItemsView[str, _Row]:
        return self.rows.items()

    def __iter__(self) -> Iterator[str]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def values(self) -> ValuesView[_Row]:
        return self.rows.values()

    def _writable(self, key: str, row: _Row | None, undone: bool = False) -> dict[str, _Row]:
        if not self.is_written:
            self.rows, self.is_written = self.rows.copy(), True
        if self._changes is not None:
            self._changes.append(Change(self.name, key, row if isinstance(row, Record) else None, undone))
        return self.rows

    def put(self, key: str, row: _Row) -> None:
        self._writable(key, row)[key] = row

    def drop(self, key: str) -> None:
        if key in self.rows:
            del self._writable(key, None)[key]

    def erase(self, key: str) -> None:
        """It never should have been, so it leaves the reports too."""
        if key in self.rows:
            del self._writable(key, None, undone=True)[key]


class _IndexedRows(dict[str, _Row]):
    """The index goes from state to state with the rows. It is not stored, and is built anew for rows that lack it."""

    index: dict[Hashable, tuple[str, ...]]  # the keys under each heading, in the order of the rows

    def copy(self) -> "_IndexedRows[_Row]":
        rows = _IndexedRows(self)
        rows.index = self.index.copy()
        return rows


class _IndexedTable(Table[_Row]):
    """Nothing that is open is forgotten, so these tables can grow long. A step reads only the rows that concern it."""

    def _headings(self, row: _Row) -> Collection[Hashable]:
        raise NotImplementedError

    @property
    def _index(self) -> dict[Hashable, tuple[str, ...]]:
        if not isinstance(self.rows, _IndexedRows):
            keys = defaultdict[Hashable, list[str]](list)
            for key, row in self.rows.items():
                for heading in self._headings(row):
                    keys[heading].append(key)
            self.rows = _IndexedRows(self.rows)
            self.rows.index = {heading: tuple(own) for heading, own in keys.items()}
        return self.rows.index

    def _in_order(self, keys: Collection[str]) -> tuple[str, ...]:
        return tuple(filter(keys.__contains__, self.rows) if len(keys) > 1 else keys)

    def _writable(self, key: str, row: _Row | None, undone: bool = False) -> dict[str, _Row]:
        super()._writable(key, row, undone)
        index, old = self._index, self.rows.get(key)
        before, after = (() if own is None else self._headings(own) for own in (old, row))
        for heading in (own for own in before if own not in after):
            keys, at = index[heading], index[heading].index(key)
            index[heading] = keys[:at] + keys[at + 1 :]
            if not index[heading]:
                del index[heading]
        for heading in (own for own in after if own not in before):
            keys = (*index.get(heading, ()), key)
            index[heading] = keys if old is None else self._in_order(set(keys))
        return self.rows

    def _under(self, *headings: Hashable) -> list[_Row]:
        """Those under any of these headings, the oldest first."""
        found = [keys for heading in headings if (keys := self._index.get(heading))]
        keys = found[0] if len(found) == 1 else self._in_order(set[str]().union(*found))
        return [self.rows[key] for key in keys]


class ClaimTable(_IndexedTable[Claim]):
    """Only `claims.table` writes to it."""

    _latest_dormant: list[Claim] | None = None

    def _headings(self, row: Claim) -> Collection[Hashable]:
        if not row.held:
            return {("run", row.run)}
        return {
            "open",
            "dormant" if row.is_dormant else "awake",
            ("run", row.run),
            ("train", row.train),
            ("kind", row.kind),
            ("opposing", row.terms.opposing_train),
        }

    def _writable(self, key: str, row: Claim | None, undone: bool = False) -> dict[str, Claim]:
        if any(own and own.is_dormant for own in (row, self.rows.get(key))):
            self._latest_dormant = None
        return super()._writable(key, row, undone)

    def open(self, *kinds: ClaimKind) -> list[Claim]:
        """The claims that have not ended, the oldest first: all, or those of these kinds."""
        return self._under(*(("kind", kind) for kind in kinds)) if kinds else self._under("open")

    def awake(self) -> list[Claim]:
        """The open ones that are not dormant."""
        return self._under("awake")

    def current(self) -> list[Claim]:
        """The open ones, the last renewed last. Of dormant ones that are alike, the latest stand for the rest."""
        if self._latest_dormant is None:
            alike = defaultdict[tuple[object, ...], list[Claim]](list)
            for claim in self._under("dormant"):
                alike[claim.kind, claim.held, claim.direction, claim.terms.limit].append(claim)
            self._latest_dormant = [claim for claims in alike.values() for claim in claims[-_DORMANT_ALIKE:]]
        return sorted((*self._latest_dormant, *self.awake()), key=lambda claim: claim.renewed)

    def of_train(self, number: str) -> list[Claim]:
        """The open ones, of any of its runs."""
        return self._under(("train", number))

    def of_run(self, run: str) -> list[Claim]:
        return [claim for claim in self.of_train(run.partition("@")[0]) if claim.run == run]

    def ever_of_run(self, run: str) -> list[Claim]:
        """With those that have ended."""
        return self._under(("run", run))

    def naming(self, trains: Iterable[str]) -> list[Claim]:
        """The open ones that have one of these as their opposing train."""
        return self._under(*(("opposing", train) for train in trains))


class AlertTable(_IndexedTable[Alert]):
    """Its look-ups give only alerts whose cause is still there: those that stand, and conflicts that were silenced."""

    def _headings(self, row: Alert) -> Collection[Hashable]:
        if row.ended and not row.silenced:
            return ()
        headings: set[Hashable] = {("transmission", row.transmission), ("exchange", row.exchange)}
        headings.update(("train", train) for train in (row.train or "", *row.others))
        headings.update(("claim", key) for key in row.claims)
        if not row.ended and (row.severity == "emergency" or row.kind in ("stop_call", "breakdown")):
            headings.add("alarm")
        if not row.ended and row.acknowledged_by:
            headings.add("acknowledged")
        return headings

    def about(self, trains: Iterable[str]) -> list[Alert]:
        """Those that name one of these trains. An alert with no train of its own is under the empty number."""
        return self._under(*(("train", train) for train in trains))

    def over(self, claims: Iterable[str]) -> list[Alert]:
        return self._under(*(("claim", key) for key in claims))

    def near(self, alert: Alert) -> list[Alert]:
        """Those that share its transmission, its exchange or its train."""
        shared = (("exchange", alert.exchange), ("train", alert.train))
        return self._under(("transmission", alert.transmission), *(own for own in shared if own[1]))

    def alarms(self, or_about: str | None = None) -> list[Alert]:
        """The stop calls, emergencies and breakdowns that stand, and any alert that names this train."""
        return self._under("alarm", ("train", or_about))

    def acknowledged(self) -> list[Alert]:
        """Those that stand, though they have been seen."""
        return self._under("acknowledged")
