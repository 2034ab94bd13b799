"""A build's account and its review in words, for the terminal and the explorer alike."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

_HEADINGS = {
    "warnings": "Reasons to doubt a ranking",
    "merges": "Spellings merged",
    "splits": "Credits split",
    "skipped": "Rows skipped",
    "repaired": "Rows repaired",
    "ignored_files": "Files ignored",
    "ties": "Songs with no original, as equal claims tie",
    "disagreements": "Titles with several originals, kept as separate songs",
    "listed_originals": "Originals taken from the list",
    "disputed_originals": "Stated originals that the list disputes, kept as stated",
    "dated_before_original": "Covers dated before their original",
    "likely_duplicates": "Likely duplicates",
    "named_groups": "Groups named after their leader, the most covered first",
}
SUGGESTIONS = ("likely_duplicates", "named_groups")
"""The kinds whose every text is a line for an aliases file."""


class Finding(NamedTuple):
    text: str
    file: str | None = None
    line: int | None = None

    def __str__(self) -> str:
        return f"{self.file}, line {self.line}: {self.text}" if self.file else self.text


class Findings(NamedTuple):
    kind: str
    """Their key in the review."""
    heading: str
    items: list[Finding]


def account_lines(account: Mapping[str, Any]) -> Iterator[tuple[str, float]]:
    """A label and a count for each line. `account` is `Dataset.account`."""

    def if_any(label: str, key: str) -> list[tuple[str, float]]:
        return [(label, account[key])] if account[key] else []

    yield "Rows read", account["rows_read"]
    yield "Rows used", account["rows_used"]
    yield from ((f"Rows skipped: {why}", n) for why, n in account["skipped"].items())
    yield from ((f"Rows repaired: {why}", n) for why, n in account["repaired"].items())
    yield from if_any("Other files ignored", "ignored_files")
    yield "Songs", account["songs"]
    yield "Songs with an original", account["songs_with_original"]
    yield "Originals inferred from dates", account["inferred_originals"]
    yield from if_any("Originals taken from a list", "listed_originals")
    lacking = account["songs_without_original"]
    yield from ((f"Songs with no original: {why}", n) for why, n in lacking.items())
    yield from if_any("Songs with writers", "songs_with_writers")
    yield "Artists", account["artists"]
    yield from if_any("Writers", "writers")
    yield from if_any("Artists found in a table", "artists_with_facts")
    yield "Covers", account["covers"]
    yield "Collaborations", account["collaborations"]


def findings(review: Mapping[str, Any]) -> list[Findings]:
    """The kinds that have any. `review` is what `covers.check` returns."""
    return [
        Findings(kind, heading, [_finding(kind, item) for item in review[kind]])
        for kind, heading in _HEADINGS.items()
        if review[kind]
    ]


def _finding(kind: str, item: Any) -> Finding:
    match kind:
        case "merges":
            text = f"{item['artist']} <= {' | '.join(item['spellings'])}"
        case "splits":
            parts = [*item["leads"], *(f"{guest} (guest)" for guest in item["guests"])]
            text = f"{item['credit']}: {' | '.join(parts)}"
        case "skipped" | "repaired":
            text = f"{item['reason']} ({item['text']})" if item["text"] else item["reason"]
        case "ties":
            text = _rivals(item["claims"], "text")
        case "disagreements":
            text = f"{item['song']}: {_rivals(item['originals'], 'original_artist')}"
        case "listed_originals":
            was = item["own_artist"] or "no original"
            change = "as inferred" if was == item["listed_artist"] else f"in place of {was}"
            text = f"{item['song']}: {item['listed_artist']}, {change} (by {item['matched_by']})"
        case "disputed_originals":
            text = "{song}: {listed_artist}, but the data say {own_artist}".format(**item)
        case "dated_before_original":
            text = "{song}: {artist} {date}, but {original_artist} {original_date}".format(**item)
        case _:
            return Finding(item["alias"] if kind in SUGGESTIONS else item)
    return Finding(text, item.get("file"), item.get("line"))


def _rivals(claims: list[dict[str, Any]], key: str) -> str:
    return " | ".join(f"{claim[key]} ({claim['file']}, line {claim['line']})" for claim in claims)
