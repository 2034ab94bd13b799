"""The bar chart of a ranking's best artists."""

from covers.ranking.options import Method
from covers.ranking.scoring import Ranking
from covers.reporting import palette, plots
from covers.reporting.blocks import Chart, Table
from covers.reporting.standings import places, scoring_top
from covers.reporting.wording import capital, more_tied, score_label, score_text


def score_chart(
    ranking: Ranking, rows: int, *, id: str, topic: str, finding: str, note: str = ""
) -> Chart:
    """Grey for a plain count and blue for a computed score, throughout the page."""
    nodes, label = scoring_top(ranking, rows), score_label(ranking.options)
    names = [ranking.graph.names[node] for node in nodes]
    scores = ranking.scores.values[nodes].tolist()
    texts = [score_text(score, ranking.options, scores[0]) for score in scores]
    labelled = list(zip(names, texts, strict=True))
    colour = palette.GREY if ranking.options.method == Method.COUNT else palette.BLUE
    hovers = [plots.Row(name, [f"{capital(label)}: {text}"]) for name, text in labelled]
    unseen = int(places(ranking, nodes[-1:])[1][0]) - len(nodes)
    return Chart(
        id,
        topic,
        finding,
        " ".join(filter(None, [f"{capital(label)}.", note, more_tied(unseen)])),
        plots.bars(hovers, scores, texts, colour),
        Table(["Artist", capital(label)], labelled),
    )
