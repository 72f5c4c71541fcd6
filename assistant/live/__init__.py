"""The running server: its settings, feeds, deadlines, workers, health, practice and the relay of voices."""
