"""The build, from paths to a dataset."""

import gc
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from covers.artists.aliases import read_aliases
from covers.artists.identity import identify
from covers.building.account import describe_source, draw_up, warnings
from covers.building.lineups import form_lineups
from covers.building.options import BuildOptions
from covers.building.performances import find_performances
from covers.building.rows import gather_rows
from covers.building.screening import no_rows_error, problems, screen, stop_at_first_fault
from covers.building.table import table_columns
from covers.dataset.account import Decisions, Tie
from covers.dataset.columns import Columns
from covers.dataset.store import Contents
from covers.files import SourceFiles
from covers.reading.records import Reason
from covers.reading.sources import read_sources
from covers.steps import Advance


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """A build makes millions of small objects and no cycles; scanning them took a fifth of it."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_garbage_collection()
def assemble(
    paths: Sequence[Path],
    options: BuildOptions,
    advance: Advance,
    left_out: Collection[Path] = (),
) -> Contents:
    infer, is_exact = options.infer_originals, options.exact_names
    named = f"{paths[0]}{' (with the other inputs)' * (len(paths) > 1)}"
    aliases, alias_files = (
        read_aliases(options.aliases, is_exact),
        [*filter(None, [options.aliases])],
    )
    inputs = read_sources(paths, options.read, is_exact, advance, [*left_out, *alias_files])
    sources = [describe_source(records) for records in inputs.records]
    read = [records.account for records in inputs.records]
    skipped = [problem for source in read for problem in source.skipped]
    repaired = [problem for source in read for problem in source.repaired]

    advance("Matching artists", 1, 4)
    rows = gather_rows(inputs.records)
    inputs.records.clear()
    artists = identify(rows.credits, aliases, is_exact)
    lineups, lineup = form_lineups(artists, rows.artist, rows.guest)
    usable, unusable = screen(rows, lineups, lineup, artists.is_crowded, infer)
    skipped += unusable
    if options.strict:
        stop_at_first_fault([*skipped, *repaired])
    if not usable.size:
        raise no_rows_error(named, skipped)

    advance("Choosing originals", 2, 4)
    found = find_performances(rows, usable, lineups, lineup, infer)
    advance("Assembling the dataset", 3, 4)
    columns = Columns(table_columns(rows, artists, lineups, found))
    account = draw_up(
        columns,
        rows,
        found,
        sources=sources,
        skipped=skipped,
        repaired=repaired,
        ignored_files=len(inputs.ignored),
        notes=[*inputs.notes, *(note for source in read for note in source.notes), *artists.notes],
    )
    account = replace(account, notes=account.notes + warnings(named, account))

    def decisions() -> Decisions:
        tied = zip(
            found.tied.group.tolist(), problems(rows, found.tied.row, Reason.DUPLICATE), strict=True
        )
        return Decisions(
            merges=artists.merges(),
            splits=artists.splits(),
            skipped=[*skipped, *problems(rows, found.duplicate_rows, Reason.DUPLICATE)],
            repaired=list(repaired),
            ties=[Tie(song, claim.file, claim.line, claim.text) for song, claim in tied],
            ignored_files=sorted(inputs.ignored),
        )

    files = SourceFiles.read_here([*inputs.opened, *alias_files])
    return Contents(columns, account, decisions, lambda: files)
