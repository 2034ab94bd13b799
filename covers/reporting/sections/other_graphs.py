"""The two graphs that the rest of the page is not about: as a rule, reverse and collaboration."""

import numpy as np

from covers.ranking.options import GraphKind
from covers.ranking.ranked import RankedGraph
from covers.reporting.blocks import Chart, LeftOut, Section
from covers.reporting.charts import score_chart
from covers.reporting.places import has_votes, is_within, leaders, scoring_top
from covers.reporting.subject import Subject
from covers.reporting.wording import capital, dissent, headline, why_empty


def other_graphs_section(subject: Subject) -> Section | LeftOut:
    found = [_ranking(subject, name) for name in GraphKind if name != subject.options.graph]
    rankings = [ranking for ranking in found if isinstance(ranking, RankedGraph)]
    gaps = [gap for gap in found if isinstance(gap, LeftOut)]
    if not rankings:
        topics = f"{gaps[0].topic} and {gaps[1].topic.lower()}"
        return LeftOut(topics, " Also, ".join(dict.fromkeys(gap.reason for gap in gaps)))
    artists = subject.graph.artists[subject.elite]
    again = np.zeros(len(artists), dtype=bool)
    for ranking in rankings:
        nodes = np.flatnonzero(np.isin(ranking.graph.artists, artists))
        leading = nodes[is_within(ranking, nodes, len(artists)) & has_votes(ranking, nodes)]
        again |= np.isin(artists, ranking.graph.artists[leading])
    roles = " or ".join(ranking.kind.leaders for ranking in rankings)
    return Section(
        "other-graphs",
        "Other angles",
        capital(f"{subject.of_elite(int(again.sum()), 'reappear')} among the leading {roles}"),
        f"Ranked by {subject.method} again, with the votes cast another way.",
        [*(_chart(subject, ranking) for ranking in rankings), *gaps],
    )


def _ranking(subject: Subject, name: GraphKind) -> RankedGraph | LeftOut:
    graph, ranking = subject.ranking.graph_of(name), subject.varied(graph=name)
    if not len(graph):
        return LeftOut(graph.kind.topic, why_empty(graph))
    if ranking and not len(scoring_top(ranking, 1)):
        return LeftOut(graph.kind.topic, f"none of these artists scores on the {name} graph.")
    if ranking and len(leaders(ranking)) == len(graph):
        return LeftOut(graph.kind.topic, f"on the {name} graph everyone scores the same.")
    return ranking or LeftOut(graph.kind.topic, f"the scores on the {name} graph do not settle.")


def _chart(subject: Subject, ranking: RankedGraph) -> Chart | LeftOut:
    kind, note = ranking.kind, ranking.kind.vote
    if subject.options.seeds and not ranking.options.seeds:
        note += " No seed is in this graph, so none is used."
    id, finding = f"graph-{kind.name}", headline(ranking)
    if objection := dissent(ranking):
        finding, note = headline(ranking, f"by {subject.method}, "), f"{note} {objection}"
    return score_chart(ranking, subject.chart_rows, id, kind.topic, finding, note)
