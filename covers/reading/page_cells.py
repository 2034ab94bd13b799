"""Titles, names and dates in the text of a web page's cell."""

import re
from collections.abc import Sequence

from covers.tables.dates import find_date, iso, parse_date

_MISSING = re.compile(r"[-‐–—−?\s]*|n/?a|tb[ad]|unknown", re.IGNORECASE)
_GUEST = re.compile(r"\(?(?:(?:duet )?with|feat\.?|ft\.|featuring) ([^()]+)\)?", re.IGNORECASE)
_JOINS_BEFORE = re.compile(r"(&|and|with|feat\.?|ft\.|featuring) ")
_JOINS_AFTER = re.compile(r"(,| &| and| with| feat\.?| ft\.| featuring)$")
# A title may hold quotes itself, so the closing one is told by what follows it.
_QUOTED = re.compile(r'["“„«](.+?)["”“»](?=$|\s*[(\[*†‡–—]|\s+(?:with|feat|ft\.|- )| [a-z][^"”]*$)')
_BETWEEN_TITLES = re.compile(r'(?<=["”])\s*(?:[/,;&+]|,? ?and)\s*(?=["“])')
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


def titles(lines: Sequence[str]) -> list[str]:
    """Where a cell has quoted titles, whatever stands outside the quotes is a remark."""
    parts = [part for line in lines for part in _BETWEEN_TITLES.split(line)]
    unlabelled = (re.sub(r"(?i)^medley: *", "", part) for part in parts)
    quoted = [found[1].strip() for part in unlabelled if (found := _QUOTED.match(part))]
    if quoted:
        return list(filter(None, quoted))
    plain = [*lines[:1], *(line for line in lines[1:] if not _is_remark(line))]
    return [title.rstrip("†‡ ") for title in plain if not _MISSING.fullmatch(title.strip('"'))]


def guest_beside(lines: Sequence[str]) -> str:
    """The guest in `"Title" (with Guest)`, or on a line of their own below the title."""
    remarks = [line[found.end() :].strip() for line in lines if (found := _QUOTED.match(line))]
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
