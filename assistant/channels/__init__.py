"""One module to a live source."""
