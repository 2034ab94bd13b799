"""The build, from paths to a dataset."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from covers.artists.aliases import Aliases, parse_aliases
from covers.artists.keys import name_key
from covers.artists.roster import Roster, build_roster
from covers.dataset import account
from covers.dataset.casts import form_casts
from covers.dataset.model import Dataset
from covers.dataset.options import BuildOptions
from covers.dataset.performances import Performances, find_performances
from covers.dataset.rows import Rows, gather_rows
from covers.dataset.screening import drop_long_fields, screen
from covers.dataset.tidy import tidy_table
from covers.errors import CoversError
from covers.load.decoding import decode
from covers.load.inputs import Inputs
from covers.load.records import FIXES, Problem, Reason, storable
from covers.load.trees import read_file
from covers.steps import Advance
from covers.text import plural, printable

_MOST_NOTES = 100


def assemble(
    paths: Sequence[Path],
    options: BuildOptions,
    advance: Advance,
    left_out: Collection[Path] = (),
) -> Dataset:
    aliases = _read_aliases(options)
    inputs = _read_inputs(paths, options, advance, left_out)
    sources = [account.describe_source(records) for records in inputs.found]
    skipped = [problem for records in inputs.found for problem in records.skipped]

    advance("Matching artists", 1, 4)
    rows = gather_rows(inputs.found, options.exact_names)
    repaired = [problem for records in inputs.found for problem in records.repaired]
    notes = [*inputs.notes, *(note for records in inputs.found for note in records.notes)]
    inputs.found.clear()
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
        _stop_at_first_fault([*skipped, *repaired])
    if not usable.size:
        raise _no_rows_error(paths, skipped)

    advance("Choosing originals", 2, 4)
    performances = find_performances(
        rows, usable, casts, cast, original_cast, options.infer_originals
    )
    skipped += rows.problems(performances.duplicate_rows, Reason.DUPLICATE)
    advance("Assembling the dataset", 3, 4)
    table = tidy_table(rows, roster, casts, performances)
    rows_read = sum(source["rows"] for source in sources)
    summary = account.totals(table, rows, performances, skipped, rows_read) | {
        "repaired": account.count_reasons(repaired),
        "sources": sources,
        "starter": False,
        "ignored_files": len(inputs.ignored),
        "notes": [storable(note) for note in dict.fromkeys(notes)][:_MOST_NOTES],
    }
    summary["notes"] += _warnings(paths, summary)
    decisions = _decisions(rows, roster, performances, skipped, repaired, inputs.ignored)
    return Dataset(table, summary, decisions)


def _read_aliases(options: BuildOptions) -> Aliases:
    if options.aliases is None:
        return Aliases()
    name = str(options.aliases)
    text, _ = decode(read_file(name), name, None)
    return parse_aliases(name, text, str if options.exact_names else name_key)


def _read_inputs(
    paths: Sequence[Path],
    options: BuildOptions,
    advance: Advance,
    left_out: Collection[Path],
) -> Inputs:
    read = replace(options.read, several_inputs=len(set(paths)) > 1)
    inputs = Inputs(read, advance, [*left_out, *filter(None, [options.aliases])])
    for path in paths:
        inputs.read(path)
    used = {flag for records in inputs.found for flag in records.used_flags}
    for role, name in (flag for flag in read.columns if flag not in used):
        raise CoversError(
            f"--column {role}={name} fits none of the inputs. Check the header's spelling; among "
            "several inputs a position applies only to tables whose headers are unclear."
        )
    if read.artist and not any(r.headers.get("artist") == "--artist" for r in inputs.found):
        raise CoversError("--artist applies to no input: each names its performers. Leave it out.")
    for records in inputs.found:
        drop_long_fields(records)
    return inputs


def _located(problem: Problem) -> str:
    text = f" ({printable(problem.text)})" if problem.text else ""
    return f"{problem.file}, line {problem.line}: {problem.reason}{text}. {FIXES.get(problem.reason, '')}".strip()


def _stop_at_first_fault(problems: Sequence[Problem]) -> None:
    faults = [problem for problem in problems if problem.reason in FIXES]
    if faults:
        more = f" {plural(len(faults) - 1, 'more row')} would also stop --strict." * (
            len(faults) > 1
        )
        raise CoversError(_located(min(faults)) + more)


def _no_rows_error(paths: Sequence[Path], skipped: Sequence[Problem]) -> CoversError:
    if not skipped:
        return CoversError(f"{_listed(paths)} has a header but no rows. Add a row a cover.")
    return CoversError(
        f"None of the {plural(len(skipped), 'row')} can be used. {_located(min(skipped))}"
    )


def _warnings(paths: Sequence[Path], summary: dict[str, Any]) -> list[str]:
    """What the user should know before trusting the result. No possible edge at all is an error."""
    warnings = [
        f"{source['name']} is a partial download. Run its scrape again to finish it."
        for source in summary["sources"]
        if source["partial"]
    ]
    if summary["covers"] or summary["collaborations"]:
        return warnings
    lacking = summary["songs_without_original"]
    if lacking.get("credits only") == summary["songs"]:
        raise CoversError(
            f"{_listed(paths)} gives no edge: nothing tells the original of a song, and no credit "
            "names two artists. Add a column original_artist, is_original or date (or name it "
            "with --column), or mark each original's file with 'First release'."
        )
    why = "no song has both an original and another performer"
    hint = " Try --infer-originals." if "no mark" in lacking else ""
    return [*warnings, f"There is no edge to rank: {why}, and no credit names two artists.{hint}"]


def _listed(paths: Sequence[Path]) -> str:
    return f"{paths[0]}{' (with the other inputs)' if len(paths) > 1 else ''}"


def _decisions(
    rows: Rows,
    roster: Roster,
    performances: Performances,
    skipped: list[Problem],
    repaired: list[Problem],
    ignored: list[str],
) -> dict[str, Any]:
    """What `covers check` shows and the table alone cannot tell."""
    song, row = (performances.tied_rows[name].to_numpy() for name in ("song", "row"))
    tied = rows.problems(row, Reason.DUPLICATE)
    return {
        "merges": roster.merges,
        "splits": roster.splits,
        "skipped": skipped,
        "repaired": repaired,
        "ties": [
            [number, p.file, p.line, p.text] for number, p in zip(song.tolist(), tied, strict=True)
        ],
        "ignored_files": sorted(ignored),
    }
