"""Errors whose message is written for the user."""


class CoversError(Exception):
    """A problem with the data. The message names the place and the fix."""


class UsageError(CoversError, ValueError):
    """A wrong call: an argument that no data could make right."""
