"""Influence by decade: the covers of each decade, ranked on their own."""

from collections import Counter
from dataclasses import replace

import numpy as np

from covers.ranking.ranked import RankedGraph
from covers.reporting.blocks import Chart, LeftOut, Podium, Section
from covers.reporting.charts import grid_chart, podium, ranks_in
from covers.reporting.places import is_borne_out, leaders, unseeded_top
from covers.reporting.subject import THIN, Subject
from covers.reporting.wording import MOST_NAMED, counted, dissent, listed, spelled

_TOPIC = "By decade"
_GRID = "Rise and fall"
_MOST_DECADES = 10
_TOP_TEN = 10


def decades_section(subject: Subject) -> Section | LeftOut:
    link, years = subject.kind.link, subject.columns.year[subject.graph.rows]
    if not years.any():
        return LeftOut(_TOPIC, f"no {link} has a date.")
    starts, sizes = np.unique(years[years > 0] // 10 * 10, return_counts=True)
    if len(starts) == 1:
        return LeftOut(_TOPIC, f"every dated {link} is from the {starts[0]}s.")
    fullest = np.sort(starts[np.argsort(-sizes, kind="stable")[:_MOST_DECADES]])
    decades = {f"{start}s": _ranking(subject, start) for start in fullest.tolist()}
    rankings = {decade: ranking for decade, ranking in decades.items() if ranking}
    reason = f"{'no seed takes part or ' * bool(subject.options.seeds)}the scores do not settle"
    if len(rankings) < 2:
        return LeftOut(_TOPIC, f"in every decade{' but one' * len(rankings)}, {reason}.")
    remarks = [f"The {link}s dated in each decade are ranked on their own, by {subject.method}."]
    if gaps := [decade for decade in decades if decade not in rankings]:
        remarks.append(f"Left out, as {reason}: the {', '.join(gaps)}.")
    if len(starts) > _MOST_DECADES:
        remarks.append(f"These are the {_MOST_DECADES} fullest of {len(starts)} decades.")
    if not years.all():
        remarks.append(f"Undated {link}s play no part.")
    podiums = [_podium(subject, decade, ranking) for decade, ranking in rankings.items()]
    if any(map(dissent, rankings.values())):
        remarks.append("A lead is called clear only where the robust score bears it out.")
    if any(each.is_thin for each in podiums):
        remarks.append(f"With fewer than {THIN}, the order means little and is set in grey.")
    finding = _finding(rankings, [each.title for each in podiums if not each.is_thin])
    parts = [_grid(subject, rankings)]
    return Section("decades", _TOPIC, finding, " ".join(remarks), parts, podiums=podiums)


def _ranking(subject: Subject, start: int) -> RankedGraph | None:
    first, last = subject.options.years or (None, None)
    ranking = subject.varied(years=(max(start, first or 0), min(start + 9, last or 9999)))
    return ranking if ranking and (ranking.options.seeds or not subject.options.seeds) else None


def _sole_leader(ranking: RankedGraph) -> int | None:
    best = leaders(ranking)
    return int(ranking.graph.artists[best[0]]) if len(best) == 1 else None


def _finding(rankings: dict[str, RankedGraph], full: list[str]) -> str:
    if not full:
        return "No decade has enough data for its order to mean much"
    names = rankings[full[0]].graph.columns.artists
    clear = [decade for decade in full if is_borne_out(rankings[decade])]
    won = {d: names[a] for d in clear if (a := _sole_leader(rankings[d])) is not None}
    if not won:
        return "No decade has a clear leader"
    wins = Counter(won.values())
    most = max(wins.values())
    if most > 1:
        best = [name for name, count in wins.items() if count == most]
        each = " each" * (len(best) > 1)
        return f"{listed(best)}{each} led {_share(most, rankings)}"
    (early, first), (late, last) = min(won.items()), max(won.items())
    if early == late:
        return f"Only the {early} have a clear leader: {first}"
    return f"The lead passed from {first} in the {early} to {last} in the {late}"


def _share(count: int, rankings: dict[str, RankedGraph]) -> str:
    if count == len(rankings):
        return "every decade"
    return f"{spelled(count)} of the {spelled(len(rankings))} decades"


def _podium(subject: Subject, decade: str, ranking: RankedGraph) -> Podium:
    size, tied = subject.columns.weight[ranking.graph.rows].sum(), len(leaders(ranking))
    best = unseeded_top(ranking, MOST_NAMED).tolist()
    remark = f"{tied:,} artists tie for the lead" if tied > MOST_NAMED else dissent(ranking)
    made = podium(ranking, decade, counted(size, subject.kind.link), best)
    return replace(made, remark=remark, is_thin=size < THIN)


def _grid(subject: Subject, rankings: dict[str, RankedGraph]) -> Chart | LeftOut:
    winners = [a for a in map(_sole_leader, rankings.values()) if a is not None]
    artists = list(dict.fromkeys([*winners, *subject.graph.artists[subject.top].tolist()]))
    ranks = np.array(
        [[rank or np.inf for rank in ranks_in(ranking, artists)] for ranking in rankings.values()]
    )
    best = ranks.min(axis=0)
    by_peak = [i for i in np.lexsort((best, ranks.argmin(axis=0))) if best[i] < np.inf]
    if not by_peak:
        return LeftOut(_GRID, "none of the top artists scores from votes in any decade.")
    spells = (ranks <= _TOP_TEN).sum(axis=0)
    lasting = [subject.columns.artists[artists[i]] for i in np.flatnonzero(spells == spells.max())]
    finding = "None of these artists made the top ten in more than one decade"
    if spells.max() > 1:
        finding = f"{listed(lasting)} made the top ten in {_share(int(spells.max()), rankings)}"
    note = (
        "Rank in each decade of the overall top and of each decade’s leader, in order of "
        "their peak. A gap means no score from votes in that decade."
    )
    return grid_chart(rankings, [artists[i] for i in by_peak], "by-decade", _GRID, finding, note)
