"""Finding the nodes that the flags of `covers pagerank` name."""

import difflib
import math
from collections.abc import Hashable, Iterable, Sequence

from covers.engine.readers.collector import is_integer
from covers.errors import CoversError, UsageError

_MOST_LABELS_TO_SUGGEST_FROM = 50_000


class NodeNames:
    def __init__(self, labels: Sequence[Hashable]) -> None:
        self.labels = labels
        self._are_integers = bool(labels) and isinstance(labels[0], int)

    def find(self, name: str) -> Hashable | None:
        if self._are_integers and not is_integer(name):
            return None
        label = int(name) if self._are_integers else name
        return label if label in self.labels else None

    def label(self, flag: str, name: str) -> Hashable:
        label = self.find(name)
        if label is not None:
            return label
        advice = "Write it as the file does."
        if not self._are_integers and len(self.labels) <= _MOST_LABELS_TO_SUGGEST_FROM:
            near = difflib.get_close_matches(name, map(str, self.labels), n=1)
            advice = f"Did you mean {near[0]!r}?" if near else advice
        raise CoversError(f"Unknown node in {flag}: {name!r} is not in the graph. {advice}")

    def weights(self, flag: str, given: Iterable[str] | None) -> dict[Hashable, float] | None:
        """NODE[=WEIGHT], added up. A label may hold an equals sign itself, as URLs do."""
        if not given:
            return None
        weights: dict[Hashable, float] = {}
        for text in given:
            name, weight = (text, 1.0) if self.find(text) is not None else split_number(text)
            check_weight(flag, text, weight)
            label = self.label(flag, name)
            weights[label] = weights.get(label, 0.0) + weight
        check_total(flag, weights.values())
        return weights

    def scores(self, flag: str, given: Iterable[str]) -> dict[Hashable, float]:
        scores = {}
        for text in given:
            name, score = split_number(text)
            if name == text or not math.isfinite(score):
                raise UsageError(f"{flag} {text}: write NODE=SCORE, with a finite score.")
            scores[self.label(flag, name)] = score
        return scores


def split_number(text: str) -> tuple[str, float]:
    """NAME=NUMBER, or else all of it is the name and the number is 1."""
    name, _, number = text.rpartition("=")
    try:
        return (name, float(number)) if name else (text, 1.0)
    except ValueError:
        return text, 1.0


def check_weight(flag: str, text: str, weight: float) -> None:
    if not 0 <= weight < math.inf:
        raise UsageError(f"{flag} {text}: a weight cannot be negative, infinite or NaN.")


def check_total(flag: str, weights: Iterable[float]) -> None:
    if not any(weights):
        raise UsageError(f"The weights of {flag} sum to 0. Make one of them positive.")
