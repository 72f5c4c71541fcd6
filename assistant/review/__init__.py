"""The review desk's queue, marks and scorecard, and incident files."""
