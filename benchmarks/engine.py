"""PageRank speed beside igraph and networkx, and the memory of streaming.

    python benchmarks/engine.py [ROW...] [--repeats N] [--no-networkx]

A graph is loaded before the clock starts: for us a scipy CSR matrix, for igraph its Graph, for
networkx its DiGraph. All that a call then does is timed, and no call keeps anything for the next.
"""

import argparse
import os
import platform
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import igraph
import networkx as nx
import numpy as np
from engine_graphs import cover_graph, peer_graph
from engine_streaming import measure_streaming
from scipy import sparse

from covers.engine import pagerank, read_graph

ALPHA, TOL = 0.85, 1e-10
REAL = Path(__file__).resolve().parents[2] / "shared" / "data" / "graphs"
FILES = {"slashdot": REAL / "soc-Slashdot0902.txt.gz", "wiki-vote": REAL / "wiki-Vote.txt"}
GENERATED = {
    "cover-1m": lambda: cover_graph(1_000_000, 10_000_000),
    "cover-100k": lambda: cover_graph(100_000, 1_000_000),
    "peers-60k": lambda: peer_graph(60_000, 150_000),
}
ROWS = [*GENERATED, *FILES, "streaming"]
# One call of networkx on the largest graph takes longer than all the other calls together.
SECONDS_A_CONTENDER = 15


def exact_scores(matrix: sparse.csr_array) -> np.ndarray:
    """The power method in extended precision, sharing no code with any contender."""
    links = matrix.astype(np.longdouble)
    size, out_weight = links.shape[0], links.sum(axis=1)
    share = ALPHA / np.where(out_weight > 0, out_weight, np.inf)
    scores = np.full(size, 1 / size, dtype=np.longdouble)
    for _ in range(250):
        after = (scores * share) @ links
        after += (1 - after.sum()) / size
        if np.abs(after - scores).sum() < 1e-15:
            break
        scores = after
    return after


def contenders(matrix: sparse.csr_array, with_networkx: bool) -> dict[str, Callable[[], Any]]:
    size, entries = matrix.shape[0], matrix.tocoo()
    # Whole weights go to igraph as repeated edges, which spares it reading a list of weights.
    pairs = np.column_stack([entries.row, entries.col]).repeat(entries.data.astype(int), axis=0)
    for_igraph = igraph.Graph(size, pairs, directed=True)
    calls = {
        "covers": lambda: pagerank(matrix, ALPHA, TOL).scores,
        "igraph": lambda: for_igraph.pagerank(damping=ALPHA, implementation="prpack"),
    }
    if with_networkx:
        for_networkx = nx.from_scipy_sparse_array(matrix, create_using=nx.DiGraph)
        # It stops at an L1 step of N × tol; this step gives the same bound as ours.
        tol = TOL * (1 - ALPHA) / ALPHA / size
        calls["networkx"] = lambda: list(
            nx.pagerank(for_networkx, ALPHA, tol=tol, max_iter=1000).values()
        )
    return calls


def measure_speed(row: str, matrix: sparse.csr_array, repeats: int, with_networkx: bool) -> None:
    calls = contenders(matrix, with_networkx)
    seconds: dict[str, list[float]] = {name: [] for name in calls}
    answers = {}
    for _ in range(repeats):  # In turns, so that a busy spell falls on all alike.
        for name, call in calls.items():
            if sum(seconds[name]) < SECONDS_A_CONTENDER:
                began = time.perf_counter()
                answers[name] = call()
                seconds[name].append(time.perf_counter() - began)
    exact, ours = exact_scores(matrix), min(seconds["covers"])
    print(
        f"\n{row}: {matrix.shape[0]:,} nodes, {matrix.sum():,.0f} edges ({matrix.nnz:,} distinct)"
    )
    for name, times in seconds.items():
        error = float(np.abs(np.array(answers[name]) - exact).sum())
        print(
            f"  {name:9}{min(times) * 1000:10,.1f} ms, best of {len(times):<3}"
            f"{min(times) / ours:7.1f}x our time   true error {error:.1e}"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"of {', '.join(ROWS)}; default all")
    parser.add_argument("--repeats", type=int, default=9)
    parser.add_argument("--no-networkx", action="store_true")
    given = parser.parse_args()
    if unknown := set(given.rows) - set(ROWS):
        parser.error(f"unknown row {unknown.pop()}; choose from {', '.join(ROWS)}")
    print(
        f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, "
        f"igraph {igraph.__version__}, networkx {nx.__version__}; alpha {ALPHA}, tol {TOL}"
    )
    for row in given.rows or ROWS:
        if row == "streaming":
            measure_streaming()
        elif row in FILES and not FILES[row].exists():
            print(f"\n{row}: skipped, as {FILES[row]} is absent")
        else:
            matrix = read_graph(FILES[row]).matrix if row in FILES else GENERATED[row]()
            measure_speed(row, matrix, given.repeats, not given.no_networkx)


if __name__ == "__main__":
    main()
