"""The API, and the screens as plain ES modules."""
