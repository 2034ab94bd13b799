"""Who are the most influential artists, judged by who covers whom, and why?

The names in `__all__` here and in `covers.engine` are the public interface; the rest is internal.
"""

import importlib

# Two functions share their names with subpackages. A subpackage binds its name only when it is
# first imported, so these (empty) ones go first, and the functions then keep the names.
importlib.import_module("covers.load")
importlib.import_module("covers.report")

from covers.api import artist, build, check, export, load, path, rank, report  # noqa: E402
from covers.dataset.model import Dataset  # noqa: E402
from covers.errors import CoversError, UsageError  # noqa: E402

__all__ = [
    "CoversError",
    "Dataset",
    "UsageError",
    "artist",
    "build",
    "check",
    "export",
    "load",
    "path",
    "rank",
    "report",
]
