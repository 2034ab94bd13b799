"""SALSA, from its closed form."""

import numpy as np

from covers.engine.arrays import Indices, Vector, shares
from covers.engine.graph import GraphLike, as_graph
from covers.engine.methods.pieces import connected_pieces, scaled_links
from covers.engine.results import HubsAndAuthorities


def salsa(graph: GraphLike) -> HubsAndAuthorities:
    """Where a walk settles that goes back along one edge, then forward along another.

    An authority scores its share of the in-weight of its connected piece, and a piece counts by
    its share of all authorities. Hubs likewise. Without edges all nodes tie.
    """
    graph = as_graph(graph)
    links = scaled_links(graph.matrix)
    hub_piece, authority_piece = connected_pieces(links)
    return HubsAndAuthorities(
        authorities=_settled(links.sum(axis=0), authority_piece),
        hubs=_settled(links.sum(axis=1), hub_piece),
        labels=graph.labels,
        iterations=0,
        residuals=np.empty(0),
    )


def _settled(weight: Vector, piece: Indices) -> Vector:
    members = np.bincount(piece, weight > 0)[piece]
    piece_weight = np.bincount(piece, weight)[piece]
    return shares(weight / np.where(piece_weight > 0, piece_weight, 1.0) * members)
