"""The files of a GTFS feed are read, and its trips become trains."""
