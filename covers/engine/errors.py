"""The engine's errors. Each message names the cause and, where there is one, the fix."""

from covers.engine.arrays import Vector


class EngineError(Exception):
    """The base of every error that the engine raises on purpose."""


class InputError(EngineError, ValueError):
    """A graph, a file or an argument that cannot be used."""


class ConvergenceError(EngineError, RuntimeError):
    """A solver stopped short of the tolerance. `scores` is its last vector."""

    def __init__(self, message: str, scores: Vector, residual: float) -> None:
        super().__init__(message, scores, residual)
        self.scores = scores
        self.residual = residual

    def __str__(self) -> str:
        return str(self.args[0])
