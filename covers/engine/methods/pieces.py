"""The hub–authority graph, which HITS and SALSA both work on."""

import numpy as np
from scipy import sparse

from covers.engine.arrays import Indices, Matrix


def scaled_links(matrix: Matrix) -> Matrix:
    """A copy without edges of weight 0, scaled so that products of weights cannot overflow."""
    links = matrix.copy()
    links.eliminate_zeros()
    if links.nnz:
        links.data /= links.data.max()
    return links


def connected_pieces(links: Matrix) -> tuple[Indices, Indices]:
    """The piece that each node is in as a hub, and the one it is in as an authority."""
    from scipy.sparse.csgraph import connected_components

    size = links.shape[0]
    starts = np.concatenate([links.indptr, np.full(size, links.indptr[-1])])
    two_sided = sparse.csr_array(
        (links.data, links.indices + size, starts), shape=(2 * size, 2 * size)
    )
    _, piece = connected_components(two_sided, directed=False)
    return piece[:size], piece[size:]
