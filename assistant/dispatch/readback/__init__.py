"""Finds who spoke and which exchange is meant, and proves or refuses the readback."""
