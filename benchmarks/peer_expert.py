"""The script that an expert would write: polars and igraph."""

import heapq
import sys

import igraph
import polars as pl

edges = (
    pl.scan_csv(sys.argv[1])
    .unique(["song", "artist", "original_artist"])
    .filter(pl.col("artist") != pl.col("original_artist"))
    .group_by("artist", "original_artist")
    .len("weight")
    .collect()
)
names = pl.concat([edges["artist"], edges["original_artist"]]).unique()
ends = (edges[end].cast(pl.Enum(names)).to_physical() for end in ("artist", "original_artist"))
graph = igraph.Graph(len(names), zip(*(end.to_list() for end in ends), strict=True), directed=True)
scores = graph.pagerank(weights=edges["weight"].to_list())
for node in heapq.nlargest(10, range(len(names)), key=scores.__getitem__):
    print(names[node], scores[node])
