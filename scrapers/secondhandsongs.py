"""An artist's or a song's versions from the SecondHandSongs API, in as few requests as it allows.

Addresses are built from ids, never taken from replies.
"""

import os
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar
from urllib.parse import quote, unquote

from scrapers.choosing import MOST_LISTED, Candidate, choose, match_key, matching, written_by
from scrapers.errors import NotFoundError, ScrapeError
from scrapers.harvest import Harvest
from scrapers.output import SECONDHANDSONGS, Performance, names_cell, notify
from scrapers.web.client import Client, Key, address, checked_url
from scrapers.web.reply import partial_date, text

T = TypeVar("T")

BASE_URL = "https://api.secondhandsongs.com"
KEY_VARIABLE = "SECONDHANDSONGS_API_KEY"

_PAGE_SIZE = 100
_MOST_PAGES = 5  # A search that needs more is too vague to be worth the quota.
_NAMESAKE_SUFFIX = re.compile(r"\s*\[[A-Z]*\d*\]$")
_PERFORMANCE_URL = "https://secondhandsongs.com/performance/"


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
    writers: tuple[Candidate, ...] | None  # None where the reply is only a mention of the work.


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

    def find_work(self, title: str, writer: str | None = None) -> str:
        """The work's id."""
        works = self._search(
            "work", read_work, title=title, **({"credits": writer} if writer else {})
        )
        hits = {work.id: _candidate(work, title) for work in works}
        if writer and not hits:
            raise NotFoundError(f'{writer} wrote no "{title}".')
        namesakes = matching(title, list(hits.values()))
        for hit in namesakes[:MOST_LISTED] if len(namesakes) > 1 else ():
            with suppress(NotFoundError):  # Only their writers tell them apart.
                hits[hit.id] = hit if hit.about else _candidate(self.work(hit.id), title)
        return choose(title, list(hits.values()), "song").id

    def find_versions(self, title: str, performer: str) -> list[Version]:
        return self._search("performance", read_version, performer=performer, title=title)

    def versions_by(self, artist_id: str) -> tuple[Version, ...]:
        url = f"{self._base}/artist/{quote(artist_id, '+')}/performances"
        return self._client.json(url, read_versions)

    def performance(self, key: str) -> FullPerformance:
        url = self._address("performance", key)
        return self._client.json(url, read_performance, remember_missing=True)

    def work(self, key: str) -> Work:
        return self._client.json(self._address("work", key), read_work, remember_missing=True)

    def has(self, entity: str, key: str) -> bool:
        return self._client.has(self._address(entity, key))

    def forecast(self, requests: int) -> None:
        self._client.forecast(self._base, requests)

    def _address(self, entity: str, key: str) -> str:
        return f"{self._base}/{entity}/{quote(key, '')}"

    def _search(self, entity: str, parse: Callable[[Any], T], **query: str) -> list[T]:
        def read(reply: Any) -> tuple[list[T], int]:
            return [parse(hit) for hit in reply["resultPage"]], int(reply["totalResults"])

        hits: list[T] = []
        for page in range(_MOST_PAGES):
            url = address(f"{self._base}/search/{entity}", **query, pageSize=_PAGE_SIZE, page=page)
            found, total = self._client.json(url, read)
            hits += found
            if not found or len(hits) >= total:
                break
        return hits


def _candidate(work: Work, title: str) -> Candidate:
    writers = [writer.name for writer in work.writers or ()]
    return Candidate(work.id, work.title or title, written_by(writers))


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
    writers = tuple(map(read_artist_hit, reply["credits"] or ())) if "credits" in reply else None
    return Work(_id(reply["uri"]), text(reply.get("title")), original, listed, writers)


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


def _id(uri: object) -> str:
    return unquote(text(uri).rstrip("/").rpartition("/")[2])


@dataclass
class _Song:
    title: str
    original_id: str = ""
    writers: tuple[Candidate, ...] | None = None
    versions: dict[str, Version] = field(default_factory=dict)


