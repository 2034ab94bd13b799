"""A progress bar on stderr, shown only on a terminal and only once the work proves slow."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from covers.steps import Advance
from covers.text import printable

_QUIET_SECONDS = 0.7
_REFRESH_SECONDS = 0.1


@contextmanager
def progress(first_step: str) -> Iterator[Advance]:
    """Yield `advance(step, done, total)`. Without a total the bar only pulses."""
    state: tuple[str, float, float | None] = (first_step, 0, None)
    finished = threading.Event()

    def advance(step: str, done: float = 0, total: float | None = None, /) -> None:
        nonlocal state
        state = (step, done, total)

    def draw() -> None:
        if finished.wait(_QUIET_SECONDS):
            return
        from rich import progress as bars
        from rich.console import Console

        columns = (
            bars.TextColumn("{task.description}", markup=False),
            bars.BarColumn(bar_width=24),
            bars.TaskProgressColumn(),
            bars.TimeElapsedColumn(),
        )
        console = Console(stderr=True)
        with bars.Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
            task = bar.add_task("")
            while True:
                step, done, total = state
                bar.tasks[0].total = total  # `update` cannot take a total back.
                bar.tasks[0].finished_time = None
                bar.update(task, description=printable(step), completed=done)
                if finished.wait(_REFRESH_SECONDS):
                    return

    if not sys.stderr.isatty():
        yield advance
        return
    drawer = threading.Thread(target=draw, daemon=True)
    drawer.start()
    try:
        yield advance
    finally:
        finished.set()
        drawer.join()
