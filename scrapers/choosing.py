"""Choosing the one search hit that the user meant, or listing the hits."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

from covers.artists.keys import loose_keys, name_key
from covers.tables.table import text_array
from scrapers.errors import ScrapeError

MOST_LISTED = 15


@dataclass(frozen=True)
class Candidate:
    id: str
    name: str
    about: str = ""
    aliases: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"{self.id}  {self.name}" + (f" ({self.about})" if self.about else "")


Hit = TypeVar("Hit", bound=Candidate)


def match_key(name: str) -> str:
    """Ignores case, accents, punctuation and a leading "The"."""
    return str(loose_keys(text_array([name_key(name)]))[0].as_py())


def written_by(writers: Sequence[str]) -> str:
    return f"by {', '.join(writers)}" if writers else ""


def matching(wanted: str, hits: Sequence[Hit]) -> list[Hit]:
    """The hits of that name or, failing any, of that alias."""
    key = match_key(wanted)
    distinct = {hit.id: hit for hit in hits}.values()
    named = [hit for hit in distinct if match_key(hit.name) == key]
    return named or [hit for hit in distinct if key in map(match_key, hit.aliases)]


def choose(wanted: str, hits: Sequence[Hit], kind: str) -> Hit:
    """`kind` is "artist" or "song", which is also the name of the flag that takes an id."""
    matches = matching(wanted, hits)
    if len(matches) == 1:
        return matches[0]
    if not hits:
        raise ScrapeError(f'No {kind} matches "{wanted}". Check the spelling, or give an id.')
    listed = matches or list({hit.id: hit for hit in hits}.values())
    problem = f"{len(matches)} {kind}s are" if matches else f"No {kind} is"
    fix = f"Give one of these ids to --{kind}"
    lines = [f'{problem} called "{wanted}". {fix}:', *(f"  {hit}" for hit in listed[:MOST_LISTED])]
    if len(listed) > MOST_LISTED:
        lines.append(f"  and {len(listed) - MOST_LISTED} more")
    if kind == "song":
        lines.append(
            "With --artist, only the songs that this artist wrote or performed are searched."
        )
    raise ScrapeError("\n".join(lines))
