"""Splitting the text of a credit into artists.

Words such as `feat.` cut a credit into sides, whatever the data holds. Within a side, signs such
as `&` may join two artists or belong to one band's name; there the form of the names decides,
with the evidence of all other credits.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cache, cached_property, lru_cache
from importlib.resources import files

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from covers.arrays import matches, take, text_scalar, to_numpy
from covers.artists.keys import Keys, is_placeholder, name_key
from covers.codes import Numbers

MOST_ARTISTS = 200
_LONGEST_SPAN = 5
"""The most joined names that can make one act, as in `Crosby, Stills, Nash & Young`."""
_STANDING_DUO = 3
"""Two people who are credited together this often, and never apart, are one act."""

Part = tuple[str, bool]
"""A name, and whether it is a guest's."""
Tokens = list[str]
"""Names at even positions and what joins them at odd ones; together they give the text."""

_WITH = "with|w/|con|com|mit|met|avec|med"
_AND = "and|et|und|en|e|y|och|og|ja"
_VERSUS = r"x|×|vs\.?|versus|meets"
_HELPED = r"(?:arranged|arrangements?|orchestrated|composed|conducted|cond\.|directed|dir\.)"
_INTRODUCING = (
    r"featuring|introducing|(?:co-)?starring|(?:very )?special guests?|(?:en )?duo avec"
    r"|(?:in |a )?duet(?:to)? (?:with|con|met|mit)|(?:acc\.|accomp\w*\.?|backed|joined) by"
    rf"|{_HELPED}(?: (?:and|&) {_HELPED})? by|cond\.|conducting|under (?:the )?dir(?:ection|\.) of"
    r"|accompagn[ée]e?s? par|sous la direction de|diretta da"
    r"|vocals?(?: refrain| chorus)? by|vocals? (?:refrain|chorus)|vocalist"
)
COMPOUND = (
    r"(?i)[&,/;|\[(、，；＆／×]|\sf(?:ea)?t"
    rf"|\s(?:{_WITH}|{_AND}|{_VERSUS}|{_INTRODUCING}|[+–-]|his|her):?\s"
)
"""Matches whatever could be more than one plain name. Arrow runs it over all credits."""