class Crawl:
    def __init__(self, harvest: Harvest, base_url: str | None) -> None:
        harvest.terms = SECONDHANDSONGS
        self._api = Api(harvest.client, base_url)
        self._harvest = harvest
        self._songs: dict[str, _Song] = {}
        self._dates: dict[str, str] = {}
        self._placed: set[str] = set()
        self._medleys: set[str] = set()

    def run(self, artist: str | None, song: str | None, *, dates: bool, writers: bool) -> None:
        """Covers first, then writers, then dates, so that a spent quota costs the least."""
        if song:
            work = self._api.work(id_in(song, "work") or self._find_work(name_in(song), artist))
            notify(f"Song: {Candidate(work.id, work.title)}")
            self._add(work)
        elif artist:
            self._take_artist(artist, writers)
        if writers:
            self._find_writers()
        if dates:
            self._date_everything()

    def _find_work(self, title: str, artist: str | None) -> str:
        if not artist:
            return self._api.find_work(title)
        found = self._find_performed(title, artist)
        if not found and not id_in(artist, "artist"):
            with suppress(NotFoundError):
                found = self._api.find_work(title, writer=name_in(artist))
        if not found:
            raise ScrapeError(f'Found no "{title}" by {artist}. Check both, or leave out --artist.')
        return found

    def _find_performed(self, title: str, artist: str) -> str | None:
        if artist_id := id_in(artist, "artist"):
            hits: Sequence[Version] = self._api.versions_by(artist_id)
        else:
            hits = self._api.find_versions(title, name_in(artist))
        titled = [hit for hit in hits if match_key(hit.title) == match_key(title)]
        if not titled:
            return None
        # The search also matches parts of names, and its first hit need not be the original.
        titled.sort(
            key=lambda hit: (match_key(hit.performer) != match_key(artist), not hit.is_original)
        )
        works = self._performance(titled[0].id).works
        if len(works) == 1:
            return works[0].id
        return choose(title, [Candidate(work.id, work.title) for work in works], "song").id

    def _take_artist(self, typed: str, writers: bool) -> None:
        artist_id = id_in(typed, "artist") or self._api.find_artist(name_in(typed)).id
        versions = _by_worth(self._api.versions_by(artist_id))
        names = Counter(each.performer for each in versions if each.performer_id == artist_id)
        name = names.most_common(1)[0][0] if names else typed
        notify(f"Artist: {artist_id}  {name}; performances: {len(versions):,}")
        # A song costs its first version, which brings the others, and one more for its writers.
        firsts = {match_key(each.title): each.id for each in reversed(versions)}.values()
        unfetched = sum(not self._api.has("performance", key) for key in firsts)
        if unfetched:
            self._api.forecast(unfetched + writers * len(firsts))
        for done, version in enumerate(versions):
            self._harvest.advance(name, done, len(versions))
            if version.id not in self._placed:
                with self._harvest.attempt():
                    self._take_version(version)

    def _take_version(self, version: Version) -> None:
        left_out = self._harvest.left_out
        try:
            full = self._performance(version.id)
        except NotFoundError:
            left_out["performance that the service no longer has"] += 1
            return
        for work in full.works:
            self._add(self._completed(work, full), full.version)
        left_out["performance of no known work"] += not full.works
        left_out["version of an adaptation, which is another song"] += full.adapted_versions

    def _completed(self, work: Work, full: FullPerformance) -> Work:
        """The work with its original and, if `full` is that original, its covers."""
        own = full.version
        if not own.is_original or (work.original and work.original.id != own.id):
            return work
        alone = len(full.works) == 1
        # Only the work itself tells which of two originals counts, and which song of a medley
        # was covered. Otherwise its request is saved.
        if not alone or any(cover.is_original for cover in full.covers):
            with suppress(NotFoundError):
                return self._api.work(work.id)
        return replace(work, original=own, versions=full.covers if alone else ())

    def _find_writers(self) -> None:
        lacking = [key for key, song in self._songs.items() if song.writers is None]
        self._api.forecast(sum(not self._api.has("work", key) for key in lacking))
        for done, work_id in enumerate(lacking):
            self._harvest.advance("Writers", done, len(lacking))
            with self._harvest.attempt(), suppress(NotFoundError):
                self._songs[work_id].writers = self._api.work(work_id).writers
                self._publish(work_id)

    def _date_everything(self) -> None:
        songs = self._songs.items()
        undated = [(key, each) for key, song in songs for each in song.versions]
        keys = {key for _, key in undated}
        self._api.forecast(sum(not self._api.has("performance", key) for key in keys))
        for done, (work_id, version_id) in enumerate(undated):
            self._harvest.advance("Dates", done, len(undated))
            if version_id not in self._dates:
                with self._harvest.attempt(), suppress(NotFoundError):
                    self._performance(version_id)
            self._publish(work_id)

    def _performance(self, version_id: str) -> FullPerformance:
        full = self._api.performance(version_id)
        self._dates[version_id] = full.date
        if len(full.works) > 1:
            self._medleys.add(version_id)
        return full

    def _add(self, work: Work, *others: Version) -> None:
        song = self._songs.setdefault(work.id, _Song(work.title))
        if work.writers is not None:
            song.writers = work.writers
        if work.original:
            song.original_id = song.original_id or work.original.id
        for version in filter(None, (work.original, *others, *work.versions)):
            if version.id not in song.versions:
                song.versions[version.id] = version
                self._harvest.left_out["performance without a performer"] += not version.performer
            # Under another title it may be a medley, whose other songs are still unknown.
            if match_key(version.title) == match_key(song.title) and not version.is_original:
                self._placed.add(version.id)
        self._publish(work.id)

    def _publish(self, work_id: str) -> None:
        song = self._songs[work_id]
        writers = song.writers or ()
        self._harvest.groups[work_id] = [
            Performance(
                song_id=work_id,
                song=song.title or version.title,
                artist=version.performer,
                artist_id=version.performer_id,
                guest="",
                guest_id="",
                is_original="true" if version.id == song.original_id else "false",
                date=self._dates.get(version.id, ""),
                credit=version.performer,
                writer=names_cell([writer.name for writer in writers]),
                writer_id="+".join(writer.id for writer in writers),
                marks="medley" if version.id in self._medleys else "",
                source_url=_PERFORMANCE_URL + version.id,
            )
            for version in song.versions.values()
            if version.performer
        ]


def _by_worth(versions: Iterable[Version]) -> list[Version]:
    """Originals first, as each brings all its covers; a title that was met before comes last."""
    titles: set[str] = set()
    ranked = []
    for version in {each.id: each for each in versions}.values():
        title = match_key(version.title)
        ranked.append((0 if version.is_original else 1 + (title in titles), version))
        titles.add(title)
    return [version for _, version in sorted(ranked, key=lambda pair: pair[0])]
