"""The commands `check`, `line` and `examples`."""
