"""How the user asked for a dataset to be built."""

from dataclasses import dataclass, field
from pathlib import Path

from covers.reading.options import ReadOptions, Source

DEFAULT_DATASET = Path("covers.parquet")


@dataclass(frozen=True)
class BuildOptions:
    read: ReadOptions = field(default_factory=ReadOptions)
    aliases: Path | None = None
    exact_names: bool = False
    infer_originals: bool = False
    strict: bool = False
    originals: tuple[Path | Source, ...] = ()
    artist_tables: tuple[Path | Source, ...] = ()
    recipes: tuple[Path, ...] = ()
    """The files that some of this was read from."""
