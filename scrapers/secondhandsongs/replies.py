"""Reading the API's JSON."""

import re
from dataclasses import dataclass
from typing import Any
from urllib.parse import unquote

from scrapers.choosing import Candidate
from scrapers.web.reply import partial_date, text

NAMESAKE_SUFFIX = re.compile(r"\s*\[[A-Z]*\d*\]$")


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


def version(reply: Any) -> Version:
    performer = reply.get("performer") or {}
    return Version(
        id=_id(reply["uri"]),
        title=text(reply.get("title")),
        performer_id=_id(performer.get("uri")),
        performer=text(performer.get("name")),
        is_original=reply.get("isOriginal") is True,
    )


def versions(reply: Any) -> tuple[Version, ...]:
    if not isinstance(reply, list):
        raise TypeError("no list of performances")
    return tuple(map(version, reply))


def work(reply: Any) -> Work:
    original = version(reply["original"]) if reply.get("original") else None
    listed = versions(reply.get("versions") or [])
    return Work(_id(reply["uri"]), text(reply.get("title")), original, listed)


def performance(reply: Any) -> FullPerformance:
    # `originals` also holds the works that an adaptation derives from. Those were not performed.
    with_original = {each.id: each for each in map(work, reply.get("originals") or ())}
    performed = [with_original.get(each.id, each) for each in map(work, reply.get("works") or ())]
    return FullPerformance(
        version=version(reply),
        date=partial_date(reply.get("firstReleaseDate")),
        works=tuple(performed or with_original.values()),
        covers=versions(reply.get("covers") or []),
        adapted_versions=sum(len(work(each).versions) for each in reply.get("derivedWorks") or ()),
    )


def artist_hit(reply: Any) -> Candidate:
    name = text(reply["commonName"])
    about = filter(None, (text(reply.get("entitySubType")), text(reply.get("homeCountry"))))
    return Candidate(_id(reply["uri"]), name, ", ".join(about))


def work_hit(reply: Any) -> Candidate:
    writers = (text(writer.get("commonName")) for writer in reply.get("credits") or ())
    return Candidate(_id(reply["uri"]), text(reply.get("title")), ", ".join(writers))


def _id(uri: object) -> str:
    return unquote(text(uri).rstrip("/").rpartition("/")[2])
