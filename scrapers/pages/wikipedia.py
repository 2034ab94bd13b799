"""An article's tables, through the MediaWiki API."""

from contextlib import suppress
from typing import Any
from urllib.parse import quote, unquote, urlencode, urlsplit

from scrapers.errors import NotFoundError, ScrapeError
from scrapers.harvest import Harvest
from scrapers.pages.reading import parse, read_tables
from scrapers.pages.table import Implied
from scrapers.rows import wikipedia_terms
from scrapers.web.client import Client
from scrapers.web.reply import text
from scrapers.web.transport import public

BASE_URL = "https://en.wikipedia.org"


def split_address(typed: str) -> tuple[str | None, str]:
    """The site and the title in an article's address; a bare title has no site."""
    site, marker, rest = typed.strip().partition("/wiki/")
    if not marker or not site.startswith(("http://", "https://")):
        return None, typed.strip().replace("_", " ")
    return site, unquote(rest.partition("#")[0].partition("?")[0]).replace("_", " ")


def scrape(
    client: Client, base_url: str | None, title: str, implied: Implied, harvest: Harvest
) -> None:
    site = (base_url or BASE_URL).rstrip("/").removesuffix("/w")
    api = site if urlsplit(site).path.endswith(".php") else f"{site}/w/api.php"
    query = {"action": "parse", "page": title, "prop": "text", "redirects": 1, "formatversion": 2}
    try:
        found_title, html = client.json(_address(api, query), article)
    except NotFoundError as error:
        raise ScrapeError(_no_such_article(client, api, title)) from error
    title = found_title or title
    path = quote(title.replace(" ", "_"), safe="/:,()!'", errors="replace")
    url = f"{public(api).rpartition('/')[0].removesuffix('/w')}/wiki/{path}"
    harvest.terms = wikipedia_terms(url)
    read_tables(parse(html), title, url, implied, harvest)


def article(reply: Any) -> tuple[str, str]:
    html = reply["parse"]["text"]
    return text(reply["parse"].get("title")), text(html["*"] if isinstance(html, dict) else html)


def search_hits(reply: Any) -> list[str]:
    return [text(hit["title"]) for hit in reply["query"]["search"]]


def _no_such_article(client: Client, api: str, title: str) -> str:
    missing = f'{public(api)} has no article "{title}".'
    query = {
        "action": "query",
        "list": "search",
        "srsearch": title,
        "srnamespace": 0,
        "srlimit": 10,
    }
    with suppress(ScrapeError):  # The missing article is the error to report.
        if hits := client.json(_address(api, query), search_hits):
            return "\n  ".join([f"{missing} Its search suggests:", *hits])
    return f"{missing} Check the title, with its capitals, and any --base-url."


def _address(api: str, query: dict[str, object]) -> str:
    return f"{api}?{urlencode({**query, 'format': 'json'}, errors='replace')}"
