"""How the one HTTP client meets a server that misbehaves. All replies are constructed."""

import gzip
import random
import time
from collections import Counter
from contextlib import nullcontext
from email.utils import formatdate

import pytest

from scrapers.web import limits
from scrapers.web.limits import Limiter, Settings
from scrapers.web.reply import Reply
from tests.scraping.loopback import Answer
from tests.scraping.world import ANCHOR, SHOWN, Take, WebService

BUSY = Answer({"error": "The server is currently busy."}, 503, {"Retry-After": "0"})
CHALLENGE = "<!DOCTYPE html><html><head><title>Just a moment...</title></head></html>"


@pytest.fixture
def server(serve):
    return serve(WebService())


@pytest.fixture
def fetch(scrape, server):
    """A scrape of two requests."""
    return lambda *flags: scrape("musicbrainz", server, "--song", "Anchor", *flags)


@pytest.mark.parametrize(
    "fault",
    [
        Answer({"error": "slow down"}, 429),
        Answer("<html>Service Unavailable</html>", 503),
        Answer(b"", 502),
        Answer({"error": {"code": 10007, "message": "later"}}),
        Answer({"recording-count": 0, "recordings": []}, cut_after=9),
        Answer(b'{"recording-count": 1, "reco'),
        Answer(b"not gzip", headers={"Content-Encoding": "gzip"}),
        Answer(b" " * 500, drip=0.02),
    ],
    ids=["429", "503", "502", "throttled 200", "cut", "short", "bad gzip", "trickle"],
)
def test_a_passing_fault_is_retried(server, fetch, written, fault):
    server.faults[2] = fault
    assert fetch("--timeout", 1).code == 0
    assert written(*SHOWN) == ANCHOR
    assert server.targets[1:] == [server.targets[1]] * 2


