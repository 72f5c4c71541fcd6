"""The table of claims, its one way out, and the rules that may take it."""