# Credits have single spaces by now. A pattern that starts with one is searched much faster.
_FEATURING = re.compile(
    rf"[ (\[](?:(?:{_INTRODUCING}):? |(?:feat|ft)(?:\. ?+|:? )|(?<=[(\[])(?:with|w/) )"
    rf"(?![&,/(\[–]|$|(?:{_WITH}|and|x|-|feat\.?|ft\.?|featuring) )",
    re.IGNORECASE,
)
_JOINER = re.compile(
    rf"(,? (?:{_WITH}|{_AND}|[+–-]) | (?:{_VERSUS}) (?![&,/]|(?:with|and|x) )| w/(?=\w)"
    r"|,? ?[&＆] ?| ?[,/;|、，；／×] ?| (?=(?:his|her) orchestra\b))",
    re.IGNORECASE,
)
_EMPTY_ITEM = re.compile(r"^[;|、] ?| ?[,;|、](?= ?[,;|、]|$)| ?[\u200b-\u200f]+$")
_NAME_SUFFIX = re.compile(r"(?:jr|sr|ii|iii|iv|inc|ltd|esq|the)\.?(?: \[\w+\])?", re.IGNORECASE)
_REMARK = re.compile(
    r"\d+(?:, ?\d+)+|(?:19|20)\d\d|\?+|(?:as|aka|a\.k\.a\.?|via|after|and his|and her) .+"
    r"|(?!.*\b(?:band|group|singer|musician|artist|rapper|duo)$)"
    r".*\b(?:live|versions?|original(?:ly)?|orig|cover(?:ed)?|acoustic|demo|remix|remaster(?:ed)?"
    r"|instrumental|unplugged|medley|snippet|partial|tease|uncredited|unreleased|written|composed"
    r"|lyrics|music|words|arr|arranged|arrangement|populari[sz]ed|made famous|recorded|performed"
    r"|vocals|album|soundtrack|single|b-side|recording|tribute|traditional|trad|vivo)\b.*",
    re.IGNORECASE,
)
_IN_BRACKETS = re.compile(r"(.+?) ?[(\[]([^()\[\]]*)[)\]]")
_ROLE = re.compile(
    r"(?: (?:on|at) (?:the )?(?:\w+ )?"
    r"(?:guitar|bass|drums|piano|organ|keyboards?|vocals?|sax\w*|trumpet|violin|fiddle|harmonica)"
    r"|, (?:guest )?(?:conductor|director|piano|vocals?))(?=$| with | and |[,)\]])",
    re.IGNORECASE,
)
_AFTER_A_DASH = re.compile(r"(?<=\w) [–-] ([^\W\d]{3,}(?: \w+)?)$")
_LOOSE_END = re.compile(r"(?: with| and|[ ,&–-])+$", re.IGNORECASE)
_POSSESSIVE = (
    r"(?:(?:and|with|&|,|) (?:his|her)|(?:and|&|,) their|(?:et|avec) (?:son|sa|ses)|(?:y|con) sus?"
    r"|(?:und|mit|&) (?:sein|ihr)(?:e[mnr]?)?|(?:e|con|com) (?:sua|seu|il suo|la sua|i suoi)"
    r"|(?:en|met|&) (?:zijn|haar)) \S|(?:og|och|med|&) (?:hans|hennes|son) \w*or[ck]h?est"
)
_ENSEMBLE = (
    r"orchestra|orch\.?|orchestre|or[ck]h?ester|orkest|orquest?r?a|chorus|choir|chor|choeurs?|coro"
    r"|cast|ensemble|accompaniment|accomp\.?|begleitung"
)
_KIND = (
    r"(?:(?:full|original|special|vocal|male|female|mixed|studio|string|instrumental|orchestral"
    r"|rhythm|piano|guitar|children'?s?|boys'?|girls'?|broadway|london|film) )*"
)
BACKING = rf"(?i)^(?:(?:the )?{_KIND}(?:{_ENSEMBLE})|strings|piano|others|et al\.?)$"
"""Matches the parts of a credit that are a kind of performer, not a name."""
# So are these, but they also end the names of bands: `Dead & Company`.
_FOLLOWING = (
    rf"(?i)^(?:the company|{_KIND}(?:company|co\.?|band|group|trio|quartet|quintet|singers|friends"
    r"|guests|family|girls|boys|children|dancers))$"
)
_ARTICLE = r"(?i)^(?:the|thee|les?|la|los|las|die|der|das|de|het|i|il|os|as) "
_TITLE = re.compile(r"(?:[a-z]\.)+|mrs?\.?|ms\.?|miss|sir|dr\.?|rev\.?|dj|mc|lil'?|count|duke|lady")
_LIST_MARKS = (";", "、", "；")


