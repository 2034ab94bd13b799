"""What a user and each host allow. Counts are kept on disk, so that all runs share them."""

import json
import os
import re
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from urllib.parse import urlsplit

import platformdirs
from filelock import FileLock

from scrapers.web.reply import store, unwritable

MINUTE, HOUR, DAY = 60, 3600, 86400

# Requests allowed in a sliding window of so many seconds. They go by the host that is really
# asked, so neither --base-url nor a redirect gets round them.
QUOTAS: dict[str, dict[int, int]] = {
    "musicbrainz.org": {1: 1},
    "secondhandsongs.com": {1: 1, MINUTE: 20, HOUR: 200, DAY: 1000},
    "wikipedia.org": {1: 1, MINUTE: 10},
}

_MARGIN = 1.05  # Requests sent a second apart can arrive less than a second apart.
_ANNOUNCED = {"minute": MINUTE, "hour": HOUR, "day": DAY}


def default_cache_dir() -> Path:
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


def service_of(url: str) -> str | None:
    """The domain of the public service at this address, if it is one."""
    host = (urlsplit(url).hostname or "").rstrip(".")
    return next((domain for domain in QUOTAS if f".{host}".endswith(f".{domain}")), None)


def _is_writable(folder: Path) -> bool:
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    return os.access(folder, os.W_OK)


@dataclass
class _Ledger:
    sent: list[float] = field(default_factory=list)
    closed_until: float = 0
    keyed_quotas: list[tuple[int, int]] = field(default_factory=list)


def _next_turn(sent: list[float], windows: list[tuple[float, int]]) -> float:
    full = ((seconds, sent[-count]) for seconds, count in windows if len(sent) >= count)
    return max([0, *(start + min(seconds * _MARGIN, seconds + 1) for seconds, start in full)])


class Limiter:
    def __init__(self, url: str, settings: Settings, *, keyed: bool) -> None:
        service = service_of(url)
        self.name = service or urlsplit(url).netloc.rpartition("@")[2]
        self.pace = 1 / (settings.rate or 1)
        self._quotas = QUOTAS[service] if service else {}
        self._keyed = keyed
        # A service counts by address, so another --cache-dir must not start a new count.
        folder = default_cache_dir()
        if not service or not _is_writable(folder):
            folder = settings.cache_dir
        self._path = folder / "limits" / (re.sub(r"[^\w.-]", "_", self.name)[:200] + ".json")

    def claim(self) -> float:
        """Count one request and return 0, or return the seconds until one is allowed."""
        with self._ledger() as ledger:
            now = time.time()
            windows = self._windows(ledger)
            # After the clock is set back, old requests would lie in the future.
            kept = max(*self._quotas, *(seconds for seconds, _ in windows), 1) * _MARGIN
            sent = ledger.sent = [min(at, now) for at in ledger.sent if at > now - kept]
            delay = max(ledger.closed_until, _next_turn(sent, windows)) - now
            if delay <= 0:
                sent.append(now)
            return max(delay, 0)

    def schedule(self, requests: int) -> list[float]:
        """Now, and the soonest that each of so many requests could go out, in seconds from now."""
        with self._ledger() as ledger:
            windows, sent = self._windows(ledger), [at - time.time() for at in ledger.sent]
        for _ in range(requests):
            sent.append(_next_turn(sent, windows))
        return [0, *sent[-requests:]]

    def _windows(self, ledger: _Ledger) -> list[tuple[float, int]]:
        quotas = self._quotas
        if self._keyed and ledger.keyed_quotas:
            quotas = ({1: 1} if quotas else {}) | dict(ledger.keyed_quotas)
        return [(self.pace, 1), *quotas.items()]

    def close_for(self, seconds: float) -> None:
        with self._ledger() as ledger:
            ledger.closed_until = max(ledger.closed_until, time.time() + seconds)

    def learn(self, headers: Mapping[str, str]) -> None:
        """Take over the limits that the service announces to the holder of a key."""
        announced = [
            (seconds, int(value))
            for period, seconds in _ANNOUNCED.items()
            if re.fullmatch(
                "[1-9][0-9]{0,8}", value := headers.get(f"x-ratelimit-{period}-limit", "")
            )
        ]
        if self._keyed and announced:
            with self._ledger() as ledger:
                ledger.keyed_quotas = announced

    @contextmanager
    def _ledger(self) -> Iterator[_Ledger]:
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with FileLock(self._path.with_suffix(".lock")):
                try:
                    ledger = _Ledger(**json.loads(self._path.read_bytes()))
                except (FileNotFoundError, ValueError, TypeError):
                    ledger = _Ledger()
                yield ledger
                store(self._path, json.dumps(asdict(ledger)).encode())
        except OSError as error:
            raise unwritable(self._path.parent, error) from error
