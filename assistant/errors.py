"""The one exception that reaches a user as a line of text."""


class VetelError(Exception):
    """Bad input or a broken environment. The message names the cause and fits on one line."""
