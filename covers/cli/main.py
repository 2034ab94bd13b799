"""The `covers` command, and the one place where an error becomes a line and an exit code."""

import io
import logging
import os
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from covers.cli import artist, build, check, export, pagerank, path, rank, report, scrape, serve
from covers.cli.input_flags import flags_picked
from covers.cli.output import notice
from covers.errors import CoversError, UsageError

app = typer.Typer(
    name="covers",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    build.build,
    check.check,
    rank.rank,
    report.report,
    serve.serve,
    artist.artist,
    path.path,
    export.export,
    pagerank.pagerank,
):
    app.command()(command)
app.add_typer(scrape.app, name="scrape")


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"covers {version('covers')}")
        raise typer.Exit


@app.callback()
def _covers(
    debug: Annotated[bool, typer.Option("--debug", help="Show a traceback on an error.")] = False,
    version: Annotated[
        bool, typer.Option("--version", help="Show the version.", callback=_print_version)
    ] = False,
) -> None:
    """Who are the most influential artists, judged by who covers whom, and why?

    Start with: covers rank --top 10
    """


class _Notices(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        notice(record.getMessage())


def main(arguments: Sequence[str] | None = None) -> None:
    given = list(sys.argv[1:] if arguments is None else arguments)
    words = [word for word in given if word != "--debug"]  # It may stand anywhere.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    log, notices = logging.getLogger("covers"), _Notices()
    log.addHandler(notices)
    try:
        app(words, prog_name="covers", obj=words)
    except Exception as error:
        if words != given:
            raise
        notice(f"error: {_describe(error)}")
        if not (picked := flags_picked(error)):
            _abandon_stdout()
            sys.exit(2 if isinstance(error, UsageError) else 1)
    finally:
        log.removeHandler(notices)
    end = words.index("--") if "--" in words else len(words)
    main([*words[:end], *picked, *words[end:]])


def _describe(error: Exception) -> str:
    if isinstance(error, CoversError):
        return str(error)
    if isinstance(error, MemoryError):
        return "Out of memory. Close other programs, or use a part of the data."
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename or 'Cannot write the output'}: {error.strerror}."
    return (
        f"unexpected error, {type(error).__name__}: {error}. Run again with --debug to see where."
    )


def _abandon_stdout() -> None:
    """If stdout cannot be written, Python would say so again as it exits."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
