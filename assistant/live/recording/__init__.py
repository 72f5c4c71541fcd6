"""A source's audio arrives, is spooled and cut into stretches, and is relayed to listeners."""
