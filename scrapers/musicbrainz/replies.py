"""Reading the web service's JSON."""

import re
from dataclasses import dataclass
from typing import Any, NamedTuple

from scrapers.choosing import Candidate
from scrapers.musicbrainz import model
from scrapers.web.reply import partial_date, text


class Artist(NamedTuple):
    id: str
    name: str


@dataclass(frozen=True)
class Credit:
    leads: tuple[Artist, ...]
    guests: tuple[Artist, ...]
    printed: str


@dataclass(frozen=True)
class Link:
    """A recording's performance of a work."""

    work_id: str
    cover: bool
    karaoke: bool


@dataclass(frozen=True)
class Recording:
    id: str
    credit: Credit
    date: str
    links: tuple[Link, ...]


def artist(reply: Any) -> Candidate:
    about = (text(reply.get(key)) for key in ("disambiguation", "type", "country"))
    return _candidate(reply, "name", list(about))


def work(reply: Any) -> Candidate:
    writers = {
        text(to["artist"]["name"]): 0 for to in reply.get("relations") or () if "artist" in to
    }
    return _candidate(reply, "title", [text(reply.get("disambiguation")), *writers])


def _candidate(reply: Any, name_key: str, about: list[str]) -> Candidate:
    aliases = tuple(text(alias.get("name")) for alias in reply.get("aliases") or ())
    name = text(reply[name_key])
    return Candidate(text(reply["id"]), name, ", ".join(filter(None, about)), aliases)


def recording(reply: Any) -> Recording:
    links = tuple(_link(to, text(to["work"]["id"])) for to in _performances(reply, "work"))
    return _recording(reply, links)


def recordings_of_work(reply: Any) -> list[Recording]:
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
    attributes = relation.get("attributes") or ()
    return Link(work_id, "cover" in attributes, "karaoke" in attributes)


def _credit(entries: list[Any]) -> Credit:
    leads: list[Artist] = []
    guests: list[Artist] = []
    side, printed = leads, ""
    for entry in entries:
        member = Artist(text(entry["artist"]["id"]), text(entry["artist"]["name"]))
        if not _is_placeholder(member) and member not in (*leads, *guests):
            side.append(member)
        phrase = entry.get("joinphrase") or ""
        printed += (text(entry.get("name")) or member.name) + phrase
        if re.search(model.GUEST_PHRASE, phrase):
            side = guests
    return Credit(tuple(leads), tuple(guests), printed)


def _is_placeholder(member: Artist) -> bool:
    return member.id in model.PLACEHOLDER_IDS or member.name.lower() in (
        "",
        *model.PLACEHOLDER_NAMES,
    )
