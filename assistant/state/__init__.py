"""Redis: each line's tables, its stream of changes, and the recognition queue."""
