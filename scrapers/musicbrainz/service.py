"""From an artist or a song to works and their recordings, through the web service."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from difflib import SequenceMatcher
from typing import Any, TypeVar
from urllib.parse import quote

from covers.text import plural
from scrapers.choosing import MOST_LISTED, Candidate, choose, matching, written_by
from scrapers.errors import NotFoundError, ScrapeError
from scrapers.harvest import Harvest
from scrapers.musicbrainz import model
from scrapers.output import MUSICBRAINZ, ArtistRow, Performance, names_cell, notify
from scrapers.web.client import Client, address, checked_url
from scrapers.web.reply import partial_date, text

T = TypeVar("T")

BASE_URL = "https://musicbrainz.org/ws/2"

_PAGE_SIZE = 100
_WORTH_AN_ESTIMATE = 60
_RECORDING_PARTS = "artist-credits work-rels"
_MBID = re.compile(r"(?:\S+/)?([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})(?:[/?#]\S*)?", re.I)


@dataclass(frozen=True)
class Artist:
    id: str
    name: str = field(compare=False)
    type: str = field(default="", compare=False)
    country: str = field(default="", compare=False)


@dataclass(frozen=True)
class Work(Candidate):
    writers: tuple[Artist, ...] = ()


@dataclass(frozen=True)
class Credit:
    leads: tuple[Artist, ...]
    guests: tuple[Artist, ...]
    printed: str


@dataclass(frozen=True)
class Link:
    """A recording's performance of a work."""

    work_id: str
    attributes: frozenset[str]


@dataclass(frozen=True)
class Recording:
    id: str
    credit: Credit
    date: str
    links: tuple[Link, ...]


def mbid_in(typed: str) -> str | None:
    found = _MBID.fullmatch(typed.strip())
    return found[1].lower() if found else None


