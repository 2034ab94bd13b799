"""Groups of artists, such as genres: their scores, their leaders, and who covers whom."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from covers.dataset.columns import Fact
from covers.ranking.facts import UNKNOWN, memberships
from covers.ranking.groups import Flows, Group, flows, group_ranking
from covers.ranking.kinds import Numbers
from covers.ranking.notes import share_text
from covers.ranking.options import Method
from covers.reporting import figures, palette, wording
from covers.reporting.blocks import Chart, LeftOut, Podium, Section, Table
from covers.reporting.charts import as_performed, podium
from covers.reporting.subject import Subject
from covers.reporting.wording import capital, counted
from covers.text import plural

_MOST_FIELDS = 3
_MOST_IN_GRID = 8
_MOST_PODIUMS = 10
_SHADE_FROM = (0.05, 0.2, 0.4)


def fields_shown(subject: Subject) -> list[str]:
    """The one that was asked for, or else the fullest of those that make groups."""
    if subject.options.by:
        return [subject.options.by]
    facts, is_shown = subject.columns.facts, np.zeros(len(subject.columns.artists), dtype=bool)
    is_shown[subject.graph.artists[subject.ranking.wanted]] = True
    known = {name: _known(fact, is_shown) for name, fact in facts.items()}
    chosen: list[str] = []
    for name in sorted(facts, key=lambda name: (_is_a_list(facts[name]), -known[name])):
        told = [*chosen, *subject.options.where]
        # "genres" beside "main genre" would tell the same story twice.
        is_repeat = any(set(facts[other].values) <= set(facts[name].values) for other in told)
        if _makes_groups(facts[name], is_shown) and not is_repeat:
            chosen.append(name)
    return chosen[:_MOST_FIELDS]


def _known(fact: Fact, is_shown: Numbers) -> int:
    return int(np.count_nonzero(np.bincount(fact.artist[is_shown[fact.artist]])))


def _is_a_list(fact: Fact) -> bool:
    """Namesakes in the artist table give a few artists two values of any field."""
    return bool(np.count_nonzero(np.diff(fact.artist) == 0) > 0.02 * len(fact.artist))


def _makes_groups(fact: Fact, is_shown: Numbers) -> bool:
    """Years and counts are no groups, nor are addresses, ids and other values of one artist."""
    sizes = np.bincount(fact.value[is_shown[fact.artist]])
    worded = sum(value[:1].isalpha() for value in fact.values)
    is_shared = 2 * sizes[sizes > 1].sum() >= sizes.sum()
    return bool(np.count_nonzero(sizes) > 1 and is_shared and 2 * worded > len(fact.values))


def groups_section(subject: Subject, field: str, id: str) -> Section | LeftOut:
    name, groups = wording.field_name(field), group_ranking(subject.ranking, field)
    known = [group for group in groups if group.name != UNKNOWN]
    if not known:
        return LeftOut(f"By {name}", f"the data gives no {name} for any artist of this ranking.")
    unknown = sum(group.artists for group in groups if group.name == UNKNOWN)
    remarks = [f"A group’s score is the sum of its artists’, by {subject.method}."]
    if (np.diff(subject.columns.facts[field].artist) == 0).any():
        remarks.append("An artist in several groups counts wholly in each.")
    if unknown:
        artists = plural(subject.shown_count, "artist")
        remarks.append(f"The data gives no {name} for {unknown:,} of the {artists}.")
    remarks.append("Each group’s leaders are listed with their ranks in the whole graph.")
    best = [group.name for group in known if group.score == known[0].score]
    aside = "Of these groups, the" if groups[0] is known[0] else "Of the known groups, the"
    return Section(
        id,
        f"By {name}",
        f"{aside} largest score goes to {wording.listed(best)}",
        " ".join(remarks),
        [_scores(subject, groups, name, id), _flows(subject, field, groups, id)],
        podiums=list(_podiums(subject, field, known[:_MOST_PODIUMS])),
    )


def _podiums(subject: Subject, field: str, groups: list[Group]) -> Iterator[Podium]:
    robust = subject.ranking.robust or subject.ranking
    firsts = {group.name: group.leaders[0] for group in group_ranking(robust, field)}
    for group in groups:
        made = podium(subject.ranking, group.name, plural(group.artists, "artist"), group.leaders)
        first, own = firsts[group.name], group.leaders[0]
        if robust.scores.values[first] > robust.scores.values[own]:
            made = replace(
                made, remark=f"The robust score puts {subject.graph.names[first]} first."
            )
        yield made


def _first(groups: list[Group], count: int) -> list[Group]:
    """The best known groups, and then the unknown."""
    known = [group for group in groups if group.name != UNKNOWN][:count]
    return known + [group for group in groups if group.name == UNKNOWN]


def _scores(subject: Subject, groups: list[Group], name: str, id: str) -> Chart:
    shown, options = _first(groups, subject.chart_rows), subject.options
    scores, label = [group.score for group in shown], capital(wording.score_label(options))
    rows = [
        (
            g.name,
            plural(g.artists, "artist"),
            wording.score_text(g.score, options, max(scores)),
        )
        for g in shown
    ]
    table = Table([capital(name), "Size", label], rows, text_columns=2, picks=[None] * len(rows))
    colour = palette.GREY if options.method == Method.COUNT else palette.BLUE
    colours = [palette.RULE if group.name == UNKNOWN else colour for group in shown]
    total = sum(group.name != UNKNOWN for group in groups)
    finding = f"The top {wording.spelled(subject.chart_rows)} of {total:,} groups"
    if total <= subject.chart_rows:
        finding = capital(f"{wording.spelled(total)} known group{'s' * (total > 1)}")
    note = f"{label}. A large group scores for its size as well as for its stars."
    figure = figures.bars(table, scores, colours)
    return Chart(f"{id}-scores", "The groups", finding, note, figure, table)


def _flows(subject: Subject, field: str, groups: list[Group], id: str) -> Chart | LeftOut:
    graph = as_performed(subject.ranking)
    kind, found = graph.kind, flows(graph, field)
    if subject.options.where:  # Its groups may be few; their partners are in the whole graph.
        groups = group_ranking(subject.varied(where={}) or subject.ranking, field)
    names = [group.name for group in _first(groups, _MOST_IN_GRID)]
    positions = [found.names.index(name) for name in names]
    weights = found.matrix[positions][:, positions].toarray()
    # A row of the matrix sums to more, where those who receive are in several groups.
    given = np.bincount(graph.artists, graph.matrix.sum(axis=1), len(subject.columns.artists))
    artists, values, _ = memberships(subject.columns, field)
    totals = np.bincount(values, given[artists], len(found.names))[positions]
    shares = weights / np.where(totals > 0, totals, 1)[:, None]
    noun = "link" if graph.unweighted else kind.link
    verb, cells = kind.outward or kind.inward, []
    for row, column in np.argwhere(weights).tolist():
        share = shares[row, column]
        text = f"{100 * share:.0f}" if share > 0.005 else "<1"
        hover = f"{verb} {names[column]}: {counted(weights[row, column], noun)}"
        shade = len(_SHADE_FROM) - bisect_left(_SHADE_FROM, share)
        cells.append(figures.Cell(row, column, text, hover, shade))
    if not cells:
        return LeftOut(kind.kicker, f"no {noun} joins two artists of these groups.")
    rows = [[label, *map(wording.number, row)] for label, row in zip(names, weights, strict=True)]
    table = Table([capital(f"{noun}s by"), *names], rows)
    direction = "whose songs it covers" if kind.is_directed else "whom it works with"
    note = f"A group’s row shows {direction}, as percentages of its {noun}s in the whole graph."
    if is_a_list := _is_a_list(subject.columns.facts[field]):
        note += f" One {noun} can count in several cells."
    if len(names) < len(groups):
        note += " The smaller groups are not shown."
    return Chart(
        f"{id}-flows",
        kind.kicker,
        _flow_finding(found, noun, is_a_list),
        note,
        figures.grid(table, cells),
        table,
        figures.grid_key("Over 40%", "Over 20%", "Over 5%", "Less"),
    )


def _flow_finding(found: Flows, noun: str, is_a_list: bool) -> str:
    known = [place for place, name in enumerate(found.names) if name != UNKNOWN]
    matrix = found.matrix[known][:, known]
    if not (total := matrix.sum()):
        return f"No {noun} joins two artists of known groups"
    if is_a_list:  # One cover is then both within a group and between groups.
        cells = matrix.tocoo()
        giver, taker = (found.names[known[end[cells.data.argmax()]]] for end in cells.coords)
        route = f"stays within {giver}" if giver == taker else f"runs from {giver} to {taker}"
        return f"The largest flow of {noun}s {route}"
    by_chance = float(matrix.sum(axis=0) @ matrix.sum(axis=1) / total**2)
    return (
        f"Where both groups are known, {share_text(matrix.trace() / total)} of {noun}s stay "
        f"within one; chance would give {share_text(by_chance)}"
    )
