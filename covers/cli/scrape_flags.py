"""Flags that several sources share, declared once as the fields of a dataclass."""

import dataclasses
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any
from urllib.parse import urlsplit

import typer

from covers.errors import UsageError
from scrapers.web.settings import Settings, default_cache_dir

Output = Annotated[
    Path | None,
    typer.Option("-o", "--output", metavar="FILE", help="A .csv or .parquet file; else in data/."),
]


def checked_url(url: str | None) -> str | None:
    if url is None:
        return None
    try:
        parts = urlsplit(url)
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
            return url
    except ValueError:
        pass
    raise UsageError(f'"{url}" is not a web address. Give one like https://host/path.')


def _positive(number: float | None) -> float | None:
    if number is not None and not 1e-4 <= number <= 1e6:
        raise typer.BadParameter("Give a number between 0.0001 and 1000000.")
    return number


def _request_flag(metavar: str | None, help: str, *names: str, **more: Any) -> Any:
    return typer.Option(*names, metavar=metavar, help=help, rich_help_panel="Requests", **more)


BaseUrl = Annotated[
    str | None,
    _request_flag("URL", "A mirror to ask instead of the service.", callback=checked_url),
]


@dataclass(frozen=True)
class RequestFlags:
    contact: Annotated[
        str | None,
        _request_flag("TEXT", "Your e-mail or URL, for the User-Agent.", envvar="COVERS_CONTACT"),
    ] = None
    max_requests: Annotated[
        int | None, _request_flag("N", "Stop after N requests; cached replies are free.", min=0)
    ] = None
    wait: Annotated[bool, _request_flag(None, "Sleep through a spent quota.", "--wait")] = False
    rate: Annotated[
        float | None,
        _request_flag(
            "N", "Requests a second (1). A service's own limits always hold.", callback=_positive
        ),
    ] = None
    timeout: Annotated[
        float, _request_flag("SECONDS", "Time allowed for a reply.", callback=_positive)
    ] = Settings.timeout
    retries: Annotated[int, _request_flag("N", "Further tries of a failed request.", min=0)] = (
        Settings.retries
    )
    cache_dir: Annotated[
        Path | None, _request_flag("FOLDER", "Where replies are kept.", envvar="COVERS_CACHE_DIR")
    ] = None
    max_age: Annotated[
        float, _request_flag("DAYS", "Fetch older replies again; 0 fetches all.", min=0)
    ] = Settings.max_age_days

    def settings(self) -> Settings:
        given = dataclasses.asdict(self)
        given["cache_dir"] = self.cache_dir or default_cache_dir()
        return Settings(max_age_days=given.pop("max_age"), **given)


@dataclass(frozen=True)
class TableFlags:
    artist: Annotated[
        str | None, typer.Option(metavar="NAME", help="The performer, if no column names one.")
    ] = None
    original_artist: Annotated[
        str | None, typer.Option(metavar="NAME", help="The original artist, if no column does.")
    ] = None
    song: Annotated[
        str | None, typer.Option(metavar="TITLE", help="The song, if no column names one.")
    ] = None
    column: Annotated[
        list[str] | None,
        typer.Option(metavar="ROLE=NAME", help="A role's header or position. Repeatable."),
    ] = None
    table: Annotated[
        list[int] | None, typer.Option(min=1, metavar="N", help="Read only table N. Repeatable.")
    ] = None
