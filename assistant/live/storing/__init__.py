"""Writes reach the archive in order, from a reserve if the disk is full, and what is lost is told of."""
