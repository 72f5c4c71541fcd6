"""Loading lines, matching words to a template and its fields, finding cues, and writing speech in figures."""
