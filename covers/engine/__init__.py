"""Link analysis on any graph. The names below are the public interface; the modules are not."""

from importlib import import_module
from typing import TYPE_CHECKING

from covers.engine.errors import ConvergenceError, EngineError, InputError

__all__ = [
    "ConvergenceError",
    "EngineError",
    "Graph",
    "HubsAndAuthorities",
    "InputError",
    "Result",
    "Sensitivity",
    "dirichlet_pagerank",
    "google_matrix",
    "hits",
    "mix_topics",
    "pagerank",
    "read_graph",
    "salsa",
]

if TYPE_CHECKING:
    from covers.engine.graph import Graph
    from covers.engine.methods.hubs import hits, salsa
    from covers.engine.methods.linear import Sensitivity, dirichlet_pagerank
    from covers.engine.methods.pagerank import google_matrix, mix_topics, pagerank
    from covers.engine.readers.files import read_graph
    from covers.engine.results import HubsAndAuthorities, Result
else:

    def __getattr__(name: str) -> object:
        """Loaded on first use: `covers --help` needs no numpy, and a matrix needs no reader."""
        homes = ("results", "methods.pagerank", "methods.hubs", "methods.linear", "readers.files")
        for home in homes if name in __all__ else ():
            if hasattr(module := import_module(f"{__name__}.{home}"), name):
                return getattr(module, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
