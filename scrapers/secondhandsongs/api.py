"""The requests that are made of the API. Addresses are built from ids, never taken from replies."""

import os
import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar
from urllib.parse import quote, urlencode

from scrapers.choosing import Candidate, choose
from scrapers.errors import ScrapeError
from scrapers.secondhandsongs import replies
from scrapers.secondhandsongs.replies import NAMESAKE_SUFFIX, FullPerformance, Version, Work
from scrapers.web.client import Client, Key

T = TypeVar("T")

BASE_URL = "https://api.secondhandsongs.com"
KEY_VARIABLE = "SECONDHANDSONGS_API_KEY"

_PAGE_SIZE = 100
_MOST_PAGES = 5  # A search that needs more is too vague to be worth the quota.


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
        self._base = (base_url or BASE_URL).rstrip("/")
        client.throttle_statuses = (403, 429, 503)
        if key := os.environ.get(KEY_VARIABLE, "").strip():
            if not re.fullmatch("[!-~]+", key):
                raise ScrapeError(f"{KEY_VARIABLE} holds characters that no key has. Set it again.")
            client.key = Key(self._base, "X-API-Key", key)

    def find_artist(self, name: str) -> Candidate:
        bare = NAMESAKE_SUFFIX.sub("", name)
        hits = self._search("artist", replies.artist_hit, commonName=bare)
        if bare != name:
            return choose(name, hits, "artist")
        # Without a suffix, the name fits "Snuff [GB]" as well as it fits "Snuff".
        return choose(name, [_without_suffix(hit) for hit in hits], "artist")

    def find_work(self, title: str) -> Candidate:
        hits = self._search("work", replies.work_hit, title=title)
        return choose(title, [replace(hit, name=hit.name or title) for hit in hits], "song")

    def find_versions(self, title: str, performer: str) -> list[Version]:
        return self._search("performance", replies.version, performer=performer, title=title)

    def versions_by(self, artist_id: str) -> tuple[Version, ...]:
        url = f"{self._base}/artist/{quote(artist_id, '+')}/performances"
        return self._client.json(url, replies.versions)

    def performance(self, performance_id: str) -> FullPerformance:
        url = f"{self._base}/performance/{quote(performance_id, '')}"
        return self._client.json(url, replies.performance, remember_missing=True)

    def work(self, work_id: str) -> Work:
        return self._client.json(f"{self._base}/work/{quote(work_id, '')}", replies.work)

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
    bare = NAMESAKE_SUFFIX.sub("", hit.name)
    about = hit.about if bare == hit.name else ", ".join(filter(None, (hit.name, hit.about)))
    return replace(hit, name=bare, about=about)
