"""The account of a build: what was read, used and left out, and why the result may be suspect."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from covers.building.facts import Joined
from covers.building.lists import entries_of
from covers.building.originals import RULES
from covers.building.performances import Performances
from covers.building.rows import Rows
from covers.codes import Numbers, combine, first_rows
from covers.dataset.account import Account, Source
from covers.dataset.basis import Basis
from covers.dataset.columns import Columns, whole_if_possible
from covers.reading.options import Suggestion, UnclearColumnsError
from covers.reading.records import Problem, Reason, Records
from covers.reading.sources import Reading
from covers.text import plural, storable

_MOST_NOTES = 100
_FEW_ROWS = 0.25
"""The share of rows in songs with a cover, below which the file is probably no list of covers."""
_MOSTLY_GUESSED = 0.5
_COSTLY_TIES = 0.1


@dataclass(frozen=True)
class Intake:
    """What reading had to say of all its sources. It outlives their records, which are large."""

    name: str
    """The inputs, for a message."""
    sources: list[Source]
    consulted: list[Source]
    skipped: list[Problem]
    repaired: list[Problem]
    ignored: list[str]
    notes: list[str]
    doubts: list[str]
    suggestions: Sequence[Suggestion]
    """Other readings to pick from, if just one source is in doubt."""

    @classmethod
    def of(cls, name: str, inputs: Reading) -> "Intake":
        read = [records.account for records in inputs.records]
        every = [records.account for records in (*inputs.records, *inputs.originals)]
        doubted = [source for source in read if source.warnings]
        tables = [
            Source(storable(t.source), len(t.names), {}, [*t.credits], [*t.licenses], False)
            for t in inputs.artist_tables
        ]
        return cls(
            name,
            sources=[_described(records) for records in inputs.records],
            consulted=[*map(_described, inputs.originals), *tables],
            skipped=[problem for source in read for problem in source.skipped],
            repaired=[problem for source in read for problem in source.repaired],
            ignored=sorted(inputs.ignored),
            notes=[*inputs.notes, *(note for source in every for note in source.notes)],
            doubts=_distinct([doubt for source in every for doubt in source.warnings]),
            suggestions=doubted[0].suggestions if len(doubted) == 1 else (),
        )


def _described(records: Records) -> Source:
    read = records.account
    return Source(
        name=storable(records.source),
        rows=read.rows_read,
        columns=dict(read.columns),
        credits=list(read.credits),
        licenses=list(read.licenses),
        partial=read.is_partial,
        reading=storable(read.reading),
    )


def _distinct(messages: Sequence[str]) -> list[str]:
    return [storable(message) for message in dict.fromkeys(messages)][:_MOST_NOTES]


def draw_up(
    intake: Intake,
    unusable: Sequence[Problem],
    rows: Rows,
    found: Performances,
    columns: Columns,
    joined: Sequence[Joined],
) -> Account:
    heads = found.takes[found.head]
    is_song = columns.has_title
    # A take that makes no claim can only have been inferred.
    claims = heads.claim[is_song & found.has_original].clip(max=len(RULES) - 1)
    rules = dict(zip(RULES, np.bincount(claims, minlength=len(RULES)).tolist(), strict=True))
    lacking = np.bincount(found.basis[is_song & ~found.has_original]).tolist()
    skipped = Counter(problem.reason for problem in (*intake.skipped, *unusable))
    skipped += Counter({Reason.DUPLICATE: len(found.duplicate_rows)})
    account = Account(
        rows_read=sum(source.rows for source in intake.sources),
        rows_used=found.rows_used,
        skipped=_in_order(skipped),
        songs=int(is_song.sum()),
        songs_with_original=len(claims),
        artists=len(columns.array("artist").dictionary),
        covers=whole_if_possible(columns.weight[columns.is_cover].sum()),
        collaborations=int((np.bincount(columns.performance) > 1).sum()),
        inferred_originals=rules["inferred"],
        originals={rule: count for rule, count in rules.items() if count},
        songs_without_original=dict(
            sorted((Basis(b).label, n) for b, n in enumerate(lacking) if n)
        ),
        repaired=_in_order(Counter(problem.reason for problem in intake.repaired)),
        sources=intake.sources,
        starter=False,
        ignored_files=len(intake.ignored),
        notes=_distinct([*intake.notes, *rows.artists.notes]),
        doubts=intake.doubts,
        consulted=intake.consulted,
        listed_originals=found.listed_songs,
        writers=_count(found.writers[1]),
        songs_with_writers=_count(found.writers[0]),
        artists_with_facts=_count(np.concatenate([[-1], *(table.artist for table in joined)])),
    )
    notes = [*_consulted(account, rows, found, joined, columns), *_verdict(intake, account)]
    warnings = [*intake.doubts, *_suspicions(account, rows, found, columns)]
    return replace(account, notes=account.notes + notes, warnings=warnings)


def _in_order(counts: Counter[Reason]) -> dict[str, int]:
    return {str(reason): count for reason, count in sorted(counts.items())}


def _count(numbers: Numbers) -> int:
    """How many distinct ones there are, -1 aside."""
    return int(np.count_nonzero(np.bincount(numbers + 1)[1:]))


def _consulted(
    account: Account, rows: Rows, found: Performances, joined: Sequence[Joined], columns: Columns
) -> list[str]:
    """What the lists of originals and the artist tables gave."""
    notes = []
    if lists := account.consulted[: rows.sources.is_list.sum()]:
        disputed, idle = len(found.disputed.row), sum(s.rows for s in lists) - len(entries_of(rows))
        notes.append(
            f"{', '.join(source.name for source in lists)} gave the original of "
            + plural(account.listed_originals, "song")
            + f", and disagrees with {plural(disputed, 'stated original')}" * (disputed > 0)
            + "; covers check lists them" * bool(account.listed_originals or disputed)
            + f". In {plural(idle, 'row')} it lacks the song or the artist" * (idle > 0)
            + "."
        )
    everyone = plural(len(columns.names), "artist") + " and writers" * (account.writers > 0)
    for table in joined:
        notes.append(f"{table.table.source} matched {_count(table.artist):,} of the {everyone}.")
        if table.namesakes:
            notes[-1] += (
                f" It has several rows for {plural(len(table.namesakes), 'name')}, such as "
                f"{table.namesakes[0]}: they were taken for namesakes, and the first was used."
            )
    return notes


def _verdict(intake: Intake, account: Account) -> list[str]:
    """Say what is unfinished or empty. No possible edge at all is an error."""
    notes = [
        f"{source.name} is a partial download. Run its scrape again to finish it."
        for source in account.sources
        if source.partial
    ]
    if account.covers or account.collaborations:
        return notes
    why, lacking = (
        "no song has both an original and another performer",
        account.songs_without_original,
    )
    if account.writers:
        return [*notes, f"There are no covers: {why}. Rank the writers with --credit writer."]
    if lacking.get(Basis.CREDITS_ONLY.label, 0) == account.songs:
        problem = (
            f"{intake.name} gives no edge: nothing tells the original of a song, and no credit "
            "names two artists. Add a column original_artist, is_original or date (or name it "
            "with --column), or mark each original's file with 'First release'."
        )
        raise UnclearColumnsError("\n".join([problem, *intake.doubts]), intake.suggestions)
    hint = " Try --infer-originals." if Basis.NO_MARK.label in lacking else ""
    return [*notes, f"There is no edge to rank: {why}, and no credit names two artists.{hint}"]


def _suspicions(account: Account, rows: Rows, found: Performances, columns: Columns) -> list[str]:
    """Why the covers may be a poor account of the data."""
    warnings = []
    covers = np.bincount(columns.song[columns.is_cover], minlength=len(found.head))
    total, giving = int(covers.sum()), int(found.row_count[covers > 0].sum())
    kinds = rows.sources
    could_cover = kinds.names_originals | (kinds.has_songs & (kinds.lacks != Basis.CREDITS_ONLY))
    hopeful = sum(source.rows for source in compress(account.sources, could_cover))
    is_for_collab = account.collaborations and not total
    if giving < _FEW_ROWS * hopeful and not is_for_collab:
        warnings.append(
            f"Few rows gave a cover: {giving:,} of {hopeful:,} are of a song that has both an "
            "original and a cover. covers check shows what became of the others."
        )

    is_guess = (found.basis >= Basis.EARLIEST_DATE) & ~found.has_id
    is_guess[found.writers[0]] = False
    if (guessed := int(covers[is_guess].sum())) > _MOSTLY_GUESSED * total:
        share = "Every cover rests" if guessed == total else f"{guessed:,} of {total:,} covers rest"
        warnings.append(
            f"{share} on a shared title and a date: the earliest song of a title is taken for the "
            "original of the others, though they may be unrelated. For a playlist or a chart, use "
            "--graph collab; else add a column original_artist or song_id."
        )

    is_tied = found.basis == Basis.TIE
    led = np.flatnonzero(is_tied[columns.song] & ~columns.is_guest)
    lost = len(first_rows(combine(columns.song[led], columns.artist[led]))) - int(is_tied.sum())
    if lost > _COSTLY_TIES * (total + lost):
        warnings.append(
            f"Ties cost up to {plural(lost, 'cover')}: in {plural(int(is_tied.sum()), 'song')}, "
            "several artists have an equal claim to be the original. covers check lists them; "
            "exact dates, a song_id or --originals can settle them."
        )
    return warnings
