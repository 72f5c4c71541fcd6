"""A stretch goes through the queue to a worker, and comes back as a transcript."""
