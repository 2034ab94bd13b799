"""Seeded graphs for the engine's benchmarks."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Ends = NDArray[np.int32]
_BATCH = 1_000_000


def cover_edges(nodes: int, edges: int, seed: int = 0) -> Iterator[tuple[Ends, Ends]]:
    """Batches of (sources, targets), with repeats.

    Everyone may cover, with Pareto activity. Only a random quarter of the nodes is ever covered,
    with Pareto fame, whose tail is heavier.
    """
    random = np.random.default_rng(seed)
    activity = 1 + random.pareto(2.0, nodes)
    fame = 1 + random.pareto(1.2, nodes // 4)
    covered = random.permutation(nodes)[: nodes // 4].astype(np.int32)
    everyone = np.arange(nodes, dtype=np.int32)

    def draw(among: Ends, weights: NDArray[np.float64], count: int) -> Ends:
        return random.permutation(among.repeat(random.multinomial(count, weights / weights.sum())))

    for done in range(0, edges, _BATCH):
        count = min(_BATCH, edges - done)
        yield draw(everyone, activity, count), draw(covered, fame, count)


def cover_graph(nodes: int, edges: int) -> sparse.csr_array:
    """Repeated edges become weights, as repeated covers do."""
    sources, targets = np.concatenate(list(cover_edges(nodes, edges)), axis=1)
    return sparse.csr_array((np.ones(edges), (sources, targets)), shape=(nodes, nodes))


def peer_graph(nodes: int, edges: int, seed: int = 0) -> sparse.csr_array:
    """Shaped like a crawl of a file-sharing network, such as SNAP's Gnutella.

    Only a quarter of the nodes has out-edges, about ten each. Nearly every node has an in-edge,
    and those with out-edges have more than their share.
    """
    random = np.random.default_rng(seed)
    crawled = random.permutation(nodes)[: nodes // 4]
    sources = random.choice(crawled, edges)
    appeal = np.ones(nodes)
    appeal[crawled] = 2 + random.pareto(2.5, len(crawled))
    further = random.choice(nodes, edges - nodes, p=appeal / appeal.sum())
    ends = np.array([sources, np.concatenate([np.arange(nodes), further])], dtype=np.int32)
    return sparse.csr_array((np.ones(edges), (ends[0], ends[1])), shape=(nodes, nodes))
