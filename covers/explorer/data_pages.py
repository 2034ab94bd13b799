"""Bringing data: uploads, the choice of columns, the build's account and problems, downloads."""

import secrets
from dataclasses import replace
from pathlib import Path

from flask import Blueprint, abort, redirect, request
from flask.typing import ResponseReturnValue

from covers.dataset.findings import SUGGESTIONS, Findings, account_lines, findings
from covers.dataset.model import open_dataset
from covers.dataset.review import review
from covers.dataset.store import is_dataset
from covers.errors import CoversError, UsageError
from covers.explorer.addresses import PATIENCE, asked_number, plain_address
from covers.explorer.choices import FIRST_ROWS, ROLE_LABELS, USES, Choices, read_choices
from covers.explorer.jobs import Job
from covers.explorer.origin import RECIPE_NAME, Origin
from covers.explorer.responses import download, page
from covers.explorer.workspace import UPLOAD_BYTES, UPLOAD_FILES, Data, current_data, workspace
from covers.reading.options import ADDING_ROLES, ANY_ACT
from covers.steps import Advance

data_pages = Blueprint("data", __name__, url_prefix="/data")

_SHOWN_FINDINGS = 10
_MOST_FINDINGS = 500
_URGENT = ("warnings", *SUGGESTIONS)


@data_pages.get("")
def overview() -> ResponseReturnValue:
    space = workspace()
    limits = {"megabytes": UPLOAD_BYTES // 10**6, "most_files": UPLOAD_FILES}
    if space.data is None:
        return page("data.html", key=next(reversed(space.inputs), None), **limits)
    data = current_data()
    lines = account_lines(data.dataset.account)
    return page("data.html", lines=lines, **limits)


@data_pages.get("/problems")
def problems() -> ResponseReturnValue:
    """A page of its own, which the overview takes in once it is ready."""
    data = current_data()
    found = workspace().answers.get((data, "review"), lambda _: _review(data)).result(PATIENCE)
    most = min(asked_number("top", _SHOWN_FINDINGS), _MOST_FINDINGS)
    return page(
        "problems.html", findings=found, mergers=SUGGESTIONS, most=most, at_most=_MOST_FINDINGS
    )


def _review(data: Data) -> list[tuple[Findings, int]]:
    """Each kind of finding with its count. The lists are cut, as they are kept."""
    kinds = sorted(findings(review(data.dataset)), key=lambda kind: kind.kind not in _URGENT)
    return [(kind._replace(items=kind.items[:_MOST_FINDINGS]), len(kind.items)) for kind in kinds]


@data_pages.post("/upload")
def upload() -> ResponseReturnValue:
    files = [file for file in request.files.getlist("files") if file.filename]
    if not 0 < len(files) <= UPLOAD_FILES:
        raise UsageError(f"Choose 1 to {UPLOAD_FILES} files. Put a folder of more into a zip.")
    beside = current_data().origin if "add" in request.form else Origin()
    key = workspace().store(files, beside)
    first, *others = workspace().inputs[key].sources
    if not others and isinstance(first.path, Path) and is_dataset(first.path):
        origin = Origin(typed=("--dataset", str(first)), can_rebuild=False)
        workspace().show(Data(open_dataset(first.path), origin))
        return redirect("/data", 303)
    return redirect(plain_address("/data/columns", input=key), 303)


@data_pages.get("/columns")
def columns() -> ResponseReturnValue:
    return page(
        "columns.html",
        choices=_choices().result(PATIENCE),
        uses=USES,
        first_rows=FIRST_ROWS,
        roles=ROLE_LABELS,
        adding_roles=ADDING_ROLES,
        any_act=ANY_ACT,
    )


def _choices() -> Job[Choices]:
    fields = request.args.to_dict()
    offered = workspace().inputs.get(fields.get("input", ""))
    if offered is None:
        abort(404, "Those files are no longer kept. Bring them again on the Data page.")
    key = ("choices", *sorted(fields.items()))
    return workspace().answers.get(key, lambda _: read_choices(offered, fields))


@data_pages.post("/build")
def build() -> ResponseReturnValue:
    choices, back = _choices().result(None), request.query_string.decode(errors="replace")
    if not choices.can_build:
        return redirect(f"/data/columns?{back}", 303)
    shown = workspace().data
    is_same = shown and set(shown.origin.paths) & set(choices.origin.paths)
    accepted = shown.origin.accepted if shown and is_same else ()
    key = workspace().build(replace(choices.origin, accepted=accepted))
    return redirect(plain_address("/data/building", build=key, back=back), 303)


@data_pages.get("/building")
def building() -> ResponseReturnValue:
    back, job = request.args.get("back"), workspace().builds.get(request.args.get("build", ""))
    try:
        if job:
            job.result(PATIENCE)
    except CoversError as error:
        way_out = (f"/data/columns?{back}", "Change how the files are read") if back else None
        return page(
            "wrong.html", 400, title="That gave no dataset", error=str(error), way_out=way_out
        )
    return redirect("/data" if back else "/data#problems", 303)


@data_pages.post("/aliases")
def aliases() -> ResponseReturnValue:
    """Accept a suggested merge, or take one back."""
    data, line = current_data(), request.form.get("accept", "")
    if len(line.splitlines()) > 1:
        raise UsageError("A merge is one line: variant => name.")
    kept = (old for old in data.origin.accepted if old not in (line, request.form.get("undo")))
    origin = replace(data.origin, accepted=(*kept, *filter(None, [line])))
    if not origin.can_rebuild:
        workspace().show(replace(data, origin=origin))
        return redirect("/data#problems", 303)
    return redirect(plain_address("/data/building", build=workspace().build(origin)), 303)


@data_pages.get("/covers.parquet")
def dataset_file() -> ResponseReturnValue:
    data, file = current_data(), workspace().folder / secrets.token_hex(8)

    def write(_: Advance) -> bytes:
        try:
            data.dataset.save(file)
            return file.read_bytes()
        finally:
            file.unlink(missing_ok=True)

    content = workspace().downloads.get((data, "dataset"), write).result(None)
    return download("covers.parquet", content)


@data_pages.get(f"/{RECIPE_NAME}")
def recipe_file() -> ResponseReturnValue:
    origin = current_data().origin
    if not (origin.sources and origin.can_rebuild):
        abort(404, "This data was not built here from named files, so it has no recipe.")
    return download(RECIPE_NAME, origin.recipe().encode())


@data_pages.get("/aliases")
def aliases_file() -> ResponseReturnValue:
    origin = current_data().origin
    return download(origin.aliases_name, origin.aliases_text().encode())
