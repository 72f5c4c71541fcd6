"""Decoding any format, cutting a stream into stretches of speech, and finding copies and lost audio."""
