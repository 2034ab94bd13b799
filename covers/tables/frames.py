"""A pandas, polars or Arrow table that a caller gives in place of a path."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, eq=False)
class Frame:
    name: str
    data: Any

    def __str__(self) -> str:
        return self.name


def is_frame(value: object) -> bool:
    """Told without importing any of the three libraries. A single column is none."""
    kind = type(value)
    return hasattr(kind, "__arrow_c_stream__") and hasattr(kind, "columns")
