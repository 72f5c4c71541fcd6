"""Scores what the holder of a station's keys may say: only a plain report that they are back may release them."""

import tempfile
from collections import Counter
from pathlib import Path

from tests.dialogue import state_after

_KEYS_OUT = [
    [
        "09:25:00",
        "dispatcher",
        "Kulcsfüggés a 46311 számú vonat részére Bak állomáson 9 óra 25 perckor feloldható. Kovács.",
    ],
    ["09:25:09", "crew", "Kulcsfüggés a 46311 részére Bakon 9 óra 25-kor feloldható. Farkas."],
]


def _outcome(folder, text):
    state = state_after(folder, [*_KEYS_OUT, ["09:52:30", "crew", text]])
    [keys] = (claim for claim in state.claims.values() if claim.kind == "keys")
    return "released" if not keys.held else "proposed" if keys.proposal else "kept"


def main():
    rows = Path(__file__).with_name("keys.tsv").read_text(encoding="utf-8").splitlines()
    labelled = [row.split("\t") for row in rows if row and not row.startswith("#")]
    with tempfile.TemporaryDirectory() as folder:
        counts = Counter((label, _outcome(Path(folder), text)) for label, text in labelled)
    for (label, outcome), count in sorted(counts.items()):
        print(f"{label}: {count} {outcome}")


if __name__ == "__main__":
    main()
