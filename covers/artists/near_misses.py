"""Moved to `suggestions`."""

from covers.artists.suggestions import near_misses

__all__ = ["near_misses"]
