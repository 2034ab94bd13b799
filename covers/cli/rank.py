"""`covers rank`."""

from collections.abc import Iterator
from typing import Annotated, Any

import typer

from covers.cli.flags import FormatOption, RandomSeed, Top, open_columns, ranking_flags, with_flags
from covers.cli.input_flags import Input, input_flags
from covers.cli.output import COUNT, Column, Format, Table, write_result
from covers.cli.progress import progress
from covers.ranking.options import Method, RankOptions


@with_flags(source=input_flags, options=ranking_flags)
def rank(
    source: Input,
    options: RankOptions,
    top: Top = 10,
    compare: Annotated[
        bool, typer.Option("--compare", help="Put networkx's result beside ours.")
    ] = False,
    stability: Annotated[
        bool, typer.Option("--stability", help="Give each rank a 90% range.")
    ] = False,
    random_seed: RandomSeed = 0,
    format: FormatOption = Format.TABLE,
) -> None:
    """Print the most influential artists.

    Example: covers rank --top 10
    """
    with progress("Starting") as advance:
        from covers.ranking.documents import rank_document
        from covers.ranking.notes import marks, marks_legend, rank_notes
        from covers.ranking.ranked import rank_artists

        ranked = rank_artists(open_columns(source, options, advance), options)
        document = rank_document(ranked, top, compare, stability, random_seed, advance)
    rows, notes = document["rows"], list(rank_notes(ranked, document))
    flat = Table([Column(key, key) for key in rows[0]], rows, notes=notes[1:])
    if options.by:
        table = Table(_group_columns(document), rows, ranked.title, notes)
    else:
        partners = ranked.graph.edge_counts[ranked.shown(top)].tolist()
        rows = [
            row | {"mark": marks(row), "interval": _interval(row), "partners": count}
            for row, count in zip(rows, partners, strict=True)
        ]
        notes[1:1] = [marks_legend(ranked.kind)] if any(row["mark"] for row in rows) else []
        table = Table(list(_columns(document, ranked.kind.is_directed)), rows, ranked.title, notes)
    write_result(format, document, table, flat=flat)


def score_spec(document: dict[str, Any]) -> str:
    if document["method"] == Method.COUNT:
        return COUNT
    return ".6f" if document["nodes"] < 10_000 else ".8f"


def _interval(row: dict[str, Any]) -> str | None:
    return f"{row['rank_low']}-{row['rank_high']}" if row.get("rank_low") else None


def _columns(document: dict[str, Any], of_covers: bool) -> Iterator[Column]:
    """Eighty columns cannot hold all, so what a flag adds takes the place of something else."""
    has_ranges, is_compared = "stability" in document, "comparison" in document
    yield Column("rank", "Rank", "d", missing="unreached")
    yield Column("artist", "Artist")
    yield Column("score", "Score", score_spec(document))
    yield (
        Column("times_covered", "Times covered", COUNT)
        if of_covers
        else Column("partners", "Partners", ",d")
    )
    if of_covers and not (has_ranges and is_compared):
        yield Column("covers_made", "Covers made", COUNT)
    if document["method"] != Method.ROBUST and not is_compared:
        yield Column("robust_rank", "Robust rank", "d")
    if has_ranges:
        yield Column("interval", "90% range", "s")
    yield Column("mark", "Rests on", "s")
    if is_compared:
        yield Column("networkx_score", "networkx score", score_spec(document))
        yield Column("networkx_rank", "nx rank", "d")
    elif 0 < document["inferred_share"] < 1 and not has_ranges:
        yield Column("inferred_score_share", "Inferred", ".0%")


def _group_columns(document: dict[str, Any]) -> list[Column]:
    return [
        Column("rank", "Rank", "d"),
        Column("group", "Group"),
        Column("score", "Score", COUNT if document["method"] == Method.COUNT else ".6f"),
        *([] if document["alpha"] is None else [Column("earned", "Earned", ".6f")]),
        Column("artists", "Artists", ",d"),
        Column("times_covered", "Times covered", COUNT),
        Column("leader", "Led by"),
    ]
