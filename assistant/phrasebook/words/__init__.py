"""Words become terms, and terms become values, cues and judged remarks."""
