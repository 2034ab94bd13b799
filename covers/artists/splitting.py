"""Splitting a credit into artists: its grammar, the evidence of other credits, and its ids."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import groupby

from covers.artists.keys import Keys, is_placeholder, name_key

MOST_ARTISTS = 200
_LONGEST_SPAN = 5
"""The most joined names that can make one act, as in `Crosby, Stills, Nash & Young`."""

_WITH = "with|w/|con|com|mit|met|avec|med|duet with|in duet with"
_AND = "and|et|und|en|e|y|och|og|x|×|vs\\.?|versus|meets|\\+|-|–"

_SIGNS = r"[&,/;|\[(]|\sf(?:ea)?t"
COMPOUND = rf"(?i){_SIGNS}|\s(?:{_WITH}|{_AND}|his|her)\s"
"""Matches whatever could be more than one plain name. Arrow runs it over all credits."""

# Credits have single spaces by now. A pattern that starts with one is searched much faster.
_FEATURING = re.compile(
    r"[ (\[](?:featuring |(?:feat|ft)(?:\. ?+|:? ))"
    rf"(?![&,/(\[–]|$|(?:{_WITH}|and|x|-|feat\.?|ft\.?|featuring) )",
    re.IGNORECASE,
)
_JOINER = re.compile(
    rf"(,?\s++\(?(?:{_WITH})\s++|,?\s++(?:{_AND})\s++|,?\s*+&\s*+|\s*+[,/;|]\s*+)", re.IGNORECASE
)
_GUEST_JOINER = re.compile(rf"\b(?:{_WITH})\s", re.IGNORECASE)
_ENSEMBLE = r"(?:orchestra|orch\.?|chorus|choir|strings|orchestre|orchester|orquestr?a|coro|piano)"
_BACKING = re.compile(
    r" (?:(?:(?:and|with|&) |(?<=, ))(?:his|her|their) \S.*"
    r"|(?:his|her) orchestra\b.*"
    r"|(?:(?:et|avec) (?:son|sa|ses)|(?:und|mit|&) (?:sein|ihr)(?:e[mnr]?)?|(?:y|con) sus?"
    r"|(?:e|con|com) (?:sua|seu|il suo|la sua|i suoi)|(?:en|met|&) (?:zijn|haar)) \S.*"
    rf"|(?:(?:and|with|&|e|et|und|y|-) |(?<=, ))(?:vocal )?{_ENSEMBLE}"
    r"(?:$|,.*| (?:and|&|conducted|directed|under|acc\w*|by)\b.*))",
    re.IGNORECASE,
)
_NAME_SUFFIX = re.compile(r"(?:jr|sr|ii|iii|iv|inc|ltd|esq|the)\.?(?: \[\w+\])?", re.IGNORECASE)
_FOOTNOTES = re.compile(r"\s*+\[\d+(?:, ?\d+)+\]$")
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
        self._alone = {*whole, *plain.values(), *map(keys.__getitem__, single)}
        self._joined = [parts for _, _, parts in sides if 1 < len(parts) <= 2 * MOST_ARTISTS]
        listed = [
            keys[name]
            for credit, is_list in compound
            if is_list
            for _, _, parts in self._sides[credit]
            for name in self._list_items(parts[: 2 * MOST_ARTISTS + 1])
        ]
        self._alone.update(listed)

    def split(self, credit: str, is_list: bool = False) -> list[Part]:
        found = []
        for text, is_featured, parts in self._sides[credit]:
            if len(parts) == 1:
                found.append((text, is_featured))
            elif len(parts) > 2 * MOST_ARTISTS:
                found += [(name, is_featured) for name in parts[::2]]
            elif is_list or ";" in text:
                for item in self._list_items(parts, commas=is_list):
                    found += self._on_evidence(_tokens(item), is_featured)
            else:
                found += self._on_evidence(parts, is_featured)
        return found

    def _is_whole(self, text: str) -> bool:
        return bool(self._whole) and self._keys[text] in self._whole

    def _find_sides(self, credit: str) -> list[tuple[str, bool, list[str]]]:
        """(text, is featured, tokens) for the lead and for each stretch after a `feat.`."""
        if self._is_whole(credit):
            return [(credit, False, [credit])]
        lead, featured = lead_and_featured(credit)
        sides = []
        for position, text in enumerate([lead, *featured]):
            if text not in self._plain and not self._is_whole(text):
                text = _without_backing(text)
                parts = [text] if self._is_whole(text) else _tokens(text)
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
        ends = range(index + 2, min(len(parts), index + 2 * _LONGEST_SPAN) + 1, 2)
        if any(self._is_whole(item + "".join(parts[index:end])) for end in ends):
            return True
        is_title = right.lower().startswith("the ") or (left.isdigit() and right[:3].isdigit())
        goes_on = any(j.strip() in ("&", "and") for j in parts[index + 2 : index + 5 : 2])
        could_be_one = " " not in left and (is_title or (goes_on and " " not in right))
        return could_be_one and self._are_inseparable(left, right)

    def _on_evidence(self, parts: list[str], is_guest: bool) -> list[Part]:
        count = len(parts) // 2 + 1
        if count == 1 or self._is_whole("".join(parts)):
            return [(_span(parts, 0, count - 1), is_guest)]
        guests_from = next(
            (n for n in range(1, count) if _GUEST_JOINER.search(parts[2 * n - 1])), 0
        )
        if guests_from:
            leads = self._on_evidence(parts[: 2 * guests_from - 1], is_guest)
            guests = self._on_evidence(parts[2 * guests_from :], True)
            if len(leads) > 1 or self._are_two_acts(leads[0][0], guests[0][0]):
                return leads + guests
        elif pieces := self._known_pieces(parts) or self._full_names(parts):
            return [(piece, is_guest) for piece in pieces]
        return [(_span(parts, 0, count - 1), is_guest)]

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
            for first in range(last, max(-1, last - _LONGEST_SPAN), -1):
                before, piece = best[first], _span(parts, first, last)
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

    def _is_known(self, name: str) -> bool:
        """Whether this is an artist: seen alone, or as a full name in varied company."""
        key = self._keys[name]
        if key in self._alone or is_placeholder(key) or key in self._in_varied_company:
            return True
        return len(_tokens(name)) > 1 and key in self._joined_keys

    def _are_inseparable(self, left: str, right: str) -> bool:
        """Whether these two only ever stand side by side."""
        before, after = self._neighbours
        left, right = self._keys[left], self._keys[right]
        return before[right] == {left} and after[left] == {right} and right not in self._alone

    @cached_property
    def _joined_keys(self) -> set[str]:
        """`Simon & Garfunkel` as a whole credit is evidence in `Simon & Garfunkel & Queen`."""
        return {self._keys["".join(parts)] for parts in self._joined}

    @cached_property
    def _in_varied_company(self) -> set[str]:
        always_with: dict[str, set[str]] = {}
        for parts in self._joined:
            company = {self._keys[name] for name in parts[::2]}
            for key in company - self._alone if len(company) > 1 else ():
                always_with[key] = always_with.get(key, company) & company
        return {key for key, company in always_with.items() if len(company) == 1 and " " in key}

    @cached_property
    def _neighbours(self) -> tuple[dict[str, set[str]], dict[str, set[str]]]:
        before, after = defaultdict(set), defaultdict(set)
        for parts in self._joined:
            keys = ["", *(self._keys[name] for name in parts[::2]), ""]
            for previous, key, following in zip(keys, keys[1:], keys[2:], strict=False):
                before[key].add(previous)
                after[key].add(following)
        return before, after


def _is_full_name(name: str) -> bool:
    words = name.split()
    return (
        2 <= len(words) <= 4
        and words[0] != "The"
        and words[0][0].isupper()
        and words[-1][0].isupper()
    )


class JointIds:
    """Names the artists of a credit that has several ids, in an order unrelated to its text."""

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
        lead, featured = lead_and_featured(credit)
        for side, text in enumerate([lead, *featured]):
            parts = _tokens(text)
            count, first, is_guest = len(parts) // 2 + 1, 0, side > 0
            while first < count:
                is_guest |= bool(first and _GUEST_JOINER.search(parts[2 * first - 1]))
                for last in range(min(count, first + _LONGEST_SPAN) - 1, first - 1, -1):
                    name = _span(parts, first, last)
                    artist_id = id_of.get(name_key(name))
                    if artist_id and artist_id not in named:
                        named[artist_id] = (name, is_guest)
                        break
                else:
                    if not first or _without_backing(f"x, {name}") != "x":
                        left_over.append((name, is_guest))
                first = last + 1
        return named, left_over


def _stretch(credit: str, parts: list[tuple[str, bool]]) -> tuple[str, bool]:
    """The credit from the first of these parts to the last."""
    (first, is_guest), (last, _) = parts[0], parts[-1]
    if len(parts) == 1:
        return first, is_guest
    return credit[credit.find(first) : credit.rfind(last)] + last, is_guest


def lead_and_featured(credit: str) -> tuple[str, list[str]]:
    if credit.endswith("]"):
        credit = _FOOTNOTES.sub("", credit) or credit
    lead, *featured = _FEATURING.split(credit)
    if not featured or (lead := lead.rstrip(", ")).lower() in ("", "the"):
        return credit, []
    return lead, [name for part in featured if (name := _close(part.rstrip(", ")))]


def _without_backing(credit: str) -> str:
    """`Duke Ellington & His Orchestra` is Duke Ellington."""
    return _BACKING.sub("", credit, count=1).rstrip(",") or credit


def _tokens(text: str) -> list[str]:
    """Names at even positions and what joins them at odd ones; together they give the text."""
    first, *rest = _JOINER.split(text)
    found = [first]
    for joiner, name in zip(rest[0::2], rest[1::2], strict=True):
        if not name or not found[-1] or (joiner.strip() == "," and _NAME_SUFFIX.fullmatch(name)):
            found[-1] += joiner + name
        else:
            found += [joiner, name]
    return found


def _span(parts: list[str], first: int, last: int) -> str:
    """The text from name number `first` to name number `last`, both included."""
    return _close("".join(parts[2 * first : 2 * last + 1]))


def _close(text: str) -> str:
    """Drop the bracket that closes `(feat. …` or `(with …`."""
    opening = {")": "(", "]": "["}.get(text[-1:])
    return text[:-1].strip() if opening and text.count(text[-1]) > text.count(opening) else text
