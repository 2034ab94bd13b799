"""How far to trust it: networkx, the other methods, convergence, and the choice of alpha."""

from covers import engine
from covers.errors import CoversError
from covers.ranking.comparison import Comparison, compare
from covers.ranking.kinds import Numbers
from covers.ranking.options import Method
from covers.ranking.ranked import RankedGraph
from covers.ranking.scoring import beside_sink, matrix_to_score
from covers.reporting.blocks import Chart, LeftOut, Section, Table
from covers.reporting.charts import CONVERGENCE, convergence_chart, grid_chart
from covers.reporting.places import names_of, places
from covers.reporting.subject import Subject
from covers.reporting.wording import capital, method_heading, method_name, tiny
from covers.text import plural

_ALPHAS = (0.1, 0.3, 0.5, 0.7, 0.85, 0.95)
_ROOTS, _SMOOTHINGS = (2, 4), (5, 50)
_CLOSE_ENOUGH = 1e-6
_MOST_STEPS = 1_000
_ALPHA, _NETWORKX = "The damping factor", "The check against networkx"
_OTHER_METHODS = (Method.PAGERANK, Method.ROBUST, Method.HITS, Method.SALSA)


def trust_section(subject: Subject) -> Section:
    own = subject.options.method
    rankings, gaps = {own: subject.ranking}, []
    for method in [method for method in _OTHER_METHODS if method != own]:
        if ranking := subject.rankings.get(method) or subject.varied(method=method):
            rankings[method] = ranking
        else:
            gaps.append(LeftOut(method_heading(method), "its scores do not settle on this graph."))
    finding = (
        f"{subject.of_elite(subject.staying(rankings.values()), 'stay')} there under every method"
    )
    checked, both = (
        rankings.get(Method.PAGERANK if own in (Method.COUNT, Method.SALSA) else own),
        None,
    )
    if subject.is_large:
        links = plural(subject.graph.edge_count, "link")
        reason = f"with {links} it is slow. “covers rank --compare” runs it."
        gaps.append(LeftOut(_NETWORKX, reason))
    elif checked:
        try:
            both = checked, compare(checked, len(subject.top))
        except CoversError as error:
            gaps.append(LeftOut(_NETWORKX, str(error)))
    if both:
        agrees = both[1].summary["l1"] < _CLOSE_ENOUGH
        verdict = "The arithmetic checks out" if agrees else "The check by networkx differs"
        finding = f"{verdict}; {finding}"
    if own.is_walk:
        parts = [_convergence(subject), _alphas(subject)]
        parts += [_constants(subject)] if own == Method.ROBUST else []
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
        f"{method_name(method)} on the same graph. Summed over all artists, its scores differ "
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
            columns[f"{method_heading(method)} rank"] = _shared_ranks(ranking, nodes)
    if both:
        name = "score" if checked is subject.ranking else method_name(checked.options.method)
        columns[f"Our {name}"] = [f"{score:.10f}" for score in checked.scores.values[nodes]]
        columns[f"networkx {name}"] = [f"{score:.10f}" for score in compared.scores[nodes]]
    return Table.of(columns, optional_columns=2 if both else 0)


def _shared_ranks(ranking: RankedGraph, nodes: Numbers) -> list[str]:
    facts = zip(*places(ranking, nodes), ranking.scores.values[nodes], strict=True)
    return [f"{'=' * int(first < last)}{first:,}" if score else "–" for first, last, score in facts]


def _convergence(subject: Subject) -> Chart | LeftOut:
    options = subject.options
    matrix, teleport = (
        matrix_to_score(subject.graph, options, subject.ranking.votes),
        subject.ranking.teleport,
    )
    if options.method == Method.ROBUST:
        teleport = beside_sink(teleport, len(subject.graph))
    problem = (matrix, options.alpha, options.tol, teleport)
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
    note = (
        "Rank as α varies. The higher it is, the further score travels along chains of "
        f"{subject.kind.link}s. This page uses {own:g}."
    )
    return _sensitivity(subject, tried, "alphas", _ALPHA, "α", note)


def _constants(subject: Subject) -> Chart:
    root, smoothing = subject.options.song_root, subject.options.smoothing
    tried: dict[str, RankedGraph | None] = {"This page": subject.ranking}
    tried |= {f"Root {n}": subject.varied(song_root=n) for n in _ROOTS if n != root}
    tried |= {f"Add {n}": subject.varied(smoothing=n) for n in _SMOOTHINGS if n != smoothing}
    note = (
        "Rank as the two constants vary: the root taken of a song’s votes, and the unknown votes "
        f"added to everyone’s. This page takes root {root:g} and adds {smoothing:g}."
    )
    return _sensitivity(subject, tried, "constants", "The robust constants", "setting", note)


def _sensitivity(
    subject: Subject,
    tried: dict[str, RankedGraph | None],
    id: str,
    topic: str,
    noun: str,
    note: str,
) -> Chart:
    rankings = {label: ranking for label, ranking in tried.items() if ranking}
    staying = subject.of_elite(subject.staying(rankings.values()), "stay")
    artists, finding = (
        subject.graph.artists[subject.top].tolist(),
        f"{staying} there at every {noun} tried",
    )
    return grid_chart(rankings, artists, id, topic, capital(finding), note)
