"""A web page's tables and lists, as full grids of the text that a reader sees."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, TypeAlias, cast

from covers.tables.decoding import decode_text
from covers.tables.errors import NoTableError
from covers.tables.files import File

if TYPE_CHECKING:  # Every build asks `is_page`, and most need no parser.
    from lxml import etree

MOST_BYTES = 32 * 2**20
_MOST_COLUMNS = 100
_MOST_CELLS = 2_000_000  # With spans filled in. Every 100 characters count as a further cell.
_LONGEST_HEADING = 200

_HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6")
_FURNITURE = {"navbox", "navbox-inner", "infobox", "sidebar", "toc", "metadata", "succession-box"}
_LISTS = ("ul", "ol")
_NOT_BODY_TEXT = {"table", "li", "nav", "header", "footer", "aside", "form"}
_UNSEEN = {"reference", "noprint", "sortkey", "mw-editsection", "sr-only", "visually-hidden"}
_LINE_BREAKS = {"br", "hr", "li", "p", "div", "dd", "dt", "tr"}
_HIDING_STYLE = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.IGNORECASE)
_FOOTNOTE = re.compile(r"(\[[^\]]{1,30}\]\s*)+")
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f\xad\u200b\u200e\u200f\u2060\ufeff]")
_CHARSET = re.compile(r"""(?:charset|<\?xml[^>]{0,50}encoding)\s*=\s*["']?([\w.:-]+)""", re.I)
_WEB_ADDRESS = re.compile(r"https?://[\w.:@-]+(/\S*)?")

_PAGE_START = re.compile(
    r"\s*(<\?xml[^>]*>\s*)?(<!--.{0,2000}?-->\s*){0,3}"
    r"<(!doctype html|html|head|body|meta|style|title|link|table|div|section|p|h[1-6]|ul|ol)[\s>]",
    re.IGNORECASE | re.DOTALL,
)

Element: TypeAlias = "etree._Element"


@dataclass(frozen=True, eq=False)
class Cell:
    """A spanning cell is the same object in every place that it fills."""

    lines: tuple[str, ...] = ()
    is_heading: bool = False
    line: int = 0  # In the file.
    italics: str = ""  # A list item's first phrase in italics.

    @cached_property
    def text(self) -> str:
        return " ".join(self.lines)


EMPTY = Cell()


@dataclass(frozen=True)
class PageTable:
    number: int
    headings: tuple[str, ...]  # Of the sections that it stands in, then its caption.
    rows: list[list[Cell]]  # Of a list: each innermost item, after the items that it stands under.


@dataclass(frozen=True)
class Page:
    title: str
    address: str  # Where a saved page came from, by its own word or the browser's; or empty.
    license: str
    tables: list[PageTable]
    lists: list[PageTable]  # Numbered after the tables.
    notes: tuple[str, ...] = ()


def is_page(file: File) -> bool:
    if file.suffix in ("mhtml", "mht"):
        return True
    has_tag = file.suffix in ("html", "htm", "xhtml") and "<" in file.start[:2000]
    return has_tag or bool(_PAGE_START.match(file.start))


