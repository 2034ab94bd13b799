"""Markdown: tables, lists of covers, and lists of performers under a heading for each song."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from covers.errors import CoversError
from covers.reading.typed_list import DASH, QUOTE, parse_entry
from covers.tables import limits
from covers.tables.errors import NoTableError
from covers.tables.files import File
from covers.tables.table import Fault, Row, Table, excerpt, grid_table

if TYPE_CHECKING:
    from markdown_it.token import Token

_TABLE_RULE = re.compile(r"^[ |:]*-{3,}[ :]*\|[-| :]+$", re.MULTILINE)
_HEADED_LIST = re.compile(r"^#{1,6} .+\n+[-*+] ", re.MULTILINE)
_VIDEO_TITLES = re.compile(
    r"(?:^.* [-–—] .* [(\[].+ cover[)\]] *\n+){2}", re.IGNORECASE | re.MULTILINE
)
_DASH = re.compile(rf"\s{DASH}\s")
_TITLE = re.compile(rf"(?<!\w){QUOTE}(.+?){QUOTE}(?!\w)")
_YEAR = re.compile(rf"(?:\s*[(\[]|,\s*|\s{DASH}\s)((?:1[89]|20)\d\d)[)\]]?(?=\)?$)")
_REMARK = re.compile(rf"\s*[(\[]([^()\[\]]+)[)\]]|(?:,|\s{DASH})\s+((?i:orig|cover of).+)")
_AFTER_THE_YEAR = re.compile(r"(?<=[(\[]\d{4}[)\]]).+")  # Such as a genre or a remark.
_ROLES = ("song", "artist", "original_artist", "date")
_LONGEST_ITEM = 1_000


class _Item(NamedTuple):
    line: int
    heading: str
    """The nearest heading, or the item that this one is indented under."""
    text: str


def is_markdown(file: File) -> bool:
    if file.suffix in ("md", "markdown"):
        return bool(re.search(r"^\s*(#|[-*+] |\d+[.)] |\|)", file.start, re.MULTILINE))
    start = file.start[:5_000]
    return file.suffix in ("txt", "stdin") and bool(
        _TABLE_RULE.search(start) or _HEADED_LIST.search(start) or _VIDEO_TITLES.match(start)
    )


def read_markdown(file: File) -> list[Table]:
    from markdown_it import MarkdownIt

    text = file.text().replace("\xa0", " ")
    if len(text) > limits.MARKDOWN_CHARACTERS:
        raise CoversError(
            f"{file.name} has over {limits.MARKDOWN_CHARACTERS:,} characters. Save it as CSV."
        )
    tokens = MarkdownIt("commonmark").enable(["table", "strikethrough"]).parse(text)
    tables = list(_tables(file, tokens))
    items = list(_items(tokens))
    if listed := _list(file, items, must_be_clear=bool(tables)):
        tables.append(listed)
    if not tables:
        raise NoTableError(f"{file.name} has no table or list. Write a cover a line.")
    return tables


def _plain(token: "Token", italics: str = "") -> str:
    """The text without its markup. `italics` stands in for that mark, as titles are so set."""
    marks = {"softbreak": "\n", "hardbreak": "\n", "em_open": italics, "em_close": italics}
    parts = []
    for child in token.children or ():
        if child.type in ("text", "code_inline"):
            parts.append(child.content)
        elif child.type == "html_inline" and child.content.lower().startswith("<br"):
            parts.append("; ")
        else:
            parts.append(marks.get(child.type, ""))
    return "".join(parts).strip()


def _tables(file: File, tokens: list["Token"]) -> Iterator[Table]:
    """Tables with one header are one table, with the heading of each as a further column."""
    found: dict[tuple[str, ...], list[tuple[int, Row]]] = {}
    heading, row, line = "", list[str](), 0
    rows: list[tuple[int, Row]] | None = None
    for before, token in pairwise(tokens):
        if before.type == "heading_open":
            heading, rows = _plain(token), None
        elif before.type == "table_open":
            rows = None
        elif token.type == "tr_open":
            row, line = [], token.map[0] + 1 if token.map else line
        elif before.type in ("th_open", "td_open"):
            row.append(_plain(token))
        elif token.type == "tr_close" and rows is None:
            rows = found.setdefault(tuple(row), [])
        elif token.type == "tr_close" and rows is not None and any(row):
            rows.append((line, [*row, heading]))
    for number, (header, rows) in enumerate(found.items(), 1):
        name = f"{file.name}[table {number}]" if len(found) > 1 else file.name
        yield grid_table(
            name, rows, [*header, "heading"], title=f"table {number}", notes=file.notes
        )


def _items(tokens: list["Token"]) -> Iterator[_Item]:
    """The items with none under them, and the lines of any paragraph that holds an entry."""
    headings = [""]
    for at, token in enumerate(tokens):
        if token.type == "list_item_open":
            headings.append("")
        elif token.type == "list_item_close":
            headings.pop()
        elif token.type == "inline" and token.map and tokens[at - 1].type[:2] not in ("th", "td"):
            lines = _plain(token, '"').replace('""', '"').split("\n")
            is_item = tokens[at - 2].type == "list_item_open"
            leads_a_list = any(t.type.endswith("list_open") for t in tokens[at + 2 : at + 3])
            if tokens[at - 1].type == "heading_open" or (is_item and leads_a_list):
                headings[-1] = lines[0][:_LONGEST_ITEM]
            elif is_item and not re.fullmatch(r"\[.*\]\(#.*\)", token.content):  # Contents.
                text = re.sub(r"^\[[ xX]\] ", "", lines[0])
                yield _Item(token.map[0] + 1, headings[-2], text)
            elif len(headings) == 1 and any(map(_entry, lines)):
                numbered = enumerate(lines, token.map[0] + 1)
                yield from (_Item(number, headings[0], line) for number, line in numbered)


def _list(file: File, items: list[_Item], must_be_clear: bool) -> Table | None:
    too_long = [
        Fault(i.line, "field too long", excerpt(i.text))
        for i in items
        if len(i.text) > _LONGEST_ITEM
    ]
    items = [item for item in items if len(item.text) <= _LONGEST_ITEM]
    entries = {item.line: row for item in items if (row := _entry(item.text) or _headed(item))}
    notes = list(file.notes)
    if len(entries) * 3 <= len(items):
        if must_be_clear or not items:
            return None
        rows = [(item.line, [item.heading, *_parts(item.text)]) for item in items]
        header = ("heading", "part 1", "part 2", "brackets", "year")
        return grid_table(file.name, rows, header, title="list", skipped=too_long, notes=notes)
    for column in (1, 2):
        unsure = [i for i in items if i.line in entries and _doubtful_name(i) == column]
        if unsure:
            order = _settle_order(entries, [item.line for item in unsure], column)
            text = excerpt(unsure[0].text if column == 1 else unsure[0].heading)
            notes.append(
                f"{file.name}: {text!r} was read as {order}. "
                "If it is the reverse, put titles in quotes."
            )
    skipped = too_long + [
        Fault(i.line, "unreadable row", excerpt(i.text)) for i in items if i.line not in entries
    ]
    return grid_table(
        file.name, entries.items(), _ROLES, title="list", skipped=skipped, notes=notes
    )


def _doubtful_name(item: _Item) -> int | None:
    """The column whose name comes from a bare `A - B`, and so may be the title instead."""
    if _said_original(_without_year(item.text)[0])[2]:
        text, column = item.text, 1
    else:
        text, column = "" if _entry(item.text) else item.heading, 2
    return column if _DASH.search(text) and not _TITLE.search(text) else None


def _settle_order(entries: dict[int, Row], lines: list[int], column: int) -> str:
    """By custom the artist comes first, unless the other side looks more like artists.

    Artists recur among the other names, and over several headings.
    """
    others = {row[3 - column] for row in entries.values()}
    pairs = {(entries[line][0], entries[line][column]) for line in lines}
    second, first = (
        len(set(side) & others) + (len(side) - len(set(side))) * (column == 2)
        for side in zip(*pairs, strict=True)
    )
    if first >= second:
        return "artist, then title"
    for line in lines:
        row = list(entries[line])
        row[0], row[column] = row[column], row[0]
        entries[line] = row
    return "title, then artist"


def _said_original(text: str) -> tuple[str, str, bool]:
    """What stands before a remark on the original, its artist, and whether it is `(X cover)`."""
    from covers.reading.page_cells import original_in_note  # Slow to import.

    for remark in _REMARK.finditer(text):
        words = remark[1] or remark[2]
        if original := original_in_note([words]):
            return text[: remark.start()], original, words.lower().endswith(" cover")
    return text, "", False


def _entry(text: str) -> Row | None:
    """A line that tells the song, who performs it and whose it is."""
    if len(text) > _LONGEST_ITEM:
        return None
    text, year = _without_year(text)
    rest, original, is_video_title = _said_original(text)
    if original:
        rest, own_year = _without_year(rest)
        pair = _title_and_name(rest, title_first=not is_video_title)
        return (*pair, original, own_year or year) if pair else None
    entry = parse_entry(text)
    if not entry or not entry[2] or entry[2].islower():  # A remark such as (live) names no one.
        return None
    pair = _title_and_name(f"{entry[0]} - {entry[1]}", title_first=True)
    is_quoted = pair and _TITLE.fullmatch(entry[1].strip())
    return (*(pair if pair and is_quoted else entry[:2]), entry[2], year)


def _headed(item: _Item) -> Row | None:
    """A performer under a heading that tells the song and whose it is."""
    heading = _without_year(item.heading)[0]
    song, original, _ = _said_original(heading)
    if not original and (bracket := re.fullmatch(r"(.+)\s\(([^()]+)\)", heading)):
        song, original = bracket.groups()
    pair = (song[1:-1] if _TITLE.fullmatch(song) else song, original)
    if not original or _DASH.search(song):
        pair = _title_and_name(heading, title_first=False) or pair
    name, other, _, year = _parts(_AFTER_THE_YEAR.sub("", item.text))
    if other and pair[0].casefold() == name.casefold():
        name = other
    elif other and pair[0].casefold() != other.casefold():
        return None
    return (pair[0], name, pair[1], year) if pair[1] and name else None


def _title_and_name(text: str, title_first: bool) -> tuple[str, str] | None:
    """Quotes or italics mark the title. Without them `title_first` settles `A - B`."""
    for title in _TITLE.finditer(text):
        if title.start() == 0 or title.end() == len(text):
            rest = text[: title.start()] + text[title.end() :]
            name = re.sub(rf"^(?:[\s,:]|{DASH}|by\s)+|(?:[\s,:]|{DASH})+$", "", rest)
            if name and (_DASH.search(rest) or re.search(r"^,? by |^[,:]|[,:] $", rest)):
                return title[1], name
    if len(parts := _DASH.split(text, 1)) == 2:
        return (parts[0], parts[1]) if title_first else (parts[1], parts[0])
    song, by, name = text.rpartition(" by ")
    return (song, name) if by else None


def _parts(text: str) -> tuple[str, str, str, str]:
    """What stands before a dash, after it, in closing brackets, and a closing year."""
    text, year = _without_year(text)
    brackets = re.search(r"\s\(([^()]*)\)$", text)
    parts = [*_DASH.split(text[: brackets.start()] if brackets else text, 1), ""]
    first, second = (part[1:-1] if _TITLE.fullmatch(part) else part for part in parts[:2])
    return first, second, brackets[1] if brackets else "", year


def _without_year(text: str) -> tuple[str, str]:
    found = _YEAR.search(text)
    if not found:
        return text, ""
    rest = text[: found.start()] + text[found.end() :]
    return rest + ")" * (rest.count("(") > rest.count(")")), found[1]
