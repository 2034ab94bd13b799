"""Splitting credits into artists, only as far as the data gives evidence."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cache

from covers.artists import grammar
from covers.artists.keys import is_placeholder, name_key

MOST_ARTISTS = 200
_LONGEST_SPAN = 5
_LIST_JOINERS = (",", ";", "|")

Part = tuple[str, bool]
"""A name, and whether it is a guest's."""


class Splitter:
    """Learns from all credits which names stand on their own, then splits any one of them."""

    def __init__(
        self,
        plain_keys: Iterable[str],
        compound: Collection[tuple[str, bool]],
        whole: Collection[str],
    ) -> None:
        """`compound` holds (credit, is from a list column); `whole` the keys never to split."""
        self._key = cache(name_key)
        self._sides = cache(self._find_sides)
        self._whole = whole
        self._alone = {*plain_keys, *whole}
        self._before: dict[str, set[str]] = defaultdict(set)
        self._after: dict[str, set[str]] = defaultdict(set)
        self._partners: dict[str, set[frozenset[str]]] = defaultdict(set)
        for credit, _ in compound:
            for text, _, parts in self._sides(credit):
                self._learn(text, parts)
        listed = [
            name
            for credit, is_list in compound
            if is_list
            for _, _, parts in self._sides(credit)
            for name in self._list_items(parts)
        ]
        self._alone.update(map(self._key, listed))

    def split(self, credit: str, is_list: bool = False) -> list[Part]:
        found = []
        for text, is_featured, parts in self._sides(credit):
            if len(parts) == 1:
                found.append((text, is_featured))
            elif len(parts) > 2 * MOST_ARTISTS:
                found += [(name, is_featured) for name in parts[::2]]
            elif is_list or ";" in text:
                for item in self._list_items(parts, commas=is_list):
                    found += self._on_evidence(grammar.tokens(item), is_featured)
            else:
                found += self._on_evidence(parts, is_featured)
        return found

    def _find_sides(self, credit: str) -> list[tuple[str, bool, list[str]]]:
        """(text, is featured, tokens) for the lead and for each stretch after a `feat.`."""
        if self._whole and self._key(credit) in self._whole:
            return [(credit, False, [credit])]
        if (items := grammar.items(credit)) is not None:
            return [(item, False, [item]) for item in items if item]
        lead, featured = grammar.lead_and_featured(credit)
        sides = []
        for position, text in enumerate([lead, *featured]):
            if grammar.may_be_compound(text) and self._key(text) not in self._whole:
                text = grammar.without_backing(text)
                parts = [text] if self._key(text) in self._whole else grammar.tokens(text)
            else:
                parts = [text]
            sides.append((text, position > 0, parts))
        return sides

    def _learn(self, text: str, parts: list[str]) -> None:
        self._alone.add(self._key(text))
        if len(parts) > 2 * MOST_ARTISTS:
            return
        keys = [self._key(name) for name in parts[::2]]
        if len(keys) > 1:
            company = frozenset(keys)
            for before, key, after in zip(["", *keys], keys, [*keys[1:], ""], strict=False):
                self._before[key].add(before)
                self._after[key].add(after)
                self._partners[key].add(company)

    def _list_items(self, parts: list[str], commas: bool = True) -> list[str]:
        has_stronger = any(joiner.strip() in (";", "|") for joiner in parts[1::2])
        separators = _LIST_JOINERS[1:] if has_stronger or not commas else _LIST_JOINERS
        items = parts[:1]
        for index in range(1, len(parts), 2):
            joiner, name = parts[index], parts[index + 1]
            if joiner.strip().startswith(separators) and not self._is_one_name(
                items[-1], parts, index
            ):
                items.append(name)
            else:
                items[-1] += joiner + name
        return items

    def _is_one_name(self, item: str, parts: list[str], index: int) -> bool:
        """Whether a list's comma is inside a name: `Tyler, The Creator`, `Earth, Wind & Fire`."""
        left, joiner, right = parts[index - 1 : index + 2]
        if joiner.strip() != ",":
            return False
        ends = range(index + 2, min(len(parts), index + 2 * _LONGEST_SPAN) + 1, 2)
        if any(self._key(item + "".join(parts[index:end])) in self._whole for end in ends):
            return True
        if self._before[self._key(right)] != {self._key(left)} or self._key(right) in self._alone:
            return False
        is_title = right.lower().startswith("the ") or (left.isdigit() and right[:3].isdigit())
        goes_on = any(j.strip() in ("&", "and") for j in parts[index + 2 : index + 5 : 2])
        return (
            " " not in left
            and (is_title or (goes_on and " " not in right))
            and (self._after[self._key(left)] == {self._key(right)})
        )

    def _on_evidence(self, parts: list[str], is_guest: bool) -> list[Part]:
        count = len(parts) // 2 + 1
        if count == 1 or self._key("".join(parts)) in self._whole:
            return [(grammar.span(parts, 0, count - 1), is_guest)]
        guests_from = next(
            (i + 1 for i, j in enumerate(parts[1::2]) if grammar.brings_guests(j)), 0
        )
        if guests_from:
            leads = self._on_evidence(parts[: 2 * guests_from - 1], is_guest)
            guests = self._on_evidence(parts[2 * guests_from :], True)
            if len(leads) > 1 or self._are_two_acts(leads[0][0], guests[0][0]):
                return leads + guests
        elif pieces := self._known_pieces(parts) or self._full_names(parts):
            return [(piece, is_guest) for piece in pieces]
        return [(grammar.span(parts, 0, count - 1), is_guest)]

    def _is_known(self, name: str) -> bool:
        """Whether the data shows this as an artist: alone, or as a full name in varied company."""
        key = self._key(name)
        if key in self._alone or is_placeholder(key):
            return True
        companies = self._partners.get(key, ())
        return " " in key and len(companies) > 1 and frozenset.intersection(*companies) == {key}

    def _are_two_acts(self, lead: str, guest: str) -> bool:
        """Around `with`, one known side will do, unless the other could be a mere word."""
        if self._is_known(guest):
            return self._is_known(lead) or _is_full_name(lead.removeprefix("The "))
        return self._is_known(lead) and (" " in lead or " " in guest)

    def _known_pieces(self, parts: list[str]) -> list[str] | None:
        """The finest division into two or more artists that are all known."""
        count = len(parts) // 2 + 1
        best: list[list[str] | None] = [[], *[None] * count]
        for last in range(count):
            for first in range(last, max(-1, last - _LONGEST_SPAN), -1):
                before, piece = best[first], grammar.span(parts, first, last)
                if before is None or last - first + 1 == count or not self._is_known(piece):
                    continue
                if len(before) + 1 > len(best[last + 1] or ()):
                    best[last + 1] = [*before, piece]
        return best[count]

    def _full_names(self, parts: list[str]) -> list[str] | None:
        """Three or more full names in a row are plainly a list."""
        names = parts[::2]
        if len(names) > 2 and all(_is_full_name(name) or self._is_known(name) for name in names):
            return names if sum(map(_is_full_name, names)) > 1 else None
        return None


def _is_full_name(name: str) -> bool:
    words = name.split()
    return (
        2 <= len(words) <= 4
        and words[0] != "The"
        and words[0][0].isupper()
        and words[-1][0].isupper()
    )
