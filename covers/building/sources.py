"""Where a dataset comes from: named paths, the stored file, ./data or the starter."""

import logging
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from covers.building.options import DEFAULT_DATASET, BuildOptions
from covers.dataset.account import Account
from covers.dataset.model import Dataset, account_of, open_dataset
from covers.dataset.store import is_dataset
from covers.errors import UsageError
from covers.reading.options import Source
from covers.steps import Advance

_DATA_FOLDER = Path("data")

_log = logging.getLogger("covers")


def build_dataset(
    paths: Sequence[Path | Source], options: BuildOptions, advance: Advance
) -> Dataset:
    """Build from the paths; with none, from ./data, or failing that from the starter."""
    from covers.building.assemble import assemble
    from covers.building.recipes import with_recipes
    from covers.tables.errors import NoTableError

    listed, options = with_recipes(paths, options)
    own_starter = _DATA_FOLDER / "starter"
    if not paths and _DATA_FOLDER.is_dir():
        with suppress(NoTableError):
            return Dataset(assemble([_DATA_FOLDER], options, advance, left_out=[own_starter]))
    starter = own_starter if not paths and own_starter.is_dir() else starter_folder()
    contents = assemble(listed or [Source(starter, options.read, "starter")], options, advance)
    if not paths:
        contents = replace(contents, account=_as_starter(contents.account))
    return _announced(Dataset(contents))


def stored_dataset(paths: Sequence[Path], stored: Path | None) -> Path | None:
    """The file that `find_dataset` opens, or None if it builds."""
    if paths and stored:
        raise UsageError("Give PATH or --dataset, not both: PATH is read in place of the dataset.")
    if paths:
        return paths[0] if len(paths) == 1 and is_dataset(paths[0]) else None
    return stored or (DEFAULT_DATASET if DEFAULT_DATASET.exists() else None)


def find_dataset(
    paths: Sequence[Path], stored: Path | None, options: BuildOptions, advance: Advance
) -> Dataset:
    """The paths, else the stored dataset, else what `build` would read."""
    if (stored := stored_dataset(paths, stored)) is None:
        return build_dataset(paths, options, advance)
    if options != BuildOptions():
        raise UsageError(f"{stored} is already built, so flags for reading input need a PATH.")
    return _announced(open_dataset(stored))


def starter_folder() -> Path:
    """A checkout keeps the starter in data/; the wheel carries it inside the package."""
    package = Path(__file__).resolve().parent.parent
    packaged = package / "starter"
    return packaged if packaged.is_dir() else package.parent / "data" / "starter"


def _as_starter(account: Account) -> Account:
    credit = "The starter: a model-compiled sample, not a census"
    sources = [replace(source, credits=[credit], licenses=["MIT"]) for source in account.sources]
    return replace(account, starter=True, sources=sources)


def _announced(dataset: Dataset) -> Dataset:
    if account_of(dataset).starter:
        _log.warning("Using the starter data, a model-compiled sample. Give a PATH for your own.")
    return dataset
