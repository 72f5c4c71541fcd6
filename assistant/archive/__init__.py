"""The hash-chained log, the recordings and their index, in SQLite."""
