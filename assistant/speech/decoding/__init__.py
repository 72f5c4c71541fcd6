"""The scores become the likeliest words."""
