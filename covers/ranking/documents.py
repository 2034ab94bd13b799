"""A ranking's answers as the JSON that the commands print."""

from typing import Any

import numpy as np

from covers.dataset.columns import whole_if_possible
from covers.errors import UsageError
from covers.ranking.explanation import Explanation, Part
from covers.ranking.facts import UNKNOWN, facts_of
from covers.ranking.graphs import ArtistGraph, name_index, refuse_empty
from covers.ranking.groups import group_ranking
from covers.ranking.kinds import Numbers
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
    if ranked.options.by:
        if compare or stability:
            raise UsageError("--by ranks groups. Leave out --compare and --stability.")
        return _groups_document(ranked, ranked.options.by, top)
    nodes = ranked.shown(top)
    rows = rank_rows(ranked, nodes)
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
        for row, low, high in zip(rows, lows.tolist(), highs.tolist(), strict=True):
            row |= {"rank_low": row["rank"] and low, "rank_high": row["rank"] and high}
        document["stability"] = {"resamples": RESAMPLES, "random_seed": random_seed}
    for row in rows:  # Last, so that no column of an earlier release moves in a CSV.
        row |= {key: row.pop(key) for key in ("rests_on", "robust_rank", "inferred_score_share")}
    return document


def rank_rows(ranked: RankedGraph, nodes: Numbers) -> list[Json]:
    shares, artists = ranked.explainer.shares(nodes), ranked.graph.artists[nodes].tolist()
    facts = zip(artists, nodes.tolist(), shares.rests_on(), shares.inferred.tolist(), strict=True)
    return [
        _row(ranked, artist, node)
        | {"rests_on": " and ".join(rests_on) or None, "inferred_score_share": inferred}
        for artist, node, rests_on, inferred in facts
    ]


def _groups_document(ranked: RankedGraph, field: str, top: int) -> Json:
    groups = group_ranking(ranked, field)
    rows = [
        {
            "rank": rank,
            "group": group.name,
            "score": _score(ranked, group.score),
            "earned": _score(ranked, group.earned),
            "artists": group.artists,
            "times_covered": whole_if_possible(group.times_covered),
            "covers_made": whole_if_possible(group.covers_made),
            "leader": ranked.graph.names[group.leaders[0]],
        }
        for rank, group in enumerate(groups[: top or None], 1)
    ]
    unknown = sum(group.artists for group in groups if group.name == UNKNOWN)
    return _summary(ranked) | {"by": field, "groups": len(groups), "unknown": unknown, "rows": rows}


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
        "inferred_score_share": why.inferred_share,
        "facts": facts_of(ranked.graph.columns, artist),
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
        head = columns.song_start[song]
        return {
            "artist": graph.names[links.source[link]],
            "covered": graph.names[links.target[link]],
            "song": columns.title(song),
            "year": int(columns.year[links.row[link]]) or None,
            "original_year": int(columns.year[head] * columns.is_original[head]) or None,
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
        "credit": str(options.credit),
        "inferred_share": graph.inferred_share,
    }


def _row(ranked: RankedGraph, artist: int, node: int | None) -> Json:
    times_covered, covers_made = ranked.graph_of(GraphKind.COVERS).degrees
    return {
        "rank": None if node is None else ranked.rank_of(node),
        "artist": ranked.graph.columns.artists[artist],
        "score": _score(ranked, 0.0 if node is None else float(ranked.scores.values[node])),
        "times_covered": whole_if_possible(times_covered[artist]),
        "covers_made": whole_if_possible(covers_made[artist]),
        "robust_rank": None if node is None or not ranked.robust else ranked.robust.rank_of(node),
    }


def _score(ranked: RankedGraph, score: float) -> float:
    return whole_if_possible(score) if ranked.options.method == Method.COUNT else score


def _part(noun: str, part: Part) -> Json:
    return {noun: part.name} | {key: vars(part)[key] for key in ("contribution", "share", "count")}
