"""How far to trust it: networkx, the other methods, convergence, and the choice of alpha."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from covers import engine
from covers.errors import CoversError
from covers.ranking.comparison import Comparison, compare
from covers.ranking.kinds import Numbers
from covers.ranking.options import METHOD_NAMES, Method
from covers.ranking.ranked import RankedGraph
from covers.reporting.blocks import Chart, LeftOut, Section, Table
from covers.reporting.charts import CONVERGENCE, convergence_chart, grid_chart
from covers.reporting.standings import places
from covers.reporting.study import Study
from covers.reporting.wording import capital, of_the_top, tiny
from covers.text import plural

_ALPHAS = (0.1, 0.3, 0.5, 0.7, 0.85, 0.95)
_CLOSE_ENOUGH = 1e-6
_MOST_STEPS = 1_000
_ALPHA, _NETWORKX = "The damping factor", "The check against networkx"


def trust_section(study: Study) -> Section:
    rankings = _by_method(study)
    checked = rankings.get(Method.HITS if study.options.method == Method.HITS else Method.PAGERANK)
    compared, gaps = None, []
    try:
        compared = compare(checked, len(study.top)) if checked else None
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
        _finding(study, rankings, compared),
        _agreement(*both) if both else "",
        [_convergence(study), _alphas(study), *gaps],
        {"table": _table(study, rankings, both), "note": _table_note(study)},
    )


def _by_method(study: Study) -> dict[Method, RankedGraph]:
    rankings = {study.options.method: study.ranking}
    for method in (Method.PAGERANK, Method.HITS, Method.SALSA):
        if method not in rankings:
            with suppress(engine.ConvergenceError):
                rankings[method] = study.ranking.varied(method=method, seeds={}) or study.ranking
    return rankings


def _finding(study: Study, rankings: dict[Method, RankedGraph], compared: Comparison | None) -> str:
    methods = f"{_staying(study, rankings.values())} there under every method"
    if compared is None:
        return capital(methods)
    agrees = compared.summary["l1"] < _CLOSE_ENOUGH
    return (
        f"{'The arithmetic checks out' if agrees else 'The check by networkx differs'}; {methods}"
    )


def _staying(study: Study, rankings: Iterable[RankedGraph]) -> str:
    return of_the_top(study.staying(rankings), len(study.elite), "stay")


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
    study: Study, rankings: dict[Method, RankedGraph], both: tuple[RankedGraph, Comparison] | None
) -> Table:
    nodes = study.top
    columns: dict[str, Any] = {
        "Artist": [study.graph.names[node] for node in nodes],
        "Our rank": [f"{rank:,}" for rank in study.ranking.ranks[nodes]],
    }
    if both:
        checked, compared = both
        columns["networkx rank"] = [f"{rank:,}" for rank in compared.ranks[nodes]]
    for method, ranking in rankings.items():
        if ranking is not study.ranking:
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


def _table_note(study: Study) -> str:
    note = (
        "HITS favours the densest cluster of artists; SALSA counts votes within each connected "
        "group. A rank marked = is shared, and a dash means no score."
    )
    if study.options.seeds:
        note += " HITS and SALSA take no seeds."
    if study.options.method in (Method.SALSA, Method.COUNT):
        note += f" networkx has no {METHOD_NAMES[study.options.method]}; its columns are PageRank."
    return note


def _not_pagerank(study: Study, topic: str) -> LeftOut:
    method = METHOD_NAMES[study.options.method]
    return LeftOut(topic, f"it concerns PageRank, and this report ranks by {method}.")


def _convergence(study: Study) -> Chart | LeftOut:
    options = study.options
    if options.method != Method.PAGERANK:
        return _not_pagerank(study, CONVERGENCE)
    problem = (study.graph.matrix, options.alpha, options.tol, study.ranking.teleport)
    try:
        result = engine.pagerank(*problem, solver="power", max_steps=_MOST_STEPS)
        finding = f"The scores settle in {plural(result.iterations, 'step')}"
    except engine.ConvergenceError:
        result = engine.pagerank(*problem, solver="power", steps=_MOST_STEPS)
        finding = f"The power method has not met the tolerance after {_MOST_STEPS:,} steps"
    bound = study.ranking.scores.error_bound
    note = "Total change in the scores at each step of the plain power method; log scale. " + (
        "At α = 1 there is no error bound."
        if bound is None
        else f"The scores on this page are within {tiny(bound)} of exact, in total."
    )
    return convergence_chart(result.residuals, finding, note)


def _alphas(study: Study) -> Chart | LeftOut:
    options = study.options
    if options.method != Method.PAGERANK:
        return _not_pagerank(study, _ALPHA)
    rankings = {options.alpha: study.ranking}
    for alpha in set(_ALPHAS) - {options.alpha}:
        with suppress(engine.ConvergenceError):
            rankings[alpha] = study.ranking.varied(alpha=alpha) or study.ranking
    return grid_chart(
        {f"{alpha:g}": rankings[alpha] for alpha in sorted(rankings)},
        study.graph.artists[study.top].tolist(),
        id="alphas",
        topic=_ALPHA,
        finding=capital(f"{_staying(study, rankings.values())} there at every α tried"),
        note="Rank as α varies. The higher it is, the further score travels along chains of "
        f"{study.words.link}s. This page uses {options.alpha:g}.",
    )
