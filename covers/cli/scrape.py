"""`covers scrape SOURCE`: fetch cover data into a file that `covers build` reads."""

import importlib.util
import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from covers.cli import scrape_run
from covers.cli.flag_groups import with_flags
from covers.cli.output import notice
from covers.cli.progress import progress
from covers.cli.scrape_flags import (
    BaseUrl,
    Output,
    RequestFlags,
    TableFlags,
    checked_url,
)
from covers.cli.scrape_run import destination, scraping
from covers.errors import CoversError, UsageError
from covers.files import replacing
from scrapers.output import file_stem, is_parquet
from scrapers.rows import MUSICBRAINZ, SECONDHANDSONGS, Terms

if TYPE_CHECKING:
    from scrapers.pages.table import Implied

app = typer.Typer(
    no_args_is_help=True, help="Fetch cover data into data/, where `covers build` finds it."
)

Artist = Annotated[str | None, typer.Option(metavar="NAME", help="An artist's name or id.")]
Song = Annotated[
    str | None,
    typer.Option(metavar="TITLE", help="A song's title or id; with --artist, that artist's song."),
]

_NOT_YET_KNOWN = Terms("", "")


@app.command(epilog='Example: covers scrape musicbrainz --artist "Nina Simone"')
@with_flags(requests=RequestFlags)
def musicbrainz(
    requests: RequestFlags,
    artist: Artist = None,
    song: Song = None,
    depth: Annotated[
        int, typer.Option(min=0, metavar="N", help="Also follow the artists found, N steps out.")
    ] = 0,
    output: Output = None,
    base_url: BaseUrl = None,
) -> None:
    """Every recording of an artist's songs, or of one song, from MusicBrainz."""
    from scrapers.musicbrainz.api import Api
    from scrapers.musicbrainz.crawl import Crawl

    stem = _stem("musicbrainz", artist, song) + (f"-depth-{depth}" if depth else "")
    with scraping(destination(output, f"{stem}.csv"), MUSICBRAINZ, requests) as (client, harvest):
        Crawl(Api(client, base_url), harvest).run(artist, song, depth)


@app.command("musicbrainz-dump", epilog="Example: covers scrape musicbrainz-dump mbdump.tar.bz2")
def musicbrainz_dump(
    source: Annotated[
        Path,
        typer.Argument(metavar="FILE_OR_FOLDER", help="The archive, or where it was unpacked."),
    ],
    output: Output = None,
    work_dir: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="For scratch files; else by the output.")
    ] = None,
    memory: Annotated[
        int, typer.Option(min=200, metavar="MB", help="Memory for the joins; the rest spills.")
    ] = 1000,
    any_schema: Annotated[
        bool, typer.Option("--any-schema", help="Try a dump whose schema number is unknown.")
    ] = False,
) -> None:
    """Every performance in a MusicBrainz database dump that you downloaded."""
    if not importlib.util.find_spec("duckdb"):
        raise CoversError("Reading a dump needs DuckDB. In the checkout: pip install '.[dump]'")
    from scrapers.dump import archive
    from scrapers.dump.convert import Job, convert

    path = destination(output, "musicbrainz-dump.parquet")
    job = Job(archive.locate(source), work_dir or path.parent, is_parquet(path), memory, any_schema)
    if archive.is_slow(job.source):
        notice("Decompressing on one core. Install lbzip2 to use them all.")
    with progress("Reading") as advance, replacing(path) as temporary:
        account = convert(job, temporary, advance)
    scrape_run.report_left_out(account.left_out)
    scrape_run.report_written(
        path, account.rows, account.songs, account.songs_with_original, MUSICBRAINZ
    )
    scrape_run.suggest_build(path)


