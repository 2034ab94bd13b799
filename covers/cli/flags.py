"""Flags that several commands share, and the means to declare a group of them once."""

import functools
import inspect
from collections.abc import Callable
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any

import typer

from covers.cli.input_flags import Input
from covers.cli.output import Format
from covers.dataset.model import columns_of
from covers.ranking.options import DEFAULTS, OPTIONS, RankOptions
from covers.steps import Advance

if TYPE_CHECKING:
    from covers.dataset.columns import Columns

Command = Callable[..., None]
FormatOption = Annotated[Format, typer.Option("--format", help="How to print the result.")]
Top = Annotated[int, typer.Option(min=0, metavar="N", help="Rows to show; 0 is all.")]
RandomSeed = Annotated[int, typer.Option(min=0, metavar="N", help="Seed for anything random.")]


def with_flags(**groups: Callable[..., Any]) -> Callable[[Command], Command]:
    """Stand a group's flags in for the command's parameter of that name, which gets its result."""

    def decorate(command: Command) -> Command:
        flags = {name: inspect.signature(group).parameters for name, group in groups.items()}

        @functools.wraps(command)
        def run(**given: Any) -> None:
            for name, group in groups.items():
                given[name] = group(**{flag: given.pop(flag) for flag in flags[name]})
            command(**given)

        parameters = [
            flag.replace(kind=flag.KEYWORD_ONLY)
            for name, own in inspect.signature(command).parameters.items()
            for flag in (flags[name].values() if name in flags else [own])
        ]
        vars(run)["__signature__"] = inspect.Signature(parameters)
        run.__annotations__ = {flag.name: flag.annotation for flag in parameters}
        return run

    return decorate


def flags_for(*names: str) -> Callable[..., RankOptions]:
    """The group of flags for these fields of RankOptions."""

    def group(**given: Any) -> RankOptions:
        for name, value in given.items():
            if value and (gather := OPTIONS[name].gather):
                given[name] = gather(value)
        return RankOptions.of(**given)

    vars(group)["__signature__"] = inspect.Signature(list(map(_parameter, names)))
    return group


def _parameter(name: str) -> inspect.Parameter:
    option, default = OPTIONS[name], DEFAULTS[name]
    kind: Any = type(default)
    if not isinstance(default, StrEnum | float | bool):
        kind, default = (list[str] if option.gather else str) | None, None
    flag = typer.Option(
        f"--{option.flag}", help=option.help, metavar=option.metavar, rich_help_panel="Ranking"
    )
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=Annotated[kind, flag]
    )


ranking_flags = flags_for(*OPTIONS)


def open_columns(source: Input, options: RankOptions, advance: Advance) -> "Columns":
    """Warns about the originals only where the result rests on them."""
    from covers.ranking.kinds import kind_of

    return columns_of(source.open(advance, kind_of(options).needs_originals))
