"""The two graphs that the rest of the page is not about: as a rule, reverse and collaboration."""

import numpy as np

from covers.engine import ConvergenceError
from covers.ranking.options import GraphKind, describe_years
from covers.ranking.ranked import RankedGraph
from covers.reporting.blocks import Chart, LeftOut, Section
from covers.reporting.charts import score_chart
from covers.reporting.standings import headline, is_within, leaders
from covers.reporting.study import Study
from covers.reporting.wording import WORDS, capital, of_the_top

_ROLES = {
    GraphKind.COVERS: "influences",
    GraphKind.REVERSE: "interpreters",
    GraphKind.COLLAB: "collaborators",
}


def other_graphs_section(study: Study) -> Section | LeftOut:
    found = [_ranking(study, kind) for kind in GraphKind if kind != study.options.graph]
    rankings = [ranking for ranking in found if isinstance(ranking, RankedGraph)]
    gaps = [gap for gap in found if isinstance(gap, LeftOut)]
    if not rankings:
        topics = f"{gaps[0].topic} and {gaps[1].topic.lower()}"
        return LeftOut(topics, " Also, ".join(dict.fromkeys(gap.reason for gap in gaps)))
    elsewhere = [
        r.graph.artists[r.order[is_within(r, r.order, len(study.elite))]] for r in rankings
    ]
    again = np.isin(study.graph.artists[study.elite], np.concatenate(elsewhere)).sum()
    roles = " or ".join(_ROLES[ranking.options.graph] for ranking in rankings)
    return Section(
        "other-graphs",
        "Other angles",
        capital(
            f"{of_the_top(int(again), len(study.elite), 'reappear')} among the leading {roles}"
        ),
        "The same method, with the votes cast another way.",
        [*(_chart(study, ranking) for ranking in rankings), *gaps],
    )


def _ranking(study: Study, kind: GraphKind) -> RankedGraph | LeftOut:
    words, years = WORDS[kind], study.options.years
    try:
        ranking = study.variant(graph=kind)
    except ConvergenceError:
        return LeftOut(words.topic, f"the scores on the {kind} graph do not settle.")
    if ranking and len(leaders(ranking)) == len(ranking.graph.artists):
        return LeftOut(words.topic, f"on the {kind} graph everyone scores the same.")
    exists = study.has_collaborations if kind == GraphKind.COLLAB else study.has_covers
    if ranking is None and exists and years:
        return LeftOut(words.topic, f"no {words.link} is dated {describe_years(years)}.")
    return ranking or LeftOut(words.topic, f"the data holds no {words.link}s.")


def _chart(study: Study, ranking: RankedGraph) -> Chart:
    words = WORDS[ranking.options.graph]
    is_unseeded = study.options.seeds and not ranking.options.seeds
    return score_chart(
        ranking,
        study.chart_rows,
        id=f"graph-{ranking.options.graph}",
        topic=words.topic,
        finding=headline(ranking),
        note=f"{words.vote} No seed is in this graph, so none is used."
        if is_unseeded
        else words.vote,
    )
