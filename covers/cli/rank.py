"""`covers rank`."""

from collections.abc import Iterator
from typing import Annotated, Any

import typer

from covers.cli.flags import FormatOption, RandomSeed, Top, ranking_flags, with_flags
from covers.cli.input_flags import Input, input_flags
from covers.cli.output import Column, Format, Table, write_result
from covers.cli.progress import progress
from covers.ranking.options import Method, RankOptions
from covers.text import plural


@with_flags(source=input_flags, options=ranking_flags)
def rank(
    source: Input,
    options: RankOptions,
    top: Top = 10,
    compare: Annotated[
        bool, typer.Option("--compare", help="Put networkx's result beside ours.")
    ] = False,
    stability: Annotated[
        bool, typer.Option("--stability", help="Give each rank a 90% interval.")
    ] = False,
    random_seed: RandomSeed = 0,
    format: FormatOption = Format.TABLE,
) -> None:
    """Print the most influential artists.

    Example: covers rank --top 10
    """
    with progress("Starting") as advance:
        from covers.dataset.model import columns_of
        from covers.ranking.documents import rank_document
        from covers.ranking.ranked import rank_artists

        ranked = rank_artists(columns_of(source.open(advance)), options)
        document = rank_document(ranked, top, compare, stability, random_seed, advance)
    rows, notes = document["rows"], list(_notes(document))
    flat = Table([Column(key, key) for key in rows[0]], rows, notes=notes[1:])
    if stability:
        rows = [row | _sureness(row) for row in rows]
    table = Table(list(_columns(document)), rows, ranked.title, notes)
    write_result(format, document, table, flat=flat)


def score_spec(document: dict[str, Any]) -> str:
    if document["method"] == Method.COUNT:
        return ",.10g"
    return ".6f" if document["nodes"] < 10_000 else ".8f"


def _sureness(row: dict[str, Any]) -> dict[str, Any]:
    mark = "".join(on[0].upper() for on in ("song", "coverer") if on in (row["rests_on"] or ""))
    return {"interval": row["rank"] and f"{row['rank_low']}-{row['rank_high']}", "mark": mark}


def _columns(document: dict[str, Any]) -> Iterator[Column]:
    yield Column("rank", "Rank", "d", missing="unreached")
    yield Column("artist", "Artist")
    yield Column("score", "Score", score_spec(document))
    yield Column("times_covered", "Times covered", ",.10g")
    yield Column("covers_made", "Covers made", ",.10g")
    if "stability" in document:
        yield Column("interval", "90% range", "s")
        yield Column("mark", "Rests on", "s")
    if "comparison" in document:
        yield Column("networkx_score", "networkx score", score_spec(document))
        yield Column("networkx_rank", "nx rank", "d")


def _notes(document: dict[str, Any]) -> Iterator[str]:
    size = f"{plural(document['nodes'], 'artist')}, {plural(document['edges'], 'edge')}"
    bound = document["error_bound"]
    yield (
        f"{size}."
        if bound is None
        else f"{size}; alpha {document['alpha']:g}; error at most {bound:.1e}."
    )
    if document["reached"] < document["nodes"]:
        yield f"The seeds reach {document['reached']:,} of them; the others have no rank."
    if "stability" in document:
        yield (
            f"The range holds the rank in 90% of {document['stability']['resamples']} redraws of "
            "the songs. Over half of the earned score rests on: S one song, C one coverer."
        )
    if found := document.get("comparison"):
        from covers.engine.reference import describe_agreement

        yield describe_agreement(found)
        defaults = found["networkx_default_l1"]
        outcome = (
            "not have converged" if defaults is None else f"have been off by {defaults:.1e} (L1)"
        )
        yield f"At its default settings networkx would {outcome}."
        if document["method"] == Method.HITS:
            yield "HITS can have several right answers; then the two may differ."
