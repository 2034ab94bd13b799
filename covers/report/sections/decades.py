"""Influence by decade: the covers of each decade, ranked on their own."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from covers.engine import ConvergenceError
from covers.ranking.scoring import Ranking
from covers.report.blocks import Chart, LeftOut, Section
from covers.report.grid_chart import grid_chart, ranks_in
from covers.report.standings import leaders, unseeded_order
from covers.report.study import Study
from covers.report.wording import MOST_NAMED, counted, listed
from covers.text import plural

_TOPIC = "By decade"
_MOST_DECADES = 10


@dataclass(frozen=True)
class Podium:
    decade: str
    size: str
    places: list[tuple[int, str]]
    remark: str


def decades_section(study: Study) -> Section | LeftOut:
    link, years = study.words.link, study.columns.year[study.graph.links.row]
    if not years.any():
        return LeftOut(_TOPIC, f"no {link} has a date.")
    starts, sizes = np.unique(years[years > 0] // 10 * 10, return_counts=True)
    if len(starts) == 1:
        return LeftOut(_TOPIC, f"every dated {link} is from the {starts[0]}s.")
    rankings: dict[str, Ranking] = {}
    remarks = [f"The {link}s dated in each decade are ranked on their own."]
    for start in np.sort(starts[np.argsort(-sizes, kind="stable")[:_MOST_DECADES]]).tolist():
        try:
            if ranking := study.variant(years=_within(study, start)):
                rankings[f"{start}s"] = ranking
        except ConvergenceError:
            remarks.append(f"The scores of the {start}s do not settle, and are left out.")
    if not rankings:
        return LeftOut(_TOPIC, "the scores settle in no decade.")
    if len(starts) > _MOST_DECADES:
        remarks.append(f"These are the {_MOST_DECADES} fullest of {len(starts)} decades.")
    if not years.all():
        remarks.append(f"Undated {link}s play no part.")
    return Section(
        "decades",
        _TOPIC,
        _finding(rankings),
        " ".join([*remarks, f"The fewer {link}s a decade has, the less its order means."]),
        [_grid(study, rankings)],
        {"podiums": [_podium(study, decade, ranking) for decade, ranking in rankings.items()]},
    )


def _within(study: Study, start: int) -> tuple[int, int]:
    first, last = study.options.years or (None, None)
    return max(start, first or start), min(start + 9, last or start + 9)


def _sole_leader(ranking: Ranking) -> int | None:
    best = leaders(ranking)
    return int(ranking.graph.artists[best[0]]) if len(best) == 1 else None


def _finding(rankings: dict[str, Ranking]) -> str:
    names = next(iter(rankings.values())).graph.columns.artists
    won = {d: names[a] for d, r in rankings.items() if (a := _sole_leader(r)) is not None}
    if not won:
        return "No decade has a single leader"
    wins = Counter(won.values())
    most = max(wins.values())
    if most > 1:
        best = [name for name, count in wins.items() if count == most]
        each = " each" * (len(best) > 1)
        return f"{listed(best)} led {most} of {plural(len(rankings), 'decade')}{each}"
    (early, first), (late, last) = min(won.items()), max(won.items())
    if early == late:
        return f"Only the {early} have a single leader: {first}"
    return f"The lead passed from {first} in the {early} to {last} in the {late}"


def _podium(study: Study, decade: str, ranking: Ranking) -> Podium:
    graph, tied = ranking.graph, len(leaders(ranking))
    nodes = unseeded_order(ranking)[:MOST_NAMED].tolist()
    ranks = ranks_in(ranking, graph.artists[nodes].tolist()) if nodes else []
    remark = f"{tied:,} artists tie for the lead" if tied > MOST_NAMED else ""
    if study.options.seeds and not ranking.options.seeds:
        remark = "No seed is here, so ranked without"
    return Podium(
        decade,
        counted(study.links_in(graph)[1], study.words.link),
        [(rank, graph.names[node]) for node, rank in zip(nodes, ranks, strict=True) if rank],
        remark,
    )


def _grid(study: Study, rankings: dict[str, Ranking]) -> Chart:
    winners = [a for a in map(_sole_leader, rankings.values()) if a is not None]
    artists = list(dict.fromkeys([*winners, *study.graph.artists[study.top].tolist()]))
    ranks = np.array(
        [[rank or np.inf for rank in ranks_in(ranking, artists)] for ranking in rankings.values()]
    )
    by_peak = np.lexsort((ranks.min(axis=0), ranks.argmin(axis=0), np.isinf(ranks).all(axis=0)))
    lasting = (ranks <= 10).sum(axis=0).max()
    return grid_chart(
        rankings,
        [artists[i] for i in by_peak],
        id="by-decade",
        topic="Rise and fall",
        finding=f"The most lasting of these artists made the top ten in {lasting} of "
        f"{plural(len(rankings), 'decade')}",
        note="Rank in each decade of the overall top and of each decade’s leader, in order of "
        "their peak. A gap means no score from votes in that decade.",
    )