class Splitter:
    """Learns from all credits which names stand on their own, then splits any one of them."""

    def __init__(
        self,
        credits: Iterable[tuple[str, bool, int]],
        whole: Collection[str],
        count_alone: Callable[[list[str]], Mapping[str, float]],
    ) -> None:
        """`credits` are (text, is from a list column, uses), and `whole` the keys never to split.

        `count_alone` tells which of some keys are credits by themselves, and how often.
        """
        self._keys = keys = Keys()
        self._whole = whole
        self._sides: dict[tuple[str, bool], list[tuple[Tokens, bool]]] = {}
        self._uses: Counter[str] = Counter()
        """By key of each side, so that `A & B feat. C` is a use of `A & B`."""
        self._apart: set[str] = set()
        self._joined: list[Tokens] = []
        lists = []
        for credit, is_list, uses in credits:
            self._sides[credit, is_list] = found = self._find_sides(credit, is_list)
            for parts, _ in found:
                if len(parts) == 1:
                    self._apart.add(keys[parts[0]])
                elif not _is_crowd(parts):
                    self._uses[keys["".join(parts)]] += uses
                    self._joined.append(parts)
                    if is_list:
                        lists.append(parts)
        self._alone = count_alone([keys[name] for parts in self._joined for name in parts[::2]])
        self._apart |= {keys["".join(item)] for parts in lists for item in self._items(parts, True)}

    def split(self, credit: str, is_list: bool = False) -> list[Part]:
        found = []
        for parts, is_guest in self._sides[credit, is_list]:
            if len(parts) == 1 or _is_crowd(parts):
                found += [(name, is_guest) for name in parts[::2]]
            else:
                for item in self._items(parts, is_list):
                    found += self._leads_and_guests(item, is_guest)
        return found

    def _find_sides(self, credit: str, is_list: bool) -> list[tuple[Tokens, bool]]:
        if self._whole and self._keys[credit] in self._whole:
            return [([credit], False)]
        found = []
        for position, text in enumerate(_sides(credit)):
            parts = glued(tokens(text), self._is_whole) if self._whole else tokens(text)
            found.append((_without_backing(parts, is_list), position > 0))
        if len(found) > 1 and re.match(BACKING, "".join(found[0][0])):  # `Orchestra directed by …`
            return [(found[1][0], False), *found[2:]]
        return [
            (parts, is_guest)
            for parts, is_guest in found
            if not (is_guest and _is_generic("".join(parts)))
        ]

    def _items(self, parts: Tokens, is_list: bool) -> list[Tokens]:
        """The stretches between the marks of a list. In a list column, so is a bar or a comma."""
        marks = [joiner.strip() for joiner in parts[1::2]]
        strong = (*_LIST_MARKS, "|") if is_list else _LIST_MARKS
        by_commas = is_list and not any(mark in strong for mark in marks)
        items = [parts[:1]]
        for index, mark in zip(range(1, len(parts), 2), marks, strict=True):
            is_comma = by_commas and mark.startswith((",", "，"))
            if mark in strong or (is_comma and not self._is_inside_name(parts, index)):
                items.append([parts[index + 1]])
            else:
                items[-1] += parts[index : index + 2]
        return items

    def _is_inside_name(self, parts: Tokens, index: int) -> bool:
        """Whether a list's comma is inside a name: `Tyler, The Creator`, `Earth, Wind & Fire`."""
        left, joiner, right = parts[index - 1 : index + 2]
        is_title = right.lower().startswith("the ") or (left.isdigit() and right[:3].isdigit())
        is_title &= index == 1 or parts[index - 2].strip() == ","
        goes_on = any(j.strip() in ("&", "and") for j in parts[index + 2 : index + 5 : 2])
        if joiner.strip() != "," or " " in left or not (is_title or (goes_on and " " not in right)):
            return False
        before, after = self._neighbours
        left, right = self._keys[left], self._keys[right]
        return before[right] == {left} and after[left] == {right} and right not in self._alone

    def _leads_and_guests(self, parts: Tokens, is_guest: bool) -> list[Part]:
        cut = next((i for i in range(1, len(parts), 2) if _brings_guests(parts[i])), 0)
        if not cut:
            return [(name, is_guest) for name in self._divided(parts)]
        leads, guests = self._divided(parts[:cut]), self._leads_and_guests(parts[cut + 1 :], True)
        if len(leads) > 1 or len(guests) > 1 or self._are_two_acts(leads[0], guests[0][0]):
            return [(name, is_guest) for name in leads] + guests
        return [("".join(parts), is_guest)]

    def _are_two_acts(self, lead: str, guest: str) -> bool:
        """Around `with`, one sure side will do, unless the other could be a mere word."""
        if self._stands(guest):
            return self._stands(lead) or _is_long_name(lead.removeprefix("The "))
        if self._is_known(lead):
            return " " in lead or (" " in guest and not guest.startswith("a "))
        return is_person(lead) and _is_long_name(guest)

    def _divided(self, parts: Tokens) -> list[str]:
        """The artists of a stretch whose joiners could all belong to one name."""
        text = "".join(parts)
        if len(parts) == 1:
            return [text]
        uses = self._uses[self._keys[text]]
        parts = glued(parts, lambda run: len(run) < len(parts) and self._is_known_act(run))
        parts = glued(parts, lambda run: len(run) == 3 and self._belong_together(run, uses))
        if len(parts) == 1:
            return [text]
        names, marks = parts[::2], {joiner.strip().lower() for joiner in parts[1::2]}
        stands = [self._stands(name) for name in names]
        if all(stands):
            return [text] if self._is_better_known_whole(names, marks, uses) else names
        if any(stands) and all(re.fullmatch(_VERSUS, mark) for mark in marks):
            return names  # `Sasha vs. John Digweed`
        if all(sure or _is_long_name(name) for name, sure in zip(names, stands, strict=True)):
            # `Hod Pharis, Annie Little`, but not `Alison Krauss & Union Station`.
            is_row = marks <= {",", "/"} and any(stands)
            if len(names) > 2 or is_row or is_person(names[1]):
                return names
        if len(names) == 2 and not marks <= {",", "/"} and self._is_known_person(names[1]):
            return names  # `Kygo & Ellie Goulding`
        sure = {name for name in names if " " in name and self._stands(name)}
        has_band = marks == {","} and names[0] in sure and re.match(_ARTICLE, names[1])
        if len(sure) > 1 or has_band:
            # `Bob Dylan, Joan Baez, Earth, Wind & Fire` and `Perry Como, The Fontane Sisters`
            return glued(parts, sure.isdisjoint)[::2]
        return [text]

    def _is_known_person(self, name: str) -> bool:
        return is_person(name) and self._is_known(name)

    def _is_known_act(self, run: Tokens) -> bool:
        """`Simon & Garfunkel` as a whole credit is evidence in `Simon & Garfunkel & Queen`."""
        text = "".join(run)
        return self._keys[text] in self._uses and self._divided(run) == [text]

    def _belong_together(self, run: Tokens, uses: int) -> bool:
        """A leader and a band, or two people who share a surname."""
        left, joiner, right = run
        if not re.fullmatch(rf"&|{_AND}|[+–-]", joiner.strip(), re.IGNORECASE):
            return False
        if re.match(_ARTICLE, right) and not is_person(right):
            # The band of `Tom Petty and the Heartbreakers` has its namesakes.
            alone = self._alone.get(self._keys[right], 0)
            reads_as_backing = right.endswith("s") and not left.startswith("The ")
            return not self._stands(left) or alone < uses or (alone == uses and reads_as_backing)
        runs_on = left.startswith("The ") and left.count(" ") == 1  # `The Jesus and Mary Chain`
        are_known = self._is_known(left) and self._is_known(right)
        return (runs_on or is_couple(left, right)) and not are_known

    def _is_better_known_whole(self, names: list[str], marks: set[str], uses: int) -> bool:
        """Whether a name such as `Sam & Dave` is a duo's, although both parts could be artists."""
        if not marks & {"&", "and"}:
            return False
        if not any(map(self._is_known, names)):
            return len(names) == 2 and uses >= _STANDING_DUO
        most_alone = max(self._alone.get(self._keys[name], 0) for name in names)
        return not any(" " in name for name in names) and uses > max(1, most_alone)

    def _is_whole(self, run: Tokens) -> bool:
        return self._keys["".join(run)] in self._whole

    def _stands(self, name: str) -> bool:
        return self._is_known(name) or is_person(re.sub("(?i) (?:&|and) the .*", "", name))

    def _is_known(self, name: str) -> bool:
        """Whether the data shows this artist: alone, or as a long name in varied company."""
        key = self._keys[name]
        if key in self._alone or key in self._apart or key in self._whole or key in self._uses:
            return True
        return (
            key in self._in_varied_company or is_placeholder(key) or bool(re.match(BACKING, name))
        )

    @cached_property
    def _in_varied_company(self) -> set[str]:
        always_with: dict[str, set[str]] = {}
        for parts in self._joined:
            company = {self._keys[name] for name in parts[::2]}
            for key in company if len(company) > 1 else ():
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


