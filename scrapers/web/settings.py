"""What a user may set about requests."""

from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlsplit

from covers.errors import UsageError


def checked_url(url: str) -> str:
    try:
        parts = urlsplit(url)
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
            return url
    except ValueError:
        pass
    raise UsageError(f'"{url}" is not a web address. Give one like https://host/path.')


def default_cache_dir() -> Path:
    import platformdirs

    return platformdirs.user_cache_path("covers", appauthor=False)


@dataclass(frozen=True)
class Settings:
    contact: str | None = None
    cache_dir: Path = field(default_factory=default_cache_dir)
    max_age: float = 30  # In days.
    max_requests: int | None = None
    rate: float | None = None
    timeout: float = 30
    retries: int = 4
    wait: bool = False
