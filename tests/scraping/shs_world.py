"""A constructed SecondHandSongs in the shapes of the saved replies."""

HOST = "https://api.secondhandsongs.com"


def stub(number, title, artist_id, name, original=False):
    performer = {"uri": f"{HOST}/artist/{artist_id}", "name": name}
    uri = f"{HOST}/performance/{number}"
    return {"uri": uri, "title": title, "performer": performer, "isOriginal": original}


def work(number, title, **more):
    return {"uri": f"{HOST}/work/{number}", "title": title, **more}


def page(*hits):
    return {"totalResults": len(hits), "resultPage": hits, "skippedResults": 0}


def artist(number, name):
    return {"uri": f"{HOST}/artist/{number}", "commonName": name}


ANCHOR, BEACON, CANDLE = work(1, "Anchor"), work(2, "Beacon"), work(3, "Candle")
FIRST = stub(10, "Anchor", 1, "Alder", original=True)
REMAKE = stub(11, "Anchor", 1, "Alder")
BY_BIRCH = stub(12, "Anchor", 2, "Birch")
BY_DUO = stub(13, "The Anchor", "2+3", "Cedar & Birch")
MEDLEY = stub(14, "Anchor / Candle", 1, "Alder")
BEACON_FIRST = stub(20, "Beacon", 3, "Cedar", original=True)
BEACON_COVER = stub(21, "Beacon", 1, "Alder")
CANDLE_FIRST = stub(30, "Candle", 2, "Birch", original=True)
COVERS = [REMAKE, BY_BIRCH, BY_DUO, MEDLEY]
WRITERS = [artist(1, "Alder"), artist(5, "Holly")]

ROUTES = {
    "/search/artist": page(artist(9, "Alder Grove"), artist(1, "Alder")),
    "/search/work": page(ANCHOR),
    "/artist/1/performances": [BEACON_COVER, REMAKE, MEDLEY, FIRST, FIRST],
    "/work/1": ANCHOR | {"original": FIRST, "versions": [*COVERS, FIRST], "credits": WRITERS},
    "/work/2": BEACON | {"credits": [artist(5, "Holly")], "versions": [BY_BIRCH]},
    "/performance/10": FIRST | {"firstReleaseDate": "1961-05", "works": [ANCHOR], "covers": COVERS},
    "/performance/12": BY_BIRCH | {"firstReleaseDate": "1965", "works": [ANCHOR]},
    "/performance/14": MEDLEY
    | {
        "works": [ANCHOR, CANDLE],
        "originals": [ANCHOR | {"original": FIRST}, CANDLE | {"original": CANDLE_FIRST}],
    },
    "/performance/21": BEACON_COVER
    | {
        "firstReleaseDate": "1975",
        "works": [BEACON],
        # Beacon is an adaptation, so the work that it derives from is listed too.
        "originals": [
            work(4, "Le phare", original=stub(40, "Le phare", 4, "Orme", original=True)),
            BEACON | {"original": BEACON_FIRST},
        ],
    },
}