def plain_pairs(texts: pa.Array, joiner: str) -> tuple[Numbers, pa.Array]:
    """The credits that are two long names and this joiner, `feat.` or `&`; and those names in turn.

    If both are credits by themselves, `Splitter` would part them, and learn nothing from them.
    Most joint credits are of this kind, and Arrow finds them many times sooner.
    """
    pairs = pc.split_pattern(texts, f" {joiner} ")
    chosen = np.flatnonzero(to_numpy(pc.list_value_length(pairs)) == 2)
    names = take(pairs, chosen).flatten()
    padded = pc.binary_join_element_wise(text_scalar(""), names, text_scalar(""), text_scalar(" "))
    is_plain = matches(names, "^\\w\\S+ .*[^ ,:&.)\\]\u200b-\u200f–-]$") & ~matches(
        padded, COMPOUND
    )
    is_plain &= ~matches(names, f"{BACKING}|{_FOLLOWING}|{_ARTICLE}| (?:on|at) ")
    is_pair = is_plain[::2] & is_plain[1::2] & ~matches(take(texts, chosen), f"(?i){_POSSESSIVE}")
    return chosen[is_pair], take(names, np.repeat(is_pair, 2))


def parts_of(credit: str, known: Collection[str]) -> list[Part]:
    """Every name between two joiners, but for those that together have one of the known keys."""
    found = []
    for position, text in enumerate(_sides(credit)):
        parts = _without_backing(glued(tokens(text), lambda run: name_key("".join(run)) in known))
        is_guest = position > 0
        for joiner, name in zip(["", *parts[1::2]], parts[::2], strict=True):
            is_guest |= _brings_guests(joiner)
            found.append((name, is_guest))
    return found