class Api:
    def __init__(self, client: Client, base_url: str | None) -> None:
        self._client = client
        self._base = checked_url(base_url or BASE_URL).rstrip("/")

    def find_artist(self, typed: str) -> Candidate:
        if mbid := mbid_in(typed):
            return self._get(f"artist/{mbid}", read_artist)
        hits = self._search("artist", "artist", typed, read_artist)
        if not matching(typed, hits):
            hits += self._search("artist", "alias", typed, read_artist)
        return choose(typed, hits, "artist")

    def find_work(self, typed: str) -> Work:
        if mbid := mbid_in(typed):
            return self._work(mbid)
        hits = self._search("work", "work", typed, read_work)
        # Writers tell namesakes apart, and the search index may be without them.
        named = matching(typed, hits)
        for at, hit in enumerate(named[:MOST_LISTED]):
            with suppress(NotFoundError):
                named[at] = hit if hit.writers else self._work(hit.id)
        return choose(typed, named or hits, "song")

    def _work(self, work_id: str) -> Work:
        return self._get(f"work/{quote(work_id, '')}", read_work, inc="artist-rels")

    def works_of(self, artist_id: str) -> tuple[list[Work], int]:
        """What the artist wrote or recorded, and how many more the service announced."""
        listed, count = self._browse("work", read_work, artist=artist_id, inc="artist-rels")
        works = list({work.id: work for work in listed}.values())
        return works, max(count - len(works), 0)

    def unfetched(self, works: Iterable[Work]) -> int:
        """How many works are not in the cache. Each costs a request, and a popular one more."""
        firsts = (self._page("recording", 0, work=each.id, inc=_RECORDING_PARTS) for each in works)
        return sum(not self._client.has(url) for url in firsts)

    def forecast(self, requests: int) -> None:
        self._client.forecast(self._base, requests)

    def recordings_of(self, work_id: str) -> list[Recording]:
        """Each recording once, with only its links to this work."""
        listed, count = self._browse(
            "recording", read_recording, work=work_id, inc=_RECORDING_PARTS
        )
        listed.sort(key=lambda each: len(each.links))  # Of two copies, only one has the links.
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
        for nested in self._get(f"work/{quote(work_id, '')}", read_recordings_of_work, inc=parts):
            if nested.id not in seen:
                seen.add(nested.id)
                try:
                    path = f"recording/{quote(nested.id, '')}"
                    yield self._get(path, read_recording, inc=_RECORDING_PARTS)
                except NotFoundError:
                    yield nested

    def _search(self, entity: str, key: str, typed: str, parse: Callable[[Any], T]) -> list[T]:
        # Inside a Lucene phrase only the quote and the backslash have a meaning.
        phrase = re.sub(r'["\\]', r"\\\g<0>", typed.strip())
        try:
            return self._get(
                entity,
                lambda reply: [parse(hit) for hit in reply[f"{entity}s"]],
                query=f'{key}:"{phrase}"',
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
            items, count = self._client.json(self._page(entity, len(listed), **query), read)
            listed += items
            if not items or len(listed) >= count:
                return listed, count

    def _page(self, entity: str, offset: int, **query: str) -> str:
        url = f"{self._base}/{entity}"
        return address(url, **query, limit=_PAGE_SIZE, offset=offset, fmt="json")

    def _get(self, path: str, parse: Callable[[Any], T], **query: str | int) -> T:
        return self._client.json(address(f"{self._base}/{path}", **query, fmt="json"), parse)


def _narrowed(recording: Recording, work_id: str) -> Recording:
    links = tuple(link for link in recording.links if link.work_id == work_id)
    return replace(recording, links=links)


def read_artist(reply: Any) -> Candidate:
    about = filter(None, (text(reply.get(key)) for key in ("disambiguation", "type", "country")))
    return Candidate(text(reply["id"]), text(reply["name"]), ", ".join(about), _aliases(reply))


def read_work(reply: Any) -> Work:
    credited = {
        _artist(relation["artist"])
        for relation in reply.get("relations") or ()
        if relation.get("type") in model.WRITING and relation.get("artist")
    }
    ordered = sorted(credited, key=lambda each: (each.name, each.id))
    about = (text(reply.get("disambiguation")), written_by([each.name for each in ordered]))
    return Work(
        id=text(reply["id"]),
        name=text(reply["title"]),
        about=", ".join(filter(None, about)),
        aliases=_aliases(reply),
        writers=tuple(each for each in ordered if not _is_placeholder(each)),
    )


def _aliases(reply: Any) -> tuple[str, ...]:
    return tuple(text(alias.get("name")) for alias in reply.get("aliases") or ())


def _artist(reply: Any) -> Artist:
    return Artist(text(reply["id"]), *(text(reply.get(key)) for key in ("name", "type", "country")))


def read_recording(reply: Any) -> Recording:
    links = tuple(_link(to, text(to["work"]["id"])) for to in _performances(reply, "work"))
    return _recording(reply, links)


def read_recordings_of_work(reply: Any) -> list[Recording]:
    """The recordings nested in a work, once for each link. They carry no dates."""
    return [
        _recording(to["recording"], (_link(to, text(reply["id"])),))
        for to in _performances(reply, "recording")
    ]


def _recording(reply: Any, links: tuple[Link, ...]) -> Recording:
    date = partial_date(reply.get("first-release-date"))
    return Recording(text(reply["id"]), _credit(reply.get("artist-credit") or []), date, links)


def _performances(reply: Any, target: str) -> list[Any]:
    return [
        relation
        for relation in reply.get("relations") or ()
        if relation.get("type") == "performance" and relation.get(target)
    ]


def _link(relation: Any, work_id: str) -> Link:
    return Link(work_id, frozenset(map(text, relation.get("attributes") or ())))


def _credit(entries: list[Any]) -> Credit:
    leads: list[Artist] = []
    guests: list[Artist] = []
    side, printed = leads, ""
    for entry in entries:
        member = _artist(entry["artist"])
        if not _is_placeholder(member) and member not in (*leads, *guests):
            side.append(member)
        phrase = entry.get("joinphrase") or ""
        printed += (text(entry.get("name")) or member.name) + phrase
        if re.search(model.GUEST_PHRASE, phrase):
            side = guests
    return Credit(tuple(leads), tuple(guests), printed)


def _is_placeholder(member: Artist) -> bool:
    name = member.name.lower()
    return not name or name in model.PLACEHOLDER_NAMES or member.id in model.PLACEHOLDER_IDS


class Crawl:
    def __init__(self, harvest: Harvest, base_url: str | None) -> None:
        harvest.terms = MUSICBRAINZ
        self._api = Api(harvest.client, base_url)
        self._harvest = harvest
        self._seen_works: set[str] = set()
        self._followed: set[str] = set()
        self._songs_by_artist: Counter[Artist] = Counter()

    def run(self, artist: str | None, song: str | None, depth: int) -> None:
        if song:
            work = self._find_work(song, artist)
            notify(f"Song: {work}")
            self._take_works([work], work.name)
        elif artist:
            found = self._api.find_artist(artist)
            notify(f"Artist: {found}")
            works = self._works_of(Artist(found.id, found.name))
            self._api.forecast(self._api.unfetched(works))
            self._take_works(works, found.name)
        for level in range(1, depth + 1):
            # Those with the most songs first, so that a run cut short has the core of the graph.
            met = self._songs_by_artist.most_common()
            if not (waiting := [each for each, _ in met if each.id not in self._followed]):
                break
            self._follow(waiting, level)

    def _follow(self, artists: Sequence[Artist], level: int) -> None:
        client = self._harvest.client
        notify(f"Depth {level}: {plural(len(artists), 'artist')} to follow.")
        before = client.requests + client.cached
        for number, artist in enumerate(artists, 1):
            step = f"Depth {level}, {number}/{len(artists)}: {artist.name}"
            sent = client.requests
            self._harvest.advance(step)
            with self._harvest.attempt():
                self._take_works(self._works_of(artist), step)
            # What an artist costs is known only afterwards, so the estimate is renewed.
            each = (client.requests + client.cached - before) / number
            left = round(each * (len(artists) - number))
            is_due = number == 1 or (number.bit_count() == 1 and left >= _WORTH_AN_ESTIMATE)
            if is_due and client.requests > sent:
                self._api.forecast(left)

    def _find_work(self, song: str, artist: str | None) -> Work:
        if not artist or mbid_in(song):
            return self._api.find_work(song)
        found = self._api.find_artist(artist)
        works, _ = self._api.works_of(found.id)
        if not works:
            raise ScrapeError(f"MusicBrainz links no work to {found.name}. Leave out --artist.")
        works.sort(key=lambda work: -SequenceMatcher(None, song.lower(), work.name.lower()).ratio())
        return choose(song, works, "song")

    def _works_of(self, artist: Artist) -> list[Work]:
        self._followed.add(artist.id)
        works, unlisted = self._api.works_of(artist.id)
        self._harvest.left_out["work that the service counted but never listed"] += unlisted
        return works

    def _take_works(self, works: Sequence[Work], step: str) -> None:
        for done, work in enumerate(works):
            self._harvest.advance(step, done, len(works))
            if work.id not in self._seen_works:
                self._seen_works.add(work.id)
                with self._harvest.attempt():
                    self._take_work(work)

    def _take_work(self, work: Work) -> None:
        left_out = self._harvest.left_out
        try:
            recordings = self._api.recordings_of(work.id)
        except NotFoundError:
            left_out["work that the service no longer has"] += 1
            return
        if not recordings:
            left_out["work without recordings"] += 1
        kept = list(_usable(work, recordings, left_out))
        self._harvest.groups[work.id] = [_row(work, recording) for recording in kept]
        leads = [lead for each in kept for lead in each.credit.leads]
        self._songs_by_artist.update(dict.fromkeys(leads, 1))
        guests = [guest for each in kept for guest in each.credit.guests]
        for artist in (*leads, *guests, *(work.writers if kept else ())):
            known = self._harvest.artists.get(artist.id, ArtistRow("", "", "", ""))
            facts = (artist.type or known.type, artist.country or known.country)
            if any(facts):
                self._harvest.artists[artist.id] = ArtistRow(artist.id, artist.name, *facts)


def _usable(
    work: Work, recordings: Iterable[Recording], left_out: Counter[str]
) -> Iterator[Recording]:
    """By date. Every link of `recordings` must be one to `work`."""
    for recording in sorted(recordings, key=lambda each: (_date_order(each), each.id)):
        if not recording.links:
            left_out["recording that is no performance of the work"] += 1
        elif any("karaoke" in link.attributes for link in recording.links):
            left_out[model.LEFT_OUT_KARAOKE] += 1
        elif not recording.credit.leads:
            left_out[model.LEFT_OUT_PLACEHOLDER] += 1
        elif not work.name:
            left_out[model.LEFT_OUT_UNTITLED] += 1
        else:
            yield recording


def _row(work: Work, recording: Recording) -> Performance:
    credit = recording.credit
    attributes = {name for link in recording.links for name in link.attributes}
    return Performance(
        song_id=work.id,
        song=work.name,
        artist=_names(credit.leads),
        artist_id=_ids(credit.leads),
        guest=_names(credit.guests),
        guest_id=_ids(credit.guests),
        is_original="",
        date=recording.date,
        credit=credit.printed,
        writer=_names(work.writers),
        writer_id=_ids(work.writers),
        marks="; ".join(mark for mark in model.MARKS if mark in attributes),
        source_url=model.RECORDING_URL + recording.id,
    )


def _date_order(recording: Recording) -> str:
    """An unknown part sorts last, as on MusicBrainz itself: 1970-11 comes before 1970."""
    return recording.date + "9999-99-99"[len(recording.date) :]


def _names(artists: Sequence[Artist]) -> str:
    return names_cell([artist.name for artist in artists])


def _ids(artists: Sequence[Artist]) -> str:
    return "+".join(artist.id for artist in artists)
