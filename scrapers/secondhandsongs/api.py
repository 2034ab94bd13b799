"""The requests that are made of the API, and what its replies say.

Addresses are built from ids, never taken from replies.
"""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, TypeVar
from urllib.parse import quote, unquote, urlencode

from scrapers.choosing import Candidate, choose
from scrapers.errors import ScrapeError
from scrapers.web.client import Client, Key
from scrapers.web.reply import partial_date, text
from scrapers.web.settings import checked_url

T = TypeVar("T")

BASE_URL = "https://api.secondhandsongs.com"
KEY_VARIABLE = "SECONDHANDSONGS_API_KEY"

_PAGE_SIZE = 100
_MOST_PAGES = 5  # A search that needs more is too vague to be worth the quota.
_NAMESAKE_SUFFIX = re.compile(r"\s*\[[A-Z]*\d*\]$")


@dataclass(frozen=True)
class Version:
    """A performance as lists show it: without its date or its work."""

    id: str
    title: str
    performer_id: str
    performer: str
    is_original: bool


@dataclass(frozen=True)
class Work:
    id: str
    title: str
    original: Version | None
    versions: tuple[Version, ...]


@dataclass(frozen=True)
class FullPerformance:
    version: Version
    date: str
    works: tuple[Work, ...]
    covers: tuple[Version, ...]
    adapted_versions: int


def id_in(typed: str, entity: str) -> str | None:
    """The id in a bare number or in the address of an artist or a work."""
    found = re.fullmatch(rf"([0-9]+)|\S*\b{entity}/([0-9]+)(?:[/?#]\S*)?", typed.strip())
    return (found[1] or found[2]) if found else None


def name_in(typed: str) -> str:
    """`name:1999` asks for a title where `1999` would be an id."""
    return typed.strip().removeprefix("name:")


class Api:
    def __init__(self, client: Client, base_url: str | None) -> None:
        self._client = client
        self._base = checked_url(base_url or BASE_URL).rstrip("/")
        client.throttle_statuses = (403, 429, 503)
        if key := os.environ.get(KEY_VARIABLE, "").strip():
            if not re.fullmatch("[!-~]+", key):
                raise ScrapeError(f"{KEY_VARIABLE} holds characters that no key has. Set it again.")
            client.key = Key(self._base, "X-API-Key", key)

    def find_artist(self, name: str) -> Candidate:
        bare = _NAMESAKE_SUFFIX.sub("", name)
        hits = self._search("artist", read_artist_hit, commonName=bare)
        if bare != name:
            return choose(name, hits, "artist")
        # Without a suffix, the name fits "Snuff [GB]" as well as it fits "Snuff".
        return choose(name, [_without_suffix(hit) for hit in hits], "artist")

    def find_work(self, title: str) -> Candidate:
        hits = self._search("work", read_work_hit, title=title)
        return choose(title, [replace(hit, name=hit.name or title) for hit in hits], "song")

    def find_versions(self, title: str, performer: str) -> list[Version]:
        return self._search("performance", read_version, performer=performer, title=title)

    def versions_by(self, artist_id: str) -> tuple[Version, ...]:
        url = f"{self._base}/artist/{quote(artist_id, '+')}/performances"
        return self._client.json(url, read_versions)

    def performance(self, performance_id: str) -> FullPerformance:
        url = f"{self._base}/performance/{quote(performance_id, '')}"
        return self._client.json(url, read_performance, remember_missing=True)

    def work(self, work_id: str) -> Work:
        return self._client.json(f"{self._base}/work/{quote(work_id, '')}", read_work)

    def _search(self, entity: str, parse: Callable[[Any], T], **query: str) -> list[T]:
        def read(reply: Any) -> tuple[list[T], int]:
            return [parse(hit) for hit in reply["resultPage"]], int(reply["totalResults"])

        hits: list[T] = []
        for page in range(_MOST_PAGES):
            parameters = urlencode(
                {**query, "pageSize": _PAGE_SIZE, "page": page}, errors="replace"
            )
            found, total = self._client.json(f"{self._base}/search/{entity}?{parameters}", read)
            hits += found
            if not found or len(hits) >= total:
                break
        return hits


def _without_suffix(hit: Candidate) -> Candidate:
    bare = _NAMESAKE_SUFFIX.sub("", hit.name)
    about = hit.about if bare == hit.name else ", ".join(filter(None, (hit.name, hit.about)))
    return replace(hit, name=bare, about=about)


def read_version(reply: Any) -> Version:
    performer = reply.get("performer") or {}
    return Version(
        id=_id(reply["uri"]),
        title=text(reply.get("title")),
        performer_id=_id(performer.get("uri")),
        performer=text(performer.get("name")),
        is_original=reply.get("isOriginal") is True,
    )


def read_versions(reply: Any) -> tuple[Version, ...]:
    if not isinstance(reply, list):
        raise TypeError("no list of performances")
    return tuple(map(read_version, reply))


def read_work(reply: Any) -> Work:
    original = read_version(reply["original"]) if reply.get("original") else None
    listed = read_versions(reply.get("versions") or [])
    return Work(_id(reply["uri"]), text(reply.get("title")), original, listed)


def read_performance(reply: Any) -> FullPerformance:
    # `originals` also holds the works that an adaptation derives from. Those were not performed.
    with_original = {each.id: each for each in map(read_work, reply.get("originals") or ())}
    performed = [
        with_original.get(each.id, each) for each in map(read_work, reply.get("works") or ())
    ]
    return FullPerformance(
        version=read_version(reply),
        date=partial_date(reply.get("firstReleaseDate")),
        works=tuple(performed or with_original.values()),
        covers=read_versions(reply.get("covers") or []),
        adapted_versions=sum(
            len(read_work(each).versions) for each in reply.get("derivedWorks") or ()
        ),
    )


def read_artist_hit(reply: Any) -> Candidate:
    name = text(reply["commonName"])
    about = filter(None, (text(reply.get("entitySubType")), text(reply.get("homeCountry"))))
    return Candidate(_id(reply["uri"]), name, ", ".join(about))


def read_work_hit(reply: Any) -> Candidate:
    writers = (text(writer.get("commonName")) for writer in reply.get("credits") or ())
    return Candidate(_id(reply["uri"]), text(reply.get("title")), ", ".join(writers))


def _id(uri: object) -> str:
    return unquote(text(uri).rstrip("/").rpartition("/")[2])
