"""Exchanges, trains, sections, the day's runs, occurrences and alerts.

It has no I/O and no clock: `(state, event) → (state, changes)`.
"""
