"""Time and memory of `vetel check` at the usual size of input and at ten times that, and past the limits."""

import tempfile
from pathlib import Path

from assistant.inputs.table import MAX_BYTES, MAX_ROWS
from assistant.phrasebook.loader import load_line
from benchmarks.measuring import run_vetel
from benchmarks.shifts import typed_rows, write_recording
from tests.dialogue import REDICS, write_table


def report(title, path, line=REDICS):
    print(
        "{}: exit {}, {:.1f} s, {:.0f} MB".format(title, *run_vetel("check", path, "--line", line, "--json")),
        flush=True,
    )


def main():
    with tempfile.TemporaryDirectory() as scratch:
        table, book = Path(scratch, "shift.csv"), Path(scratch, "line.yaml")
        for rows in 2_000, 20_000:
            report(f"a transcript of {rows} rows", write_table(table, typed_rows(load_line(REDICS), rows)))
        report("one row too many", write_table(table, [["10:00:00", "crew", "vettem"]] * (MAX_ROWS + 1)))
        table.write_bytes(b"x" * 10 * MAX_BYTES)
        report("a table of ten times the size limit", table)
        book.write_text("name: " + "[" * 100_000)
        report("a line file nested 100,000 deep", table, book)
        for hours in 12, 120:
            report(
                f"{hours} hours, an exchange every 15 minutes", write_recording(Path(scratch, "shift.al"), hours, 900)
            )


if __name__ == "__main__":
    main()
