"""A ranking as the document that `covers rank` prints."""

from typing import Any

from covers.errors import UsageError
from covers.ranking.options import Method
from covers.ranking.scoring import Ranking
from covers.steps import Advance


def ranking_document(
    ranking: Ranking,
    top: int,
    *,
    compare: bool,
    stability: bool,
    random_seed: int,
    advance: Advance,
) -> dict[str, Any]:
    if top < 0:
        raise UsageError(f"top cannot be {top}. Give the number of rows, or 0 for all.")
    nodes = ranking.top(top)
    rows = [ranking.row(node) for node in nodes.tolist()]
    document = describe(ranking) | {"rows": rows}
    if compare:
        from covers.ranking import comparison

        advance("Running networkx")
        compared = comparison.compare(ranking, top)
        for row, node in zip(rows, nodes, strict=True):
            row["networkx_score"] = float(compared.scores[node])
            row["networkx_rank"] = int(compared.ranks[node])
        document["comparison"] = compared.summary
    if stability:
        from covers.ranking.explanation import Explainer
        from covers.ranking.stability import RESAMPLES, rank_intervals

        lows, highs = rank_intervals(ranking, nodes, random_seed, advance)
        explainer = Explainer(ranking)
        for row, node, low, high in zip(
            rows, nodes.tolist(), lows.tolist(), highs.tolist(), strict=True
        ):
            advance("Explaining ranks", row["rank"], len(rows))
            rests_on = " and ".join(explainer.explain(node, most=1)["rests_on"])
            row |= {"rank_low": low, "rank_high": high, "rests_on": rests_on or None}
        document["stability"] = {"resamples": RESAMPLES, "random_seed": random_seed}
    return document


def describe(ranking: Ranking) -> dict[str, Any]:
    options, graph = ranking.options, ranking.graph
    return {
        "graph": str(options.graph),
        "method": str(options.method),
        "alpha": options.alpha if options.method == Method.PAGERANK else None,
        "iterations": ranking.scores.iterations,
        "error_bound": ranking.scores.error_bound,
        "nodes": len(graph.artists),
        "edges": graph.edge_count,
        "undated": graph.undated,
    }
