"""The script that a user would write: pandas and networkx, run to convergence."""

import sys

import networkx as nx
import pandas as pd

rows = pd.read_csv(sys.argv[1]).drop_duplicates(["song", "artist", "original_artist"])
rows = rows[rows["artist"] != rows["original_artist"]]
edges = rows.groupby(["artist", "original_artist"]).size().reset_index(name="weight")
graph = nx.from_pandas_edgelist(edges, "artist", "original_artist", "weight", nx.DiGraph)
scores = nx.pagerank(graph, tol=1e-10 / len(graph), max_iter=1000)
print(pd.Series(scores).nlargest(10))
