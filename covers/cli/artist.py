"""`covers artist`."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any

import typer

from covers.cli.flags import FormatOption, Top, flags_for, open_columns, with_flags
from covers.cli.input_flags import Input, input_flags
from covers.cli.output import COUNT, Column, Format, Table, notice, write_result
from covers.cli.progress import progress
from covers.cli.rank import score_spec
from covers.ranking.options import METHOD_NAMES, OPTIONS, Credit, Method, RankOptions
from covers.text import plural

if TYPE_CHECKING:
    from covers.ranking.kinds import Kind

_SONGS_NAMED = 3


@with_flags(
    source=input_flags,
    options=flags_for(*(name for name in OPTIONS if name not in ("where", "by"))),
)
def artist(
    name: Annotated[
        str, typer.Argument(metavar="NAME", help="Case, accents and 'The' do not matter.")
    ],
    source: Input,
    options: RankOptions,
    top: Top = 10,
    format: FormatOption = Format.TABLE,
) -> None:
    """Show one artist, and why they rank there.

    Example: covers artist "Chuck Berry"
    """
    with progress("Starting") as advance:
        from covers.ranking.documents import artist_document
        from covers.ranking.ranked import rank_artists

        ranked = rank_artists(open_columns(source, options, advance), options)
        found = artist_document(ranked, name)
    keys = ("kind", "name", "contribution", "share", "count")
    flat = Table([Column(key, key) for key in keys], list(_flat_rows(found)))
    if found["rank"] is None and options.credit != Credit.WRITER:
        columns = ranked.graph.columns
        if columns.artists.index(found["artist"]) in columns.writers.artist:
            notice(f"{found['artist']} is among the writers: see --credit writer.")
    write_result(format, found, _summary(found), *_tables(found, ranked.kind, top), flat=flat)


def _summary(found: dict[str, Any]) -> Table:
    from covers.ranking.notes import share_text

    covered, made = plural(found["times_covered"], "time"), plural(found["covers_made"], "cover")
    counts = f"Covered {covered}; made {made}."
    facts = [f"{field}: {'; '.join(values)}" for field, values in found["facts"].items()]
    if found["rank"] is None:
        why = (
            "is unreached: no chain leads there from the seeds"
            if found["unreached"]
            else f"has no edge in the {found['graph']} graph, and so no rank"
        )
        return Table([], [], f"{found['artist']} {why}.", [counts, *facts])
    score = f"{METHOD_NAMES[found['method']]} {Column('score', '', score_spec(found)).show(found)}"
    notes = [counts]
    if found["method"] != Method.ROBUST and found["robust_rank"]:
        notes.append(f"Robust rank: {found['robust_rank']:,}.")
    if share := found["inferred_score_share"]:
        notes.append(
            f"Inferred originals bring {share_text(share)} of the earned score, and "
            f"{share_text(found['inferred_share'])} of all covers."
        )
    if found["songs"] and (song := found["songs"][0])["song"]:
        notes.append(f"Top song: {song['song']}, with {song['share']:.0%} of the earned score.")
    if "coverer" in found["rests_on"]:
        first = found["contributors"][0]
        notes.append(
            f"One artist, {first['artist']}, brings {first['share']:.0%} of the earned score."
        )
    return Table(
        [],
        [],
        f"{found['artist']}: rank {found['rank']:,} of {found['reached']:,}, {score}",
        notes + facts,
    )


def _tables(found: dict[str, Any], kind: "Kind", top: int) -> Iterator[Table]:
    parts = [
        Column("count", "Covers" if kind.is_directed else "Together", COUNT),
        Column("contribution", "Contribution", score_spec(found)),
        Column("share", "Of earned", ".1%"),
    ]
    if found["rank"] is not None:
        rows = _with_rest(found["contributors"], "artist", top)
        if found["alpha"] is not None:
            rows.append({"artist": "(teleport: not earned)", "contribution": found["teleport"]})
        rows.append({"artist": "(score)", "contribution": found["score"]})
        yield Table([Column("artist", kind.inward), *parts], rows, "Where the score comes from")
    if any(song["song"] for song in found["songs"]):
        yield Table(
            [Column("song", "Song"), *parts],
            _with_rest(found["songs"], "song", top),
            "The songs behind it",
        )
    for key, title, counted in (
        ("covered", "Whom they covered", "Covers"),
        ("collaborators", "Collaborators", "Together"),
    ):
        if found[key]:
            rows = [row | {"songs": _some(row["songs"])} for row in found[key]]
            columns = [
                Column("artist", "Artist"),
                Column("count", counted, COUNT),
                Column("songs", "Songs"),
            ]
            yield Table(columns, _with_rest(rows, "artist", top), title)


def _with_rest(rows: list[dict[str, Any]], noun: str, top: int) -> list[dict[str, Any]]:
    """The first rows, and one that sums the others, so that the parts still add up."""
    if not top or len(rows) <= top + 1:
        return list(rows)
    rest = rows[top:]
    sums = {
        key: sum(row[key] for row in rest)
        for key in ("count", "contribution", "share")
        if key in rest[0]
    }
    return [*rows[:top], {noun: f"({plural(len(rest), f'more {noun}')})", **sums}]


def _some(songs: list[str]) -> str:
    more = [f"and {len(songs) - _SONGS_NAMED:,} more"] if len(songs) > _SONGS_NAMED else []
    return "; ".join([*songs[:_SONGS_NAMED], *more])


def _flat_rows(found: dict[str, Any]) -> Iterator[dict[str, Any]]:
    yield {"kind": "score", "name": found["artist"], "contribution": found["score"]}
    yield {"kind": "teleport", "contribution": found["teleport"]}
    kinds = {
        "contributors": "contributor",
        "songs": "song",
        "covered": "covered",
        "collaborators": "collaborator",
    }
    for key, kind in kinds.items():
        yield from (
            {"kind": kind, "name": row.get("artist", row.get("song")), **row} for row in found[key]
        )
