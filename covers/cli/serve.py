"""`covers serve`."""

import re
from collections.abc import Iterator
from typing import Annotated

import typer

from covers.cli.flags import with_flags
from covers.cli.input_flags import Input, input_flags
from covers.cli.output import notice, open_in_browser
from covers.cli.progress import progress
from covers.reading.options import UnclearColumnsError


@with_flags(source=input_flags)
def serve(
    context: typer.Context,
    source: Input,
    port: Annotated[
        int | None,
        typer.Option(min=0, max=65535, metavar="N", help="8765 if it is free; 0 is any free one."),
    ] = None,
    open_it: Annotated[bool, typer.Option("--open", help="Open it in the browser.")] = False,
) -> None:
    """Explore the ranking in your browser, on this machine only.

    Example: covers serve --open
    """
    from covers.explorer import server

    def ready(address: str) -> None:
        print(address, flush=True)
        notice("Press Ctrl-C to stop.")
        if open_it:
            open_in_browser(address)

    with server.listening(port) as listener:
        typed = list(_data_arguments(context.obj))
        origin = server.origin_of(source.paths, source.dataset, source.options, typed)
        try:
            with progress("Starting") as advance:
                dataset = source.open(advance)
        except UnclearColumnsError:
            if not origin.sources:
                raise
            notice("The columns are unclear. Choose them in the browser.")
            dataset = None
        server.serve(listener, dataset, origin, ready)
    raise KeyboardInterrupt


def _data_arguments(words: list[str]) -> Iterator[str]:
    """What was typed after `serve`, without the flags that no other command takes."""
    rest = iter(words[words.index("serve") + 1 :])
    for word in rest:
        if word == "--port":
            next(rest, None)
        elif not re.fullmatch(r"--open|--port=.*", word):
            yield word
