"""A server's reply: telling data from the many ways of saying no, and keeping it on disk."""

import gzip
import hashlib
import json
import os
import re
import time
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC
from email.utils import parsedate_to_datetime
from pathlib import Path
from typing import Any

from scrapers.errors import ScrapeError

_CHALLENGE = re.compile(
    rb"<title>\s*(just a moment|attention required|checking your browser|ddos-guard"
    rb"|making sure you(&#39;|')re not a bot|verify(ing)? (that )?you are (a )?human)"
    rb"(\.\.\.|\xe2\x80\xa6|[.!])?\s*(\| cloudflare\s*)?</title>"
    rb"|_cf_chl_opt|cf-browser-verification|id=.challenge-(form|running)",
    re.IGNORECASE,
)
_LONGEST_RETRY_AFTER = 24 * 3600


@dataclass(frozen=True)
class Reply:
    url: str
    status: int
    body: bytes
    headers: Mapping[str, str] = field(default_factory=dict)  # Names are in lower case.

    def json(self) -> Any:
        return json.loads(self.body)

    @property
    def is_html(self) -> bool:
        return self.body.lstrip().startswith(b"<")

    @property
    def is_challenge(self) -> bool:
        marked = self.headers.get("cf-mitigated") == "challenge"
        return marked or (self.is_html and bool(_CHALLENGE.search(self.body[:50_000])))

    @property
    def complaint(self) -> tuple[str, str]:
        """The code and the message of a JSON error, in any of the services' shapes; or empty."""
        try:
            error = self.json()["error"] if b'"error"' in self.body else None
        except (ValueError, LookupError, TypeError, RecursionError):
            error = None
        if not error:
            return "", ""
        parts = error if isinstance(error, dict) else {"message": error}
        message = str(parts.get("message") or parts.get("info") or "")
        return str(parts.get("code", "")), " ".join(message.split())[:300].rstrip(".") or "an error"

    @property
    def retry_after(self) -> float:
        """Seconds that the server asks us to stay away; 0 if it does not say."""
        value = self.headers.get("retry-after", "").strip()
        try:
            if re.fullmatch(r"[0-9.]+", value):
                seconds = float(value)
            else:
                moment = parsedate_to_datetime(value)
                seconds = moment.replace(tzinfo=moment.tzinfo or UTC).timestamp() - time.time()
        except (ValueError, OverflowError):
            return 0
        return min(max(seconds, 0), _LONGEST_RETRY_AFTER)


def text(value: object) -> str:
    """A JSON string or null as text. Anything else means that the reply has another shape."""
    if value is not None and not isinstance(value, str):
        raise TypeError(f"{type(value).__name__} in place of text")
    return (value or "").strip()


def partial_date(value: object) -> str:
    """The YYYY, YYYY-MM or YYYY-MM-DD with which a JSON value starts, or nothing."""
    found = re.match(r"(?!0000)\d{4}(-(?!00)\d\d){0,2}", text(value))
    return found[0] if found else ""


def store(path: Path, content: bytes) -> None:
    """Write a file of the cache so that a kill leaves either the old or the new one."""
    temporary = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        temporary.write_bytes(content)
        temporary.replace(path)
    except OSError as error:
        raise unwritable(path.parent, error) from error


def unwritable(folder: Path, error: OSError) -> ScrapeError:
    return ScrapeError(
        f"Cannot write the cache in {folder}: {error.strerror}. "
        "Make room, or name another folder with --cache-dir."
    )


class Cache:
    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def has(self, url: str, max_age_seconds: float) -> bool:
        try:
            return abs(time.time() - self._path(url).stat().st_mtime) < max_age_seconds
        except OSError:
            return False

    def get(self, url: str, max_age_seconds: float) -> Reply | None:
        if not self.has(url, max_age_seconds):
            return None
        try:
            head, _, body = gzip.decompress(self._path(url).read_bytes()).partition(b"\n")
            final_url, status, content_type = json.loads(head)
        except (OSError, EOFError, ValueError, zlib.error):
            return None  # A damaged entry is fetched again, like an absent one.
        return Reply(final_url, status, body, {"content-type": content_type})

    def put(self, url: str, reply: Reply) -> None:
        head = json.dumps([reply.url, reply.status, reply.headers.get("content-type", "")])
        store(self._path(url), gzip.compress(head.encode() + b"\n" + reply.body, 6))

    def _path(self, url: str) -> Path:
        digest = hashlib.sha256(ascii(url).encode()).hexdigest()
        return self._folder / digest[:2] / f"{digest}.gz"
