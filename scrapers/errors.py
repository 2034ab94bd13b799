"""Errors whose message is written for the user."""

from covers.errors import CoversError


class ScrapeError(CoversError):
    """A problem with a service or a file. The message names the place and the fix."""


class RecordError(ScrapeError):
    """One address failed in a way that says nothing about the others."""


class RefusedError(RecordError):
    """The server understood the request and declined it."""


class NotFoundError(RefusedError):
    """The service has no such record."""


class RequestCapError(ScrapeError):
    """The user's own cap on requests was reached."""
