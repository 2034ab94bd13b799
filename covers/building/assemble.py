"""The build, from paths to a dataset."""

import gc
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from covers.artists.aliases import Aliases, parse_aliases
from covers.artists.keys import name_key
from covers.artists.roster import Roster, build_roster
from covers.building import account, verdicts
from covers.building.casts import form_casts
from covers.building.options import BuildOptions
from covers.building.performances import Performances, find_performances
from covers.building.rows import Rows, gather_rows
from covers.building.screening import screen
from covers.building.tidy import tidy_columns
from covers.dataset.columns import Columns
from covers.dataset.model import Dataset
from covers.dataset.store import Contents
from covers.files import SourceFiles
from covers.reading.records import Problem, Reason
from covers.reading.sources import read_sources
from covers.steps import Advance
from covers.tables.decoding import decode_text
from covers.tables.files import read_file
from covers.text import storable

_MOST_NOTES = 100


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
) -> Dataset:
    aliases = _read_aliases(options)
    left_out = [*left_out, *filter(None, [options.aliases])]
    inputs = read_sources(paths, options.read, options.exact_names, advance, left_out)
    found = inputs.records
    sources = [account.describe_source(records) for records in found]
    skipped = [problem for records in found for problem in records.account.skipped]

    advance("Matching artists", 1, 4)
    rows = gather_rows(found)
    repaired = [problem for records in found for problem in records.account.repaired]
    notes = [*inputs.notes, *(note for records in found for note in records.account.notes)]
    found.clear()
    roster = build_roster(rows.credits, aliases, options.exact_names)
    casts, both = form_casts(
        roster,
        np.concatenate([rows.artist, rows.original]),
        np.concatenate([rows.guest, np.zeros_like(rows.guest)]),
    )
    cast, original_cast = np.split(both, 2)
    usable, unusable = screen(rows, roster, casts, cast, original_cast, options.infer_originals)
    skipped += unusable
    if options.strict:
        verdicts.stop_at_first_fault([*skipped, *repaired])
    if not usable.size:
        raise verdicts.no_rows_error(paths, skipped)

    advance("Choosing originals", 2, 4)
    performances = find_performances(
        rows, usable, casts, cast, original_cast, options.infer_originals
    )
    skipped += rows.problems(performances.duplicate_rows, Reason.DUPLICATE)
    advance("Assembling the dataset", 3, 4)
    columns = Columns(tidy_columns(rows, roster, casts, performances))
    rows_read = sum(source["rows"] for source in sources)
    summary: dict[str, Any] = account.totals(columns, rows, performances, skipped, rows_read) | {
        "repaired": account.count_reasons(repaired),
        "sources": sources,
        "starter": False,
        "ignored_files": len(inputs.ignored),
        "notes": [storable(note) for note in dict.fromkeys(notes)][:_MOST_NOTES],
    }
    summary["notes"] += verdicts.warnings(paths, summary)
    decisions = _decisions(rows, roster, performances, skipped, repaired, inputs.ignored)
    read = SourceFiles.read_here([*inputs.opened, *filter(None, [options.aliases])])
    return Dataset(Contents(columns, summary, decisions, lambda: read))


def _read_aliases(options: BuildOptions) -> Aliases:
    if options.aliases is None:
        return Aliases()
    name = str(options.aliases)
    text, _ = decode_text(read_file(name), name, None)
    return parse_aliases(name, text, str if options.exact_names else name_key)


def _decisions(
    rows: Rows,
    roster: Roster,
    performances: Performances,
    skipped: list[Problem],
    repaired: list[Problem],
    ignored: list[str],
) -> Callable[[], dict[str, Any]]:
    """What `covers check` shows and the table alone cannot tell."""
    song, row = (performances.tied_rows[name].to_numpy() for name in ("song", "row"))
    tied = rows.problems(row, Reason.DUPLICATE)
    return lambda: {
        "merges": roster.merges(),
        "splits": roster.splits(),
        "skipped": skipped,
        "repaired": repaired,
        "ties": [
            [number, p.file, p.line, p.text] for number, p in zip(song.tolist(), tied, strict=True)
        ],
        "ignored_files": sorted(ignored),
    }
