"""The data: where it came from, and what the build did with it."""

from collections.abc import Mapping

from covers.reporting.blocks import Section, Table
from covers.reporting.subject import Subject
from covers.reporting.wording import capital
from covers.text import plural

_RULES = {
    "stated": "Stated by the source",
    "inferred": "Inferred, as a rule from the earliest date",
    "listed": "Taken from a list of originals",
}
_LACKS = {
    "tie": "None: artists tie for the earliest",
    "not named": "None: not named",
    "no mark": "None: no performance is marked",
    "no date": "None: no date to go by",
    "credits only": "None: the source gives only credits",
}


def sources_section(subject: Subject) -> Section:
    account = subject.account
    read, used, inferred = account.rows_read, account.rows_used, account.inferred_originals
    rows = {"Read": read, "Used": used} | _named(account.skipped, {}, "Skipped: {}")
    rows |= _named(account.repaired, {}, "Repaired: {}")
    originals = _named(account.originals, _RULES, "Marked “{}”")
    originals |= _named(account.songs_without_original, _LACKS, "None: {}")
    share = plural(read, "row") if used == read else f"{used:,} of {plural(read, 'row')}"
    caveat = "No original was inferred."
    if inferred:
        caveat = f"For {plural(inferred, 'song')} the original is inferred, and may be wrong."
        caveat += " A list of known originals, given as --originals, can replace such guesses."
    if not subject.kind.needs_originals:
        caveat = "This ranking does not depend on who recorded a song first."
    return Section(
        "sources",
        "The data",
        f"The page rests on {share} from {plural(len(account.sources), 'source')}",
        f"{caveat} The ranking can only be as complete and as even as these sources.",
        content=[_tally("Rows", rows), _tally("Originals of songs", originals)],
    )


def _named(counts: Mapping[str, int], names: Mapping[str, str], otherwise: str) -> dict[str, int]:
    return {names.get(key) or otherwise.format(key): count for key, count in counts.items()}


def _tally(header: str, counts: Mapping[str, int]) -> Table:
    return Table([header, "Count"], [(capital(key), f"{n:,}") for key, n in counts.items()])
