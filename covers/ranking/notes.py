"""The sentences beneath a ranking's table: what it rests on, and how far to trust it."""

from collections.abc import Iterator

from covers.engine.reference import describe_agreement
from covers.ranking.documents import Json
from covers.ranking.kinds import Kind
from covers.ranking.options import METHOD_NAMES, Method
from covers.ranking.ranked import RankedGraph
from covers.text import plural

_MANY_OF_TEN = 3


def rank_notes(ranked: RankedGraph, document: Json) -> Iterator[str]:
    """For a `rank_document`. The first gives the size of the graph."""
    options, bound = ranked.options, document["error_bound"]
    parts = [f"{plural(document['nodes'], 'artist')}, {plural(document['edges'], 'edge')}"]
    if options.method == Method.ROBUST:
        parts.append(f"song root {options.song_root:g}, smoothing {options.smoothing:g}")
    if bound is not None:
        parts.append(f"alpha {options.alpha:g}; error at most {bound:.1e}")
    yield f"{'; '.join(parts)}."
    if document["reached"] < document["nodes"]:
        yield f"The seeds reach {plural(document['reached'], 'artist')}; the others have no rank."
    if options.where:
        shown = plural(int(ranked.wanted.sum()), "artist")
        yield f"The filter leaves {shown}; their ranks are in the whole graph."
    if options.by:
        yield (
            "A group's score is the sum of its artists'; one with several values counts in "
            f"each. The data gives no {options.by} for {plural(document['unknown'], 'artist')}."
        )
    if "stability" in document:
        redraws = document["stability"]["resamples"]
        yield f"The range holds the rank in 90% of {redraws} redraws of the songs."
    if found := document.get("comparison"):
        yield from _comparison(found, options.method)
    if share := ranked.inferred_share:
        yield (
            f"For {share_text(share)} of the covers the original is inferred: it is only the "
            "earliest performance in the data. --originals FILE consults a list."
        )
    if not options.by and (note := robust_note(ranked)):
        yield note


def robust_note(ranked: RankedGraph) -> str | None:
    """Where the robust score does not bear out the top of another method."""
    robust, method = ranked.robust, ranked.options.method
    if robust is None or robust is ranked or method == Method.COUNT:
        return None
    if len(ranked.unsupported) >= _MANY_OF_TEN:
        outside, name = len(ranked.unsupported), METHOD_NAMES[method]
        doubt = f"{outside} of {name}'s top ten are not in the robust top ten"
    else:
        first, rival, scores = ranked.shown(1), robust.shown(1), robust.scores.values
        if scores[first] == scores[rival] or not ranked.explainer.shares(first).rests_on()[0]:
            return None
        doubt = f"The robust score puts {ranked.graph.names[rival[0]]} first"
    return f"{doubt}: see --method robust."


def marks(row: Json) -> str:
    return "".join(on[0].upper() for on in (row["rests_on"] or "").split(" and ") if on)


def marks_legend(kind: Kind) -> str:
    return f"Over half of the earned score rests on: S one song, C one {kind.giver}."


def share_text(share: float) -> str:
    """Only none is 0%, and only all is 100%."""
    if 0 < share < 0.005 or 0.995 <= share < 1 - 1e-9:
        return "under 1%" if share < 0.5 else "over 99%"
    return f"{share:.0%}"


def _comparison(found: Json, method: Method) -> Iterator[str]:
    yield describe_agreement(found)
    defaults = found["networkx_default_l1"]
    outcome = "not have converged" if defaults is None else f"have been off by {defaults:.1e} (L1)"
    yield f"At its default settings networkx would {outcome}."
    if method == Method.HITS:
        yield "HITS can have several right answers; then the two may differ."
