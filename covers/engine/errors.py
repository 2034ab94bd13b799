"""The engine's errors, each naming its cause and fix, and the checks of plain numbers."""

import math
from numbers import Integral, Real
from typing import TYPE_CHECKING

from covers.errors import CoversError

if TYPE_CHECKING:
    from covers.engine.arrays import Vector


class EngineError(CoversError):
    """The base of every error that the engine raises on purpose."""


class InputError(EngineError, ValueError):
    """A graph, a file or an argument that cannot be used."""


class ConvergenceError(EngineError, RuntimeError):
    """A solver stopped short of the tolerance. `scores` is its last vector."""

    def __init__(self, message: str, scores: "Vector", residual: float) -> None:
        super().__init__(message, scores, residual)
        self.scores = scores
        self.residual = residual

    def __str__(self) -> str:
        return str(self.args[0])


def check_alpha(alpha: float, name: str = "alpha") -> None:
    if not (isinstance(alpha, Real) and 0 <= float(alpha) <= 1):
        raise InputError(f"{name} must be a number from 0 to 1, not {alpha!r}.")


def check_damped(alpha: float, subject: str) -> None:
    check_alpha(alpha)
    if alpha == 1:
        raise InputError(f"{subject} needs an alpha below 1. At 1 only the power method applies.")


def check_tolerance(tol: float, name: str = "tol") -> None:
    if not (isinstance(tol, Real) and 0 < float(tol) < math.inf):
        raise InputError(f"{name} must be a positive number, such as 1e-10, not {tol!r}.")


def check_count(name: str, count: int | None, least: int) -> None:
    if count is not None and not (isinstance(count, Integral) and int(count) >= least):
        raise InputError(f"{name} must be a whole number, {least} or more, not {count!r}.")
