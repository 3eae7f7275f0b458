"""The failures that a user can mend. Their text is one line, shown without a traceback."""


class ExgenError(Exception):
    """Base of every error that exgen raises on purpose."""


class InputError(ExgenError):
    """Something that was typed or stored cannot be read."""


class RequestError(ExgenError):
    """What was asked for is contradictory, too rare or too large."""


class OutputError(ExgenError):
    """A result could not be produced or saved."""
