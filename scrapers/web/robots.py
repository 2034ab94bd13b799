"""Obeying robots.txt."""

from urllib.parse import urljoin

from protego import Protego

from scrapers.errors import RefusedError, ScrapeError
from scrapers.web.client import Client
from scrapers.web.limits import DAY, service_of
from scrapers.web.transport import ROBOT_NAME, public

_SAVE_IT = "Save the page in a browser and give the file to `covers scrape page`."


class Robots:
    def __init__(self, client: Client) -> None:
        self._client = client
        self._rules: dict[str, Protego] = {}

    def permit(self, url: str) -> None:
        _keep_off_closed_sites(url)
        rules = self._rules_at(urljoin(url, "/robots.txt"))
        if not rules.can_fetch(url, ROBOT_NAME):
            raise ScrapeError(f"The site's robots.txt forbids fetching {public(url)}. {_SAVE_IT}")
        limiter = self._client.limiter(url)
        limiter.pace = max(limiter.pace, rules.crawl_delay(ROBOT_NAME) or 0)

    def _rules_at(self, url: str) -> Protego:
        if url not in self._rules:
            try:
                rules = self._client.get(
                    url,
                    lambda reply: reply.body.decode("utf-8-sig", "replace"),
                    "text/plain",
                    remember_missing=True,
                    max_age=DAY,
                    permit=_keep_off_closed_sites,
                )
            except RefusedError:
                rules = ""  # By the standard, 4xx means no rules, and any other failure means no.
            self._rules[url] = Protego.parse(rules)
        return self._rules[url]


def _keep_off_closed_sites(url: str) -> None:
    if service_of(url) == "secondhandsongs.com":
        raise ScrapeError(
            "The SecondHandSongs website is never fetched, as its terms are not known to allow "
            f"it. Use `covers scrape secondhandsongs`. Or: {_SAVE_IT}"
        )
