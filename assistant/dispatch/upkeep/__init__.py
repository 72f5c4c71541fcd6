"""Afterwards, alerts whose cause is gone end, and `may_move` and the advice are worked out.

The state is carried over from an earlier release, or when a line is edited.
"""
