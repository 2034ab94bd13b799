"""Fetching politely: cached, rate-limited, retried, and bounded in time, size and number."""

import json
import math
import re
import time
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from importlib import metadata
from itertools import pairwise
from typing import Any, TypeVar
from urllib.parse import urlencode, urljoin, urlsplit

import requests
import urllib3

from covers.errors import UsageError
from covers.text import plural
from scrapers.errors import NotFoundError, RecordError, RefusedError, RequestCapError, ScrapeError
from scrapers.output import notify
from scrapers.web.limits import DAY, Limiter, Settings, service_of
from scrapers.web.reply import Cache, Reply

T = TypeVar("T")

_REDIRECTS = {301, 302, 303, 307, 308}
_MOST_REDIRECTS = 5
_THROTTLE_CODES = {"10007", "ratelimited", "maxlag", "readonly"}
_THROTTLE_WORDS = re.compile("rate limit|too many requests|currently busy", re.IGNORECASE)
_LONGEST_BACK_OFF = 30
# How long one request may be put off without --wait. It holds 15 tries, so a service that
# refuses a third of all requests fails about one in 14 million.
_PATIENCE = 300
_SILENT_WAIT = 10
_SHORTEST_KEY = 8
MOST_BYTES = 32 * 2**20
ROBOT_NAME = "covers"


@dataclass(frozen=True, repr=False)
class Key:
    """A secret sent in a header, and only to the origin of `url`."""

    url: str
    header: str
    value: str


class _TransientError(Exception):
    """A failure that may pass. The message says what the server did."""


class _BrokenRecordError(_TransientError):
    """The server is up, but failed on this address."""


class _ThrottledError(_TransientError):
    """The server asks us to come back later. This costs patience, not one of the retries."""


