"""The data: where it came from, what the build did with it, and how to make the page again."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from covers.reporting.blocks import Section, Table
from covers.reporting.wording import capital
from covers.text import plural

_MOST_SOURCES = 40
_RULES = {
    "stated": "Stated by the source",
    "inferred": "Inferred from the earliest date",
}
_LACKS = {
    "tie": "None: artists tie for the earliest",
    "not named": "None: not named",
    "no mark": "None: no performance is marked",
    "no date": "None: no date to go by",
    "credits only": "None: the source gives only credits",
}


@dataclass(frozen=True)
class Provenance:
    sources: list[dict[str, Any]]
    credits: list[str]
    tallies: list[Table]
    notes: list[str]
    command: str
    random_seed: int


def sources_section(account: dict[str, Any], command: str, random_seed: int) -> Section:
    read, used, sources = account["rows_read"], account["rows_used"], account["sources"]
    inferred = account["inferred_originals"]
    share = plural(read, "row") if used == read else f"{used:,} of {plural(read, 'row')}"
    rows = {"Read": read, "Used": used} | _named(account["skipped"], {}, "Skipped: {}")
    rows |= _named(account["repaired"], {}, "Repaired: {}")
    originals = _named(account["originals"], _RULES, "Marked “{}”")
    originals |= _named(account["songs_without_original"], _LACKS, "None: {}")
    notes = list(account["notes"])
    if account["ignored_files"]:
        notes.append(
            f"The build passed over {plural(account['ignored_files'], 'file')} as not being data."
        )
    if len(sources) > _MOST_SOURCES:
        notes.append(f"The {_MOST_SOURCES} largest of {len(sources):,} sources are listed.")
    return Section(
        "sources",
        "The data",
        f"The page rests on {share} from {plural(len(sources), 'source')}",
        (
            f"For {plural(inferred, 'song')} the original is inferred from the earliest date, "
            "and may be wrong. "
            if inferred
            else "No original was inferred. "
        )
        + "The ranking can only be as complete and as even as these sources.",
        content=Provenance(
            sorted(sources, key=lambda source: -source["rows"])[:_MOST_SOURCES],
            _credits_beyond(sources),
            [_tally("Rows", rows), _tally("Originals of songs", originals)],
            notes,
            command,
            random_seed,
        ),
    )


def _credits_beyond(sources: list[dict[str, Any]]) -> list[str]:
    """A licence may demand its credit even where the source is too small to be listed."""
    unlisted = sorted(sources, key=lambda source: -source["rows"])[_MOST_SOURCES:]
    return sorted({text for source in unlisted for text in source["credits"] + source["licenses"]})


def _named(counts: Mapping[str, int], names: Mapping[str, str], otherwise: str) -> dict[str, int]:
    return {names.get(key) or otherwise.format(key): count for key, count in counts.items()}


def _tally(header: str, counts: Mapping[str, int]) -> Table:
    return Table([header, "Count"], [(capital(key), f"{n:,}") for key, n in counts.items()])
