"""Titles, names and dates in the text of a web page's cell or bullet."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from covers.tables.dates import find_date, iso, parse_date

_MISSING = re.compile(r"[-‐–—−?\s]*|n/?a|tb[ad]|unknown", re.IGNORECASE)
_GUEST = re.compile(r"\(?(?:(?:duet )?with|feat\.?|ft\.|featuring) ([^()]+)\)?", re.IGNORECASE)
# In lower case only, as "Stay (With Me)" is a title.
_TRAILING_GUEST = re.compile(r" (\((?:(?:duet )?with|feat\.?|featuring) [^a-z()][^()]*\))$")
_JOINS_BEFORE = re.compile(r"(&|and|with|feat\.?|ft\.|featuring) ")
_JOINS_AFTER = re.compile(r"(,| &| and| with| feat\.?| ft\.| featuring)$")
# A title may hold quotes itself, so the closing one is told by what follows it.
_QUOTED = re.compile(r'["“„«](.+?)["”“»](?=$|\s*[(\[*†‡–—]|\s+(?:with|feat|ft\.|- )| [a-z][^"”]*$)')
_BETWEEN_TITLES = re.compile(r'(?<=["”])\s*(?:[/,;&+]|,? ?and)\s*(?=["“])')
_BETWEEN_REMARKED = re.compile(r'(?<=\))\s*(?:[/,;&+]|,? ?and)?\s*(?=["“][^"”]+["”])')
_QUOTED_START = re.compile(r'(?:\s*[/,;&+]|,? and)?\s*["“]([^"”]+)["”]')
_TRAILING_YEAR = re.compile(r"\s*\((\d{4})\)$")
# A full stop ends a sentence after a whole word, but not in "Dr. Dre" or "Ben E. King".
_SENTENCE_END = re.compile(r"(?<=[a-z0-9)]{3})(?<!feat)(?<!Bros)\.(?: |$)|; ")
_COVER_NOTES = (
    re.compile(
        r"(?i:originally(?: recorded| performed| released| sung)? by) (.+?)(?: in \d{4}.*)?"
    ),
    re.compile(r"(?i:(?:a )?cover(?: version)? of) (?:.* by (.+)|(?:an? |the )?(.+) song)"),
    re.compile(r"(.+?) (?i:cover(?: version)?)(?:[,:] .*| \(.*)?"),
)
_NOT_AN_ARTIST = re.compile(
    r"((an?|the|live|acoustic|instrumental|album|studio|unreleased|partial|piano|front|back) ?)+",
    re.IGNORECASE,
)
_NO_NAME = re.compile(
    r"\d{4}|\d+:\d\d|it|this|they|he|she|(the |this )?(song|track)|original( song)?"
    r"|live|acoustic|demo|instrumental|medley|bonus track|.*\b(version|remix|edit)",
    re.IGNORECASE,
)
_BRACKET = re.compile(r"[(\[]((?:[^()\[\]]|\([^()]*\))*)[)\]]")

_LEADING_DATE = re.compile(r"(?:In (?:[A-Z]\w+ )?)?\d{4}(?:\s*[:,–—-]\s*| (?=[A-Z\"“]|the ))")
_DESCRIPTION = re.compile(
    r"(?:[\w/-]+ ){0,4}?(?:band|singer|group|duo|trio|artist|musician|rapper|songwriter"
    r"|singer-songwriter|guitarist|pianist|vocalist) (?=[A-Z])"
)
_VERBS = "covered|recorded|released|performed|included|sang"
_NAME_END = re.compile(
    rf" [–—-] |[–—]|: |,? (?:also |later |has |have )?(?:{_VERBS})\b"
    r"|,? [(\[\"“]|['’]s (?:cover|version)"
    r"|,? (?:on|in|for|from|as) (?:the|their|his|her|its|an?|\d{4})\b|, \d{4}|, (?=[a-z])"
    r"| (?:was|is|appears|appeared) |(?<=[a-z]{3})\.$|$"
)
_BY = re.compile(rf"(?:.*\b(?:{_VERBS}|version|cover) )?by ")
_NAME_PARTICLES = {
    *("and", "with", "feat.", "ft.", "featuring", "the", "his", "her", "of", "a", "an", "in"),
    *("on", "at", "to", "for", "n'", "de", "del", "la", "di", "van", "von", "der", "y", "e", "et"),
}


class Bullet(NamedTuple):
    songs: list[str]
    artist: str
    original_artist: str
    date: str


def titles(lines: Sequence[str]) -> list[str]:
    """Where a cell has quoted titles, whatever stands outside the quotes is a remark."""
    parts = [part for line in lines for part in _BETWEEN_TITLES.split(line)]
    unlabelled = (re.sub(r"(?i)^medley: *", "", part) for part in parts)
    quoted = [found[1].strip() for part in unlabelled if (found := _QUOTED.match(part))]
    if quoted:
        return list(filter(None, quoted))
    plain = [*lines[:1], *(line for line in lines[1:] if not _is_remark(line))]
    bare = (_TRAILING_GUEST.sub("", title).rstrip("†‡ ") for title in plain)
    return [title for title in bare if not _MISSING.fullmatch(title.strip('"'))]


def _split_brackets(line: str) -> tuple[str, list[str]]:
    """A title, and the remarks in the brackets after it. Unquoted, only the last is sure."""
    if quoted := _QUOTED.match(line):
        return quoted[0], [each.strip() for each in _BRACKET.findall(line, quoted.end())]
    last = [found for found in _BRACKET.finditer(line) if found.end() == len(line)]
    return (line[: last[0].start()].strip(), [last[0][1].strip()]) if last else (line, [])


def titles_with_originals(lines: Sequence[str], *, bare: bool) -> list[tuple[str, str]]:
    """From `"Title" (X cover)` or, if `bare`, `"Title" (X)`. Empty if no original is named."""
    joined: list[str] = []
    for line in lines:
        if joined and _is_remark(line):
            joined[-1] += f" {line}"
        else:
            joined.append(line)
    pairs = []
    for line in (part for each in joined for part in _BETWEEN_REMARKED.split(each)):
        songs = _BETWEEN_TITLES.split(line)
        title, remarks = _split_brackets(songs[-1])
        names = (each for each in remarks if bare and not _is_no_name(each))
        original = original_in_note(remarks) or next(names, "")
        pairs += [
            (song, original) for song in titles([*songs[:-1], title if original else songs[-1]])
        ]
    return pairs if any(original for _, original in pairs) else []


def _is_no_name(remark: str) -> bool:
    return bool(
        _MISSING.fullmatch(remark) or _NO_NAME.fullmatch(remark) or _GUEST.fullmatch(remark)
    )


def read_bullet(text: str, italics: str = "") -> Bullet:
    """`Birch – "Anchor" (1965)`, `"Anchor" by Birch`, `In 1965, Birch recorded it` and the like."""
    if italics and not _QUOTED_START.match(text):
        text = text.replace(f" {italics}", " the album", 1)  # So that it is no part of a name.
    lead = _LEADING_DATE.match(text)
    rest, artist = text[lead.end() if lead else 0 :], ""
    original = original_in_note(_BRACKET.findall(rest))
    if not _QUOTED_START.match(rest):
        artist, rest = _leading_name(rest)
    rest = re.sub(rf"^(?:\s*[,:–—-]|\s*(?:also |later |has |have )?(?:{_VERBS})\b)?\s*", "", rest)
    songs = []
    while quoted := _QUOTED_START.match(rest):
        songs.append(quoted[1].strip().rstrip(","))
        rest = rest[quoted.end() :]
    is_prose = re.search(rf"\b(?:{_VERBS})\b", text)
    if original and not songs and not is_prose:  # Unquoted, only its remark tells a title.
        title = rest.partition("(")[0].strip()
        songs, artist = ([title], artist) if title else ([text.partition(" (")[0]], "")
    if songs and not artist:
        rest = rest.lstrip(" ,:–—-")
        original = original or original_in_note([rest.partition(" (")[0]])
        if not re.match("(?i)original|.* cover$", rest):
            bracket = _BRACKET.match(rest)
            artist, after = _leading_name(bracket[1] if bracket else rest)
            if artist and not original and (named := _BRACKET.match(after.lstrip())):
                original = _leading_name(named[1])[0]  # As in a typed list.
    date = date_in(lead[0] if lead else re.sub(r'["“][^"”]*["”]', "", rest))
    return Bullet(songs, "" if artist == f"{original} cover" else artist, original, date)


def _leading_name(text: str) -> tuple[str, str]:
    """The artist with whom a bullet starts, or who follows "by", and the text after them."""
    for start in (_DESCRIPTION.match(text), re.match("", text), _BY.match(text)):
        rest = text[start.end() :] if start else ""
        rest = rest[described.end() :] if (described := _DESCRIPTION.match(rest)) else rest
        rest = rest.removeprefix("Both ")
        end = _NAME_END.search(rest)
        name = rest[: end.start()] if end else ""
        words = name.split()
        is_prose = any(word.islower() and word not in _NAME_PARTICLES for word in words)
        is_set_off = bool(end and end[0].strip() in ("–", "—", "-")) and len(words) < 4
        if 0 < len(words) <= 12 and (is_set_off or not is_prose) and not _is_no_name(name):
            return name, rest[len(name) :]
    return "", text


def guest_beside(lines: Sequence[str]) -> str:
    """The guest in `"Title" (with Guest)`, or on a line of their own below the title."""
    remarks = [line[found.end() :].strip() for line in lines if (found := _QUOTED.match(line))]
    remarks += [found[1] for line in lines if (found := _TRAILING_GUEST.search(line))]
    remarks += [line for line in lines[1:] if _is_remark(line)]
    return next((found[1].strip() for each in remarks if (found := _GUEST.fullmatch(each))), "")


def _is_remark(line: str) -> bool:
    return (line.startswith("(") and line.endswith(")")) or bool(_JOINS_BEFORE.match(line))


def credits(lines: Sequence[str]) -> list[tuple[str, str]]:
    """A credit for each line, with the year if one follows it in brackets."""
    joined: list[str] = []
    for line in lines:
        continues = _JOINS_BEFORE.match(line) or _TRAILING_YEAR.match(line)
        if joined and (continues or _JOINS_AFTER.search(joined[-1])):
            joined[-1] += f" {line}"
        elif joined and line.startswith("(") and line.endswith(")"):
            joined[-1] += f" {line}" if _GUEST.fullmatch(line) else ""
        else:
            joined.append(line)
    found = []
    for credit in joined:
        year = _TRAILING_YEAR.search(credit)
        name = _TRAILING_YEAR.sub("", credit).rstrip("†‡ ")
        if not _MISSING.fullmatch(name):
            found.append((name, year[1] if year else ""))
    return found


def original_in_note(lines: Sequence[str]) -> str:
    """The artist in a note such as "Blur cover" or "Originally by Blur"."""
    for sentence in (part for line in lines for part in _SENTENCE_END.split(line)):
        for pattern in _COVER_NOTES:
            if found := pattern.fullmatch(
                sentence.removesuffix(".") if " cover" in sentence else sentence
            ):
                name = next(filter(None, found.groups()), "")
                is_prose = name.count(" ") > 1 and name.rpartition(" ")[2].islower()
                if not is_prose and not _NOT_AN_ARTIST.fullmatch(name):
                    return name
    return ""


def date_in(text: str) -> str:
    """As much of a date as is sure: 01/02/2024 gives only the year, and 1970s nothing."""
    found = find_date(re.sub(r"\d{4}s", "", text))
    dates = (parse_date(each) for each in (found, *re.findall(r"\d{4}", found)))
    return next((iso(date) for date in dates if date > 0), "")