class Client:
    def __init__(self, settings: Settings) -> None:
        self.key: Key | None = None
        self.throttle_statuses: Collection[int] = (429, 503)
        self.requests = 0
        self.cached = 0
        self._settings = settings
        self._max_age = settings.max_age * DAY
        self._cache = Cache(settings.cache_dir / "replies")
        self._limiters: dict[tuple[str, str], Limiter] = {}
        self._session = _Session()
        self._session.headers["User-Agent"] = _user_agent(settings.contact)

    def close(self) -> None:
        self._session.close()

    def json(self, url: str, parse: Callable[[Any], T], *, remember_missing: bool = False) -> T:
        """Fetch JSON. Only a reply that `parse` accepts is cached."""

        def read(reply: Reply) -> T:
            if reply.is_html:
                raise ScrapeError(
                    f"{reply.url} sent a web page in place of data. It may be refusing scripts; "
                    "try later, and check that --base-url is the address of the API."
                )
            try:
                return parse(reply.json())
            except (json.JSONDecodeError, UnicodeDecodeError) as error:
                raise _BrokenRecordError("sent broken JSON") from error
            except (LookupError, TypeError, AttributeError, ValueError, RecursionError) as error:
                raise RecordError(
                    f"The reply from {reply.url} has an unexpected shape ({error}). "
                    "Check --base-url; if it is right, the service has changed."
                ) from error

        return self.get(url, read, "application/json", remember_missing=remember_missing)

    def get(
        self,
        url: str,
        read: Callable[[Reply], T],
        accept: str,
        *,
        remember_missing: bool = False,
        max_age: float = float("inf"),
        permit: Callable[[str], None] | None = None,
    ) -> T:
        """`permit` sees every address before it is asked, redirects included, and may raise."""
        if kept := self._cache.get(url, min(max_age, self._max_age)):
            self.cached += 1
            self._check(kept)
            return read(kept)
        failures, refusals = 0, []
        while True:
            try:
                reply = self._follow(url, accept, permit)
                if remember_missing and reply.status == 404:
                    self._cache.put(url, reply)
                self._check(reply)
                result = read(reply)
            except _ThrottledError as error:
                refusals.append(time.time())
                self._bear_with(url, error, len(refusals), refusals[-1] - refusals[0])
            except _TransientError as error:
                failures += 1
                if failures > self._settings.retries:
                    kind = RecordError if isinstance(error, _BrokenRecordError) else ScrapeError
                    raise kind(
                        f"{public(url)} {error}; gave up after try {failures}. "
                        "Check the address and the network, or try again later."
                    ) from error
                self._back_off(url, failures)
            else:
                self._cache.put(url, reply)
                return result

    def _bear_with(self, url: str, refusal: _ThrottledError, times: int, seconds: float) -> None:
        if seconds < _PATIENCE:
            self._back_off(url, times)
        elif self._settings.wait:
            self.limiter(url).close_for(_PATIENCE)  # A quota is spent, and that lasts.
        else:
            raise ScrapeError(
                f"{public(url)} {refusal}, and has been for {_in_words(seconds)}. "
                "Run the same command later, or add --wait."
            ) from refusal

    def _back_off(self, url: str, times: int) -> None:
        limiter = self.limiter(url)
        limiter.close_for(min(limiter.pace * 2 ** min(times - 1, 30), _LONGEST_BACK_OFF))

    def has(self, url: str) -> bool:
        return self._cache.has(url, self._max_age)

    def forecast(self, url: str, requests: int) -> None:
        """Say how long so many further requests to this host are likely to take."""
        if not requests:
            return
        times = self.limiter(url).schedule(requests)
        stops = any(later - earlier > _PATIENCE for earlier, later in pairwise(times))
        advice = " Without --wait the quota ends this run sooner; the next goes on from there."
        notify(
            f"Estimate: {plural(requests, 'more request')}, {_in_words(times[-1])}; "
            f"longer if the service is busy.{advice if stops and not self._settings.wait else ''}"
        )

    def limiter(self, url: str) -> Limiter:
        origin = _origin(url)
        if origin not in self._limiters:
            if service_of(url) and not self._settings.contact:
                notify("Public services ask who is calling: set --contact or COVERS_CONTACT.")
            keyed = self._key_for(url) is not None
            self._limiters[origin] = Limiter(url, self._settings, keyed=keyed)
        return self._limiters[origin]

    def _key_for(self, url: str) -> Key | None:
        return self.key if self.key and _origin(self.key.url) == _origin(url) else None

    def _follow(self, url: str, accept: str, permit: Callable[[str], None] | None) -> Reply:
        """Follow redirects here, since each hop is a request with its own host's rules."""
        target = url
        for _ in range(_MOST_REDIRECTS + 1):
            if permit:
                permit(target)
            reply = self._send(target, accept)
            if reply.status not in _REDIRECTS or "location" not in reply.headers:
                return reply
            target = _redirect_target(target, reply.headers["location"])
        raise RecordError(f"{public(url)} redirects in a loop. Check the address.")

    def _send(self, url: str, accept: str) -> Reply:
        cap = self._settings.max_requests
        if cap is not None and self.requests >= cap:
            raise RequestCapError(f"Stopped at --max-requests {cap}.")
        limiter = self.limiter(url)
        self._await_turn(limiter)
        self.requests += 1
        headers = {"Accept": accept}
        if key := self._key_for(url):
            headers[key.header] = key.value
        reply = _exchange(self._session, url, headers, self._settings.timeout)
        limiter.learn(reply.headers)
        if reply.retry_after:
            limiter.close_for(reply.retry_after)
        return _without_secret(reply, self.key.value) if self.key else reply

    def _await_turn(self, limiter: Limiter) -> None:
        while delay := limiter.claim():
            span = _in_words(delay) if delay > 120 else f"{delay:.0f} s"
            if delay > _PATIENCE and not self._settings.wait:
                raise ScrapeError(
                    f"The quota of {limiter.name} is spent for the next {span}. "
                    "Run the same command then, or add --wait."
                )
            if delay > _SILENT_WAIT:
                notify(f"Waiting {span} for the rate limit of {limiter.name}.")
            time.sleep(delay)

    def _check(self, reply: Reply) -> None:
        if reply.is_challenge:
            raise ScrapeError(
                f"{reply.url} sent a challenge page, which is a refusal to serve scripts. Try "
                "later, or save the page in a browser and read it with `covers scrape page FILE`."
            )
        code, complaint = reply.complaint
        if reply.status == 200 and not complaint:
            return
        said = f"answered {reply.status}" + (f": {complaint}" if complaint else "")
        says_later = code in _THROTTLE_CODES or _THROTTLE_WORDS.search(complaint)
        if says_later or reply.status in self.throttle_statuses:
            raise _ThrottledError(f"is busy or its quota is spent (it {said})")
        if reply.status >= 500 or reply.status == 408:
            raise _BrokenRecordError(said)
        if reply.status in (404, 410) or code == "missingtitle":
            raise NotFoundError(f"{reply.url} {said}. Check the id or the address.")
        if reply.status == 401 and self.key:
            raise ScrapeError(f"{reply.url} {said}. Correct the API key, or unset it.")
        if reply.status in (401, 403):
            raise RefusedError(f"{reply.url} {said}, a refusal. Giving a --contact may help.")
        raise RefusedError(f"{reply.url} {said}. Check the address, or try again later.")


