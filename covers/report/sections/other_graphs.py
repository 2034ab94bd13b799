"""The two graphs that the rest of the page is not about: as a rule, reverse and collaboration."""

from covers.engine import ConvergenceError
from covers.ranking.options import GraphKind, describe_years
from covers.report.blocks import Chart, LeftOut, Section
from covers.report.score_chart import score_chart
from covers.report.standings import headline
from covers.report.study import Study
from covers.report.wording import WORDS

_TOPIC = "Other angles"
_QUESTIONS = {
    GraphKind.COVERS: "who is covered",
    GraphKind.REVERSE: "who does the covering",
    GraphKind.COLLAB: "who works with whom",
}


def other_graphs_section(study: Study) -> Section | LeftOut:
    parts = {kind: _chart(study, kind) for kind in GraphKind if kind != study.options.graph}
    gaps = [part for part in parts.values() if isinstance(part, LeftOut)]
    if len(gaps) == len(parts):
        return LeftOut(
            " and ".join([gaps[0].topic, gaps[1].topic.lower()]),
            " Also, ".join(dict.fromkeys(gap.reason for gap in gaps)),
        )
    asked = [_QUESTIONS[kind] for kind, part in parts.items() if isinstance(part, Chart)]
    return Section(
        "other-graphs",
        _TOPIC,
        f"The same method can ask {', and '.join(asked)}",
        "",
        list(parts.values()),
    )


def _chart(study: Study, kind: GraphKind) -> Chart | LeftOut:
    words, years = WORDS[kind], study.options.years
    try:
        ranking = study.variant(graph=kind)
    except ConvergenceError:
        return LeftOut(words.topic, f"the scores on the {kind} graph do not settle.")
    if ranking is None:
        exists = study.has_collaborations if kind == GraphKind.COLLAB else study.has_covers
        if exists and years:
            return LeftOut(words.topic, f"no {words.link} is dated {describe_years(years)}.")
        return LeftOut(words.topic, f"the data holds no {words.link}s.")
    note = words.vote
    if study.options.seeds and not ranking.options.seeds:
        note += " No seed is in this graph, so it is ranked without seeds."
    return score_chart(
        ranking,
        study.chart_rows,
        id=f"graph-{kind}",
        topic=words.topic,
        finding=headline(ranking),
        note=note,
    )
