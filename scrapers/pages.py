"""The covers on a web page: fetched within robots.txt, saved, or from the MediaWiki API."""

import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import parse_qsl, quote, unquote, urlencode, urljoin, urlsplit

from protego import Protego

from covers.errors import UsageError
from covers.files import SourceFiles
from covers.reading.pages import Implied, find_covers, is_about_covers, no_table
from covers.tables import limits
from covers.tables.files import File
from covers.tables.html import MOST_BYTES, Page, parse_page, read_page
from covers.tables.trees import Allowance, gunzip
from scrapers import output
from scrapers.errors import NotFoundError, RefusedError, ScrapeError
from scrapers.harvest import Harvest
from scrapers.output import Terms, notify
from scrapers.web.client import ROBOT_NAME, Client, address, checked_url, public
from scrapers.web.limits import DAY, service_of
from scrapers.web.reply import Reply, text

WIKIPEDIA = "https://en.wikipedia.org"

_ADVICE = (
    "Name what the page implies with --artist, --original-artist or --song, "
    "or a column with --column ROLE=HEADER."
)
_SAVE_IT = "Save the page in a browser and give the file to `covers scrape page`."


def is_address(source: str) -> bool:
    return bool(re.match(r"\w\w+://", source))


def page_stem(source: str) -> str:
    if is_address(source):
        url = public(checked_url(source))
        return output.file_stem("page", url.partition("://")[2], url)
    return output.file_stem("page", Path(source).stem, str(Path(source).resolve()))


def scrape_page(
    harvest: Harvest, source: str, implied: Implied, encoding: str | None, given: Terms
) -> None:
    """`source` is an address or a saved file. `given` outranks the terms that the page shows."""

    def accept(reply: Reply) -> tuple[str, Page]:
        page = read_page(reply.url, reply.body, encoding, reply.headers.get("content-type", ""))
        lists = [grid for grid in page.lists if implied.tables or is_about_covers(page, grid)]
        if not page.tables and not lists:
            raise no_table(reply.url)  # Here, so that a sign-in or holding page is not cached.
        return reply.url, page

    if is_address(source):
        robots = _Robots(harvest.client)
        url, page = harvest.client.get(source, accept, "text/html", permit=robots.permit)
    else:
        harvest.inputs = SourceFiles.read_here([source])
        page = read_page(source, _saved(source), encoding)
        url = public(page.address) if page.address else Path(source).name
    known = {
        "wikipedia.org": output.wikipedia_terms(url),
        "secondhandsongs.com": output.SECONDHANDSONGS,
        "musicbrainz.org": output.MUSICBRAINZ,
    }
    service = service_of(url) if is_address(url) else None
    shown = known.get(service or "") or Terms(url, page.license or "not stated")
    harvest.terms = Terms(*(own or other for own, other in zip(given, shown, strict=True)))
    _take(harvest, url, page, implied)


def _saved(source: str) -> bytes:
    file = File.at(source)
    if file.magic.startswith(b"\x1f\x8b"):
        file = gunzip(file, Allowance(limits.ALWAYS_UNPACKED_BYTES))
    return file.read(MOST_BYTES + 1)


def _take(harvest: Harvest, url: str, page: Page, implied: Implied) -> None:
    for note in page.notes:
        notify(note)
    found = find_covers(url, page, implied, _ADVICE)
    for verdict in (*found.read, *found.unread):
        notify(verdict)
    harvest.left_out.update(row.reason for row in found.left_out)
    harvest.left_out["in a table that was not read"] += found.unread_rows
    harvest.page_url, harvest.groups[url] = url, [cover for _, cover in found.covers]


