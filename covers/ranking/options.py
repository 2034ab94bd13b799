"""What to rank and how. Each option is declared once, for flags and for Python.

Imports nothing heavy, as the command line's help needs it.
"""

import math
import re
import reprlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from numbers import Integral
from typing import Annotated, Any, TypedDict, get_args

from covers.errors import UsageError

Years = tuple[int | None, int | None]
YearsLike = Years | int | range | str | None


class GraphKind(StrEnum):
    COVERS = "covers"
    REVERSE = "reverse"
    COLLAB = "collab"


class Method(StrEnum):
    PAGERANK = "pagerank"
    HITS = "hits"
    SALSA = "salsa"
    COUNT = "count"

    @property
    def is_walk(self) -> bool:
        """Whether it is a random walk, which has an alpha, seeds and an error bound."""
        return self is Method.PAGERANK


METHOD_NAMES = {
    Method.PAGERANK: "PageRank",
    Method.HITS: "HITS",
    Method.SALSA: "SALSA",
    Method.COUNT: "count",
}


@dataclass(frozen=True)
class Option:
    flag: str
    help: str
    read: Callable[[Any], Any]
    """Makes the value of a Python argument or of text. Raises ValueError or TypeError."""
    wanted: str
    """Ends the sentence "--flag must be ...", for a value that `read` refuses."""
    metavar: str | None = None
    gather: Callable[[Sequence[str]], Any] | None = None
    """For a flag that may be repeated: makes one argument of all its texts."""

    def checked(self, given: Any) -> Any:
        try:
            return self.read(given)
        except UsageError:
            raise
        except (TypeError, ValueError):
            shown = reprlib.repr(given)
            raise UsageError(f"--{self.flag} must be {self.wanted}, not {shown}.") from None


def _choice(flag: str, help: str, choices: type[StrEnum]) -> Option:
    return Option(flag, help, choices, f"one of: {', '.join(choices)}")


def whole_number(name: str, value: Any) -> int:
    """A count such as `top`, as a Python caller gave it. None is 0."""
    if value is not None and not (isinstance(value, Integral) and int(value) >= 0):
        raise UsageError(f"{name} must be a whole number, 0 or more, not {value!r}.")
    return int(value or 0)


def _number(is_allowed: Callable[[float], bool]) -> Callable[[Any], float]:
    def read(value: Any) -> float:
        if not is_allowed(float(value)):
            raise ValueError
        return float(value)

    return read


_share = _number(lambda number: 0 <= number <= 1)
_positive = _number(lambda number: 0 < number < math.inf)


def _switch(value: Any) -> bool:
    return bool((False, True).index(value))


def _seeds(given: Any) -> dict[str, float]:
    """A name, names, or weights by name. A Series may be either of the last two."""
    pairs = list(given.items()) if hasattr(given, "items") else None
    if pairs is None or not (
        isinstance(given, Mapping) or all(isinstance(k, str) for k, _ in pairs)
    ):
        pairs = [(name, 1) for name in ([given] if isinstance(given, str) else given)]
    seeds: dict[str, float] = {}
    for name, weight in pairs:
        if not isinstance(name, str):
            raise TypeError
        if not 0 <= float(weight) < math.inf:
            raise UsageError(f"--seed {name}: a weight cannot be negative or infinite.")
        seeds[name] = seeds.get(name, 0.0) + float(weight)
    if seeds and not any(seeds.values()):
        raise UsageError("--seed: the weights sum to 0. Give one of them a weight above 0.")
    return seeds


def _gather_seeds(texts: Sequence[str]) -> dict[str, float]:
    seeds: dict[str, float] = {}
    for text in texts:
        name, _, number = text.rpartition("=")
        try:
            name, weight = (name, float(number)) if name else (text, 1.0)
        except ValueError:
            name, weight = text, 1.0  # The = is part of the name.
        seeds[name] = seeds.get(name, 0.0) + weight
    return seeds


def _years(given: Any) -> Years | None:
    """A year, a pair with open ends as None, a range, or text such as 1960:1979."""
    if isinstance(given, str):
        found = re.fullmatch(r"(\d{1,4})?(?:(\s*[:–-]\s*)(\d{1,4})?)?", given.strip())
        if not found or not (found[1] or found[3]):
            raise ValueError
        given = [year and int(year) for year in (found[1], found[3] if found[2] else found[1])]
    elif isinstance(given, range) and given and given.step == 1:
        given = given[0], given[-1]
    first, last = map(_year, given if isinstance(given, Iterable) else (given, given))
    if first is not None and last is not None and first > last:
        raise UsageError(f"--years runs backwards, from {first} to {last}. Put {last} first.")
    return None if first is None and last is None else (first, last)


def _year(given: Any) -> int | None:
    if given is not None and (isinstance(given, bool) or float(given) not in range(10_000)):
        raise ValueError
    return None if given is None else int(given)


@dataclass(frozen=True)
class RankOptions:
    """Takes whatever plainly means a value, and holds the checked values."""

    graph: Annotated[
        GraphKind,
        _choice("graph", "Rank the covered, the coverers or collaborators.", GraphKind),
    ] = GraphKind.COVERS
    method: Annotated[Method, _choice("method", "How to score.", Method)] = Method.PAGERANK
    alpha: Annotated[
        float, Option("alpha", "The share of a score that is passed on.", _share, "between 0 and 1")
    ] = 0.85
    tol: Annotated[
        float, Option("tol", "The largest error allowed, in L1.", _positive, "a number above 0")
    ] = 1e-10
    seeds: Annotated[
        Mapping[str, float],
        Option(
            "seed",
            "Rank from these artists' point of view.",
            _seeds,
            "a name, names, or weights by name",
            metavar="ARTIST[=WEIGHT]",
            gather=_gather_seeds,
        ),
    ] = field(default_factory=dict)
    years: Annotated[
        Years | None,
        Option(
            "years",
            "Only covers of these years; either may be left out.",
            _years,
            "a year or a span, as in --years 1960:1979 or --years :1959",
            metavar="FROM:TO",
        ),
    ] = None
    unweighted: Annotated[
        bool, Option("unweighted", "Count each pair of artists once.", _switch, "true or false")
    ] = False

    def __post_init__(self) -> None:
        for name, option in OPTIONS.items():
            if (given := getattr(self, name)) is not None:
                object.__setattr__(self, name, option.checked(given))
        if self.seeds and not self.method.is_walk:
            raise UsageError(f"--seed works with --method pagerank, not {self.method}.")

    @classmethod
    def of(cls, **keywords: Any) -> "RankOptions":
        """None stands for a default."""
        return cls(**{name: value for name, value in keywords.items() if value is not None})


class RankKeywords(TypedDict, total=False):
    """What a type checker lets a Python caller give for the fields of RankOptions."""

    graph: str
    method: str
    alpha: float
    tol: float
    seeds: Mapping[str, float] | Iterable[str] | str | None
    years: YearsLike
    unweighted: bool


OPTIONS: dict[str, Option] = {
    name: get_args(annotation)[1] for name, annotation in RankOptions.__annotations__.items()
}
DEFAULTS = vars(RankOptions())


def describe_years(years: Years) -> str:
    first, last = years
    if first is None or last is None:
        return f"up to {last}" if first is None else f"from {first}"
    return str(first) if first == last else f"{first} to {last}"
