"""Synthetic voices, bad channels, made-up exchanges, and whole days with faults planted in them."""