class _Robots:
    def __init__(self, client: Client) -> None:
        self._client = client
        self._rules: dict[str, Protego] = {}

    def permit(self, url: str) -> None:
        _keep_off_closed_sites(url)
        rules = self._rules_at(urljoin(url, "/robots.txt"))
        if not rules.can_fetch(url, ROBOT_NAME):
            raise ScrapeError(f"The site's robots.txt forbids fetching {public(url)}. {_SAVE_IT}")
        limiter = self._client.limiter(url)
        limiter.pace = max(limiter.pace, rules.crawl_delay(ROBOT_NAME) or 0)

    def _rules_at(self, url: str) -> Protego:
        if url not in self._rules:
            try:
                rules = self._client.get(
                    url,
                    lambda reply: reply.body.decode("utf-8-sig", "replace"),
                    "text/plain",
                    remember_missing=True,
                    max_age=DAY,
                    permit=_keep_off_closed_sites,
                )
            except RefusedError:
                rules = ""  # By the standard, 4xx means no rules, and any other failure means no.
            self._rules[url] = Protego.parse(rules)
        return self._rules[url]


def _keep_off_closed_sites(url: str) -> None:
    if service_of(url) == "secondhandsongs.com":
        raise ScrapeError(
            "The SecondHandSongs website is never fetched, as its terms are not known to allow "
            f"it. Use `covers scrape secondhandsongs`. Or: {_SAVE_IT}"
        )


class Article(NamedTuple):
    site: str | None
    title: str
    revision: str = ""


def article_in(typed: str) -> Article:
    """From a title, or from an address in any of the forms that a browser shows."""
    typed = typed.strip()
    if re.match("(?i)https?%3A%2F%2F", typed):
        typed = unquote(typed)
    if re.match(r"([\w-]+\.)+wikipedia\.org/", typed):
        typed = f"https://{typed}"
    article = Article(None, unquote(typed))  # MediaWiki allows no %XX in a title.
    if re.match("(?i)https?://", typed):
        parts = urlsplit(checked_url(typed))
        site, query = f"{parts.scheme}://{parts.netloc}", dict(parse_qsl(parts.query))
        folder, script, title = parts.path.partition("/index.php")
        if not script:
            folder, _, title = parts.path.partition("/wiki/")
        title = query.get("title") or unquote(title.removeprefix("/"))
        article = Article(
            site + folder + ("/api.php" if script else ""), title, query.get("oldid", "")
        )
    if not article.title.strip(" _"):
        raise UsageError(f'"{typed}" names no article. Give a title, or an address that holds one.')
    return article._replace(title=article.title.replace("_", " "))


def scrape_article(
    harvest: Harvest, base_url: str | None, wanted: Article, implied: Implied
) -> None:
    client, title = harvest.client, wanted.title
    site = checked_url(base_url or wanted.site or WIKIPEDIA).rstrip("/").removesuffix("/w")
    api = site if urlsplit(site).path.endswith(".php") else f"{site}/w/api.php"
    page = {"oldid": wanted.revision} if wanted.revision else {"page": title}
    query = {"action": "parse", **page, "prop": "text", "redirects": 1, "formatversion": 2}
    try:
        found_title, html = client.json(address(api, **query, format="json"), _read_article)
    except NotFoundError as error:
        raise ScrapeError(_no_such_article(client, api, title)) from error
    title = found_title or title
    path = quote(title.replace(" ", "_"), safe="/:,()!'", errors="replace")
    url = f"{public(api).rpartition('/')[0].removesuffix('/w')}/wiki/{path}"
    url += f"?{urlencode(page)}" if wanted.revision else ""
    harvest.terms = output.wikipedia_terms(url)
    _take(harvest, url, replace(parse_page(url, html), title=title), implied)


def _read_article(reply: Any) -> tuple[str, str]:
    html = reply["parse"]["text"]
    return text(reply["parse"].get("title")), text(html["*"] if isinstance(html, dict) else html)


def search_hits(reply: Any) -> list[str]:
    return [text(hit["title"]) for hit in reply["query"]["search"]]


def _no_such_article(client: Client, api: str, title: str) -> str:
    missing = f'{public(api)} has no article "{title}".'
    query = {"action": "query", "list": "search", "srsearch": title, "srnamespace": 0}
    with suppress(ScrapeError):  # The missing article is the error to report.
        if hits := client.json(address(api, **query, format="json"), search_hits):
            return "\n  ".join([f"{missing} Its search suggests:", *hits])
    return f"{missing} Check the title, with its capitals, and any --base-url."
