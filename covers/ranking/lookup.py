"""Finding an artist by a name that the user typed."""

from collections.abc import Sequence

from covers.artists.keys import loose_key, name_key
from covers.errors import CoversError

_MOST_SUGGESTIONS = 5
_LEAST_LIKENESS = 75


def find_artist(names: Sequence[str], typed: str) -> int:
    """The position of the name, ignoring what matching ignores, and then punctuation too."""
    if typed in names:
        return names.index(typed)
    for key_of in (name_key, loose_key):
        wanted = key_of(typed)
        found = [i for i, name in enumerate(names) if key_of(name.partition(" (id ")[0]) == wanted]
        found = found or [
            i for i, name in enumerate(names) if " (id " in name and key_of(name) == wanted
        ]
        if len(found) == 1:
            return found[0]
        if found:
            listed = "; ".join(names[i] for i in found[: 2 * _MOST_SUGGESTIONS])
            raise CoversError(f"Several artists are called {typed}. Name one of: {listed}")
    similar = _suggestions(names, typed)
    hint = (
        f"Did you mean: {'; '.join(similar)}?" if similar else "covers rank --top 0 lists them all."
    )
    raise CoversError(f"No artist is called {typed}. {hint}")


def _suggestions(names: Sequence[str], typed: str) -> list[str]:
    from rapidfuzz import fuzz, process

    wanted, keys = name_key(typed), [name_key(name) for name in names]
    close = process.extract(
        wanted, keys, scorer=fuzz.ratio, limit=_MOST_SUGGESTIONS, score_cutoff=_LEAST_LIKENESS
    )
    containing = (i for i, key in enumerate(keys) if f" {wanted}" in f" {key}")
    found = dict.fromkeys(
        [*(i for _, _, i in close), *sorted(containing, key=lambda i: len(keys[i]))]
    )
    return [names[i] for i in found][:_MOST_SUGGESTIONS]
