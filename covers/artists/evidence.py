"""What the credits, taken together, show about which names are artists of their own."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cached_property

from covers.artists import grammar
from covers.artists.keys import Keys, is_placeholder


class Evidence:
    def __init__(self, keys: Keys, alone: Iterable[str], joined: Collection[list[str]]) -> None:
        """`alone` holds the keys of whole one-name credits, and `joined` the others' tokens."""
        self._keys = keys
        self.alone = set(alone)
        self._joined = joined

    def is_known(self, name: str) -> bool:
        """Whether this is an artist: seen alone, or as a full name in varied company."""
        key = self._keys[name]
        if key in self.alone or is_placeholder(key) or key in self._in_varied_company:
            return True
        return len(grammar.tokens(name)) > 1 and key in self._joined_keys

    def are_inseparable(self, left: str, right: str) -> bool:
        """Whether these two only ever stand side by side."""
        before, after = self._neighbours
        left, right = self._keys[left], self._keys[right]
        return before[right] == {left} and after[left] == {right} and right not in self.alone

    @cached_property
    def _joined_keys(self) -> set[str]:
        """`Simon & Garfunkel` as a whole credit is evidence in `Simon & Garfunkel & Queen`."""
        return {self._keys["".join(tokens)] for tokens in self._joined}

    @cached_property
    def _in_varied_company(self) -> set[str]:
        always_with: dict[str, set[str]] = {}
        for tokens in self._joined:
            company = {self._keys[name] for name in tokens[::2]}
            for key in company - self.alone if len(company) > 1 else ():
                always_with[key] = always_with.get(key, company) & company
        return {key for key, company in always_with.items() if len(company) == 1 and " " in key}

    @cached_property
    def _neighbours(self) -> tuple[dict[str, set[str]], dict[str, set[str]]]:
        before, after = defaultdict(set), defaultdict(set)
        for tokens in self._joined:
            keys = ["", *(self._keys[name] for name in tokens[::2]), ""]
            for previous, key, following in zip(keys, keys[1:], keys[2:], strict=False):
                before[key].add(previous)
                after[key].add(following)
        return before, after
