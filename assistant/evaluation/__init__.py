"""Scoring an engine against labels."""
