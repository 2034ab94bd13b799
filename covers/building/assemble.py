"""The build, from paths to a dataset."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path

from covers.artists.aliases import read_aliases
from covers.building.account import draw_up, warnings
from covers.building.options import BuildOptions
from covers.building.performances import find_performances
from covers.building.rows import gather_rows
from covers.building.screening import no_rows_error, problems, screen, stop_at_first_fault
from covers.building.table import table_columns
from covers.dataset.account import Decisions
from covers.dataset.columns import Columns
from covers.dataset.store import Contents
from covers.files import SourceFiles
from covers.reading.sources import read_sources
from covers.steps import Advance


def assemble(
    paths: Sequence[Path], options: BuildOptions, advance: Advance, left_out: Collection[Path] = ()
) -> Contents:
    named = f"{paths[0]}{' (with the other inputs)' * (len(paths) > 1)}"
    aliases = read_aliases(options.aliases, options.exact_names)
    beside = [options.aliases] if options.aliases else []
    inputs = read_sources(paths, options.read, options.exact_names, advance, [*left_out, *beside])
    read = [(records.source, records.account) for records in inputs.records]
    repaired = [problem for _, source in read for problem in source.repaired]

    advance("Matching artists", 1, 4)
    rows = gather_rows(inputs.records, aliases, options)
    inputs.records.clear()
    usable, skipped = screen(rows)
    skipped += [problem for _, source in read for problem in source.skipped]
    if options.strict:
        stop_at_first_fault([*skipped, *repaired])
    if not usable.size:
        raise no_rows_error(named, skipped)

    advance("Choosing originals", 2, 4)
    found = find_performances(rows, usable)
    advance("Assembling the dataset", 3, 4)
    columns = Columns(table_columns(rows, found))
    account = draw_up(columns, rows, found, read, skipped, inputs)
    account = replace(account, notes=account.notes + warnings(named, account))

    def decisions() -> Decisions:
        tied = zip(found.tied.group.tolist(), problems(rows, found.tied.row), strict=True)
        return Decisions(
            merges=rows.artists.merges(),
            splits=rows.artists.splits(),
            skipped=[*skipped, *problems(rows, found.duplicate_rows)],
            repaired=list(repaired),
            ties=[(song, claim.file, claim.line, claim.text) for song, claim in tied],
            ignored_files=sorted(inputs.ignored),
        )

    files = SourceFiles.read_here([*inputs.opened, *beside])
    return Contents(columns, account, decisions, lambda: files)
