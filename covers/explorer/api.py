"""The commands' JSON. Parameters are named like the flags."""

from flask import Blueprint, request

from covers.explorer.addresses import asked_artist, asked_number, asked_options, asked_ranking
from covers.explorer.workspace import current_data
from covers.ranking.documents import Json, artist_document, path_document, rank_document
from covers.ranking.graphs import ArtistGraph, graph_of, name_index
from covers.ranking.options import RankOptions

api = Blueprint("api", __name__, url_prefix="/api")

_SUGGESTIONS = 8


@api.get("/rank")
def rank() -> Json:
    top, random_seed = asked_number("top", 10), asked_number("random-seed", 0)
    compare, stability = (
        request.args.get(name, "0").lower() not in ("0", "false", "no", "off")
        for name in ("compare", "stability")
    )
    return rank_document(asked_ranking(None), top, compare, stability, random_seed)


@api.get("/artist")
def artist() -> Json:
    name = current_data().columns.artists[asked_artist("name")]
    return artist_document(asked_ranking(None), name)


@api.get("/path")
def path() -> Json:
    start, end = (current_data().columns.artists[asked_artist(end)] for end in ("from", "to"))
    return path_document(chain_graph(), start, end)


@api.get("/search")
def search() -> Json:
    columns = current_data().columns
    found = name_index(columns).search(request.args.get("q", ""), _SUGGESTIONS)
    return {"artists": [columns.artists[artist] for artist in found]}


def chain_options() -> RankOptions:
    """Those that `covers path` takes."""
    return RankOptions(years=asked_options().years, credit=asked_options().credit)


def chain_graph() -> ArtistGraph:
    return graph_of(current_data().columns, chain_options())
