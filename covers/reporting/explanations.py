"""What a click on an artist shows, as data for assets/explain.js."""

from collections.abc import Iterator
from typing import Any

from covers.ranking.options import GraphKind, Method
from covers.reporting.study import Study
from covers.reporting.wording import counted, number, ordinal, score_text
from covers.text import plural

_TITLES_NAMED = 2


def explanation(study: Study, node: int) -> dict[str, Any]:
    """A part is [label, detail, value, length of its bar]; a neighbour is [name, detail]."""
    profile = study.profile(node)
    neighbours = {"covered": "covered_count", "collaborators": "collaborator_count"}
    if study.options.graph != GraphKind.COVERS:  # They are the score's parts already.
        del neighbours["covered" if study.options.graph == GraphKind.REVERSE else "collaborators"]
    has_songs = profile["earned"] and any(song["song"] for song in profile["songs"])
    return {
        "name": profile["artist"],
        "rank": f"Rank {profile['rank']:,} of {len(study.graph.artists):,}",
        "score": score_text(profile["score"], study.options),
        "summary": " ".join(_summary(study, node)),
        "contributors": _parts(study, profile, "contributors", "artist", "contributor_count"),
        "songs": _parts(study, profile, "songs", "song", "song_count") if has_songs else [],
    } | {key: _neighbours(profile[key], profile[total]) for key, total in neighbours.items()}


def _summary(study: Study, node: int) -> Iterator[str]:
    profile = study.profile(node)
    if study.has_covers:
        yield (
            f"Covered {counted(profile['times_covered'], 'time')}; "
            f"made {counted(profile['covers_made'], 'cover')}."
        )
    if node in study.intervals:
        low, high = map(ordinal, study.intervals[node])
        where = low if low == high else f"between {low} and {high}"
        yield f"In 90% of redraws the rank is {where}."
    if not profile["earned"]:
        yield "No score comes from votes."
    if "song" in profile["rests_on"]:
        song = profile["songs"][0]
        yield f"One song, “{song['song']}”, brings {song['share']:.0%} of the earned score."
    if "coverer" in profile["rests_on"]:
        giver = profile["contributors"][0]
        who = f"One {study.words.giver}, {giver['artist']},"
        yield f"{who} brings {giver['share']:.0%} of the earned score."


def _parts(
    study: Study, profile: dict[str, Any], key: str, noun: str, total: str
) -> list[list[Any]]:
    """The largest parts, the rest and the teleport, which together make the score."""
    parts = [
        (part[noun] or "(untitled)", counted(part["count"], study.words.link), part["contribution"])
        for part in profile[key]
    ]
    if more := profile[total] - len(parts):
        rest = profile["earned"] - sum(value for *_, value in parts)
        parts.append((plural(more, f"more {noun}"), "", max(rest, 0)))
    if study.options.method == Method.PAGERANK:
        parts.append(("Teleport, not earned", "", profile["teleport"]))
    largest = max((value for *_, value in parts), default=0)
    return [
        [label, detail, score_text(value, study.options, largest), round(value / (largest or 1), 2)]
        for label, detail, value in parts
    ]


def _neighbours(found: list[dict[str, Any]], total: int) -> list[list[str]]:
    rows = [[row["artist"], _some_titles(row)] for row in found]
    more = total - len(rows)
    return [*rows, [plural(more, "more artist"), ""]] if more else rows


def _some_titles(row: dict[str, Any]) -> str:
    titles = row["songs"][:_TITLES_NAMED]
    if not titles:
        return counted(row["count"], "time")
    more = row["count"] - len(titles)
    return "; ".join(titles) + (f"; {number(more)} more" if more >= 1 else "")
