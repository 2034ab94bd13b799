"""A web page's tables, as full grids of the text that a reader sees."""

import email
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from lxml import etree

from covers.errors import CoversError
from covers.tables.decoding import decode_text

MOST_BYTES = 32 * 2**20
_MOST_COLUMNS = 100

_HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6")
_FURNITURE = {"navbox", "navbox-inner", "infobox", "sidebar", "toc", "metadata", "succession-box"}
_UNSEEN = {"reference", "noprint", "sortkey", "mw-editsection", "sr-only", "visually-hidden"}
_LINE_BREAKS = {"br", "hr", "li", "p", "div", "dd", "dt", "tr"}
_HIDING_STYLE = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.IGNORECASE)
_FOOTNOTE = re.compile(r"(\[[^\]]{1,30}\]\s*)+")
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f\xad\u200b\u200e\u200f\u2060\ufeff]")
_CHARSET = re.compile(r"""(?:charset|<\?xml[^>]{0,50}encoding)\s*=\s*["']?([\w.:-]+)""", re.I)
_WEB_ADDRESS = re.compile(r"https?://[\w.:@-]+(/\S*)?")

Element = etree._Element


@dataclass(frozen=True, eq=False)
class Cell:
    """A spanning cell is the same object in every place that it fills."""

    lines: tuple[str, ...] = ()
    is_heading: bool = False

    @property
    def text(self) -> str:
        return " ".join(self.lines)


EMPTY = Cell()


@dataclass(frozen=True)
class Grid:
    number: int
    headings: tuple[str, ...]  # Of the sections that it stands in, then its caption.
    rows: list[list[Cell]]


@dataclass(frozen=True)
class Page:
    title: str
    address: str  # Where a saved page came from, by its own word or the browser's; or empty.
    license: str
    tables: list[Grid]
    notes: tuple[str, ...] = ()


def read_page(name: str, data: bytes, encoding: str | None = None, content_type: str = "") -> Page:
    """HTML, or a single-file web archive, as it was saved or served."""
    if not data.strip():
        raise CoversError(f"{name} is empty. Save the page again.")
    if len(data) > MOST_BYTES:
        raise CoversError(f"{name} is larger than {MOST_BYTES >> 20} MB. Save it as HTML only.")
    location = ""
    if name.lower().endswith((".mhtml", ".mht")):
        for part in email.message_from_bytes(data).walk():
            body = part.get_payload(decode=True)
            if part.get_content_type() == "text/html" and isinstance(body, bytes):
                data, content_type = body, str(part["Content-Type"])
                location = str(part["Content-Location"])
                break
    declared = _CHARSET.findall(f"{content_type} {data[:20_000].decode('latin_1')}")
    text, notes = decode_text(data, name, encoding, declared)
    page = parse_page(name, text)
    address = location if _WEB_ADDRESS.fullmatch(location) else page.address
    return replace(page, address=address, notes=tuple(notes))


def parse_page(name: str, text: str) -> Page:
    parser = etree.HTMLParser(encoding="utf-8", huge_tree=True, remove_comments=True)
    root = etree.fromstring(text.encode(errors="replace") or b" ", parser)
    if root is None:
        return Page("", "", "", [])
    for fault in parser.error_log.filter_from_fatals():  # The rest of the page would be lost.
        raise CoversError(f"{name}, line {fault.line}: {fault.message}. Save the table as CSV.")
    links = {
        relation: link.get("href", "").strip()
        for link in reversed(list(root.iter("link")))
        for relation in link.get("rel", "").split()
    }
    claims = [links.get("canonical", ""), *re.findall(r"saved from url=\(\d+\)(\S+)", text[:2000])]
    address = next(filter(_WEB_ADDRESS.fullmatch, claims), "")
    tables = [
        Grid(number, headings, _rows(table))
        for number, (table, headings) in enumerate(_blocks(root), 1)
    ]
    return Page(root.findtext(".//title", "").strip(), address, links.get("license", ""), tables)


def _blocks(root: Element) -> Iterator[tuple[Element, tuple[str, ...]]]:
    """The tables outside menus and boxes, each with its headings."""
    sections: dict[str, str] = {}
    walk = etree.iterwalk(root, events=("start",))
    for _, element in walk:
        tag = str(element.tag)
        if _FURNITURE & _classes(element):
            walk.skip_subtree()
        elif tag in _HEADINGS:
            sections = {level: text for level, text in sections.items() if level < tag}
            sections[tag] = " ".join(_lines(element))
        elif tag == "table":
            captions = (line for each in element.iterfind("caption") for line in _lines(each))
            yield element, (*sections.values(), *captions)


def _outermost(parent: Element, *tags: str) -> Iterator[Element]:
    """The elements of these kinds, but for those that belong to a nested table."""
    walk = etree.iterwalk(parent, events=("start",))
    next(walk)
    for _, element in walk:
        if element.tag in tags:
            yield element
        elif element.tag in ("table", "tr"):
            walk.skip_subtree()


def _rows(table: Element) -> list[list[Cell]]:
    rows: list[list[Cell]] = []
    hanging: dict[int, tuple[Cell, float]] = {}  # By column: a cell and the last row it fills.
    group = None
    for number, row in enumerate(_outermost(table, "tr")):
        if row.getparent() is not group:
            group, hanging = row.getparent(), {}
        hanging = {column: span for column, span in hanging.items() if span[1] >= number}
        column = 0
        for tag in _outermost(row, "td", "th"):
            cell = Cell(_lines(tag), tag.tag == "th")
            last_row = number + (_span(tag, "rowspan") or float("inf")) - 1
            while column in hanging:
                column += 1
            for _ in range(min(_span(tag, "colspan") or 1, _MOST_COLUMNS - column)):
                hanging.setdefault(column, (cell, last_row))
                column += 1
        width = max(hanging, default=-1) + 1
        rows.append([hanging[at][0] if at in hanging else EMPTY for at in range(width)])
    return rows


def _span(tag: Element, attribute: str) -> int:
    digits = re.match(r"\s*([0-9]{1,6})", tag.get(attribute, ""))
    return int(digits[1]) if digits else 1


def _lines(root: Element) -> tuple[str, ...]:
    pieces: list[str] = []
    waiting: list[Element | str] = [*reversed(root), root.text or ""]
    while waiting:
        node = waiting.pop()
        if isinstance(node, str):
            pieces.append(node)
            continue
        waiting.append(node.tail or "")
        if not _is_unseen(node):
            edge = "\0" if node.tag in _LINE_BREAKS else ""  # The parser lets no other through.
            waiting += [edge, *reversed(node), node.text or "", edge]
    lines = "".join(pieces).split("\0")
    return tuple(filter(None, (" ".join(_INVISIBLE.sub("", line).split()) for line in lines)))


def _is_unseen(tag: Element) -> bool:
    if not isinstance(tag.tag, str) or tag.tag in ("style", "script", "template", "table"):
        return True
    if "hidden" in tag.attrib or _UNSEEN & _classes(tag):
        return True
    if _HIDING_STYLE.search(tag.get("style", "")):
        return True
    if tag.tag == "sup" and any(map(_jumps, tag.iter("a"))):
        return True
    may_be_footnote = tag.tag == "sup" or _jumps(tag)
    return may_be_footnote and bool(_FOOTNOTE.fullmatch("".join(map(str, tag.itertext())).strip()))


def _jumps(tag: Element) -> bool:
    return tag.tag == "a" and tag.get("href", "").startswith("#")


def _classes(tag: Element) -> set[str]:
    return set((tag.get("class") or "").split())
