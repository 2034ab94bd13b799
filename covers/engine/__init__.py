"""Link analysis on any graph."""

from covers.engine.errors import ConvergenceError, EngineError, InputError
from covers.engine.graph import Graph
from covers.engine.methods.hits import hits
from covers.engine.methods.pagerank import pagerank
from covers.engine.methods.salsa import salsa
from covers.engine.results import HubsAndAuthorities, Result

__all__ = [
    "ConvergenceError",
    "EngineError",
    "Graph",
    "HubsAndAuthorities",
    "InputError",
    "Result",
    "hits",
    "pagerank",
    "salsa",
]