def read_page(name: str, data: bytes, encoding: str | None = None, content_type: str = "") -> Page:
    """HTML, or a single-file web archive, as it was saved or served."""
    if not data.strip():
        raise NoTableError(f"{name} is empty. Save the page again.")
    if len(data) > MOST_BYTES:
        raise NoTableError(f"{name} is larger than {MOST_BYTES >> 20} MB. Save it as HTML only.")
    location = ""
    if name.lower().endswith((".mhtml", ".mht")):
        import email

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
    from lxml import etree

    parser = etree.HTMLParser(encoding="utf-8", huge_tree=True, remove_comments=True)
    root = etree.fromstring(text.encode(errors="replace") or b" ", parser)
    if root is None:
        return Page("", "", "", [], [])
    for fault in parser.error_log.filter_from_fatals():  # The rest of the page would be lost.
        raise NoTableError(f"{name}, line {fault.line}: {fault.message}. Save the table as CSV.")
    links = {
        relation: link.get("href", "").strip()
        for link in reversed(list(root.iter("link")))
        for relation in link.get("rel", "").split()
    }
    claims = [links.get("canonical", ""), *re.findall(r"saved from url=\(\d+\)(\S+)", text[:2000])]
    address = next(filter(_WEB_ADDRESS.fullmatch, claims), "")
    blocks = sorted(_blocks(root), key=lambda block: block[0].tag in _LISTS)
    grids: dict[bool, list[PageTable]] = {False: [], True: []}
    cells = 0
    for number, (block, headings) in enumerate(blocks, 1):
        grid = PageTable(number, headings, [])
        for row in _items(block) if block.tag in _LISTS else _rows(block):
            grid.rows.append(row)
            if (cells := cells + sum(1 + len(cell.text) // 100 for cell in row)) > _MOST_CELLS:
                raise NoTableError(
                    f"{name}, line {block.sourceline}: the page has over {_MOST_CELLS:,} cells. "
                    "Save the table as CSV."
                )
        grids[block.tag in _LISTS].append(grid)
    title = " ".join(root.findtext(".//title", "")[:_LONGEST_HEADING].split())
    return Page(title, address, links.get("license", ""), grids[False], grids[True])


def _walk(root: Element) -> "etree.iterwalk":
    from lxml import etree

    return etree.iterwalk(root, events=("start",))


def _blocks(root: Element) -> Iterator[tuple[Element, tuple[str, ...]]]:
    """The tables and lists outside menus and boxes, each with its headings."""
    sections: dict[str, str] = {}
    walk = _walk(root)
    for _, element in walk:
        tag = str(element.tag)
        if _FURNITURE & _classes(element):
            walk.skip_subtree()
        elif tag in _HEADINGS:
            sections = {level: text for level, text in sections.items() if level < tag}
            sections[tag] = " ".join(_lines(element))[:_LONGEST_HEADING]
        elif tag == "table":
            captions = (line for each in element.iterfind("caption") for line in _lines(each))
            yield element, (*sections.values(), *captions)
        elif tag in _LISTS and not any(map(_is_apart, (element, *element.iterancestors()))):
            yield element, tuple(sections.values())


def _is_apart(tag: Element) -> bool:
    """Whether a list in here is a menu, the footnotes, or part of a cell or of another list."""
    is_menu = tag.get("role") == "navigation" or bool({"menu", "nav", "references"} & _classes(tag))
    return is_menu or tag.tag in _NOT_BODY_TEXT


def _items(block: Element) -> Iterator[list[Cell]]:
    waiting: list[tuple[Element, list[Cell]]] = [(block, [])]
    while waiting:
        element, path = waiting.pop()
        if element is not block:
            italics = element.find("i")
            phrase = "" if italics is None else " ".join(_lines(italics))
            path = [*path, Cell(_lines(element, _LISTS), False, _line_of(element), phrase)]
        inner = list(_outermost(element, "li"))
        waiting += [(item, path) for item in reversed(inner)]
        if path and not inner:
            yield path


def _outermost(parent: Element, *tags: str) -> Iterator[Element]:
    """The elements of these kinds, but for those that belong to a nested table or item."""
    walk = _walk(parent)
    next(walk)
    for _, element in walk:
        if element.tag in tags:
            yield element
        if element.tag == "table" or (element.tag in ("tr", "li") and "tr" not in tags):
            walk.skip_subtree()


def _rows(table: Element) -> Iterator[list[Cell]]:
    hanging: dict[int, tuple[Cell, float]] = {}  # By column: a cell and the last row it fills.
    group = None
    for number, row in enumerate(_outermost(table, "tr")):
        if row.getparent() is not group:
            group, hanging = row.getparent(), {}
        hanging = {column: span for column, span in hanging.items() if span[1] >= number}
        column = 0
        for tag in _outermost(row, "td", "th"):
            cell = Cell(_lines(tag), tag.tag == "th", _line_of(tag))
            last_row = number + (_span(tag, "rowspan") or float("inf")) - 1
            while column in hanging:
                column += 1
            for _ in range(min(_span(tag, "colspan") or 1, _MOST_COLUMNS - column)):
                hanging.setdefault(column, (cell, last_row))
                column += 1
        width = max(hanging, default=-1) + 1
        yield [hanging[at][0] if at in hanging else EMPTY for at in range(width)]


def _line_of(tag: Element) -> int:
    return cast("int | None", tag.sourceline) or 0  # lxml's stubs give it no type.


def _span(tag: Element, attribute: str) -> int:
    digits = re.match(r"\s*([0-9]{1,6})", tag.get(attribute, ""))
    return int(digits[1]) if digits else 1


def _lines(root: Element, without: tuple[str, ...] = ()) -> tuple[str, ...]:
    pieces: list[str] = []
    waiting: list[Element | str] = [*reversed(root), root.text or ""]
    while waiting:
        node = waiting.pop()
        if isinstance(node, str):
            pieces.append(node)
            continue
        waiting.append(node.tail or "")
        if node.tag not in without and not _is_unseen(node):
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
