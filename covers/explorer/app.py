"""The Flask application: its routes, its files, and what it says when something is wrong."""

from collections.abc import Callable
from functools import cache
from importlib import resources

from flask import Flask, Response, abort, g, redirect, request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from covers.errors import CoversError
from covers.explorer.api import api
from covers.explorer.artist_pages import artist_pages
from covers.explorer.data_pages import data_pages
from covers.explorer.jobs import StillWorkingError
from covers.explorer.ranking_page import ranking_page
from covers.explorer.responses import page
from covers.explorer.safety import protect
from covers.explorer.workspace import UPLOAD_BYTES, NoDataError, Workspace, current_data, workspace
from covers.ranking.graphs import name_index
from covers.reporting import render

_FORM_BYTES = 5_000_000
_FORM_FIELDS = 20_000


def create_app(space: Workspace, port: int) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.extensions["covers"] = space
    app.config.update(
        TOKEN=protect(app, port),
        MAX_CONTENT_LENGTH=UPLOAD_BYTES,
        MAX_FORM_MEMORY_SIZE=_FORM_BYTES,
        MAX_FORM_PARTS=_FORM_FIELDS,
    )
    vars(app.json)["sort_keys"] = False
    for blueprint in (api, ranking_page, artist_pages, data_pages):
        app.register_blueprint(blueprint)
    app.add_url_rule("/assets/<name>", view_func=_asset)
    app.register_error_handler(StillWorkingError, _still_working)
    app.register_error_handler(CoversError, _wrong)
    app.register_error_handler(HTTPException, _wrong)
    return app


@cache
def _asset_text(name: str) -> bytes:
    own = resources.files("covers.explorer") / "assets"
    makers: dict[str, Callable[[], str]] = {
        "plotly.js": render.plotly_script,
        "charts.js": render.charts_script,
        "explorer.js": lambda: (own / "explorer.js").read_text("utf-8"),
        "style.css": lambda: render.stylesheet() + (own / "explorer.css").read_text("utf-8"),
    }
    return makers[name]().encode() if name in makers else abort(404)


def _asset(name: str) -> Response:
    kind = "text/css" if name.endswith(".css") else "text/javascript"
    response = Response(_asset_text(name), mimetype=kind)
    response.add_etag()
    response.make_conditional(request)
    return response


def _still_working(error: StillWorkingError) -> Response:
    job = error.job
    return page("working.html", 202, title=job.title, step=job.step, share_done=job.share_done)


def _wrong(error: CoversError | HTTPException) -> ResponseReturnValue:
    status, message = 400, str(error)
    if isinstance(error, HTTPException):
        status, message = error.code or 500, error.description or error.name
    if isinstance(error, RequestEntityTooLarge):
        message = (
            f"An upload may hold {UPLOAD_BYTES // 10**6} MB. Pack the files as a zip, or give "
            "them to covers serve as PATH."
        )
    if request.path.startswith("/api/"):
        return {"error": message}, status
    if status == 403:  # Nothing of the data, and no token, goes to a stranger.
        return Response(message, status, mimetype="text/plain")
    if isinstance(error, NoDataError):
        key = next(reversed(workspace().inputs), None)
        return redirect(f"/data/columns?input={key}" if key else "/data")
    if "unknown_name" in g:
        (parameter, typed), columns = g.unknown_name, current_data().columns
        similar = [columns.artists[artist] for artist in name_index(columns).search(typed)]
        return page("unknown.html", status, typed=typed, parameter=parameter, similar=similar)
    title = "There is no such page" if status == 404 else "That did not work"
    return page("wrong.html", status, title=title, error=message, way_out=None)
