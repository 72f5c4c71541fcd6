"""What is kept beside a line's records, and read by no rule: counts, outages, losses, modes and erasures."""
