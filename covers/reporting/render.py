"""Templates, styles and scripts: as files for a server, or packed into one page."""

import base64
import hashlib
from dataclasses import is_dataclass
from functools import cache
from importlib import resources
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from jinja2.utils import htmlsafe_json_dumps
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from covers.reporting import palette
from covers.reporting.blocks import LeftOut
from covers.text import plural, printable


@cache
def environment(*packages: str) -> Environment:
    """Finds a template in the `templates` folder of these packages, or else among the report's."""
    made = Environment(
        loader=ChoiceLoader([PackageLoader(name) for name in (*packages, "covers.reporting")]),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_printable,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    made.filters |= {"json": _json, "thousands": "{:,}".format, "plural": plural}
    made.tests["left_out"] = lambda block: isinstance(block, LeftOut)
    return made


def stylesheet() -> str:
    named = {
        name.lower().replace("_", "-"): v for name, v in vars(palette).items() if name.isupper()
    }
    variables = "".join(f"--{name}:{value};" for name, value in named.items())
    return f":root{{{variables}}}\n{_assets('page.css', 'figures.css', 'artists.css', 'print.css')}"


def plotly_script() -> str:
    return str(get_plotlyjs())


def charts_script() -> str:
    """Draws every `parts.chart` on a page. It goes after them, and after plotly.js."""
    return _script("charts.js")


def single_file(template: str, *scripts: str, **context: Any) -> str:
    """A page that opens offline. Its template extends single_file.html; `scripts` name assets."""
    texts = [plotly_script(), charts_script(), _script(*scripts)]
    hashes = " ".join(map(_policy_hash, texts))
    context |= {"style": Markup(stylesheet()), "scripts": map(Markup, texts), "hashes": hashes}
    return environment().get_template(template).render(context)


def _assets(*names: str) -> str:
    folder = resources.files("covers.reporting") / "assets"
    return "\n".join((folder / name).read_text(encoding="utf-8") for name in names)


def _script(*names: str) -> str:
    return f'(() => {{\n"use strict";\n{_assets(*names)}}})();'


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
    if is_dataclass(value):
        value = vars(value)
    if isinstance(value, dict):
        return {key: _printable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_printable(item) for item in value]
    return value
