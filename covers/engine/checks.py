"""Checks of the plain numbers that methods take."""

import math
from numbers import Integral, Real

from covers.engine.errors import InputError


def check_alpha(alpha: float) -> None:
    if not (isinstance(alpha, Real) and 0 <= float(alpha) <= 1):
        raise InputError(f"alpha must be a number from 0 to 1, not {alpha!r}.")


def check_tolerance(tol: float) -> None:
    if not (isinstance(tol, Real) and 0 < float(tol) < math.inf):
        raise InputError(f"tol must be a positive number, such as 1e-10, not {tol!r}.")


def check_count(name: str, count: int | None, least: int) -> None:
    if count is not None and not (isinstance(count, Integral) and int(count) >= least):
        raise InputError(f"{name} must be a whole number, {least} or more, not {count!r}.")
