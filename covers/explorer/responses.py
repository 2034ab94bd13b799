"""Pages in the report's look, and files to save."""

import io
import os
import re
from typing import Any

from flask import Response, current_app, g, request, send_file
from markupsafe import Markup

from covers.dataset.model import account_of
from covers.explorer.addresses import OPTION_FLAGS, address, changed, plain_address
from covers.explorer.workspace import workspace
from covers.ranking.notes import share_text
from covers.reporting import wording
from covers.reporting.render import environment
from covers.text import printable


def page(template: str, status: int = 200, **context: Any) -> Response:
    """Give it nothing large: Jinja's macros keep their context until a garbage collection."""
    data = g.get("data", workspace().data)
    helpers = (address, changed, plain_address, share_text, with_links)
    shared = {
        "request": request,
        "token": current_app.config["TOKEN"],
        "origin": data and data.origin,
        "account": data and account_of(data.dataset),
        "wording": wording,
        "option_flags": OPTION_FLAGS,
        **{each.__name__: each for each in helpers},
    }
    html = environment("covers.explorer").get_template(template).render(shared | context)
    return Response(html, status)


def with_links(notice: str) -> Markup:
    """The library's notices name commands and flags. Here, links do the same."""
    notice = notice.replace(f"{workspace().folder}{os.sep}", "")
    links = {
        "--method robust": ("the robust ranking", address("/", method="robust")),
        "--graph collab": ("the graph of collaborations", address("/", graph="collab")),
        "--credit writer": ("credit to the writers", address("/", credit="writer")),
        "--originals FILE consults a list": ("Add a list of originals", "/data"),
        "--originals": ("a list of originals", "/data"),
        "--years": ("the years", changed(years=None)),
        "covers rank --top 0": ("The ranking", "/"),
        "covers check": ("The Data page", "/data#problems"),
    }
    return Markup().join(
        Markup('<a href="{1}">{0}</a>').format(*links[part]) if part in links else part
        for part in re.split(f"({'|'.join(links)})", "\n".join(map(printable, notice.split("\n"))))
    )


def download(name: str, content: bytes) -> Response:
    return send_file(io.BytesIO(content), as_attachment=True, download_name=name)
