"""The build, from paths to a dataset."""

from collections.abc import Collection, Sequence
from functools import partial
from pathlib import Path

from covers.artists.aliases import read_aliases
from covers.building.account import Intake, draw_up
from covers.building.decisions import decisions
from covers.building.facts import facts_by_name, join_table
from covers.building.options import BuildOptions
from covers.building.performances import find_performances
from covers.building.rows import gather_rows
from covers.building.screening import no_rows_error, screen, stop_at_first_fault
from covers.building.table import table_columns
from covers.dataset.columns import Columns
from covers.dataset.store import Contents
from covers.files import SourceFiles
from covers.reading.options import Source
from covers.reading.sources import read_sources
from covers.steps import Advance


def assemble(
    paths: Sequence[Path | Source],
    options: BuildOptions,
    advance: Advance,
    left_out: Collection[Path] = (),
) -> Contents:
    aliases = read_aliases(options.aliases, options.exact_names)
    beside = [*filter(None, [options.aliases]), *options.recipes]
    inputs = read_sources(
        paths,
        options.read,
        options.exact_names,
        advance,
        [*left_out, *beside],
        originals=options.originals,
        artist_tables=options.artist_tables,
    )
    intake = Intake.of(f"{paths[0]}{' (with the other inputs)' * (len(paths) > 1)}", inputs)

    advance("Matching artists", 1, 4)
    rows = gather_rows(inputs, aliases, options)
    inputs.records.clear()
    usable, unusable = screen(rows)
    if options.strict:
        stop_at_first_fault([*intake.skipped, *unusable, *intake.repaired])
    if not usable.size:
        raise no_rows_error(intake.name, [*intake.skipped, *unusable])

    advance("Choosing originals", 2, 4)
    found = find_performances(rows, usable)

    advance("Assembling the dataset", 3, 4)
    columns = Columns(
        table_columns(rows, found),
        facts=lambda: facts_by_name(rows.artists, joined),
        merges=rows.artists.merges,
        has_title=rows.title[found.takes.row[found.head]] > 0,
    )
    joined = [join_table(rows.artists, columns.names, table) for table in inputs.artist_tables]
    files = SourceFiles.read_here([*inputs.opened, *beside])
    return Contents(
        columns,
        draw_up(intake, unusable, rows, found, columns, joined),
        partial(decisions, intake, unusable, rows, found, columns),
        lambda: files,
    )
