"""Any page, fetched or saved, and the terms that come with it."""

import email
import re
from dataclasses import dataclass
from pathlib import Path

from bs4 import BeautifulSoup

from scrapers.errors import ScrapeError
from scrapers.harvest import Harvest
from scrapers.pages.decoding import decode
from scrapers.pages.reading import no_table, parse, read_tables
from scrapers.pages.table import Implied
from scrapers.rows import MUSICBRAINZ, SECONDHANDSONGS, Terms, wikipedia_terms
from scrapers.web.client import Client
from scrapers.web.limits import service_of
from scrapers.web.reply import Reply
from scrapers.web.robots import Robots
from scrapers.web.transport import MOST_BYTES, public

_WEB_ADDRESS = re.compile(r"https?://[\w.:@-]+(/\S*)?")


@dataclass(frozen=True)
class Page:
    place: str  # Its address, or the name of its file.
    content: bytes
    content_type: str = ""


def fetch(client: Client, url: str) -> Page:
    def accept(reply: Reply) -> Page:
        # Refused here, so that an unknown kind of sign-in or holding page is not cached.
        if b"<table" not in reply.body.lower().replace(b"\0", b""):
            raise no_table(reply.url)
        return Page(reply.url, reply.body, reply.headers.get("content-type", ""))

    return client.get(url, accept, "text/html", permit=Robots(client).permit)


def open_saved(path: Path) -> Page:
    try:
        with path.open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise ScrapeError(
            f"Cannot read {path}: {error.strerror}. "
            "Give a saved HTML file, or an address that starts with https://."
        ) from error
    if not content.strip():
        raise ScrapeError(f"{path} is empty. Save the page again.")
    if len(content) > MOST_BYTES:
        raise ScrapeError(f"{path} is larger than {MOST_BYTES >> 20} MB. Save it as HTML only.")
    if path.suffix.lower() in (".mhtml", ".mht"):
        for part in email.message_from_bytes(content).walk():
            body = part.get_payload(decode=True)
            if part.get_content_type() == "text/html" and isinstance(body, bytes):
                address = _WEB_ADDRESS.fullmatch(str(part["Content-Location"]))
                return Page(address[0] if address else path.name, body, str(part["Content-Type"]))
    return Page(path.name, content)


def read(page: Page, encoding: str | None, implied: Implied, harvest: Harvest) -> None:
    html = decode(
        page.content, page.place, chosen=encoding, served=page.content_type, notify=harvest.notify
    )
    document = parse(html)
    url = page.place if _WEB_ADDRESS.match(page.place) else _origin(document, html) or page.place
    harvest.terms = _terms(document, url)
    title = document.title.get_text() if document.title else ""
    read_tables(document, title, url, implied, harvest)


def _origin(document: BeautifulSoup, html: str) -> str | None:
    """Where a saved page came from, by its own word or the browser's."""
    stamp = re.search(r"<!-- saved from url=\(\d+\)(\S+)", html[:2000])
    claims = (_link(document, "canonical"), stamp[1] if stamp else "")
    return next((public(claim) for claim in claims if _WEB_ADDRESS.fullmatch(claim)), None)


def _terms(document: BeautifulSoup, url: str) -> Terms:
    known = {
        "wikipedia.org": wikipedia_terms(url),
        "secondhandsongs.com": SECONDHANDSONGS,
        "musicbrainz.org": MUSICBRAINZ,
    }
    service = service_of(url) if _WEB_ADDRESS.match(url) else None
    return known.get(service or "") or Terms(url, _link(document, "license") or "not stated")


def _link(document: BeautifulSoup, relation: str) -> str:
    link = document.select_one(f"link[rel~={relation}][href]")
    return str(link["href"]).strip() if link else ""
