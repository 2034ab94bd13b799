"""Errors whose message is written for the user."""


class ScrapeError(Exception):
    """A problem with a service or a file. The message names the place and the fix."""
