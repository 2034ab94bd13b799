"""Who are the most influential artists, judged by who covers whom, and why?

The names in `__all__` here and in `covers.engine` are the public interface; the rest is internal.
"""

from covers.api import artist, build, check, export, load, path, rank, report
from covers.dataset.model import Dataset
from covers.errors import CoversError, UsageError
from covers.ranking.ranking import Ranking

__all__ = [
    "CoversError",
    "Dataset",
    "Ranking",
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
