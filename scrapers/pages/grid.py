"""HTML tables as full grids of the text that a reader sees."""

import re
from dataclasses import dataclass

from bs4 import BeautifulSoup, Tag
from bs4.element import NavigableString, PageElement, PreformattedString

_HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6")
_FURNITURE = {"navbox", "navbox-inner", "infobox", "sidebar", "toc", "metadata", "succession-box"}
_UNSEEN = {"reference", "noprint", "sortkey", "mw-editsection", "sr-only", "visually-hidden"}
_LINE_BREAKS = {"br", "hr", "li", "p", "div", "dd", "dt", "tr"}
_HIDING_STYLE = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.IGNORECASE)
_FOOTNOTE = re.compile(r"(\[[^\]]{1,30}\]\s*)+")
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f\xad\u200b\u200e\u200f\u2060\ufeff]")
_MOST_COLUMNS = 100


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


def grids(page: BeautifulSoup) -> list[Grid]:
    found: list[Grid] = []
    sections: dict[str, str] = {}
    for element in page.find_all([*_HEADINGS, "table"]):
        if element.name != "table":
            sections = {level: text for level, text in sections.items() if level < element.name}
            sections[element.name] = " ".join(_lines(element))
        elif not any(_FURNITURE & _classes(each) for each in (element, *element.parents)):
            caption = element.find("caption", recursive=False)
            headings = (*sections.values(), *(_lines(caption) if caption else ()))
            found.append(Grid(len(found) + 1, headings, _rows(element)))
    return found


def _rows(table: Tag) -> list[list[Cell]]:
    rows: list[list[Cell]] = []
    hanging: dict[int, tuple[Cell, float]] = {}  # By column: a cell and the last row it fills.
    group = None
    for number, row in enumerate(tr for tr in table("tr") if tr.find_parent("table") is table):
        if row.parent is not group:
            group, hanging = row.parent, {}
        hanging = {column: span for column, span in hanging.items() if span[1] >= number}
        column = 0
        for tag in (each for each in row(["td", "th"]) if each.find_parent("tr") is row):
            cell = Cell(_lines(tag), tag.name == "th")
            last_row = number + (_span(tag, "rowspan") or float("inf")) - 1
            while column in hanging:
                column += 1
            for _ in range(min(_span(tag, "colspan") or 1, _MOST_COLUMNS - column)):
                hanging.setdefault(column, (cell, last_row))
                column += 1
        width = max(hanging, default=-1) + 1
        rows.append([hanging[at][0] if at in hanging else EMPTY for at in range(width)])
    return rows


def _span(tag: Tag, attribute: str) -> int:
    digits = re.match(r"\s*([0-9]{1,6})", str(tag.get(attribute, "")))
    return int(digits[1]) if digits else 1


def _lines(root: Tag) -> tuple[str, ...]:
    lines = [""]
    waiting: list[PageElement | None] = [*reversed(root.contents)]  # None ends a line.
    while waiting:
        node = waiting.pop()
        if node is None:
            lines.append("")
        elif isinstance(node, Tag) and not _is_unseen(node):
            edge = [None] if node.name in _LINE_BREAKS else []
            waiting += [*edge, *reversed(node.contents), *edge]
        elif isinstance(node, NavigableString) and not isinstance(node, PreformattedString):
            lines[-1] += node
    return tuple(filter(None, (" ".join(_INVISIBLE.sub("", line).split()) for line in lines)))


def _is_unseen(tag: Tag) -> bool:
    if tag.name in ("style", "script", "template", "table") or tag.has_attr("hidden"):
        return True
    if _UNSEEN & _classes(tag) or _HIDING_STYLE.search(str(tag.get("style", ""))):
        return True
    jumps = tag.name == "a" and str(tag.get("href", "")).startswith("#")
    if tag.name == "sup" and tag.select_one('a[href^="#"]'):
        return True
    return (tag.name == "sup" or jumps) and bool(_FOOTNOTE.fullmatch(tag.get_text().strip()))


def _classes(tag: Tag) -> set[str]:
    return set(tag.get_attribute_list("class"))