def has_backing(credit: str) -> bool:
    return any(_without_backing(parts) != parts for parts in map(tokens, _sides(credit)))


def is_couple(left: str, right: str) -> bool:
    """`Ike & Tina Turner`."""
    return " " not in left and is_given_name(left) and is_person(right)


def _is_crowd(parts: Tokens) -> bool:
    """Such a credit will be refused, so no care is spent on it."""
    return len(parts[::2]) > MOST_ARTISTS


def _sides(credit: str) -> list[str]:
    """The leads, then each stretch after a word such as `feat.`; all without their remarks."""
    if (note := _AFTER_A_DASH.search(credit)) and note[1].islower() and not credit.islower():
        credit = credit[: note.start()]  # `Bob Dylan - acoustic`, `Kurt Weill - musique`
    lead, *featured = _FEATURING.split(_ROLE.sub("", credit))
    if not featured:
        return [_without_remark(lead or credit)]
    lead, *featured = (_LOOSE_END.sub("", side) for side in (lead, *featured))
    if lead.lower() in ("", "the"):
        return [credit]
    guests = (_close(_without_remark(side)) for side in featured)
    return [_without_remark(lead), *(side for side in guests if side)]


def _without_remark(name: str) -> str:
    """`(live)` or `(1967)` tells of the recording, while `(2)` and `[UK]` tell namesakes apart."""
    found = _IN_BRACKETS.fullmatch(name) if name.endswith((")", "]")) else None
    return found[1] if found and _REMARK.fullmatch(found[2]) else name


