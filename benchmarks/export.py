"""`covers export` of a built dataset, beside networkx writing the same graph. Needs a POSIX system.

python benchmarks/export.py [COVERS]
"""

import sys
import tempfile
from pathlib import Path

from end_to_end import COVERS, generate, show
from measure import best_of, run_once

WITH_NETWORKX = """
import csv, sys
import networkx as nx
graph = nx.DiGraph()
with open(sys.argv[1], encoding="utf-8") as file:
    graph.add_weighted_edges_from(
        (row["source"], row["target"], float(row["weight"])) for row in csv.DictReader(file)
    )
for name, data in graph.nodes(data=True):
    covered, made = graph.in_degree(name, "weight"), graph.out_degree(name, "weight")
    data.update(label=name, times_covered=float(covered), covers_made=float(made))
(nx.write_gexf if sys.argv[2].endswith("gexf") else nx.write_graphml_xml)(graph, sys.argv[2])
"""

if __name__ == "__main__":
    size = int(sys.argv[1]) if sys.argv[1:] else 1_000_000
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        dataset, edges = folder / "big.parquet", folder / "edges.csv"
        run_once([*COVERS, "build", generate("write_csv", folder / "big.csv", size), "-d", dataset])
        export = [*COVERS, "export", "-d", dataset, "-o"]
        run_once([*export, edges])
        for output in (folder / "graph.gexf", folder / "graph.graphml"):
            commands = {
                "networkx": [sys.executable, "-c", WITH_NETWORKX, edges, output],
                f"covers export -o {output.name}": [*export, output],
            }
            show(best_of(commands, rounds=2), "networkx")
