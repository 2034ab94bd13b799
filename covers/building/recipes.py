"""Recipes: the sources of a build and their options, in a TOML file that can be kept and shared."""

import difflib
import json
import os
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from covers.building.options import BuildOptions
from covers.errors import CoversError, UsageError
from covers.reading.options import ReadOptions, Source

_SWITCHES = ("exact_names", "infer_originals", "strict")
_BUILD_KEYS = {"aliases": str, **dict.fromkeys(_SWITCHES, bool)}
_SOURCE_KEYS = {
    **dict.fromkeys(("path", "table", "artist", "encoding"), str),
    "no_header": bool,
    "columns": dict,
}
_LISTS = ("source", "originals", "artist_table")
_TYPE_NAMES = {str: "text in quotes", bool: "true or false", dict: 'like { artist = "Singer" }'}


def is_recipe(path: object) -> bool:
    return isinstance(path, Path) and path.suffix.lower() == ".toml"


def with_recipes(
    paths: Sequence[Path | Source], options: BuildOptions
) -> tuple[list[Path | Source], BuildOptions]:
    """Put each recipe's sources in its place, and add its options to those that were given.

    A `Source` is never taken for a recipe.
    """
    sources: list[Path | Source] = []
    for path in paths:
        if not isinstance(path, Path) or not is_recipe(path):
            sources.append(path)
            continue
        recipe = _load(path)
        listed, originals, artist_tables = (_sources(path, recipe, key) for key in _LISTS)
        if not listed:
            raise CoversError(f'{path} lists no source. Add [[source]] and path = "FILE" under it.')
        sources += listed
        aliases = _beside(path, recipe["aliases"]) if "aliases" in recipe else None
        options = replace(
            options,
            aliases=options.aliases or aliases,
            originals=(*options.originals, *originals),
            artist_tables=(*options.artist_tables, *artist_tables),
            recipes=(*options.recipes, path),
            **{key: getattr(options, key) or recipe.get(key, False) for key in _SWITCHES},
        )
    is_unused = options.read != ReadOptions() and all(isinstance(s, Source) for s in sources)
    if options.recipes and is_unused:
        raise UsageError(
            f"The sources in {options.recipes[0]} have options of their own, so flags for reading "
            "apply to none. Write them into the recipe."
        )
    return sources, options


def recipe_of(paths: Sequence[Path], options: BuildOptions, file: Path) -> str:
    """The text for `file` that repeats a build. Each source gets only the flags that it took."""
    from covers.reading.sources import as_sources, with_own_options

    if not is_recipe(file) or not paths:
        raise UsageError("--save-recipe needs a PATH to read, and a name that ends in .toml.")
    listed, options = with_recipes(paths, options)
    sources = as_sources(listed, options.read)
    recipe_text(sources, options)  # Refuses a pipe before anything is taken from it.
    return recipe_text(with_own_options(sources), options, file.parent)


def recipe_text(sources: Sequence[Source], options: BuildOptions, folder: Path = Path()) -> str:
    """The recipe of a build, for a file in `folder`. `options.read` is not part of it."""

    def place(path: object) -> str:
        is_pipe = isinstance(path, Path) and path.exists() and not (path.is_dir() or path.is_file())
        if not isinstance(path, Path) or is_pipe or str(path) == "-":
            raise UsageError(f"A recipe can name only files and folders, and {path} is neither.")
        return Path(os.path.relpath(path.parent.resolve() / path.name, folder.resolve())).as_posix()

    lines = [f"aliases = {_toml(place(options.aliases))}"] if options.aliases else []
    lines += [f"{key} = true" for key in _SWITCHES if getattr(options, key)]
    for key, listed in zip(
        _LISTS, (sources, options.originals, options.artist_tables), strict=True
    ):
        for source in (s if isinstance(s, Source) else Source(s) for s in listed):
            lines += ["", f"[[{key}]]", f"path = {_toml(source.name or place(source.path))}"]
            lines += [f"{name} = {_toml(value)}" for name, value in _settings(source) if value]
    return "\n".join(lines).lstrip() + "\n"


def _settings(source: Source) -> Iterator[tuple[str, object]]:
    yield "table", source.table
    yield from ((key, getattr(source.options, key)) for key in ("artist", "encoding", "no_header"))
    columns: dict[str, list[str]] = {}
    for role, name in source.options.columns:
        columns.setdefault(role, []).append(name)
    yield "columns", {role: names if names[1:] else names[0] for role, names in columns.items()}


def _toml(value: object) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{key} = {_toml(item)}' for key, item in value.items())} }}"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", r"\u007f")


def _load(path: Path) -> dict[str, Any]:
    from covers.tables.decoding import decode_text
    from covers.tables.files import read_file

    try:
        recipe = tomllib.loads(decode_text(read_file(str(path)), str(path), None)[0])
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise CoversError(
            f"{path} is not valid TOML: {error}. Put text in quotes, and write / in paths."
        ) from None
    _check(str(path), recipe, _BUILD_KEYS | dict.fromkeys(_LISTS, object))
    return recipe


def _sources(path: Path, recipe: Mapping[str, Any], key: str) -> list[Path | Source]:
    """An entry that is only a path stays one, so that flags can still apply to it."""
    listed = recipe.get(key, [])
    found: list[Path | Source] = []
    for number, entry in enumerate(listed if isinstance(listed, list) else [listed], 1):
        where = f"{path}, {key} {number}"
        settings = entry if isinstance(entry, dict) else {"path": entry}
        _check(where, settings, _SOURCE_KEYS)
        if not settings.get("path") or is_recipe(file := _beside(path, settings["path"])):
            raise CoversError(f'{where}: give path = "FILE", a file or folder of data.')
        columns = tuple(
            (role, str(name))
            for role, names in settings.get("columns", {}).items()
            for name in (names if isinstance(names, list) else [names])
        )
        own = (settings.get("artist"), settings.get("encoding"), settings.get("no_header", False))
        try:
            source = Source(file, ReadOptions(columns, *own), table=settings.get("table", ""))
        except UsageError as error:
            raise CoversError(f"{where}: {str(error).removeprefix('--')}") from None
        found.append(source if len(settings) > 1 else file)
    return found


def _beside(recipe: Path, name: str) -> Path:
    if "\0" in name:
        raise CoversError(f"{recipe}: {name!r} is no path. Remove the null character.")
    path = recipe.parent / name
    return path.absolute() if str(path) == "-" else path  # A recipe never reads standard input.


def _check(where: str, settings: Mapping[str, object], types: Mapping[str, type]) -> None:
    for key, value in settings.items():
        if key not in types:
            keys = difflib.get_close_matches(key, types, 1) or types
            raise CoversError(f"{where}: {key!r} is no key here. Use {' or '.join(keys)}.")
        if not isinstance(value, types[key]):
            raise CoversError(f"{where}: {key} must be {_TYPE_NAMES[types[key]]}.")
