"""Splitting credits into artists, only as far as the data gives evidence."""

from collections.abc import Collection, Mapping
from itertools import chain

from covers.artists import grammar
from covers.artists.evidence import Evidence
from covers.artists.keys import Keys

MOST_ARTISTS = 200
_LIST_JOINERS = (",", ";", "|")

Part = tuple[str, bool]
"""A name, and whether it is a guest's."""


class Splitter:
    """Learns from all credits which names stand on their own, then splits any one of them."""

    def __init__(
        self,
        keys: Keys,
        plain: Mapping[str, str],
        compound: Collection[tuple[str, bool]],
        whole: Collection[str],
    ) -> None:
        """`plain` holds the keys of the credits that are plainly one name, `compound` the others
        as (credit, is from a list column), and `whole` the keys never to split.
        """
        self._keys = keys
        self._whole = whole
        self._plain = plain
        self._sides = {credit: self._find_sides(credit) for credit, _ in compound}
        sides = [side for sides in self._sides.values() for side in sides]
        single = (text for text, _, parts in sides if len(parts) == 1 and text not in plain)
        self._evidence = Evidence(
            keys,
            alone=chain(whole, plain.values(), map(keys.__getitem__, single)),
            joined=[parts for _, _, parts in sides if 1 < len(parts) <= 2 * MOST_ARTISTS],
        )
        self._is_known = self._evidence.is_known
        listed = [
            keys[name]
            for credit, is_list in compound
            if is_list
            for _, _, parts in self._sides[credit]
            for name in self._list_items(parts[: 2 * MOST_ARTISTS + 1])
        ]
        self._evidence.alone.update(listed)

    def split(self, credit: str, is_list: bool = False) -> list[Part]:
        found = []
        for text, is_featured, parts in self._sides[credit]:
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

    def _is_whole(self, text: str) -> bool:
        return bool(self._whole) and self._keys[text] in self._whole

    def _find_sides(self, credit: str) -> list[tuple[str, bool, list[str]]]:
        """(text, is featured, tokens) for the lead and for each stretch after a `feat.`."""
        if self._is_whole(credit):
            return [(credit, False, [credit])]
        if (items := grammar.items(credit)) is not None:
            return [(item, False, [item]) for item in items if item]
        lead, featured = grammar.lead_and_featured(credit)
        sides = []
        for position, text in enumerate([lead, *featured]):
            if text not in self._plain and not self._is_whole(text):
                text = grammar.without_backing(text)
                parts = [text] if self._is_whole(text) else grammar.tokens(text)
            else:
                parts = [text]
            sides.append((text, position > 0, parts))
        return sides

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
        ends = range(index + 2, min(len(parts), index + 2 * grammar.LONGEST_SPAN) + 1, 2)
        if any(self._is_whole(item + "".join(parts[index:end])) for end in ends):
            return True
        is_title = right.lower().startswith("the ") or (left.isdigit() and right[:3].isdigit())
        goes_on = any(j.strip() in ("&", "and") for j in parts[index + 2 : index + 5 : 2])
        could_be_one = " " not in left and (is_title or (goes_on and " " not in right))
        return could_be_one and self._evidence.are_inseparable(left, right)

    def _on_evidence(self, parts: list[str], is_guest: bool) -> list[Part]:
        count = len(parts) // 2 + 1
        if count == 1 or self._is_whole("".join(parts)):
            return [(grammar.span(parts, 0, count - 1), is_guest)]
        guests_from = grammar.first_guest(parts)
        if guests_from:
            leads = self._on_evidence(parts[: 2 * guests_from - 1], is_guest)
            guests = self._on_evidence(parts[2 * guests_from :], True)
            if len(leads) > 1 or self._are_two_acts(leads[0][0], guests[0][0]):
                return leads + guests
        elif pieces := self._known_pieces(parts) or self._full_names(parts):
            return [(piece, is_guest) for piece in pieces]
        return [(grammar.span(parts, 0, count - 1), is_guest)]

    def _are_two_acts(self, lead: str, guest: str) -> bool:
        """Around `with`, one known side will do, unless the other could be a mere word."""
        if self._is_known(guest):
            return self._is_known(lead) or _is_full_name(lead.removeprefix("The "))
        return self._is_known(lead) and (" " in lead or " " in guest)

    def _known_pieces(self, parts: list[str]) -> list[str] | None:
        """The finest division into two or more artists that are all known."""
        count = len(parts) // 2 + 1
        if parts[-1][-1] not in ")]" and all(map(self._is_known, parts[::2])):
            return parts[::2]
        best: list[list[str] | None] = [[], *[None] * count]
        for last in range(count):
            for first in range(last, max(-1, last - grammar.LONGEST_SPAN), -1):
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
