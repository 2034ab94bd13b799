"""Writing a file: never over a source of its data, and never by halves."""

import glob
import hashlib
import os
import time
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from covers.errors import CoversError, UsageError

_ABANDONED_AFTER_SECONDS = 3600


def checked_path(name: str, given: object, wanted: str = "a path") -> Path:
    """The argument `name` of a Python call."""
    if not isinstance(given, str | os.PathLike) or not given:
        shown = repr(given) if isinstance(given, str | None) else type(given).__name__
        raise UsageError(f"{name} must be {wanted}; got {shown}.")
    return Path(given)


@dataclass(frozen=True)
class SourceFiles:
    """The files that some data was made from."""

    names: tuple[str, ...] = ()
    """As they were typed or found."""
    folders: tuple[str, ...] = ()
    """Where relative names may start: once data is stored, it and its sources can both move."""
    folder_mark: str = ""
    """Recognises the folder that they were read in, so that a stored dataset need not name it."""

    @classmethod
    def read_here(cls, names: Iterable[str | Path]) -> "SourceFiles":
        here = Path.cwd()
        files = (os.path.realpath("/dev/stdin") if str(n) == "-" else str(n) for n in names)
        return cls(tuple(dict.fromkeys(files)), (str(here),), _mark(here))

    def including(self, path: Path) -> "SourceFiles":
        return replace(self, names=(*self.names, str(path.resolve())))

    def refuse(self, output: Path) -> None:
        """Files are compared, not names, so that no link or other spelling gets round this."""
        try:
            target = output.resolve()
            state = target.stat()
        except (OSError, RuntimeError):
            return
        here = Path.cwd()
        near = (*target.parents, here, *here.parents)
        folders = {*self.folders, *(str(f) for f in near if _mark(f) == self.folder_mark)}

        def is_target(name: str) -> bool:
            found = [each for folder in folders if (each := _state(Path(folder, name)))]
            # A source that is no longer where it was may have been moved here.
            has_moved = not found and Path(name).name == target.name
            return has_moved or any(os.path.samestat(each, state) for each in found)

        if target.is_file() and any(map(is_target, self.names)):
            raise UsageError(
                f"{output} is an input and will not be overwritten. Name another file."
            )


def _state(file: Path) -> os.stat_result | None:
    try:
        return file.stat()
    except (OSError, ValueError):
        return None


def _mark(folder: Path) -> str:
    return hashlib.sha256(bytes(folder)).hexdigest()[:16]


@contextmanager
def replacing(path: Path, sources: SourceFiles) -> Iterator[Path]:
    """Yield a temporary path to write to; on success it takes the place of `path`."""
    sources.refuse(path)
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
