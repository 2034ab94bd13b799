"""How sources would be read, for a person to look at and correct. Unclear columns raise nothing."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from covers.reading import advice
from covers.reading.inputs import find_tables
from covers.reading.options import ROLES, Source, Suggestion
from covers.reading.parsing import parse_records
from covers.reading.roles import Assignment, assign_roles
from covers.reading.sentences import describe
from covers.reading.sources import assignments, table_key
from covers.tables.table import Row

_SHOWN_ROWS = 8


@dataclass(frozen=True)
class Preview:
    name: str
    source: Source
    """This table alone, with the options that apply to it."""
    headers: list[str]
    """Like the next three, empty for song folders and typed lists, whose layout is fixed."""
    handles: list[str]
    """What `ReadOptions.columns` can call each column."""
    roles: list[str]
    """Of each column, or "". For a table that cannot be read yet, those of the first suggestion."""
    rows: list[Row]
    sentence: str
    obstacle: str
    """Why it cannot be read yet. Either this or `sentence` is empty."""
    warnings: list[str]
    suggestions: list[Suggestion]


def preview(sources: Sequence[Source]) -> list[Preview]:
    """Each table of the sources. A file that holds none raises `CoversError`."""
    files = assignments(find_tables(sources))
    return [_preview(file.source, found) for file, tables in files for found in tables]


def _preview(source: Source, found: Assignment) -> Preview:
    grid, shown = found.grid, found
    doubts = [advice.refusal(found)] if found.obstacle else advice.warnings(found)
    suggestions = [suggestion for doubt in doubts for suggestion in doubt.suggestions]
    if found.obstacle and suggestions:
        shown = assign_roles(grid, suggestions[0].options)
    columns = [] if grid.table.known else grid.columns
    role_of = {c: role for role in ROLES for c in shown.roles.get(role, ()) if role != "ignore"}
    return Preview(
        name=grid.table.name,
        source=replace(source, options=found.options, table=table_key(source, grid.table)),
        headers=[column.header for column in columns],
        handles=[grid.handle(column) for column in columns],
        roles=[role_of.get(column, "") for column in columns],
        rows=list(grid.head[:_SHOWN_ROWS]) if columns else [],
        sentence="" if found.obstacle else describe(parse_records(found)).text,
        obstacle=found.obstacle,
        warnings=[] if found.obstacle else [doubt.text for doubt in doubts],
        suggestions=suggestions,
    )
