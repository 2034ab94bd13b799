"""Running the app on this machine's loopback address until it is stopped."""

import errno
import logging
import os
import signal
import socket
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from waitress.server import create_server

from covers.building.options import BuildOptions
from covers.building.recipes import with_recipes
from covers.building.sources import stored_dataset
from covers.dataset.model import Dataset
from covers.errors import CoversError
from covers.explorer.app import create_app
from covers.explorer.origin import Origin
from covers.explorer.workspace import UPLOAD_BYTES, Data, Workspace
from covers.reading.sources import as_sources

USUAL_PORT = 8765
_LOOPBACK = "127.0.0.1"
_THREADS = 16


def origin_of(
    paths: Sequence[Path], stored: Path | None, options: BuildOptions, typed: Sequence[str]
) -> Origin:
    """Of the data that a command line names."""
    if stored_dataset(paths, stored) or not all(p.is_file() or p.is_dir() for p in paths):
        return Origin(typed=tuple(typed), can_rebuild=False)
    listed, options = with_recipes(paths, options)
    return Origin(tuple(as_sources(listed, options.read)), options, tuple(typed))


def listening(port: int | None) -> socket.socket:
    """With no port given, the usual one if it is free, so that bookmarks keep working."""
    if port is None:
        with suppress(CoversError):
            return listening(USUAL_PORT)
    try:
        return socket.create_server((_LOOPBACK, port or 0))
    except OSError as error:
        state = "is in use" if error.errno == errno.EADDRINUSE else "cannot be used"
        reason = "" if error.errno == errno.EADDRINUSE else f" ({os.strerror(error.errno or 0)})"
        raise CoversError(f"Port {port} {state}{reason}. Name another with --port.") from None


def serve(
    listener: socket.socket, dataset: Dataset | None, origin: Origin, ready: Callable[[str], None]
) -> None:
    """Without a dataset, the app opens on the columns of the origin's files."""
    port = listener.getsockname()[1]
    with _stopping_cleanly(), closing(Workspace()) as space:
        if origin.sources:
            space.offer(origin := replace(origin, fields={"input": "given"}), "given")
        if dataset:
            space.show(Data(dataset, origin))
        server = create_server(
            create_app(space, port),
            sockets=[listener],
            threads=_THREADS,
            # Above the app's own limit, whose refusal is a page that says what to do.
            max_request_body_size=2 * UPLOAD_BYTES,
        )
        ready(f"http://{_LOOPBACK}:{port}/")
        server.run()  # Until Ctrl-C, which it swallows.


@contextmanager
def _stopping_cleanly() -> Iterator[None]:
    """A kill or a closed terminal removes the uploads too. Notices go on pages, not here."""
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) != signal.SIG_IGN:
            signal.signal(getattr(signal, name), signal.default_int_handler)
    logging.disable(logging.WARNING)
    try:
        yield
    finally:
        logging.disable(logging.NOTSET)
