"""`covers build`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from covers.building.options import DEFAULT_DATASET
from covers.cli.flags import FormatOption, with_flags
from covers.cli.input_flags import Input, input_flags, report_reading
from covers.cli.output import Column, Format, Table, notice, write_result
from covers.cli.progress import progress
from covers.dataset.findings import account_lines
from covers.files import replacing
from covers.text import plural

_MOST_SOURCES = 10


@with_flags(source=input_flags)
def build(
    source: Input,
    save_recipe: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Also write a .toml recipe that repeats this build."),
    ] = None,
    format: FormatOption = Format.TABLE,
) -> None:
    """Assemble the dataset from files and folders.

    Example: covers build my-covers.csv songs/
    """
    with progress("Starting") as advance:
        from covers.building.recipes import recipe_of
        from covers.building.sources import build_dataset
        from covers.dataset.model import sources_of
        from covers.dataset.store import refuse_to_overwrite

        target = source.dataset or DEFAULT_DATASET
        refuse_to_overwrite(target)
        recipe = save_recipe and recipe_of(source.paths, source.options, save_recipe)
        dataset = build_dataset(source.paths, source.options, advance)
        if save_recipe and recipe:
            with replacing(save_recipe, sources_of(dataset)) as temporary:
                temporary.write_text(recipe, encoding="utf-8")
        advance(f"Writing {target}")
        dataset.save(target)
    account = dataset.account
    report_reading(account)
    for warning in account.get("warnings", ()):
        notice(f"warning: {warning}")
    write_result(format, account, account_table(account))
    notice(f"Wrote {target}{f' and {save_recipe}' if save_recipe else ''}.")
    if account["skipped"] or account["repaired"]:
        notice("covers check lists the skipped and repaired rows.")


def account_table(account: Mapping[str, Any]) -> Table:
    rows = [{"item": item, "count": count} for item, count in account_lines(account)]
    notes = [_describe(source) for source in account["sources"][:_MOST_SOURCES]]
    if more := account["sources"][_MOST_SOURCES:]:
        notes.append(f"And {plural(len(more), 'more source')}.")
    return Table([Column("item", "Account"), Column("count", "Count", ",")], rows, notes=notes)


def _describe(source: Mapping[str, Any]) -> str:
    columns = ", ".join(
        role if role == name else f"{role}={name}" for role, name in source["columns"].items()
    )
    return f"{source['name']}: {plural(source['rows'], 'row')}{f' ({columns})' if columns else ''}"
