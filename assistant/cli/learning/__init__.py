"""The commands `learn`, `model`, `evaluate`, `calibrate` and `adapt`."""
