"""The typed list, a cover a line: `07 “Personal Jesus” – Johnny Cash (Depeche Mode)`."""

import re
from itertools import islice

from covers.tables import limits
from covers.tables.files import File
from covers.tables.table import Fault, Table, excerpt, grid_table

QUOTE = "[\"'“”„‟‘’‚«»‹›″`´「」]"
DASH = "[-‐‑‒–—―−]{1,3}"
_NUMBER = r"(?:[-*•]\s++)?(?:#?\d{1,5}(?:[.):]|\s*+[-–—](?=\s))?\s*+)?"
_QUOTED = re.compile(rf"{_NUMBER}{QUOTE}{{1,2}}+(.+?){QUOTE}{{1,2}}+\s*+{DASH}\s*+(.+)")
# Without quotes a bare number may be part of the title, as in `99 Luftballons`.
_UNQUOTED = re.compile(rf"(?:[-*•]\s++)?(?:\d{{1,5}}[.):]\s++|0\d++\s++)?(.+?)\s{DASH}\s++(.+)")
_IN_WORDS = re.compile(
    rf"(?:[-*•]\s++|\d{{1,5}}[.):]\s++)?(.{{1,200}}) by (.{{1,200}}?)"
    rf"\s*(?:[/,;]|\s{DASH})?\s(?i:(?:as )?(?:performed|covered|sung) by) (.+)"
)
_NEXT_ENTRY = re.compile(
    rf"(?<=\))[\s,;]*+(?={_NUMBER}{QUOTE}[^()]{{0,200}}?(?:\(.{{1,200}}?)?{QUOTE}\s*+{DASH})"
)
_YEAR_AT_END = re.compile(r"[\s,]*+[(\[]((?:1[89]|20)\d\d)[)\]]$")
_ORIGINALLY_BY = re.compile(r"^orig(?:\.|inal(?:ly)?)\s*(?:by\b|:)\s*|^orig\.\s*", re.IGNORECASE)


def is_typed_list(text: str, least_entries: int = 1) -> bool:
    lines = list(islice(filter(None, map(str.strip, text[:50_000].split("\n"))), 40))
    parsed = [parse_entry(line) for line in lines if len(line) <= 1_000]
    complete = sum(1 for entry in parsed if entry and entry[2])
    return complete >= least_entries and complete * 2 >= len(lines) - 2


def read_typed_list(file: File) -> list[Table]:
    entries: list[tuple[int, tuple[str, str, str, str]]] = []
    skipped, notes = [], []
    for number, line in enumerate(map(str.strip, file.text().split("\n")), 1):
        if len(line) > limits.FIELD_CHARACTERS:
            skipped.append(Fault(number, "field too long", excerpt(line)))
            continue
        for part in filter(None, _split_entries(line)):
            entry = parse_entry(part)
            if entry and (entry[2] or entries or _QUOTED.fullmatch(part)):
                entries.append((number, entry))
            elif entries or re.match(rf"{_NUMBER}{QUOTE}", part):
                skipped.append(Fault(number, "unreadable row", excerpt(part)))
            else:
                notes = [f"{file.name}: the text above the list was passed over."]
    roles = ("song", "artist", "original_artist", "date")
    return [
        grid_table(file.name, entries, roles, known=True, skipped=skipped, notes=file.notes + notes)
    ]


def _split_entries(line: str) -> list[str]:
    """Cut entries that were run together, but not at a bracket inside a title."""
    parts: list[str] = []
    start = 0
    for gap in _NEXT_ENTRY.finditer(line):
        if _QUOTED.fullmatch(line, start, gap.start()):
            parts.append(line[start : gap.start()])
            start = gap.end()
    return [*parts, line[start:]]


def parse_entry(entry: str) -> tuple[str, str, str, str] | None:
    """(song, artist, original artist, year); the last two may be empty."""
    if worded := _IN_WORDS.fullmatch(entry):
        song, original, artist = worded.groups()
        return re.sub(f"^{QUOTE}(.+){QUOTE}$", r"\1", song), artist, original, ""
    found = _QUOTED.fullmatch(entry) or _UNQUOTED.fullmatch(entry)
    if not found:
        return None
    credits, year = found[2].rstrip(" .,;*\x00"), ""
    if (dated := _YEAR_AT_END.search(credits)) and credits[: dated.start()].endswith(")"):
        credits, year = credits[: dated.start()], dated[1]
    depth = 0
    for position in range(len(credits) - 1, -1, -1) if credits.endswith(")") else ():
        depth += (credits[position] == ")") - (credits[position] == "(")
        if depth == 0:
            original = _ORIGINALLY_BY.sub("", credits[position + 1 : -1].strip())
            return found[1], credits[:position], original, year
    return found[1], found[2], "", ""
