"""The two graphs that the rest of the page is not about: as a rule, reverse and collaboration."""

import numpy as np

from covers.ranking.options import GraphKind
from covers.ranking.ranked import RankedGraph
from covers.reporting.blocks import Chart, LeftOut, Section
from covers.reporting.charts import score_chart
from covers.reporting.places import is_within, leaders
from covers.reporting.subject import Subject
from covers.reporting.wording import capital, headline, why_empty


def other_graphs_section(subject: Subject) -> Section | LeftOut:
    found = [_ranking(subject, name) for name in GraphKind if name != subject.options.graph]
    rankings = [ranking for ranking in found if isinstance(ranking, RankedGraph)]
    gaps = [gap for gap in found if isinstance(gap, LeftOut)]
    if not rankings:
        topics = f"{gaps[0].topic} and {gaps[1].topic.lower()}"
        return LeftOut(topics, " Also, ".join(dict.fromkeys(gap.reason for gap in gaps)))
    elsewhere = [
        r.graph.artists[r.order[is_within(r, r.order, len(subject.elite))]] for r in rankings
    ]
    again = np.isin(subject.graph.artists[subject.elite], np.concatenate(elsewhere)).sum()
    roles = " or ".join(ranking.kind.leaders for ranking in rankings)
    return Section(
        "other-graphs",
        "Other angles",
        capital(f"{subject.of_elite(int(again), 'reappear')} among the leading {roles}"),
        "The same method, with the votes cast another way.",
        [*(_chart(subject, ranking) for ranking in rankings), *gaps],
    )


def _ranking(subject: Subject, name: GraphKind) -> RankedGraph | LeftOut:
    graph, ranking = subject.ranking.graph_of(name), subject.varied(graph=name)
    if not len(graph):
        return LeftOut(graph.kind.topic, why_empty(graph))
    if ranking and len(leaders(ranking)) == len(graph):
        return LeftOut(graph.kind.topic, f"on the {name} graph everyone scores the same.")
    return ranking or LeftOut(graph.kind.topic, f"the scores on the {name} graph do not settle.")


def _chart(subject: Subject, ranking: RankedGraph) -> Chart:
    kind, note = ranking.kind, ranking.kind.vote
    if subject.options.seeds and not ranking.options.seeds:
        note += " No seed is in this graph, so none is used."
    id = f"graph-{kind.name}"
    return score_chart(ranking, subject.chart_rows, id, kind.topic, headline(ranking), note)
