"""A statement is matched to a template, and becomes a message."""
