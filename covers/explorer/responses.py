"""Pages in the report's look, and files to save."""

import io
from typing import Any

from flask import Response, current_app, g, request, send_file

from covers.dataset.model import account_of
from covers.explorer.addresses import address, changed, plain_address
from covers.explorer.workspace import workspace
from covers.ranking.options import OPTIONS
from covers.reporting import wording
from covers.reporting.render import environment


def page(template: str, status: int = 200, **context: Any) -> Response:
    data = g.get("data", workspace().data)
    shared = {
        "request": request,
        "token": current_app.config["TOKEN"],
        "origin": data and data.origin,
        "account": data and account_of(data.dataset),
        "wording": wording,
        "option_flags": [option.flag for option in OPTIONS.values()],
        **{link.__name__: link for link in (address, changed, plain_address)},
    }
    html = environment("covers.explorer").get_template(template).render(shared | context)
    return Response(html, status)


def download(name: str, content: bytes) -> Response:
    return send_file(io.BytesIO(content), as_attachment=True, download_name=name)
