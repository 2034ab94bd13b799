"""The requests that are made of the web service."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar
from urllib.parse import quote, urlencode

from scrapers.choosing import Candidate, choose, matching
from scrapers.errors import NotFoundError, ScrapeError
from scrapers.musicbrainz import replies
from scrapers.musicbrainz.replies import Recording
from scrapers.web.client import Client

T = TypeVar("T")

BASE_URL = "https://musicbrainz.org/ws/2"

_PAGE_SIZE = 100
_RECORDING_PARTS = "artist-credits work-rels"
_MBID = re.compile(r"(?:\S+/)?([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})(?:[/?#]\S*)?", re.I)


def mbid_in(typed: str) -> str | None:
    found = _MBID.fullmatch(typed.strip())
    return found[1].lower() if found else None


class Api:
    def __init__(self, client: Client, base_url: str | None) -> None:
        self._client = client
        self._base = (base_url or BASE_URL).rstrip("/")

    def find_artist(self, typed: str) -> Candidate:
        if mbid := mbid_in(typed):
            return self._get(f"artist/{mbid}", replies.artist)
        hits = self._search("artist", "artist", typed, replies.artist)
        if not matching(typed, hits):
            hits += self._search("artist", "alias", typed, replies.artist)
        return choose(typed, hits, "artist")

    def find_work(self, typed: str) -> Candidate:
        if mbid := mbid_in(typed):
            return self._get(f"work/{mbid}", replies.work)
        return choose(typed, self._search("work", "work", typed, replies.work), "song")

    def works_of(self, artist_id: str) -> tuple[list[Candidate], int]:
        """What the artist wrote or recorded, and how many more the service announced."""
        listed, count = self._browse("work", replies.work, artist=artist_id)
        works = list({work.id: work for work in listed}.values())
        return works, max(count - len(works), 0)

    def recordings_of(self, work_id: str) -> list[Recording]:
        """Each recording once, with only its links to this work."""
        listed, count = self._browse(
            "recording", replies.recording, work=work_id, inc=_RECORDING_PARTS
        )
        found = {recording.id: _narrowed(recording, work_id) for recording in listed}
        # A recording is counted once for each link. If links are missing, the order shifted
        # between pages, and some rows were shown twice and others never.
        if count > sum(max(len(recording.links), 1) for recording in found.values()):
            with suppress(NotFoundError):
                for missed in self._missed(work_id, set(found)):
                    found[missed.id] = _narrowed(missed, work_id)
        return list(found.values())

    def _missed(self, work_id: str, seen: set[str]) -> Iterator[Recording]:
        parts = "recording-rels artist-credits"
        for nested in self._get(
            f"work/{quote(work_id, '')}", replies.recordings_of_work, inc=parts
        ):
            if nested.id not in seen:
                seen.add(nested.id)
                try:
                    path = f"recording/{quote(nested.id, '')}"
                    yield self._get(path, replies.recording, inc=_RECORDING_PARTS)
                except NotFoundError:
                    yield nested

    def _search(self, entity: str, field: str, typed: str, parse: Callable[[Any], T]) -> list[T]:
        # Inside a Lucene phrase only the quote and the backslash have a meaning.
        phrase = re.sub(r'["\\]', r"\\\g<0>", typed.strip())
        try:
            return self._get(
                entity,
                lambda reply: [parse(hit) for hit in reply[f"{entity}s"]],
                query=f'{field}:"{phrase}"',
                limit=_PAGE_SIZE,
            )
        except NotFoundError as error:
            raise ScrapeError(f"{error} A mirror's --base-url usually ends in /ws/2.") from error

    def _browse(self, entity: str, parse: Callable[[Any], T], **query: str) -> tuple[list[T], int]:
        """Every page's items, and the count that the service announced."""

        def read(reply: Any) -> tuple[list[T], int]:
            return [parse(item) for item in reply[f"{entity}s"]], int(reply[f"{entity}-count"])

        listed: list[T] = []
        while True:
            items, count = self._get(entity, read, **query, limit=_PAGE_SIZE, offset=len(listed))
            listed += items
            if not items or len(listed) >= count:
                return listed, count

    def _get(self, path: str, parse: Callable[[Any], T], **query: str | int) -> T:
        parameters = urlencode({**query, "fmt": "json"}, errors="replace")
        return self._client.json(f"{self._base}/{path}?{parameters}", parse)


def _narrowed(recording: Recording, work_id: str) -> Recording:
    links = tuple(link for link in recording.links if link.work_id == work_id)
    return replace(recording, links=links)
