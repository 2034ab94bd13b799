import csv
import socket
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

from tests.scraping.loopback import Server


@pytest.fixture(autouse=True)
def _isolated(tmp_path, monkeypatch):
    """A cache of the test's own, no key or proxy of the user's, and no host but this one."""
    monkeypatch.setenv("COVERS_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr("scrapers.web.limits.default_cache_dir", lambda: tmp_path / "home")
    monkeypatch.setenv("no_proxy", "*")
    for name in ("SECONDHANDSONGS_API_KEY", "COVERS_CONTACT"):
        monkeypatch.delenv(name, raising=False)
    resolve = socket.getaddrinfo

    def only_loopback(host, *rest, **named):
        assert host == "127.0.0.1", f"a test tried to reach {host}"
        return resolve(host, *rest, **named)

    monkeypatch.setattr(socket, "getaddrinfo", only_loopback)


@pytest.fixture
def serve():
    servers = []

    def start(app):
        servers.append(Server(app))
        return servers[-1]

    yield start
    for server in servers:
        server.close()


@pytest.fixture
def scrape(cli):
    """Run a source against a server, at a rate that keeps tests short."""

    def run(source, server, *arguments):
        return cli("scrape", source, "--base-url", server.url, "--rate", 1000, *arguments)

    return run


def scraped(folder):
    return [path for path in folder.iterdir() if ".artists." not in path.name]


@pytest.fixture
def clock(monkeypatch):
    """Sleeping only moves this clock, by which the client and its limits then go."""
    clock = SimpleNamespace(now=1e9, slept=[], monotonic=time.monotonic)

    def sleep(seconds):
        clock.now += seconds + 1e-6
        clock.slept.append(seconds)

    clock.time, clock.sleep = lambda: clock.now, sleep
    for module in ("client", "limits"):
        monkeypatch.setattr(f"scrapers.web.{module}.time", clock)
    return clock


@pytest.fixture
def written(tmp_path):
    """The named columns, or whole rows, of the only file of rows under data/ or of `path`."""

    def read(*columns, path=None):
        (path,) = [Path(path)] if path else scraped(tmp_path / "data")
        with path.open(encoding="utf-8", newline="") as file:
            rows = list(csv.DictReader(file))
        return [tuple(row[column] for column in columns) for row in rows] if columns else rows

    return read


@pytest.fixture
def samples(shared):
    return shared / "sources" / "samples"
