"""What to rank and how. Each option is declared once, for flags, Python and a web query.

Imports nothing heavy, as the command line's help needs it.
"""

import math
import operator
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from enum import StrEnum
from typing import Any, TypedDict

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
    """Without dashes: also its name in a web query."""
    help: str
    read: Callable[[Any], Any]
    """Makes the value of a Python argument or of text. Raises ValueError or TypeError."""
    wanted: str
    """Ends the sentence "--flag must be ...", for a value that `read` refuses."""
    metavar: str | None = None
    write: Callable[[Any], list[str]] = lambda value: [str(value)]
    gather: Callable[[Sequence[str]], Any] | None = None
    """For a flag that may be repeated: makes one argument of all its texts."""


def whole_number(name: str, value: Any) -> int:
    """A count such as `top`, as a Python caller gave it. None is 0."""
    if value is None:
        return 0
    try:
        if not isinstance(value, bool) and operator.index(value) >= 0:
            return operator.index(value)
    except TypeError:
        pass
    raise UsageError(f"{name} must be a whole number, 0 or more, not {value!r}.")


def _number(is_allowed: Callable[[float], bool]) -> Callable[[Any], float]:
    def read(value: Any) -> float:
        if not is_allowed(float(value)):
            raise ValueError
        return float(value)

    return read


_share = _number(lambda number: 0 <= number <= 1)
_positive = _number(lambda number: 0 < number < math.inf)


def _switch(value: Any) -> bool:
    if isinstance(value, str):
        return ("false", "true", "0", "1", "no", "yes", "off", "on").index(value.lower()) % 2 == 1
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


def _write_seeds(seeds: Mapping[str, float]) -> list[str]:
    return [
        name if weight == 1 and "=" not in name else f"{name}={weight!r}".removesuffix(".0")
        for name, weight in seeds.items()
    ]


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


def _write_years(years: Years) -> list[str]:
    return [":".join("" if year is None else str(year) for year in years)]


def _declared(*option: Any, **settings: Any) -> dict[str, Option]:
    return {"option": Option(*option, **settings)}


def _choice(flag: str, help: str, choices: type[StrEnum]) -> dict[str, Option]:
    return _declared(flag, help, choices, f"one of: {', '.join(choices)}")


@dataclass(frozen=True)
class RankOptions:
    """Takes whatever plainly means a value, and None for a default; holds the checked values."""

    graph: GraphKind = field(
        default=GraphKind.COVERS,
        metadata=_choice(
            "graph",
            "covers ranks the covered, reverse the coverers, collab collaborators.",
            GraphKind,
        ),
    )
    method: Method = field(
        default=Method.PAGERANK, metadata=_choice("method", "How to score.", Method)
    )
    alpha: float = field(
        default=0.85,
        metadata=_declared(
            "alpha", "The share of a score that is passed on.", _share, "between 0 and 1"
        ),
    )
    tol: float = field(
        default=1e-10,
        metadata=_declared(
            "tol", "The largest error allowed, in L1.", _positive, "a number above 0"
        ),
    )
    seeds: Mapping[str, float] = field(
        default_factory=dict,
        metadata=_declared(
            "seed",
            "Rank from these artists' point of view.",
            _seeds,
            "a name, names, or weights by name",
            metavar="ARTIST[=WEIGHT]",
            write=_write_seeds,
            gather=_gather_seeds,
        ),
    )
    years: Years | None = field(
        default=None,
        metadata=_declared(
            "years",
            "Only covers of these years; either may be left out.",
            _years,
            "a year or a span, as in --years 1960:1979 or --years :1959",
            metavar="FROM:TO",
            write=_write_years,
        ),
    )
    unweighted: bool = field(
        default=False,
        metadata=_declared(
            "unweighted", "Count each pair of artists once.", _switch, "true or false"
        ),
    )

    def __post_init__(self) -> None:
        for name, option in OPTIONS.items():
            given = getattr(self, name)
            try:
                value = DEFAULTS[name] if given is None else option.read(given)
            except UsageError:
                raise
            except (TypeError, ValueError):
                shown = repr(given) if len(repr(given)) < 60 else f"this {type(given).__name__}"
                raise UsageError(f"--{option.flag} must be {option.wanted}, not {shown}.") from None
            object.__setattr__(self, name, value)
        if self.seeds and not self.method.is_walk:
            raise UsageError(f"--seed works with --method pagerank, not {self.method}.")

    @classmethod
    def of(cls, **keywords: Any) -> "RankOptions":
        for name in keywords.keys() - OPTIONS.keys():
            raise TypeError(f"unexpected keyword argument {name!r}: use {', '.join(OPTIONS)}")
        return cls(**keywords)

    def keywords(self) -> dict[str, Any]:
        """The Python arguments that give these options. Defaults are left out."""
        return {
            name: str(value) if isinstance(value, StrEnum) else value
            for name, value in vars(self).items()
            if value != DEFAULTS[name]
        }

    def as_text(self) -> dict[str, list[str]]:
        """What `options_from_text` makes these options of."""
        return {OPTIONS[name].flag: OPTIONS[name].write(v) for name, v in self.keywords().items()}

    def flags(self) -> list[str]:
        """The words of a command line that gives these options."""
        switches = {option.flag for option in OPTIONS.values() if option.read is _switch}
        return [
            word
            for flag, texts in self.as_text().items()
            for text in texts
            for word in ([f"--{flag}"] if flag in switches else [f"--{flag}", text])
        ]


class RankKeywords(TypedDict, total=False):
    """What a type checker lets a Python caller give for the fields of RankOptions."""

    graph: str
    method: str
    alpha: float
    tol: float
    seeds: Mapping[str, float] | Iterable[str] | str | None
    years: YearsLike
    unweighted: bool


OPTIONS: dict[str, Option] = {each.name: each.metadata["option"] for each in fields(RankOptions)}
DEFAULTS: dict[str, Any] = {
    each.name: each.default_factory() if callable(each.default_factory) else each.default
    for each in fields(RankOptions)
}


def options_from_text(parameters: Mapping[str, Sequence[str]]) -> RankOptions:
    """From each flag's texts, as in a web query. Blanks and other names are passed over."""
    given: dict[str, Any] = {}
    for name, option in OPTIONS.items():
        if texts := [text for text in parameters.get(option.flag, ()) if text.strip()]:
            given[name] = option.gather(texts) if option.gather else texts[-1]
    return RankOptions(**given)


def describe_years(years: Years) -> str:
    first, last = years
    if first is None or last is None:
        return f"up to {last}" if first is None else f"from {first}"
    return str(first) if first == last else f"{first} to {last}"
