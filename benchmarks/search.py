"""Search and import on archives of 100,000 and 1,000,000 transmissions. It needs about 4 GB of temporary disk.

10,000 generated transmissions go through the real pipeline. Their rows are then copied to later dates, outside the
hash chain, which no search reads.
"""

import tempfile
from datetime import timedelta
from pathlib import Path
from random import Random

from assistant.archive.database import transaction
from assistant.archive.search import Query, search
from assistant.archive.store import Archive, Logged, position_of
from assistant.dispatch.shift import Shift
from assistant.inputs.transcript import read_transcript
from assistant.language.words import Word
from assistant.phrasebook.loader import load_line
from benchmarks.measuring import run_vetel, seconds_of, spread_ms
from benchmarks.shifts import FIRST_DAY, typed_rows, write_recording
from tests.dialogue import REDICS, write_table

BASE = 10_000
_SPAN = timedelta(days=7).total_seconds()  # that BASE transmissions take
_QUERIES = 200  # of each kind


def made_up_word(random):
    return "".join(random.choice("bdfgklmnprstvz") + random.choice("aáeéiou") for _ in range(3))


def _fill(archive, line, folder):
    """Every fourth transmission ends in a word that was only sounded out. Returns the train numbers and those words."""
    random, shift, sounded, trains = Random(1), Shift(line), [], set()
    archive.note_line(line)
    archive.reserve_ids(2_000_000)
    with transaction(archive.db):
        for event in read_transcript(write_table(folder / "base.csv", typed_rows(line, BASE)), line.zone):
            if event.id % 4 == 0:
                sounded.append(made_up_word(random))
                words = (*event.transcript.words, Word(text=sounded[-1], sounded_out=True))
                event = event.but(transcript=event.transcript.but(words=words))
            archive.log(line, "base", Logged(shift.count, event, shift.apply(event)))
            trains.update(shift.state.trains)
    return sorted(trains), sounded


def _copy(archive, n):
    values = {"n": n, "ids": n * BASE, "slots": position_of(n * _SPAN), "seconds": n * _SPAN}
    with transaction(archive.db):
        archive.db.execute(
            f"""INSERT INTO transmissions
                SELECT id + :ids, position + :slots, line, 'copy', at + :seconds, recording, start, model, phrasebook,
                       replace(json_set(body, '$.id', id + :ids), '"exchange":"', '"exchange":"' || :n || '-'),
                       terms, entry
                FROM transmissions WHERE id < {BASE}""",
            values,
        )
        archive.db.execute(
            f"""INSERT INTO search_terms SELECT position + :slots, own.terms, words
                FROM search_terms own JOIN transmissions USING (position) WHERE id < {BASE}""",
            values,
        )
        archive.db.execute(
            """INSERT INTO records
               SELECT kind || '/' || :n || '-' || substr(id, length(kind) + 2), kind, line, 'copy', at + :seconds,
                      transmission + :ids, body, entry
               FROM records WHERE kind IN ('exchanges', 'alerts') AND line = :line AND at < :end AND stream = 'base'""",
            values | {"line": REDICS, "end": FIRST_DAY.timestamp() + _SPAN},
        )


def _kinds(line, trains, sounded, copies, random):
    def place():
        return random.choice(list(line.index))

    def day():
        since = FIRST_DAY.timestamp() + random.uniform(0, copies * _SPAN)
        return {"since": since, "until": since + 86_400}

    texts = ["gutorfoldere", "Gutorfőde", "vonat", "kulcsfüggés Bak", "Lenti megérkezett", "tolatás", "Kovács jöhet"]
    texts += ['"nem jöhet"', '"állomásig jöhet"', "Mikor érkezett meg a vonat Bakra?"]
    fields = [{"status": "mismatch"}, {"alert": "readback_mismatch"}, {"template": "authority", "party": "crew"}]
    return {
        "text": lambda: Query(
            text=random.choice([random.choice(texts), random.choice(trains), f"{random.choice(trains)} {place()}"])
        ),
        "field": lambda: Query(
            **random.choice([*fields, {"train": random.choice(trains)}, {"place": place(), "status": "mismatch"}])
        ),
        "time": lambda: Query(
            **day(), **random.choice([{}, {"place": place()}, {"text": "vonat"}, {"train": random.choice(trains)}])
        ),
        "sound": lambda: Query(text=random.choice(sounded)[:-1] + "ü"),
    }


def _size(folder):
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


def _imports(archive, line, folder, n):
    table = write_table(folder / f"{n}.csv", typed_rows(line, 2_000, seed=n))
    recording = write_recording(folder / f"{n}.al", 0.5, every_seconds=60 + n // 10)
    flags = "--line", REDICS, "--data", archive.folder
    code, seconds, _ = run_vetel("import", table, *flags)
    print(f"  import of a transcript: {2_000 / seconds:.0f} rows a second (exit {code})")
    archive.db.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    before = _size(archive.folder)
    code, seconds, _ = run_vetel("import", recording, *flags, "--start", f"2025-01-01T{n // 10:02}:00")
    archive.db.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    (speech,) = archive.db.execute(
        "SELECT sum(seconds) FROM recordings WHERE stream = (SELECT stream FROM recordings ORDER BY id DESC)"
    ).fetchone()
    per_hour = (_size(archive.folder) - before) / speech * 3600 / 1e6
    print(
        f"  import of audio, {speech / 1800:.0%} speech: {1800 / seconds:.0f} times real time,",
        f"{per_hour:.0f} MB an hour of speech (exit {code})",
    )


def main():
    line, made = load_line(REDICS), 1
    with tempfile.TemporaryDirectory() as scratch, Archive(Path(scratch, "data"), create=True) as archive:
        trains, sounded = _fill(archive, line, Path(scratch))
        archive.db.execute("PRAGMA wal_checkpoint(TRUNCATE)")
        print(f"{_size(archive.folder) / BASE:.0f} bytes a transmission without audio, the chain included")
        for copies in 10, 100:
            for n in range(made, copies):
                _copy(archive, n)
            made = copies
            print(f"{copies * BASE} transmissions", flush=True)
            for kind, make in _kinds(line, trains, sounded, copies, Random(2)).items():
                found = []

                def first_page(query, found=found):
                    with Archive(archive.folder) as own:  # a new connection each time, as in the server
                        found.append(len(search(own, [line], query)))

                seconds = [seconds_of(first_page, make()) for _ in range(_QUERIES)]
                print(
                    f"  {kind}: {spread_ms(seconds)}; {sum(map(bool, found))} of {_QUERIES} found something", flush=True
                )
            _imports(archive, line, Path(scratch), copies)


if __name__ == "__main__":
    main()