@pytest.mark.parametrize(
    ("fault", "said"),
    [
        (Answer({"error": "No such include"}), "answered 200: No such include"),
        (Answer(CHALLENGE), "challenge page"),
        (Answer(CHALLENGE, 503), "challenge page"),
        (Answer(b"", 403, {"cf-mitigated": "challenge"}), "challenge page"),
        (Answer("<html>Sign in to this network</html>"), "web page in place of data"),
        (Answer({"recordings": [7], "recording-count": 1}), "unexpected shape"),
        (Answer([]), "unexpected shape"),
        (Answer(b"", 302, {"Location": "file:///notes.txt"}), "not a web address"),
        (
            Answer(gzip.compress(b" " * 40_000_000, 1), headers={"Content-Encoding": "gzip"}),
            "larger than 32 MB",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_is_reported_once_and_never_cached(server, fetch, written, fault, said):
    server.faults[2] = fault
    run = fetch()
    assert (run.code, len(server.requests)) == (1, 2)
    assert said in run.err
    assert fetch().code == 0
    assert written(*SHOWN) == ANCHOR


def test_retries_are_bounded_and_back_off(server, fetch):
    server.app = Answer(b"", 502)
    run = fetch("--retries", 3, "--rate", 20)
    assert (run.code, len(server.requests)) == (1, 4)
    assert server.requests[3].at - server.requests[2].at >= 4 / 20


def test_a_redirect_loop_ends(server, fetch):
    server.app = Answer(b"", 302, {"Location": "/again"})
    assert ("redirects in a loop" in fetch().err, len(server.requests)) == (True, 6)


def test_a_server_that_is_down_is_named(server, fetch):
    server.close()
    run = fetch()
    assert (run.code, "could not be reached" in run.err) == (1, True)


def test_retry_after_is_waited_for(server, fetch):
    server.faults[1] = Answer(b"", 429, {"Retry-After": "1"})
    assert fetch().code == 0
    assert server.requests[1].at - server.requests[0].at >= 1


def test_a_long_retry_after_stops_this_run_and_the_next(server, fetch):
    server.faults[1] = Answer(
        b"", 429, {"Retry-After": formatdate(time.time() + 3570, usegmt=True)}
    )
    for _ in range(2):
        run = fetch()
        assert (run.code, "60 minutes" in run.err, len(server.requests)) == (1, True, 1)


@pytest.mark.parametrize(
    "value", ["", "soon", "-5", "1.2.3", "nan", "Thu, 01 Jan 1970 00:00:00 GMT"]
)
def test_a_senseless_retry_after_is_ignored(value):
    assert Reply("", 429, b"", {"retry-after": value}).retry_after == 0


def test_the_user_agent_names_the_program_and_the_contact(server, fetch):
    fetch("--contact", "someone@example.org\r\nX-Other: é")
    agent = server.requests[0].headers["User-Agent"]
    assert agent.startswith("covers/")
    assert "(someone@example.org X-Other: \\xe9) python-requests/" in agent


def test_the_cache_answers_until_it_is_too_old_or_damaged(server, fetch, tmp_path):
    fetch()
    assert "0 sent, 2 answered from the cache" in fetch().err
    assert "2 sent" in fetch("--max-age", 0).err
    entry = next(tmp_path.glob("cache/replies/*/*.gz"))
    entry.write_bytes(entry.read_bytes()[:-9])
    assert "1 sent, 1 answered" in fetch().err


def test_a_cache_that_cannot_be_written_names_the_flag(fetch, tmp_path):
    (tmp_path / "file").touch()
    run = fetch("--cache-dir", tmp_path / "file")
    assert (run.code, "--cache-dir" in run.err) == (1, True)


def test_a_mirror_gets_a_request_a_second_across_runs(cli, server):
    for _ in range(2):
        cli(
            "scrape",
            "musicbrainz",
            "--base-url",
            server.url,
            "--song",
            "Anchor",
            "--max-requests",
            1,
        )
    assert server.requests[1].at - server.requests[0].at >= 1


def test_a_quota_holds_whatever_the_rate_and_the_cache_folder(server, fetch, monkeypatch):
    monkeypatch.setitem(limits.QUOTAS, "127.0.0.1", {3600: 3})
    assert fetch("--cache-dir", "one").code == 0
    run = fetch("--cache-dir", "two")
    assert (run.code, "quota" in run.err, len(server.requests)) == (1, True, 3)


def test_wait_sleeps_through_a_spent_quota(server, fetch, monkeypatch, clock):
    monkeypatch.setitem(limits.QUOTAS, "127.0.0.1", {3600: 1})
    assert fetch().code == 1
    assert (fetch("--wait").code, round(sum(clock.slept))) == (0, 3601)


def test_refusals_cost_time_and_no_retries(server, fetch, written, clock):
    server.faults = dict.fromkeys(range(2, 10), BUSY)
    assert fetch("--retries", 0, "--rate", 1).code == 0
    assert written(*SHOWN) == ANCHOR
    assert [round(pause) for pause in clock.slept] == [1, 1, 2, 4, 8, 16, 30, 30, 30]


def test_five_minutes_of_refusals_end_a_run_unless_it_may_wait(server, fetch, clock):
    server.faults = dict.fromkeys(range(1, 100), BUSY)
    run = fetch("--rate", 1)
    assert (run.code, "--wait" in run.err, len(server.requests)) == (1, True, 15)
    assert 300 <= sum(clock.slept) < 330
    assert fetch("--rate", 1, "--wait").code == 0
    assert round(max(clock.slept)) == 300  # A service that stays closed is asked seldom.


def test_a_service_that_refuses_a_third_lets_a_run_of_600_finish(cli, serve, written, clock):
    takes = [Take(f"t{n}", ("Alder",), "1970", [(f"Song {n}",)]) for n in range(600)]
    service, pick = WebService(takes), random.Random(3)
    calm = serve(service)
    busy = serve(lambda request: BUSY if pick.random() < 1 / 3 else service(request))
    for server, name in ((calm, "calm.csv"), (busy, "busy.csv")):
        run = cli(
            "scrape", "musicbrainz", "--artist", "Alder", "--base-url", server.url, "-o", name
        )
        assert (run.code, "Estimate: 600 more requests, 11 minutes" in run.err) == (0, True)
    assert (len(calm.requests), 850 < len(busy.requests) < 1000) == (607, True)
    assert max(Counter(busy.targets).values()) > 5  # More than the retries would allow.
    assert len(written(path="busy.csv")) == 600
    assert written(path="busy.csv") == written(path="calm.csv")


def test_the_estimate_counts_the_quota_and_not_the_cache(serve, scrape, monkeypatch, clock):
    monkeypatch.setitem(limits.QUOTAS, "127.0.0.1", {3600: 4})
    command = ("musicbrainz", serve(WebService()), "--artist", "Alder")
    said = scrape(*command).err  # Two requests find the three works, and two of those fit.
    assert "Estimate: 3 more requests, 61 minutes" in said
    assert "Without --wait the quota ends this run" in said
    clock.sleep(4000)
    assert "Estimate: 1 more request, under a minute" in scrape(*command).err


@pytest.mark.parametrize(
    ("url", "published"),
    [
        ("https://Beta.MusicBrainz.org./ws/2", {1: 1}),
        ("https://api.secondhandsongs.com", {60: 20, 3600: 200, 86400: 1000}),
        ("https://en.wikipedia.org/w/api.php", {60: 10}),
    ],
)
def test_no_window_ever_holds_more_than_the_published_limit(url, published, tmp_path, monkeypatch):
    """Only the limiter runs, on a simulated clock; nothing is sent."""
    now, sent = [1e9], []
    monkeypatch.setattr(limits.time, "time", lambda: now[0])
    ledger = limits._Ledger()
    monkeypatch.setattr(Limiter, "_ledger", lambda self: nullcontext(ledger))
    while len(sent) <= max(published.values()) + 5:
        delay = Limiter(url, Settings(cache_dir=tmp_path, rate=1000), keyed=False).claim()
        sent += [] if delay else now
        now[0] += delay
    for seconds, most in published.items():
        shortest = min(last - first for first, last in zip(sent, sent[most:], strict=False))
        assert seconds <= shortest <= seconds + 2


def test_limits_announced_for_a_key_hold_only_with_the_key(tmp_path, monkeypatch):
    monkeypatch.setitem(limits.QUOTAS, "127.0.0.1", {60: 2})
    now = [1e9]
    monkeypatch.setattr(limits.time, "time", lambda: now[0])

    def allowed(keyed):
        now[0] += 2
        return Limiter("http://127.0.0.1", Settings(cache_dir=tmp_path), keyed=keyed).claim() == 0

    limiter = Limiter("http://127.0.0.1", Settings(cache_dir=tmp_path), keyed=True)
    limiter.learn({"x-ratelimit-minute-limit": "3"})
    assert [allowed(keyed) for keyed in (True, True, False, True, True)] == [1, 1, 0, 1, 0]
