"""The account of a build: what was read, what was used, and what was left out and why."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from covers.building.originals import RULES
from covers.building.performances import Performances
from covers.building.rows import Rows
from covers.dataset.account import Account, Source
from covers.dataset.columns import Columns, whole_if_possible
from covers.errors import CoversError
from covers.reading.records import Problem, Reason, SourceAccount
from covers.reading.sources import Reading
from covers.text import storable

_MOST_NOTES = 100


def draw_up(
    columns: Columns,
    rows: Rows,
    found: Performances,
    read: Sequence[tuple[str, SourceAccount]],
    skipped: Sequence[Problem],
    inputs: Reading,
) -> Account:
    heads = found.takes[found.head]
    is_song = rows.title[heads.row] > 0  # A pair list has no songs.
    claims = heads.claim[is_song & found.has_original].clip(max=len(RULES) - 1)
    rules = dict(zip(RULES, np.bincount(claims, minlength=len(RULES)).tolist(), strict=True))
    lacking = heads[is_song & ~found.has_original]
    is_tie = np.isin(lacking.group, found.tied.group)
    why = np.where(is_tie, "tie", rows.sources.lacks[rows.source[lacking.row]])
    notes = [*inputs.notes, *(note for _, r in read for note in r.notes), *rows.artists.notes]
    duplicates = Counter({Reason.DUPLICATE: len(found.duplicate_rows)})
    return Account(
        rows_read=sum(r.rows_read for _, r in read),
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
        repaired=_in_order(Counter(problem.reason for _, r in read for problem in r.repaired)),
        sources=[
            Source(
                storable(name),
                r.rows_read,
                dict(r.columns),
                [*r.credits],
                [*r.licenses],
                r.is_partial,
            )
            for name, r in read
        ],
        starter=False,
        ignored_files=len(inputs.ignored),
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
