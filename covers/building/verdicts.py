"""When a build must stop, and what it must warn of."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from covers.errors import CoversError
from covers.reading.records import FIXES, Problem
from covers.text import plural, printable


def _located(problem: Problem) -> str:
    text = f" ({printable(problem.text)})" if problem.text else ""
    place = f"{problem.file}, line {problem.line}"
    return f"{place}: {problem.reason}{text}. {FIXES.get(problem.reason, '')}".strip()


def stop_at_first_fault(problems: Sequence[Problem]) -> None:
    faults = [problem for problem in problems if problem.reason in FIXES]
    if faults:
        more = f" {plural(len(faults) - 1, 'more row')} would also stop --strict." * (
            len(faults) > 1
        )
        raise CoversError(_located(min(faults)) + more)


def no_rows_error(paths: Sequence[Path], skipped: Sequence[Problem]) -> CoversError:
    if not skipped:
        return CoversError(f"{_listed(paths)} has a header but no rows. Add a row a cover.")
    return CoversError(
        f"None of the {plural(len(skipped), 'row')} can be used. {_located(min(skipped))}"
    )


def warnings(paths: Sequence[Path], summary: dict[str, Any]) -> list[str]:
    """What the user should know before trusting the result. No possible edge at all is an error."""
    warnings = [
        f"{source['name']} is a partial download. Run its scrape again to finish it."
        for source in summary["sources"]
        if source["partial"]
    ]
    if summary["covers"] or summary["collaborations"]:
        return warnings
    lacking = summary["songs_without_original"]
    if lacking.get("credits only", 0) == summary["songs"]:
        raise CoversError(
            f"{_listed(paths)} gives no edge: nothing tells the original of a song, and no credit "
            "names two artists. Add a column original_artist, is_original or date (or name it "
            "with --column), or mark each original's file with 'First release'."
        )
    why = "no song has both an original and another performer"
    hint = " Try --infer-originals." if "no mark" in lacking else ""
    return [*warnings, f"There is no edge to rank: {why}, and no credit names two artists.{hint}"]


def _listed(paths: Sequence[Path]) -> str:
    return f"{paths[0]}{' (with the other inputs)' if len(paths) > 1 else ''}"
