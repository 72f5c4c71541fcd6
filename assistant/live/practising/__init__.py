"""Readings, drills and learning run beside the lines, and reach none of them."""
