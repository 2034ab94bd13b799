"""How well each method agrees with two outside yardsticks, and with itself on half of the songs.

python benchmarks/agreement.py [the folder that holds covers/ and judges/]
"""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

import covers
from covers.artists.keys import name_key
from covers.dataset.model import columns_of
from covers.ranking.graphs import graph_of
from covers.ranking.kinds import Links
from covers.ranking.options import RankOptions
from covers.ranking.scoring import score_graph, votes_of

DATA = Path(__file__).resolve().parents[2] / "shared/data"
SETS = {
    "Pool": ["covers1000", "shs100k2_test.csv", "da-tacos_metadata.zip", "wxpn_885.json"],
    "SHS100K": ["shs100k2_test.csv"],
    "Da-TACOS": ["da-tacos_metadata.zip"],
}
YARDSTICKS = {
    "AllMusic": ("allmusic_followers.csv", "followers"),
    "whole network": ("shs_full_coverers.csv", "coverers"),
}
DEPTH = 100
SPLITS = 10
HALF_TOP = 20


def method(**options):
    chosen = RankOptions(**options)
    return lambda graph: score_graph(graph, chosen, votes_of(graph, chosen), None).values


def count_with_root(root):
    """The robust score's votes, simply added up: what is left of it without the network."""
    chosen = RankOptions(method="robust", song_root=root)
    return lambda graph: np.bincount(graph.links.target, votes_of(graph, chosen).weight, len(graph))


METHODS = {
    "Count": method(method="count"),
    "PageRank": method(),
    "Count, square roots": count_with_root(2),
    "Count, cube roots": count_with_root(3),
    "Robust, square roots and 5": method(method="robust", song_root=2, smoothing=5),
    "Robust": method(method="robust"),
}


def read_yardstick(path, column):
    """Its figure by name key. Of namesakes the best known is taken to be meant."""
    table = pd.read_csv(path, keep_default_na=False)
    return table.groupby(table["artist"].map(name_key))[column].max()


def ndcg(scores, gains, all_gains):
    """At DEPTH. Artists who tie share their gains, so that no order among them is rewarded."""
    levels = np.round(scores / scores.max(), 12)
    shared = pd.Series(gains).groupby(levels).transform("mean").to_numpy()
    found, ideal = shared[np.argsort(-levels)][:DEPTH], np.sort(all_gains)[::-1][:DEPTH]
    discounts = 1 / np.log2(np.arange(2, DEPTH + 2))
    return (found @ discounts[: len(found)]) / (ideal @ discounts[: len(ideal)])


def shared_by_halves(graph, score):
    """The share of the top that two random halves of the songs have in common."""
    random, song = np.random.default_rng(0), graph.columns.song

    def top_of(is_kept):
        kept = is_kept[song[graph.links.row]]
        links = Links(**{name: values[kept] for name, values in vars(graph.links).items()})
        scores = score(replace(graph, links=links, rows=graph.rows[is_kept[song[graph.rows]]]))
        lots = random.random(len(graph))  # Ties sorted by name would agree by construction.
        return set(np.lexsort((lots, -np.round(scores / scores.max(), 12)))[:HALF_TOP])

    halves = [random.permutation(song[-1] + 1) % 2 == 0 for _ in range(SPLITS)]
    return np.mean([len(top_of(half) & top_of(~half)) for half in halves]) / HALF_TOP


def measure(dataset, judges, methods=METHODS):
    """A row for each method, with a column for each yardstick and one for the halves."""
    graph = graph_of(columns_of(dataset), RankOptions())
    keys = [name_key(name) for name in graph.names]
    table = {}
    for name, (file, column) in YARDSTICKS.items():
        yardstick = read_yardstick(judges / file, column)
        gains = yardstick.reindex(keys, fill_value=0).to_numpy()
        table[name] = [ndcg(score(graph), gains, yardstick) for score in methods.values()]
    table["halves"] = [shared_by_halves(graph, score) for score in methods.values()]
    return pd.DataFrame(table, index=list(methods))


if __name__ == "__main__":
    data = Path(sys.argv[1]) if sys.argv[1:] else DATA
    for name, files in SETS.items():
        dataset = covers.build([data / "covers" / file for file in files])
        formats = dict.fromkeys(YARDSTICKS, "{:.3f}".format) | {"halves": "{:.0%}".format}
        print(f"\n{name}: {dataset.account['covers']:,} covers")
        print(measure(dataset, data / "judges").to_string(formatters=formats))
