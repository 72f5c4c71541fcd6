"""Each engine takes the audio. Vétel's own leads it through the next rooms."""
