"""Writing a file so that a failure leaves the previous one whole."""

import glob
import os
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from covers.errors import CoversError

_ABANDONED_AFTER_SECONDS = 3600


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary path to write to; on success it takes the place of `path`."""
    target = path.resolve()
    if target.is_dir():
        raise CoversError(f"{path} is a folder. Name a file to write.")
    if target.exists() and not target.is_file():
        yield path  # A device or a pipe is written to, never replaced.
        return
    prefix = f".{target.name[:60]}."
    temporary = target.with_name(f"{prefix}{uuid.uuid4().hex}.tmp")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        _remove_abandoned(target.parent, prefix)
        temporary.touch()
        if target.exists():
            temporary.chmod(target.stat().st_mode | 0o600)
        yield temporary
        with temporary.open("rb+") as written:
            os.fsync(written.fileno())
        temporary.replace(target)
    except OSError as error:
        reason = os.strerror(error.errno) if error.errno else str(error)
        raise CoversError(
            f"Cannot write {path}: {reason}. Nothing was changed; make room or name another place."
        ) from error
    finally:
        with suppress(OSError):
            temporary.unlink()


def _remove_abandoned(folder: Path, prefix: str) -> None:
    """Clear what killed writers left. A recent file may belong to one that is still running."""
    for leftover in folder.glob(f"{glob.escape(prefix)}{'[0-9a-f]' * 32}.tmp"):
        with suppress(OSError):
            if time.time() - leftover.stat().st_mtime > _ABANDONED_AFTER_SECONDS:
                leftover.unlink()
