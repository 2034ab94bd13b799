"""Credits as Python lists, until the build hands over Arrow arrays."""

from collections.abc import Sequence
from dataclasses import dataclass

from covers.artists.credits import Form
from covers.codes import Numbers

__all__ = ["Credits", "Form"]


@dataclass(frozen=True)
class Credits:
    texts: Sequence[str]
    ids: Sequence[str]
    sources: Sequence[int]
    forms: Sequence[int]
    uses: Numbers
