"""A ranking's answers as the JSON that the commands print."""

from typing import Any

import numpy as np

from covers.dataset.columns import whole_if_possible
from covers.ranking.explanation import Explanation, Part
from covers.ranking.graphs import ArtistGraph, name_index, refuse_empty
from covers.ranking.options import GraphKind, Method
from covers.ranking.ranked import RankedGraph
from covers.steps import Advance, silently

Json = dict[str, Any]


def rank_document(
    ranked: RankedGraph,
    top: int,
    compare: bool = False,
    stability: bool = False,
    random_seed: int = 0,
    advance: Advance = silently,
) -> Json:
    nodes = ranked.top(top)
    rows = [_row(ranked, int(ranked.graph.artists[node]), node) for node in nodes.tolist()]
    document = _summary(ranked) | {"rows": rows}
    if compare:
        from covers.ranking import comparison

        advance("Running networkx")
        compared = comparison.compare(ranked, top)
        for row, node in zip(rows, nodes, strict=True):
            row["networkx_score"] = float(compared.scores[node])
            row["networkx_rank"] = row["rank"] and int(compared.ranks[node])
        document["comparison"] = compared.summary
    if stability:
        from covers.ranking.stability import RESAMPLES, rank_intervals

        lows, highs = rank_intervals(ranked, nodes, random_seed, advance)
        for row, node, low, high in zip(rows, nodes, lows.tolist(), highs.tolist(), strict=True):
            row |= {"rank_low": row["rank"] and low, "rank_high": row["rank"] and high}
            row["rests_on"] = " and ".join(ranked.explain(node, most=1).rests_on) or None
        document["stability"] = {"resamples": RESAMPLES, "random_seed": random_seed}
    return document


def artist_document(ranked: RankedGraph, name: str, most: int = 0) -> Json:
    """Its lists are cut to `most`, unless that is 0."""
    artist = name_index(ranked.graph.columns).find(name)
    node = ranked.graph.node_of(artist)  # None for one who is only ever a guest, say.
    why = Explanation() if node is None else ranked.explain(node, most)
    covered_count, covered = ranked.graph_of(GraphKind.COVERS).neighbours(artist, most)
    partner_count, partners = ranked.graph_of(GraphKind.COLLAB).neighbours(artist, most)
    return {
        **_summary(ranked),
        **_row(ranked, artist, node),
        "unreached": node is not None and not bool(ranked.reached[node]),
        "teleport": why.teleport,
        "earned": why.earned,
        "contributor_count": why.contributor_count,
        "song_count": why.song_count,
        "top_song_share": why.songs[0].share if why.songs else None,
        "rests_on": why.rests_on,
        "contributors": [_part("artist", part) for part in why.contributors],
        "songs": [_part("song", part) for part in why.songs],
        "covered_count": covered_count,
        "covered": list(map(vars, covered)),
        "collaborator_count": partner_count,
        "collaborators": list(map(vars, partners)),
    }


def path_document(graph: ArtistGraph, start: str, end: str) -> Json:
    """`start` covered someone, who covered someone, ... who covered `end`."""
    refuse_empty(graph)
    columns, links = graph.columns, graph.links
    first, last = map(name_index(columns).find, (start, end))
    chain = graph.chain(first, last)

    def step(link: int) -> Json:
        song = int(columns.song[links.row[link]])
        return {
            "artist": graph.names[links.source[link]],
            "covered": graph.names[links.target[link]],
            "song": columns.title(song),
            "year": int(columns.year[links.row[link]]) or None,
            "original_year": int(columns.year[columns.song_start[song]]) or None,
        }

    return {
        "from": columns.artists[first],
        "to": columns.artists[last],
        "found": chain is not None,
        "found_in_reverse": graph.chain(last, first) is not None,
        "steps": list(map(step, chain or ())),
    }


def _summary(ranked: RankedGraph) -> Json:
    options, graph = ranked.options, ranked.graph
    return {
        "graph": str(options.graph),
        "method": str(options.method),
        "alpha": options.alpha if options.method.is_walk else None,
        "iterations": ranked.scores.iterations,
        "error_bound": ranked.scores.error_bound,
        "nodes": len(graph),
        "reached": int(np.count_nonzero(ranked.reached)),
        "edges": graph.edge_count,
        "undated": graph.undated,
    }


def _row(ranked: RankedGraph, artist: int, node: int | None) -> Json:
    score = 0.0 if node is None else float(ranked.scores.values[node])
    times_covered, covers_made = ranked.graph_of(GraphKind.COVERS).degrees
    return {
        "rank": None if node is None else ranked.rank_of(node),
        "artist": ranked.graph.columns.artists[artist],
        "score": whole_if_possible(score) if ranked.options.method == Method.COUNT else score,
        "times_covered": whole_if_possible(times_covered[artist]),
        "covers_made": whole_if_possible(covers_made[artist]),
    }


def _part(noun: str, part: Part) -> Json:
    return {noun: part.name} | {key: vars(part)[key] for key in ("contribution", "share", "count")}
