"""The account of a build: what was read, what was used, and what was left out and why."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from covers.building.originals import RULES
from covers.building.performances import Performances
from covers.building.rows import Rows
from covers.dataset.account import Account, Source
from covers.dataset.columns import Columns, whole_if_possible
from covers.errors import CoversError
from covers.reading.records import Problem, Reason, Records
from covers.text import storable

_MOST_NOTES = 100


def describe_source(records: Records) -> Source:
    read = records.account
    credited = list(read.credits), list(read.licenses)
    return Source(
        storable(records.source), read.rows_read, dict(read.columns), *credited, read.is_partial
    )


def draw_up(
    columns: Columns,
    rows: Rows,
    found: Performances,
    *,
    sources: list[Source],
    skipped: Sequence[Problem],
    repaired: Sequence[Problem],
    ignored_files: int,
    notes: Iterable[str],
) -> Account:
    heads = found.takes[found.head]
    is_song = rows.title[heads.row] > 0  # A pair list has no songs.
    claims = heads.claim[is_song & found.has_original].clip(max=len(RULES) - 1)
    rules = dict(zip(RULES, np.bincount(claims, minlength=len(RULES)).tolist(), strict=True))
    lacking = heads[is_song & ~found.has_original]
    kinds, source = rows.sources, rows.source[lacking.row]
    why = np.select(
        [
            np.isin(lacking.group, found.tied.group),
            kinds.names_originals[source],
            kinds.is_marked[source],
            kinds.has_dates[source],
        ],
        ["tie", "not named", "no mark", "no date"],
        "credits only",
    )
    duplicates = Counter({Reason.DUPLICATE: len(found.duplicate_rows)})
    return Account(
        rows_read=sum(source.rows for source in sources),
        rows_used=found.rows_used,
        skipped=_in_order(Counter(problem.reason for problem in skipped) + duplicates),
        songs=int(is_song.sum()),
        songs_with_original=len(claims),
        artists=len(columns.array("artist").dictionary),
        covers=whole_if_possible(columns.weight[columns.is_cover].sum()),
        collaborations=int((np.bincount(columns.performance) > 1).sum()),
        inferred_originals=rules["inferred"],
        originals={rule: count for rule, count in rules.items() if count},
        songs_without_original=_in_order(Counter(why.tolist())),
        repaired=_in_order(Counter(problem.reason for problem in repaired)),
        sources=sources,
        starter=False,
        ignored_files=ignored_files,
        notes=[storable(note) for note in dict.fromkeys(notes)][:_MOST_NOTES],
    )


def _in_order(counts: Counter[Reason]) -> dict[str, int]:
    return {str(reason): count for reason, count in sorted(counts.items())}


def warnings(inputs: str, account: Account) -> list[str]:
    """What the user should know before trusting the result. No possible edge at all is an error."""
    warnings = [
        f"{source.name} is a partial download. Run its scrape again to finish it."
        for source in account.sources
        if source.partial
    ]
    if account.covers or account.collaborations:
        return warnings
    lacking = account.songs_without_original
    if lacking.get("credits only", 0) == account.songs:
        raise CoversError(
            f"{inputs} gives no edge: nothing tells the original of a song, and no credit "
            "names two artists. Add a column original_artist, is_original or date (or name it "
            "with --column), or mark each original's file with 'First release'."
        )
    why = "no song has both an original and another performer"
    hint = " Try --infer-originals." if "no mark" in lacking else ""
    return [*warnings, f"There is no edge to rank: {why}, and no credit names two artists.{hint}"]