def _in_words(seconds: float) -> str:
    return plural(math.ceil(seconds / 60), "minute") if seconds > 60 else "under a minute"


def _origin(url: str) -> tuple[str, str]:
    parts = urlsplit(url)
    return parts.scheme, parts.netloc.rpartition("@")[2].lower()


def _redirect_target(url: str, location: str) -> str:
    try:
        target = urljoin(url, location)
        if urlsplit(target).scheme in ("http", "https"):
            return target
    except ValueError:
        pass
    raise RecordError(f"{public(url)} redirects to something that is not a web address.")


def _without_secret(reply: Reply, secret: str) -> Reply:
    """A server may echo the key, which would carry it into the cache and into messages."""
    if len(secret) < _SHORTEST_KEY and reply.status == 200 and not any(reply.complaint):
        return reply  # So short a word may well be part of a title.
    body = reply.body
    for form in (secret, secret.replace("/", r"\/")):
        body = body.replace(form.encode(), b"[key]")
    headers = {name: value.replace(secret, "[key]") for name, value in reply.headers.items()}
    return replace(reply, body=body, headers=headers)


def checked_url(url: str) -> str:
    try:
        parts = urlsplit(url)
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
            return url
    except ValueError:
        pass
    raise UsageError(f'"{url}" is not a web address. Give one like https://host/path.')


def address(url: str, **query: object) -> str:
    return f"{url}?{urlencode(query, errors='replace')}"


def public(url: str) -> str:
    """The address without a user name, a password or a fragment."""
    parts = urlsplit(url)
    return parts._replace(netloc=parts.netloc.rpartition("@")[2], fragment="").geturl()


def _user_agent(contact: str | None) -> str:
    version = metadata.version("covers")
    shown = " ".join((contact or "no contact given").split()).encode("ascii", "backslashreplace")
    return f"{ROBOT_NAME}/{version} ({shown.decode()}) python-requests/{requests.__version__}"


class _Session(requests.Session):
    def get_redirect_target(self, resp: requests.Response) -> None:
        """Name none, or requests would read a redirect's body with no cap on its size."""


def _exchange(session: _Session, url: str, headers: Mapping[str, str], timeout: float) -> Reply:
    deadline = time.monotonic() + timeout
    try:
        with session.get(
            url, headers=headers, timeout=timeout, stream=True, allow_redirects=False
        ) as response:
            body = bytearray()
            # `read1` returns what has arrived, so a trickle cannot outlast the deadline.
            while chunk := response.raw.read1(2**16, decode_content=True):
                body += chunk
                if len(body) > MOST_BYTES:
                    raise RecordError(
                        f"The reply from {public(url)} is larger than {MOST_BYTES >> 20} MB, "
                        "the most that is read. Check the address."
                    )
                if time.monotonic() > deadline:
                    raise requests.Timeout
            received = {name.lower(): value for name, value in response.headers.items()}
            return Reply(public(url), response.status_code, bytes(body), received)
    except requests.exceptions.SSLError as error:
        raise ScrapeError(
            f"No secure connection to {public(url)} could be made. Check the address, the clock "
            "and the certificates (REQUESTS_CA_BUNDLE)."
        ) from error
    except (requests.Timeout, urllib3.exceptions.TimeoutError) as error:
        raise _TransientError(f"did not answer within {timeout:g} s (--timeout)") from error
    except ValueError as error:
        raise ScrapeError(f"{public(url)} is not a valid web address. Correct it.") from error
    except (requests.RequestException, urllib3.exceptions.HTTPError) as error:
        raise _TransientError("could not be reached, or cut the connection") from error
