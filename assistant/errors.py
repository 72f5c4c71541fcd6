"""The exceptions that reach a user as a line of text."""


class VetelError(Exception):
    """Bad input or a broken environment. The message names the cause and fits on one line."""


class DiskError(VetelError):
    """The request was right, and may be tried again."""

    def __init__(self, reason: object) -> None:
        super().__init__(f"cannot write to the data folder: {reason}")
