"""One request and its reply, bounded in time and size."""

import time
from collections.abc import Mapping
from importlib import metadata
from urllib.parse import urlsplit

import requests
import urllib3

from scrapers.errors import RecordError, ScrapeError
from scrapers.web.reply import Reply

MOST_BYTES = 32 * 2**20
ROBOT_NAME = "covers"


class TransientError(Exception):
    """A failure that may pass. The message says what the server did."""


def public(url: str) -> str:
    """The address without a user name, a password or a fragment."""
    parts = urlsplit(url)
    return parts._replace(netloc=parts.netloc.rpartition("@")[2], fragment="").geturl()


def user_agent(contact: str | None) -> str:
    try:
        version = metadata.version("covers")
    except metadata.PackageNotFoundError:
        version = "0"
    shown = " ".join((contact or "no contact given").split()).encode("ascii", "backslashreplace")
    return f"{ROBOT_NAME}/{version} ({shown.decode()}) python-requests/{requests.__version__}"


class Session(requests.Session):
    def get_redirect_target(self, resp: requests.Response) -> None:
        """Name none, or requests would read a redirect's body with no cap on its size."""


def exchange(session: Session, url: str, headers: Mapping[str, str], timeout: float) -> Reply:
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
        raise TransientError(f"did not answer within {timeout:g} s (--timeout)") from error
    except ValueError as error:
        raise ScrapeError(f"{public(url)} is not a valid web address. Correct it.") from error
    except (requests.RequestException, urllib3.exceptions.HTTPError) as error:
        raise TransientError("could not be reached, or cut the connection") from error
