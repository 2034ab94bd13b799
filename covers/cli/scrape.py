"""`covers scrape SOURCE`: fetch cover data into a file that `covers build` reads."""

import importlib.machinery
import importlib.util
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from covers.cli.flags import with_flags
from covers.cli.progress import progress
from covers.errors import CoversError

if TYPE_CHECKING:
    from covers.reading.pages import Implied
    from scrapers.harvest import Harvest

app = typer.Typer(
    no_args_is_help=True, help="Fetch cover data into data/, where `covers build` finds it."
)

Artist = Annotated[str | None, typer.Option(metavar="NAME", help="An artist's name or id.")]
Song = Annotated[
    str | None,
    typer.Option(metavar="TITLE", help="A song's title or id; with --artist, that artist's song."),
]
Output = Annotated[
    Path | None,
    typer.Option("-o", "--output", metavar="FILE", help="A .csv or .parquet file; else in data/."),
]


def _positive(number: float | None) -> float | None:
    if number is not None and not 1e-4 <= number <= 1e6:
        raise typer.BadParameter("Give a number between 0.0001 and 1000000.")
    return number


def _request_flag(metavar: str | None, help: str, *names: str, **more: Any) -> Any:
    return typer.Option(*names, metavar=metavar, help=help, rich_help_panel="Requests", **more)


BaseUrl = Annotated[str | None, _request_flag("URL", "A mirror to ask instead of the service.")]


@dataclass(frozen=True)
class RequestFlags:
    contact: Annotated[
        str | None,
        _request_flag("TEXT", "Your e-mail or URL, for the User-Agent.", envvar="COVERS_CONTACT"),
    ] = None
    max_requests: Annotated[
        int | None, _request_flag("N", "Stop after N requests; cached replies are free.", min=0)
    ] = None
    wait: Annotated[
        bool,
        _request_flag(None, "Wait for a busy service or a spent quota without limit.", "--wait"),
    ] = False
    rate: Annotated[
        float | None,
        _request_flag(
            "N", "Requests a second (1). A service's own limits always hold.", callback=_positive
        ),
    ] = None
    timeout: Annotated[
        float | None, _request_flag("SECONDS", "Time allowed for a reply (30).", callback=_positive)
    ] = None
    retries: Annotated[
        int | None, _request_flag("N", "Further tries of a failed request (4).", min=0)
    ] = None
    cache_dir: Annotated[
        Path | None, _request_flag("FOLDER", "Where replies are kept.", envvar="COVERS_CACHE_DIR")
    ] = None
    max_age: Annotated[
        float | None, _request_flag("DAYS", "Fetch older replies again (30); 0 fetches all.", min=0)
    ] = None

    @contextmanager
    def harvesting(self, path: Path) -> Iterator["Harvest"]:
        from scrapers.harvest import harvesting
        from scrapers.web.limits import Settings

        given = {name: value for name, value in vars(self).items() if value is not None}
        with progress("Searching") as advance, harvesting(path, Settings(**given), advance) as run:
            yield run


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

    def implied(self) -> "Implied":
        from covers.reading.pages import Implied

        pairs = (choice.partition("=") for choice in self.column or ())
        columns = {role.strip(): name.strip() for role, _, name in pairs}
        names = ((text or "").strip() for text in (self.artist, self.original_artist, self.song))
        return Implied(next(names), next(names), next(names), columns, self.table or ())


@app.callback()
def _load_scrapers() -> None:
    # By its place beside `covers`, as a folder of the user's with that name may come first on
    # the path. For the same reason this module imports it only inside its commands.
    home = Path(__file__).parents[2]
    spec = importlib.machinery.PathFinder.find_spec("scrapers", [str(home)])
    if not (spec and spec.loader and spec.origin):
        raise CoversError(f"The package `scrapers` is missing from {home}. Install covers again.")
    if "scrapers" not in sys.modules:
        sys.modules["scrapers"] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules["scrapers"])
    loaded = sys.modules["scrapers"]
    if Path(loaded.__file__ or "").resolve() != Path(spec.origin).resolve():
        raise CoversError(
            f"This program has imported {loaded}, and `covers scrape` needs its own package of "
            "that name. Rename yours, or run `covers scrape` as a command."
        )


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
    from scrapers.musicbrainz.service import Crawl
    from scrapers.output import destination, query_stem

    stem = query_stem("musicbrainz", artist, song) + (f"-depth-{depth}" if depth else "")
    with requests.harvesting(destination(output, f"{stem}.csv")) as harvest:
        Crawl(harvest, base_url).run(artist, song, depth)


@app.command("musicbrainz-dump", epilog="Example: covers scrape musicbrainz-dump mbdump.tar.bz2")
def musicbrainz_dump(
    source: Annotated[
        Path,
        typer.Argument(metavar="FILE_OR_FOLDER", help="The archive, or where it was unpacked."),
    ],
    output: Output = None,
    derived: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="mbdump-derived.tar.bz2, for genres (CC BY-NC-SA 3.0)."),
    ] = None,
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
    from scrapers.dump.convert import Options, convert
    from scrapers.output import destination

    path = destination(output, "musicbrainz-dump.parquet")
    with progress("Reading") as advance:
        convert(source, path, advance, Options(derived, work_dir, memory, any_schema))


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
    no_writers: Annotated[
        bool, typer.Option("--no-writers", help="Save the request a song that finds its writers.")
    ] = False,
    output: Output = None,
    base_url: BaseUrl = None,
) -> None:
    """The covers of and by an artist, or of one song, from SecondHandSongs."""
    from scrapers.output import destination, query_stem
    from scrapers.secondhandsongs import Crawl

    path = destination(output, f"{query_stem('secondhandsongs', artist, song)}.csv")
    with requests.harvesting(path) as harvest:
        Crawl(harvest, base_url).run(artist, song, dates=dates, writers=not no_writers)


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
    """The tables and lists of covers in a Wikipedia article."""
    from scrapers.output import destination, file_stem
    from scrapers.pages import article_in, scrape_article

    article = article_in(title)
    path = destination(output, f"{file_stem('wikipedia', article.title)}.csv")
    with requests.harvesting(path) as harvest:
        scrape_article(harvest, base_url, article, tables.implied())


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
    """The tables and lists of covers in any web page, or in one that you saved."""
    from covers.tables.decoding import check_encoding
    from scrapers.output import Terms, destination
    from scrapers.pages import page_stem, scrape_page

    check_encoding(encoding or "utf-8")
    path = destination(output, f"{page_stem(source)}.csv")
    with requests.harvesting(path) as harvest:
        scrape_page(harvest, source, tables.implied(), encoding, Terms(credit or "", license or ""))
