"""Transcripts become events in the order spoken. Their changes go to the log, to Redis and to the webhook."""
