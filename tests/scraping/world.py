"""A constructed MusicBrainz, which can be served as the web service or written as a dump."""

import functools
import re
import uuid
from dataclasses import dataclass

from tests.scraping.loopback import NOT_FOUND, Answer

UNKNOWN = "[unknown]"


@functools.cache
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

# By work: who is linked to it, and how. Only the first three kinds of link make a writer.
WRITERS = {
    "Anchor": [("Holly", "lyricist"), ("Alder", "composer"), ("Alder", "lyricist")],
    "Beacon": [("Holly", "writer"), ("Ivy", "arranger")],
    "Candle": [(UNKNOWN, "composer")],
}
FACTS = {"Alder": ("Person", "GB"), "Birch": ("Group", None), "Holly": ("Person", "US")}

# Worked out from WORLD: song, artist, guest, marks, date.
ANCHOR = [
    ("Anchor", "Alder", "", "", "1961-05-02"),
    ("Anchor", "Birch", "", "cover", "1965"),
    ("Anchor", "Cedar", "Dogwood", "cover; live", "1970-03"),
    ("Anchor", "Alder", "", "live", "1980"),
]
BY_ALDER = [
    *ANCHOR,
    ("Beacon", "Dogwood", "", "cover", "1971"),
    ("Beacon", '["Birch","Cedar"]', "", "", "1972-11"),
    ("Beacon", "Elm", "", "", "1972"),
    ("Beacon", "Alder", "", "cover; medley", ""),
    ("Candle", "Elm", "", "cover; partial", "1990"),
    ("Candle", "Alder", "", "medley", ""),
]
DRIFT = [("Drift", "Elm", "", "", "2001"), ("Drift", "Fir", "", "", "2001")]
EMBER = [("Ember", "Fir", "", "", "2005"), ("Ember", "Gorse", "", "cover", "2006")]
EVERYTHING = [*BY_ALDER, *DRIFT, *EMBER]
SHOWN = ("song", "artist", "guest", "marks", "date")


class WebService:
    def __init__(self, takes=WORLD, page_size=100, writers=WRITERS):
        self.takes, self.page_size, self.writers = takes, page_size, writers
        self.artists = {mbid(name): name for take in takes for name, _ in take.members}
        self.works = {mbid(link[0]): link[0] for take in takes for link in take.links}

    def __call__(self, request):
        entity, _, key = request.path.removeprefix("/ws/2")[1:].partition("/")
        query = request.query
        if query.get("fmt") != "json":
            return Answer("<metadata/>")
        if key:
            return self.look_up(entity, key, query.get("inc", ""))
        if "query" in query:
            word = re.sub(r"\\(.)", r"\1", query["query"].partition(":")[2][1:-1]).lower()
            known = self.artists if entity == "artist" else self.works
            hits = [
                self.look_up(entity, k, "artist-rels")
                for k, name in known.items()
                if word in name.lower()
            ]
            return {"count": len(hits), "offset": 0, f"{entity}s": hits}
        items = self.browse(entity, query)
        start = int(query.get("offset", 0))
        page = items[start : start + min(int(query.get("limit", 25)), self.page_size)]
        return {f"{entity}-count": len(items), f"{entity}-offset": start, f"{entity}s": page}

    def browse(self, entity, query):
        if entity == "work":
            own = (take for take in self.takes if self.artists[query["artist"]] in take.credit)
            titles = sorted({link[0] for take in own for link in take.links})
            return [self.look_up("work", mbid(title), query.get("inc", "")) for title in titles]
        assert query["inc"] == "artist-credits work-rels"
        return [self.recording(take) for take, _ in self.links_to(query["work"])]

    def links_to(self, key):
        return [(take, link) for take in self.takes for link in take.links if mbid(link[0]) == key]

    def look_up(self, entity, key, parts):
        if entity == "artist" and key in self.artists:
            return {"id": key, "name": self.artists[key]}
        if entity == "work" and key in self.works:
            relations = [
                _relation(link, recording={"id": mbid(take.name), "artist-credit": _credit(take)})
                for take, link in (self.links_to(key) if "recording-rels" in parts else ())
            ]
            for name, kind in (
                self.writers.get(self.works[key], ()) if "artist-rels" in parts else ()
            ):
                relations.append({"type": kind, "target-type": "artist", "artist": _artist(name)})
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


def _artist(name):
    kind, country = FACTS.get(name, (None, None))
    return {"id": mbid(name), "name": name, "type": kind, "country": country}


def _credit(take):
    return [
        {"name": name.upper(), "joinphrase": phrase, "artist": _artist(name)}
        for name, phrase in take.members
    ]