def tokens(text: str) -> Tokens:
    first, *rest = _JOINER.split(_EMPTY_ITEM.sub("", text) or text)
    found = [first]
    for joiner, name in zip(rest[0::2], rest[1::2], strict=True):
        last = found[-1]
        in_brackets = last.count("(") + last.count("[") > last.count(")") + last.count("]")
        is_suffix = joiner.strip() == "," and _NAME_SUFFIX.fullmatch(name)
        if not name or not last or in_brackets or is_suffix:
            found[-1] += joiner + name
        else:
            found += [joiner, name]
    found[::2] = map(_without_remark, found[::2])
    return found


def glued(parts: Tokens, is_one_name: Callable[[Tokens], bool]) -> Tokens:
    """The tokens with each run that is one name made one, the longest first."""
    found, first = [], 0
    while first < len(parts):
        ends = range(min(len(parts), first + 2 * _LONGEST_SPAN - 1), first + 1, -2)
        end = next((end for end in ends if is_one_name(parts[first:end])), first + 1)
        found += ["".join(parts[first:end]), *parts[end : end + 1]]
        first = end + 1
    return found


def _without_backing(parts: Tokens, is_list: bool = False) -> Tokens:
    """`Duke Ellington & His Orchestra` is Duke Ellington."""
    kept, dropped, in_band = parts[:1], "", False
    for joiner, name in zip(parts[1::2], parts[2::2], strict=True):
        mark = joiner.strip(", ") or joiner.strip()
        is_owned = re.match(_POSSESSIVE, f"{mark} {name}", re.IGNORECASE) and not (
            is_list and mark == "," and not re.search(_ENSEMBLE, name, re.IGNORECASE)
        )
        # A band's own name may hold a joiner: `and His Blues and Rhythm Kings`.
        in_band = bool(is_owned) or (
            in_band and mark.lower() in ("&", "and", "x") and not is_person(name)
        )
        follows_a_name = " " in kept[-1] or mark == ","
        if in_band or re.match(BACKING, name) or (follows_a_name and re.match(_FOLLOWING, name)):
            dropped = joiner if _brings_guests(joiner) else dropped
        else:
            kept += [dropped or joiner, name]
            dropped = ""
    return kept


def _is_generic(name: str) -> bool:
    """Whether this part of a credit is a kind of performer, not a name."""
    is_band = re.match(r"(?i)(?:his|her|their) .*(?:s|band|orchestra)$", name)
    return bool(is_band or re.match(BACKING, name) or re.match(_FOLLOWING, name))


@lru_cache(maxsize=256)
def _brings_guests(joiner: str) -> bool:
    return joiner.strip(", ").lower() in _WITH.split("|")


def is_person(name: str) -> bool:
    """Whether a given name, an initial or a title leads up to a surname."""
    words = name.partition(" [")[0].split()
    if not 2 <= len(words) <= 4 or words[-1][0].islower():
        return False
    if words[0].lower() == "the" or {"of", "by", "to"}.intersection(words):
        return False
    return any(map(is_given_name, words[:-1])) or bool(_TITLE.fullmatch(words[0].lower()))


def is_given_name(word: str) -> bool:
    return name_key(word).partition("-")[0] in _given_names()


@cache
def _given_names() -> frozenset[str]:
    text = files(__package__).joinpath("given_names.txt").read_text("utf-8")
    return frozenset(re.sub("#.*", "", text).split())


def _is_long_name(name: str) -> bool:
    words = name.partition(" [")[0].split()
    return (
        2 <= len(words) <= 4
        and words[0] != "The"
        and words[0][0].isupper()
        and words[-1][0].isupper()
    )


def _close(text: str) -> str:
    """Drop the bracket that closes `(feat. …` or `(with …`."""
    opening = {")": "(", "]": "["}.get(text[-1:])
    return text[:-1].strip() if opening and text.count(text[-1]) > text.count(opening) else text
