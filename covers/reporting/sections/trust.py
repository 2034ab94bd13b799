"""How far to trust it: networkx, the other methods, convergence, and the choice of alpha."""

from covers import engine
from covers.errors import CoversError
from covers.ranking.comparison import Comparison, compare
from covers.ranking.kinds import Numbers
from covers.ranking.options import METHOD_NAMES, Method
from covers.ranking.ranked import RankedGraph
from covers.reporting.blocks import Chart, LeftOut, Section, Table
from covers.reporting.charts import CONVERGENCE, convergence_chart, grid_chart
from covers.reporting.places import names_of, places
from covers.reporting.subject import Subject
from covers.reporting.wording import capital, tiny
from covers.text import plural

_ALPHAS = (0.1, 0.3, 0.5, 0.7, 0.85, 0.95)
_CLOSE_ENOUGH = 1e-6
_MOST_STEPS = 1_000
_ALPHA = "The damping factor"
_OTHER_METHODS = (Method.PAGERANK, Method.HITS, Method.SALSA)


def trust_section(subject: Subject) -> Section:
    own = subject.options.method
    rankings, gaps = {own: subject.ranking}, []
    for method in [method for method in _OTHER_METHODS if method != own]:
        if ranking := subject.varied(method=method, seeds={}):
            rankings[method] = ranking
        else:
            gaps.append(LeftOut(METHOD_NAMES[method], "its scores do not settle on this graph."))
    finding = (
        f"{subject.of_elite(subject.staying(rankings.values()), 'stay')} there under every method"
    )
    checked, both = rankings.get(Method.HITS if own == Method.HITS else Method.PAGERANK), None
    try:
        both = (checked, compare(checked, len(subject.top))) if checked else None
    except CoversError as error:
        gaps.append(LeftOut("The check against networkx", str(error)))
    if both:
        agrees = both[1].summary["l1"] < _CLOSE_ENOUGH
        verdict = "The arithmetic checks out" if agrees else "The check by networkx differs"
        finding = f"{verdict}; {finding}"
    if own == Method.PAGERANK:
        parts = [_convergence(subject), _alphas(subject)]
    else:
        reason = f"it concerns PageRank, and this report ranks by {subject.method}."
        parts = [LeftOut(CONVERGENCE, reason), LeftOut(_ALPHA, reason)]
    intro, table = _agreement(*both) if both else "", _table(subject, rankings, both)
    return Section("trust", "How far to trust it", capital(finding), intro, [*parts, *gaps], table)


def _agreement(checked: RankedGraph, compared: Comparison) -> str:
    found, method = compared.summary, checked.options.method
    correlation, defaults = found["rank_correlation"], found["networkx_default_l1"]
    sentences = [
        f"An independent library, networkx {found['networkx_version']}, computed "
        f"{METHOD_NAMES[method]} on the same graph. Summed over all artists, its scores differ "
        f"from ours by {tiny(found['l1'])}, and for no artist by more than "
        f"{tiny(found['max_difference'])}. "
        f"It shares {found['top_overlap']} of our top {found['top']}"
        + ("." if correlation is None else f", with a rank correlation of {correlation:.6f}."),
        "It ran to convergence; at its default settings it would "
        + ("have given up." if defaults is None else f"have been off by {tiny(defaults)}."),
    ]
    if method == Method.HITS:
        sentences.append("HITS can have several right answers; then the two may differ.")
    return " ".join(sentences)


def _table(
    subject: Subject,
    rankings: dict[Method, RankedGraph],
    both: tuple[RankedGraph, Comparison] | None,
) -> Table:
    nodes = subject.top
    columns: dict[str, list[str]] = {
        "Artist": names_of(subject.ranking, nodes),
        "Our rank": [f"{rank:,}" for rank in subject.ranking.ranks[nodes]],
    }
    if both:
        checked, compared = both
        columns["networkx rank"] = [f"{rank:,}" for rank in compared.ranks[nodes]]
    for method, ranking in rankings.items():
        if ranking is not subject.ranking:
            columns[f"{METHOD_NAMES[method]} rank"] = _shared_ranks(ranking, nodes)
    if both:
        name = METHOD_NAMES[checked.options.method]
        columns[f"Our {name}"] = [f"{score:.10f}" for score in checked.scores.values[nodes]]
        columns[f"networkx {name}"] = [f"{score:.10f}" for score in compared.scores[nodes]]
    return Table.of(columns, optional_columns=2 if both else 0)


def _shared_ranks(ranking: RankedGraph, nodes: Numbers) -> list[str]:
    facts = zip(*places(ranking, nodes), ranking.scores.values[nodes], strict=True)
    return [f"{'=' * int(first < last)}{first:,}" if score else "–" for first, last, score in facts]


def _convergence(subject: Subject) -> Chart | LeftOut:
    options = subject.options
    problem = (subject.graph.matrix, options.alpha, options.tol, subject.ranking.teleport)
    try:
        result = engine.pagerank(*problem, solver="power", max_steps=_MOST_STEPS)
        finding = f"The scores settle in {plural(result.iterations, 'step')}"
    except engine.ConvergenceError:
        result = engine.pagerank(*problem, solver="power", steps=_MOST_STEPS)
        finding = f"The power method has not met the tolerance after {_MOST_STEPS:,} steps"
    bound = subject.ranking.scores.error_bound
    note = "Total change in the scores at each step of the plain power method; log scale. " + (
        "At α = 1 there is no error bound."
        if bound is None
        else f"The scores on this page are within {tiny(bound)} of exact, in total."
    )
    return convergence_chart(result.residuals, finding, note)


def _alphas(subject: Subject) -> Chart:
    own = subject.options.alpha
    tried = {f"{alpha:g}": subject.varied(alpha=alpha) for alpha in sorted({*_ALPHAS, own})}
    rankings = {label: ranking for label, ranking in tried.items() if ranking}
    staying = subject.of_elite(subject.staying(rankings.values()), "stay")
    note = (
        "Rank as α varies. The higher it is, the further score travels along chains of "
        f"{subject.kind.link}s. This page uses {own:g}."
    )
    artists, finding = (
        subject.graph.artists[subject.top].tolist(),
        f"{staying} there at every α tried",
    )
    return grid_chart(rankings, artists, "alphas", _ALPHA, capital(finding), note)
