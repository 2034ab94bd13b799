"""What a user may set about requests."""

from dataclasses import dataclass, field
from pathlib import Path


def default_cache_dir() -> Path:
    import platformdirs

    return platformdirs.user_cache_path("covers", appauthor=False)


@dataclass(frozen=True)
class Settings:
    contact: str | None = None
    cache_dir: Path = field(default_factory=default_cache_dir)
    max_age_days: float = 30
    max_requests: int | None = None
    rate: float | None = None
    timeout: float = 30
    retries: int = 4
    wait: bool = False
