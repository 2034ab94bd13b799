"""`covers check`."""

from collections.abc import Iterator
from typing import Annotated, Any

import typer

from covers.cli.build import account_table
from covers.cli.flags import FormatOption, with_flags
from covers.cli.input_flags import Input, input_flags
from covers.cli.output import Column, Format, Table, write_result
from covers.cli.progress import progress

_HEADINGS = {
    "merges": "Spellings merged",
    "splits": "Credits split",
    "skipped": "Rows skipped",
    "repaired": "Rows repaired",
    "ignored_files": "Files ignored",
    "ties": "Songs with no original, as equal claims tie",
    "disagreements": "Titles with several originals, kept as separate songs",
    "dated_before_original": "Covers dated before their original",
    "likely_duplicates": "Likely duplicates; paste the true ones into an --aliases file",
}


@with_flags(source=input_flags)
def check(
    source: Input,
    top: Annotated[
        int, typer.Option(min=0, metavar="N", help="Lines of each kind in a table; 0 is all.")
    ] = 25,
    format: FormatOption = Format.TABLE,
) -> None:
    """Show what a build merges, splits and skips, and what looks wrong.

    Example: covers check my-covers.csv
    """
    with progress("Starting") as advance:
        from covers.dataset.review import review

        found = review(source.open(advance))
    findings = {kind: [_finding(kind, item) for item in found[kind]] for kind in _HEADINGS}
    flat = Table(
        [Column(key, key) for key in ("kind", "file", "line", "finding")],
        [{"kind": kind, **row} for kind, rows in findings.items() for row in rows],
    )
    write_result(
        format, found, account_table(found["account"]), *_sections(findings, top), flat=flat
    )


def _sections(findings: dict[str, list[dict[str, Any]]], top: int) -> Iterator[Table]:
    for kind, rows in findings.items():
        shown = rows[: top or None]
        lines = [
            f"{_place(row)}: {row['finding']}" if "line" in row else row["finding"] for row in shown
        ]
        more = [f"# {len(rows) - len(shown):,} more; --top 0 shows all."] if shown != rows else []
        if rows:
            yield Table([], [], f"{_HEADINGS[kind]} ({len(rows):,}):", lines=[*lines, *more])
    if not any(findings.values()):
        yield Table([], [], "Nothing was merged, split or skipped, and nothing looks wrong.")


def _place(item: dict[str, Any]) -> str:
    return f"{item['file']}, line {item['line']}"


def _finding(kind: str, item: Any) -> dict[str, Any]:
    match kind:
        case "merges":
            text = f"{item['artist']} <= {' | '.join(item['spellings'])}"
        case "splits":
            parts = [*item["leads"], *(f"{guest} (guest)" for guest in item["guests"])]
            text = f"{item['credit']}: {' | '.join(parts)}"
        case "skipped" | "repaired":
            text = f"{item['reason']} ({item['text']})" if item["text"] else item["reason"]
        case "ties":
            text = " | ".join(f"{claim['text']} ({_place(claim)})" for claim in item["claims"])
        case "disagreements":
            claims = (
                f"{claim['original_artist']} ({_place(claim)})" for claim in item["originals"]
            )
            text = f"{item['song']}: {' | '.join(claims)}"
        case "dated_before_original":
            text = "{song}: {artist} {date}, but {original_artist} {original_date}".format(**item)
        case "likely_duplicates":
            text = item["alias"]
        case _:
            return {"finding": item}
    return {key: item[key] for key in ("file", "line") if key in item} | {"finding": text}
