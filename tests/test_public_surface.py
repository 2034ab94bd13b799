"""What has been released must stay: Python names and arguments, commands, flags and JSON keys.

fixtures/public-surface.txt lists it, a fact a line. Add the lines of anything new, and remove none.
"""

import dataclasses
import inspect
import typing
from pathlib import Path

import typer

import covers
import covers.engine
from covers.cli.main import app
from tests.support import write

PINNED = Path(__file__).parent / "fixtures" / "public-surface.txt"
MESSY = """song,artist,original_artist,date,original_date
S,Ann Smith feat. G,The B,1960,1970
S,Ann Smith,C,,
T,B,C,1980,,extra
T,Ann Smyth,C,,
T,,C,,
"""
TIED = "song,artist,date\nU,X,1990\nU,Y,1990\n"
JSON_CALLS = (
    "build a.csv b.csv",
    "check",
    "rank --compare --stability",
    "artist B",
    "artist G --graph collab",
    "path B C",
    "pagerank graph.txt --compare",
    "pagerank graph.txt --method hits",
    "pagerank graph.txt --solver surfer --steps 1000",
)


def arguments(name, function):
    yield name
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.kind == parameter.VAR_KEYWORD:
            [keywords] = typing.get_args(eval(parameter.annotation, function.__globals__))
            yield from (f"{name}({keyword})" for keyword in keywords.__annotations__)
        elif parameter.name != "self":
            place = "" if parameter.kind == parameter.KEYWORD_ONLY else f"{position}: "
            default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
            yield f"{name}({place}{parameter.name}{default})"


def python_surface(module):
    for name in module.__all__:
        member, path = getattr(module, name), f"{module.__name__}.{name}"
        if not inspect.isclass(member):
            yield from arguments(path, member)
            continue
        yield path
        if name in ("Graph", "Sensitivity"):  # The classes that users construct.
            yield from arguments(path, member)
        fields = dataclasses.fields(member) if dataclasses.is_dataclass(member) else ()
        yield from (f"{path}.{field.name}" for field in fields)
        for attribute in (key for key in vars(member) if not key.startswith("_")):
            value, full = getattr(member, attribute), f"{path}.{attribute}"
            yield from arguments(full, value) if callable(value) else [full]


def command_surface(name, command):
    yield name
    for parameter in command.params:
        flags = [flag for flag in (*parameter.opts, *parameter.secondary_opts) if flag[0] == "-"]
        yield from (f"{name} {flag}" for flag in flags)
    for word, child in getattr(command, "commands", {}).items():
        yield from command_surface(f"{name} {word}", child)


def json_surface(path, value):
    yield path
    if isinstance(value, dict):
        for key, child in value.items():
            yield from json_surface(f"{path}.{key}", child)
    elif isinstance(value, list):
        for item in value:
            yield from json_surface(path, item)


def test_the_public_surface_is_exactly_the_pinned_one(cli, tmp_path):
    for name, text in (("a.csv", MESSY), ("b.csv", TIED), ("graph.txt", "a b\nb c\n")):
        write(tmp_path / name, text)
    surface = {
        *python_surface(covers),
        *python_surface(covers.engine),
        *command_surface("covers", typer.main.get_command(app)),
    }
    for call in JSON_CALLS:
        words = call.split()
        surface.update(json_surface(f"json {words[0]}", cli(*words, "--format", "json").json))
    write(tmp_path / PINNED.name, "".join(f"{line}\n" for line in sorted(surface)))
    pinned = set(PINNED.read_text(encoding="utf-8").splitlines())
    assert not pinned - surface, "released, and now gone"
    assert not surface - pinned, f"new: if it is meant to be public, pin it from {tmp_path}"
