"""How slow work tells its caller where it stands."""

from typing import Protocol


class Advance(Protocol):
    def __call__(self, step: str, done: float = 0, total: float | None = None, /) -> None: ...


def silently(step: str, done: float = 0, total: float | None = None, /) -> None:
    """The `Advance` of a caller who shows no progress."""
