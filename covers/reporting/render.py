"""Filling the templates, and packing styles, scripts and data into the one file."""

import base64
import hashlib
from importlib import metadata, resources
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from jinja2.utils import htmlsafe_json_dumps
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from covers.reporting import palette
from covers.reporting.blocks import Section
from covers.text import printable

_STYLES = ("page.css", "figures.css", "artists.css", "print.css")
_SCRIPTS = ("explain.js", "labels.js", "charts.js", "network.js", "table.js", "page.js")


def render(**context: Any) -> str:
    environment = Environment(
        loader=PackageLoader("covers.reporting"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_printable,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["json"] = _json
    environment.filters["thousands"] = "{:,}".format
    environment.tests["section"] = lambda block: isinstance(block, Section)
    variables = "".join(f"--{name}:{value};" for name, value in palette.CSS_VARIABLES.items())
    scripts = [get_plotlyjs(), f'(() => {{\n"use strict";\n{_assets(_SCRIPTS)}}})();']
    return environment.get_template("page.html").render(
        context,
        style=Markup(f":root{{{variables}}}\n{_assets(_STYLES)}"),
        scripts=[Markup(script) for script in scripts],
        script_hashes=" ".join(map(_policy_hash, scripts)),
        version=metadata.version("covers"),
    )


def _assets(names: tuple[str, ...]) -> str:
    folder = resources.files("covers.reporting") / "assets"
    return "\n".join((folder / name).read_text(encoding="utf-8") for name in names)


def _policy_hash(script: str) -> str:
    """The Content-Security-Policy lets these scripts run, and no others."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}'"


def _json(value: Any) -> Markup:
    return htmlsafe_json_dumps(
        _printable(value), ensure_ascii=False, allow_nan=False, separators=(",", ":")
    )


def _printable(value: Any) -> Any:
    """Control characters in a name would hide it, or reverse the text after it."""
    if isinstance(value, str):
        return value if isinstance(value, Markup) else printable(value)
    if isinstance(value, dict):
        return {key: _printable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_printable(item) for item in value]
    return value
