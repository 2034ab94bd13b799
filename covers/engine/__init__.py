"""Link analysis on any graph. The names below are the public interface; the modules are not."""

from typing import TYPE_CHECKING

from covers.engine.errors import ConvergenceError, EngineError, InputError
from covers.engine.graph import Graph
from covers.engine.methods.dirichlet import dirichlet_pagerank
from covers.engine.methods.hits import hits
from covers.engine.methods.pagerank import google_matrix, pagerank
from covers.engine.methods.salsa import salsa
from covers.engine.methods.sensitivity import Sensitivity
from covers.engine.methods.topics import mix_topics
from covers.engine.results import HubsAndAuthorities, Result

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
    from covers.engine.readers.files import read_graph
else:

    def __getattr__(name: str) -> object:
        """The readers load on first use: a caller who has a matrix should not wait for them."""
        if name != "read_graph":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from covers.engine.readers.files import read_graph

        return read_graph