@app.command(
    epilog='Example: covers scrape secondhandsongs --artist "Tim Buckley"\n\n'
    "An API key, if you have one, is read from SECONDHANDSONGS_API_KEY."
)
@with_flags(requests=RequestFlags)
def secondhandsongs(
    requests: RequestFlags,
    artist: Artist = None,
    song: Song = None,
    dates: Annotated[
        bool, typer.Option("--dates", help="Date every version, at one request each.")
    ] = False,
    output: Output = None,
    base_url: BaseUrl = None,
) -> None:
    """The covers of and by an artist, or of one song, from SecondHandSongs."""
    from scrapers.secondhandsongs.api import Api
    from scrapers.secondhandsongs.crawl import Crawl

    path = destination(output, f"{_stem('secondhandsongs', artist, song)}.csv")
    with scraping(path, SECONDHANDSONGS, requests) as (client, harvest):
        Crawl(Api(client, base_url), harvest).run(artist, song, dates=dates)


@app.command(
    epilog='Example: covers scrape wikipedia "List of songs recorded by Plan B" --artist "Plan B"'
)
@with_flags(tables=TableFlags, requests=RequestFlags)
def wikipedia(
    title: Annotated[str, typer.Argument(metavar="TITLE", help="An article's title or address.")],
    tables: TableFlags,
    requests: RequestFlags,
    output: Output = None,
    base_url: BaseUrl = None,
) -> None:
    """The cover tables of a Wikipedia article."""
    from scrapers.pages.wikipedia import scrape, split_address

    site, title = split_address(title)
    if not title:
        raise UsageError("The title is blank. Give an article's title or address.")
    implied = _implied(tables)
    path = destination(output, f"{file_stem('wikipedia', title)}.csv")
    with scraping(path, _NOT_YET_KNOWN, requests) as (client, harvest):
        scrape(client, base_url or checked_url(site), title, implied, harvest)


@app.command(epilog='Example: covers scrape page saved.html --original-artist "Jacques Brel"')
@with_flags(tables=TableFlags, requests=RequestFlags)
def page(
    source: Annotated[
        str, typer.Argument(metavar="URL_OR_FILE", help="A web page, or one that you saved.")
    ],
    tables: TableFlags,
    requests: RequestFlags,
    output: Output = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="The page's encoding, if it is misread.")
    ] = None,
    credit: Annotated[str | None, typer.Option(metavar="TEXT", help="Whom to credit.")] = None,
    license: Annotated[str | None, typer.Option(metavar="TEXT", help="The licence.")] = None,
) -> None:
    """The cover tables of any web page, or of one that you saved."""
    from scrapers.pages.page import fetch, open_saved, read
    from scrapers.web.transport import public

    try:
        b"<".decode(encoding or "utf-8", "ignore")
    except (LookupError, ValueError) as error:
        raise UsageError(f'"{encoding}" is no encoding. Give one like cp1252.') from error
    implied = _implied(tables)
    if url := checked_url(source) if re.match(r"\w\w+://", source) else None:
        stem = file_stem("page", public(url).partition("://")[2], public(url))
    else:
        stem = file_stem("page", Path(source).stem, str(Path(source).resolve()))
    with scraping(destination(output, f"{stem}.csv"), _NOT_YET_KNOWN, requests) as (
        client,
        harvest,
    ):
        read(fetch(client, url) if url else open_saved(Path(source)), encoding, implied, harvest)
        found = harvest.terms
        harvest.terms = Terms(credit or found.source_credit, license or found.source_license)


def _stem(source: str, artist: str | None, song: str | None) -> str:
    given = [text for text in (song, artist) if text is not None]
    if not given or not all(text.strip() for text in given):
        raise UsageError("Say what to fetch: --artist NAME or --song TITLE.")
    return file_stem(f"{source}-song" if song else source, " by ".join(given))


def _implied(flags: TableFlags) -> "Implied":
    from scrapers.pages.columns import ROLES
    from scrapers.pages.table import Implied

    columns = {}
    for choice in flags.column or ():
        role, _, name = (part.strip() for part in choice.partition("="))
        if role not in ROLES or not name.strip("0"):
            raise UsageError(
                f'--column "{choice}" is not ROLE=NAME. The roles are {", ".join(ROLES)}; '
                "NAME is a header or a position from 1."
            )
        columns[role] = name
    names = ((text or "").strip() for text in (flags.artist, flags.original_artist, flags.song))
    return Implied(next(names), next(names), next(names), columns, flags.table or ())
