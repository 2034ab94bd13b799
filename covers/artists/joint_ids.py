"""Naming the artists of a credit that has several ids, in an order unrelated to its text."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby

from covers.artists import grammar
from covers.artists.keys import name_key


class JointIds:
    def __init__(
        self, alone: Iterable[tuple[str, str]], joint: Iterable[tuple[Sequence[str], str]]
    ) -> None:
        """`alone` holds (id, name) of single artists, and `joint` (ids, credit) of the rest."""
        self._keys: dict[str, set[str]] = defaultdict(set)
        for artist_id, name in alone:
            self._keys[artist_id].add(name_key(name))
        # An artist who is never alone is the one name that all their credits leave over.
        common: dict[str, set[str]] = {}
        for ids, credit in joint:
            named, left_over = self._match(ids, credit)
            keys = {name_key(name) for name, _ in left_over}
            for artist_id in (i for i in ids if i not in named):
                common[artist_id] = common.get(artist_id, keys) & keys
        for artist_id, keys in common.items():
            if len(keys) == 1:
                self._keys[artist_id] |= keys

    def name(self, ids: Sequence[str], credit: str) -> list[tuple[str, str, bool]]:
        """(id, name, is a guest) for each id. The name is empty where the text does not tell."""
        named, left_over = self._match(ids, credit)
        unnamed = [artist_id for artist_id in ids if artist_id not in named]
        # Too many parts mean that some belong together, as in `Damon & Naomi feat. A Guest`.
        sides = [list(side) for _, side in groupby(left_over, key=lambda part: part[1])]
        for division in ([[part] for part in left_over], sides, [left_over] if sides else []):
            parts = [_stretch(credit, side) for side in division]
            overlaps = any(name in text for name, _ in named.values() for text, _ in parts)
            if len(parts) == len(unnamed) and (len(parts) == len(left_over) or not overlaps):
                named |= zip(unnamed, parts, strict=True)
                break
        return [(artist_id, *named.get(artist_id, ("", False))) for artist_id in ids]

    def _match(
        self, ids: Sequence[str], credit: str
    ) -> tuple[dict[str, tuple[str, bool]], list[tuple[str, bool]]]:
        """The parts that are known names of these ids, and the parts left over."""
        id_of = {key: artist_id for artist_id in ids for key in self._keys.get(artist_id, ())}
        named: dict[str, tuple[str, bool]] = {}
        left_over = []
        lead, featured = grammar.lead_and_featured(credit)
        for side, text in enumerate([lead, *featured]):
            parts = grammar.tokens(text)
            count, first, is_guest = len(parts) // 2 + 1, 0, side > 0
            while first < count:
                is_guest |= first > 0 and grammar.brings_guests(parts[2 * first - 1])
                for last in range(min(count, first + grammar.LONGEST_SPAN) - 1, first - 1, -1):
                    name = grammar.span(parts, first, last)
                    artist_id = id_of.get(name_key(name))
                    if artist_id and artist_id not in named:
                        named[artist_id] = (name, is_guest)
                        break
                else:
                    if not first or grammar.without_backing(f"x, {name}") != "x":
                        left_over.append((name, is_guest))
                first = last + 1
        return named, left_over


def _stretch(credit: str, parts: list[tuple[str, bool]]) -> tuple[str, bool]:
    """The credit from the first of these parts to the last."""
    (first, is_guest), (last, _) = parts[0], parts[-1]
    if len(parts) == 1:
        return first, is_guest
    return credit[credit.find(first) : credit.rfind(last)] + last, is_guest
