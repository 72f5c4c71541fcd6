"""The second model is fetched, converted and run."""
