"""A constructed MusicBrainz, which can be served as the web service or written as a dump."""

import re
import uuid
from dataclasses import dataclass

from tests.scraping.loopback import NOT_FOUND, Answer

UNKNOWN = "[unknown]"


def mbid(name):
    if name == UNKNOWN:
        return "125ec42a-7229-4250-afc5-e057484327fe"
    return str(uuid.uuid5(uuid.NAMESPACE_OID, name))


@dataclass
class Take:
    name: str
    credit: tuple  # Artist, join phrase, artist...
    date: str
    links: list  # (work, *attributes)

    @property
    def members(self):
        return list(zip(self.credit[::2], (*self.credit[1::2], ""), strict=True))


WORLD = [
    Take("a1", ("Alder",), "1961-05-02", [("Anchor",)]),
    Take("a2", ("Birch",), "1965", [("Anchor", "cover")]),
    Take("a3", ("Cedar", " feat. ", "Dogwood"), "1970-03", [("Anchor", "cover", "live")]),
    Take("a4", ("Singalong",), "1950", [("Anchor", "karaoke")]),
    Take("a5", (UNKNOWN,), "1940", [("Anchor",)]),
    Take("a6", ("Alder",), "1980", [("Anchor", "live")]),
    Take("b1", ("Birch", " & ", "Cedar"), "1972-11", [("Beacon",)]),
    Take("b2", ("Elm",), "1972", [("Beacon",)]),
    Take("b3", ("Dogwood",), "1971", [("Beacon", "cover")]),
    Take("m1", ("Alder",), "", [("Beacon", "cover", "medley"), ("Candle", "medley")]),
    Take("c1", ("Elm",), "1990", [("Candle", "cover"), ("Candle", "partial")]),
    Take("d1", ("Elm",), "2001", [("Drift",)]),
    Take("d2", ("Fir",), "2001", [("Drift",)]),
    Take("e1", ("Fir",), "2005", [("Ember",)]),
    Take("e2", ("Gorse",), "2006", [("Ember", "cover")]),
]

# Worked out by hand: song, artist, guest, is_original, date.
ANCHOR = [
    ("Anchor", "Alder", "", "inferred", "1961-05-02"),
    ("Anchor", "Birch", "", "false", "1965"),
    ("Anchor", "Cedar", "Dogwood", "false", "1970-03"),
    ("Anchor", "Alder", "", "false", "1980"),
]
BY_ALDER = [
    *ANCHOR,
    ("Beacon", "Dogwood", "", "false", "1971"),  # The earliest, but marked as a cover.
    ("Beacon", '["Birch","Cedar"]', "", "inferred", "1972-11"),  # A month beats a bare year.
    ("Beacon", "Elm", "", "false", "1972"),
    ("Beacon", "Alder", "", "false", ""),
    ("Candle", "Elm", "", "false", "1990"),
    ("Candle", "Alder", "", "inferred", ""),  # Undated, but the only one that is no cover.
]
DRIFT = [("Drift", "Elm", "", "false", "2001"), ("Drift", "Fir", "", "false", "2001")]  # A tie.
EMBER = [("Ember", "Fir", "", "inferred", "2005"), ("Ember", "Gorse", "", "false", "2006")]
EVERYTHING = [*BY_ALDER, *DRIFT, *EMBER]
SHOWN = ("song", "artist", "guest", "is_original", "date")


class WebService:
    def __init__(self, takes=WORLD, page_size=100):
        self.takes, self.page_size = takes, page_size
        self.artists = {mbid(name): name for take in takes for name, _ in take.members}
        self.works = {mbid(link[0]): link[0] for take in takes for link in take.links}

    def __call__(self, request):
        entity, _, key = request.path.removeprefix("/ws/2")[1:].partition("/")
        query = request.query
        if query.get("fmt") != "json":
            return Answer("<metadata/>")
        if key:
            return self.look_up(entity, key)
        if "query" in query:
            word = re.sub(r"\\(.)", r"\1", query["query"].partition(":")[2][1:-1]).lower()
            known = self.artists if entity == "artist" else self.works
            hits = [self.look_up(entity, k) for k, name in known.items() if word in name.lower()]
            return {"count": len(hits), "offset": 0, f"{entity}s": hits}
        items = self.browse(entity, query)
        start = int(query.get("offset", 0))
        page = items[start : start + min(int(query.get("limit", 25)), self.page_size)]
        return {f"{entity}-count": len(items), f"{entity}-offset": start, f"{entity}s": page}

    def browse(self, entity, query):
        if entity == "work":
            own = (take for take in self.takes if self.artists[query["artist"]] in take.credit)
            titles = sorted({link[0] for take in own for link in take.links})
            return [{"id": mbid(title), "title": title} for title in titles]
        assert query["inc"] == "artist-credits work-rels"
        return [self.recording(take) for take, _ in self.links_to(query["work"])]

    def links_to(self, key):
        return [(take, link) for take in self.takes for link in take.links if mbid(link[0]) == key]

    def look_up(self, entity, key):
        if entity == "artist" and key in self.artists:
            return {"id": key, "name": self.artists[key]}
        if entity == "work" and key in self.works:
            relations = [
                _relation(link, recording={"id": mbid(take.name), "artist-credit": _credit(take)})
                for take, link in self.links_to(key)
            ]
            return {"id": key, "title": self.works[key], "relations": relations}
        return next((self.recording(t) for t in self.takes if mbid(t.name) == key), NOT_FOUND)

    def recording(self, take):
        relations = [
            _relation(link, work={"id": mbid(link[0]), "title": link[0]}) for link in take.links
        ]
        dated = {"first-release-date": take.date} if take.date else {}
        credit = _credit(take)
        return {"id": mbid(take.name), "artist-credit": credit, "relations": relations, **dated}


def _relation(link, **target):
    (kind,) = target
    return {"type": "performance", "attributes": link[1:], "target-type": kind, **target}


def _credit(take):
    return [
        {"name": name.upper(), "joinphrase": phrase, "artist": {"id": mbid(name), "name": name}}
        for name, phrase in take.members
    ]
