"""What to rank and how. Each option is declared once, for flags, Python and a web query.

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


class _UnknownArgumentError(UsageError, TypeError):
    """A TypeError too, as from any Python call."""


class GraphKind(StrEnum):
    COVERS = "covers"
    REVERSE = "reverse"
    COLLAB = "collab"


class Credit(StrEnum):
    PERFORMER = "performer"
    WRITER = "writer"


class Method(StrEnum):
    PAGERANK = "pagerank"
    ROBUST = "robust"
    HITS = "hits"
    SALSA = "salsa"
    COUNT = "count"

    @property
    def is_walk(self) -> bool:
        """Whether it is a random walk, which has an alpha, seeds and an error bound."""
        return self in (Method.PAGERANK, Method.ROBUST)


METHOD_NAMES = {
    Method.PAGERANK: "PageRank",
    Method.ROBUST: "robust PageRank",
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
_root = _number(lambda number: 1 <= number < math.inf)
_covers = _number(lambda number: 0 <= number < 1e9)


def _switch(value: Any) -> bool:
    if isinstance(value, str):
        value = {"true": 1, "on": 1, "1": 1, "false": 0, "off": 0, "0": 0}.get(value.lower())
    return bool((False, True).index(value))


def switch(name: str, value: Any) -> bool:
    """A flag such as `compare`, as a Python caller gave it."""
    if value not in (None, False, True):
        raise UsageError(f"{name} must be True or False, not {value!r}.")
    return bool(value)


def _seeds(given: Any) -> dict[str, float]:
    """A name, names, or weights by name. A Series may be either of the last two."""
    pairs = list(given.items()) if hasattr(given, "items") else None
    if pairs is None or not (
        isinstance(given, Mapping) or all(isinstance(k, str) for k, _ in pairs)
    ):
        pairs = [(name, 1) for name in one_or_many(given)]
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


def _text(given: Any) -> str:
    if not isinstance(given, str) or not given.strip():
        raise ValueError
    return given.strip()


def _conditions(given: Any) -> dict[str, tuple[str, ...]]:
    """A value or several by field, or texts of the form FIELD=VALUE."""
    pairs = (
        given.items()
        if isinstance(given, Mapping)
        else (_text(text).split("=", 1) for text in one_or_many(given))
    )
    conditions: dict[str, tuple[str, ...]] = {}
    for name, wanted in pairs:
        values = tuple(_text(v if v is None else str(v)) for v in one_or_many(wanted))
        if not values:
            raise ValueError
        conditions[_text(name)] = conditions.get(_text(name), ()) + values
    return conditions


def _write_conditions(conditions: Mapping[str, Sequence[str]]) -> list[str]:
    return [f"{name}={value}" for name, values in conditions.items() for value in values]


def one_or_many(given: Any) -> Iterable[Any]:
    return given if isinstance(given, Iterable) and not isinstance(given, str) else [given]


@dataclass(frozen=True)
class RankOptions:
    """Takes whatever plainly means a value, and holds the checked values."""

    graph: Annotated[
        GraphKind,
        _choice("graph", "Rank the covered, the coverers or collaborators.", GraphKind),
    ] = GraphKind.COVERS
    method: Annotated[
        Method, _choice("method", "How to score. robust holds up best on real data.", Method)
    ] = Method.PAGERANK
    alpha: Annotated[
        float, Option("alpha", "The most of a score that is passed on.", _share, "between 0 and 1")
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
            write=_write_seeds,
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
            write=_write_years,
        ),
    ] = None
    unweighted: Annotated[
        bool, Option("unweighted", "Count each pair of artists once.", _switch, "true or false")
    ] = False
    credit: Annotated[
        Credit,
        _choice("credit", "Who receives a cover: the original artist, or the writers.", Credit),
    ] = Credit.PERFORMER
    song_root: Annotated[
        float,
        Option(
            "song-root",
            "In the robust score, a song's covers weigh this root of their number.",
            _root,
            "a number, 1 or more",
        ),
    ] = 3.0
    smoothing: Annotated[
        float,
        Option(
            "smoothing",
            "In the robust score, every artist has made this many unknown covers.",
            _covers,
            "a number of covers, 0 or more",
        ),
    ] = 20.0
    where: Annotated[
        Mapping[str, Sequence[str]],
        Option(
            "where",
            "Show only such artists, by a column of the artist table.",
            _conditions,
            "a field and a value, as in --where main_genre=Jazz",
            metavar="FIELD=VALUE",
            write=_write_conditions,
            gather=list,
        ),
    ] = field(default_factory=dict)
    by: Annotated[
        str | None,
        Option(
            "by",
            "Rank the groups in a column of the artist table.",
            _text,
            "the name of a field",
            metavar="FIELD",
        ),
    ] = None

    def __post_init__(self) -> None:
        for name, option in OPTIONS.items():
            if (given := getattr(self, name)) is not None:
                object.__setattr__(self, name, option.checked(given))
        if self.seeds and not self.method.is_walk:
            raise UsageError(
                f"--seed works with --method pagerank or --method robust, not {self.method}."
            )

    @classmethod
    def of(cls, **keywords: Any) -> "RankOptions":
        """None stands for a default."""
        for name in keywords.keys() - OPTIONS.keys():
            from difflib import get_close_matches

            known = get_close_matches(name, OPTIONS, 1) or OPTIONS
            raise _UnknownArgumentError(f"There is no argument {name}. Use: {', '.join(known)}.")
        return cls(**{name: value for name, value in keywords.items() if value is not None})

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
    credit: str
    song_root: float
    smoothing: float
    where: Mapping[str, object] | Iterable[str] | str | None
    by: str | None


OPTIONS: dict[str, Option] = {
    name: get_args(annotation)[1] for name, annotation in RankOptions.__annotations__.items()
}
DEFAULTS = vars(RankOptions())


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
