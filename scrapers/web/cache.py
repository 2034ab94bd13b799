"""Replies kept on disk, one file each, so that a stopped run resumes without fetching again."""

import gzip
import hashlib
import json
import os
import time
import zlib
from pathlib import Path

from scrapers.errors import ScrapeError
from scrapers.web.reply import Reply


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

    def get(self, url: str, max_age_seconds: float) -> Reply | None:
        path = self._path(url)
        try:
            if abs(time.time() - path.stat().st_mtime) >= max_age_seconds:
                return None
            head, _, body = gzip.decompress(path.read_bytes()).partition(b"\n")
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
