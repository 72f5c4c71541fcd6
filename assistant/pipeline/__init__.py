"""From complete input to a report or the archive."""
