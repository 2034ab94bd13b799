"""A folder on disk and the inside of a zip, listed alike."""

import os
from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import dataclass
from pathlib import Path

from covers.tables.files import File, read_file, unreadable

_HIDDEN = (".", "~$", "__MACOSX", "__pycache__", "@eaDir")


@dataclass(frozen=True)
class Tree:
    name: str
    """How messages name the root."""
    title: str
    """The root's own name, should it be a song."""
    folders: dict[str, list[str]]
    """File names by folder. A folder is "" or ends in a slash."""
    read: Callable[[str], bytes]
    encoding: str | None
    is_on_disk: bool

    @property
    def paths(self) -> list[str]:
        return [folder + file for folder, files in self.folders.items() for file in files]

    def file(self, path: str) -> File:
        name = f"{self.name}/{path}"
        if self.is_on_disk:
            return File.at(name, self.encoding)
        return File.holding(name, self.read(path), self.encoding)


def disk_tree(root: Path, left_out: Collection[Path], encoding: str | None) -> Tree:
    folders: dict[str, list[str]] = {}
    excluded = {os.path.realpath(path) for path in left_out}
    excluded_names = {Path(path).name for path in excluded}
    pending = [("", os.path.realpath(root))]
    seen = set()
    while pending:
        folder, real = pending.pop()
        if real in seen:  # A link back to a folder above.
            continue
        seen.add(real)
        try:
            with os.scandir(real) as listing:
                entries = sorted(listing, key=lambda entry: entry.name)
        except OSError as error:
            raise unreadable(f"{root}/{folder}", error) from None
        for entry in entries:
            if entry.name.startswith(_HIDDEN) or (
                entry.name in excluded_names and entry.path in excluded
            ):
                continue
            if entry.is_file():
                folders.setdefault(folder, []).append(entry.name)
            elif entry.is_dir():
                path = os.path.realpath(entry.path) if entry.is_symlink() else entry.path
                pending.append((f"{folder}{entry.name}/", path))
    name = str(root)
    return Tree(
        name, root.resolve().name, folders, lambda path: read_file(f"{name}/{path}"), encoding, True
    )


def listed_tree(
    name: str, paths: list[str], read: Callable[[str], bytes], encoding: str | None
) -> Tree:
    folders = defaultdict(list)
    for path in paths:
        *parents, file = path.split("/")
        if not any(part.startswith(_HIDDEN) for part in (*parents, file)):
            folders[path.removesuffix(file)].append(file)
    return Tree(name, Path(name).stem, folders, read, encoding, False)
