"""Tones are taken out of the audio, and its voices and other sounds are found."""
