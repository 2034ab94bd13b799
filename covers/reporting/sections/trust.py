"""How far to trust it: networkx, the other methods, convergence, and the choice of alpha."""

from collections.abc import Iterable
from contextlib import suppress

from covers import engine
from covers.errors import CoversError
from covers.ranking.comparison import Comparison, compare
from covers.ranking.kinds import Numbers
from covers.ranking.options import METHOD_NAMES, Method
from covers.ranking.ranked import RankedGraph
from covers.reporting.blocks import Chart, LeftOut, Section, Table
from covers.reporting.charts import CONVERGENCE, convergence_chart, grid_chart
from covers.reporting.places import places
from covers.reporting.subject import Subject
from covers.reporting.wording import capital, of_the_top, tiny
from covers.text import plural

_ALPHAS = (0.1, 0.3, 0.5, 0.7, 0.85, 0.95)
_CLOSE_ENOUGH = 1e-6
_MOST_STEPS = 1_000
_ALPHA, _NETWORKX = "The damping factor", "The check against networkx"


def trust_section(subject: Subject) -> Section:
    rankings = _by_method(subject)
    checked = rankings.get(
        Method.HITS if subject.options.method == Method.HITS else Method.PAGERANK
    )
    compared, gaps = None, []
    try:
        compared = compare(checked, len(subject.top)) if checked else None
    except CoversError as error:
        gaps.append(LeftOut(_NETWORKX, str(error)))
    gaps += [
        LeftOut(METHOD_NAMES[method], "its scores do not settle on this graph.")
        for method in (Method.PAGERANK, Method.HITS)
        if method not in rankings
    ]
    both = (checked, compared) if checked and compared else None
    return Section(
        "trust",
        "How far to trust it",
        _finding(subject, rankings, compared),
        _agreement(*both) if both else "",
        [_convergence(subject), _alphas(subject), *gaps],
        (_table(subject, rankings, both), _table_note(subject)),
    )


def _by_method(subject: Subject) -> dict[Method, RankedGraph]:
    rankings = {subject.options.method: subject.ranking}
    for method in (Method.PAGERANK, Method.HITS, Method.SALSA):
        if method not in rankings:
            with suppress(engine.ConvergenceError):
                rankings[method] = (
                    subject.ranking.varied(method=method, seeds={}) or subject.ranking
                )
    return rankings


def _finding(
    subject: Subject, rankings: dict[Method, RankedGraph], compared: Comparison | None
) -> str:
    methods = f"{_staying(subject, rankings.values())} there under every method"
    if compared is None:
        return capital(methods)
    agrees = compared.summary["l1"] < _CLOSE_ENOUGH
    return (
        f"{'The arithmetic checks out' if agrees else 'The check by networkx differs'}; {methods}"
    )


def _staying(subject: Subject, rankings: Iterable[RankedGraph]) -> str:
    return of_the_top(subject.staying(rankings), len(subject.elite), "stay")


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
        "Artist": [subject.graph.names[node] for node in nodes],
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
    return Table(
        list(columns), list(zip(*columns.values(), strict=True)), optional_columns=2 if both else 0
    )


def _shared_ranks(ranking: RankedGraph, nodes: Numbers) -> list[str]:
    return [
        f"{'=' * int(first < last)}{first:,}" if score else "–"
        for first, last, score in zip(
            *places(ranking, nodes), ranking.scores.values[nodes], strict=True
        )
    ]


def _table_note(subject: Subject) -> str:
    note = (
        "HITS favours the densest cluster of artists; SALSA counts votes within each connected "
        "group. A rank marked = is shared, and a dash means no score."
    )
    if subject.options.seeds:
        note += " HITS and SALSA take no seeds."
    if subject.options.method in (Method.SALSA, Method.COUNT):
        note += (
            f" networkx has no {METHOD_NAMES[subject.options.method]}; its columns are PageRank."
        )
    return note


def _not_pagerank(subject: Subject, topic: str) -> LeftOut:
    method = METHOD_NAMES[subject.options.method]
    return LeftOut(topic, f"it concerns PageRank, and this report ranks by {method}.")


def _convergence(subject: Subject) -> Chart | LeftOut:
    options = subject.options
    if options.method != Method.PAGERANK:
        return _not_pagerank(subject, CONVERGENCE)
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


def _alphas(subject: Subject) -> Chart | LeftOut:
    options = subject.options
    if options.method != Method.PAGERANK:
        return _not_pagerank(subject, _ALPHA)
    rankings = {options.alpha: subject.ranking}
    for alpha in set(_ALPHAS) - {options.alpha}:
        with suppress(engine.ConvergenceError):
            rankings[alpha] = subject.ranking.varied(alpha=alpha) or subject.ranking
    return grid_chart(
        {f"{alpha:g}": rankings[alpha] for alpha in sorted(rankings)},
        subject.graph.artists[subject.top].tolist(),
        id="alphas",
        topic=_ALPHA,
        finding=capital(f"{_staying(subject, rankings.values())} there at every α tried"),
        note="Rank as α varies. The higher it is, the further score travels along chains of "
        f"{subject.kind.link}s. This page uses {options.alpha:g}.",
    )
