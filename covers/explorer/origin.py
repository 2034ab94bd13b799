"""Where the app's data came from: enough to build it again, here or on the command line."""

import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from covers.building.options import BuildOptions
from covers.building.recipes import recipe_text
from covers.reading.options import ReadOptions, Source
from covers.reading.sources import with_own_options
from covers.tables.decoding import decode_text
from covers.tables.files import read_file

RECIPE_NAME = "covers.toml"


@dataclass(frozen=True)
class Origin:
    sources: tuple[Source, ...] = ()
    """Empty for what `covers build` finds by itself."""
    options: BuildOptions = field(default_factory=BuildOptions)
    typed: tuple[str, ...] | None = None
    """The arguments that `covers serve` got for it, unless the app has changed something."""
    can_rebuild: bool = True
    """A stored dataset and a pipe cannot be read again."""
    fields: Mapping[str, str] = field(default_factory=dict)
    """The parameters of the page of columns that shows it, if there is one."""
    accepted: tuple[str, ...] = ()
    """Lines for an aliases file, beside any in `options.aliases`."""

    @property
    def paths(self) -> list[Path]:
        listed = (*self.sources, *self.options.originals, *self.options.artist_tables)
        paths = (each.path if isinstance(each, Source) else each for each in listed)
        return [path for path in paths if isinstance(path, Path)]

    @property
    def aliases_name(self) -> str:
        is_csv = self.options.aliases and self.options.aliases.suffix.lower() == ".csv"
        return "aliases.csv" if is_csv else "aliases.txt"

    def aliases_text(self) -> str:
        file = str(self.options.aliases or "")
        own = decode_text(read_file(file), file, None)[0].splitlines() if file else []
        return "".join(f"{line}\n" for line in (*own, *self.accepted))

    def recipe(self) -> str:
        aliases = Path(self.aliases_name) if self.accepted else self.options.aliases
        return recipe_text(with_own_options(self.sources), replace(self.options, aliases=aliases))

    def command(self, name: str, arguments: Sequence[str] = (), flags: Sequence[str] = ()) -> str:
        """The command line that asks this of the same data."""
        # Look-up ignores the space, which keeps a name such as -M- from being taken for a flag.
        names = (f" {word}" if word.startswith("-") else word for word in arguments)
        return shlex.join(["covers", name, *names, *self._words(), *flags])

    @property
    def needed_downloads(self) -> list[str]:
        """The files that `command` names and only the app has."""
        recipe = [RECIPE_NAME] if self.typed is None and self._words() == [RECIPE_NAME] else []
        return recipe + [self.aliases_name] * bool(self.accepted and self.can_rebuild)

    def _words(self) -> list[str]:
        merges = ["--aliases", self.aliases_name] if self.accepted and self.can_rebuild else []
        if self.typed is not None:
            return [*self.typed, *merges]
        first, *others = self.sources
        is_plain = not (first.table or first.options.encoding or first.options.no_header) and all(
            source.options == first.options == ReadOptions() and not source.table
            for source in others
        )
        if not is_plain or self.options != BuildOptions():
            return [RECIPE_NAME]
        names = [f"./{s}" if str(s).startswith("-") else str(s) for s in self.sources]
        return [*names, *first.options.flags(), *merges]
