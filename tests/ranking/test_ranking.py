import gc
import weakref

import networkx as nx
import numpy as np
import pytest

import covers
from covers.dataset.model import columns_of
from covers.ranking.options import RankOptions
from covers.ranking.ranked import rank_artists
from tests.support import scores

TEXT = """song,artist,original_artist,year
S1,A,B,1965
S2,A,B,1975
S3,A,B & C,1975
S4,B,C,1985
S5,D feat. A,C,
S6,C,E,1990
S7,D feat. A,E,1995
"""
COVER_EDGES = [
    ("A", "B", 2.5),
    ("A", "C", 0.5),
    ("B", "C", 1),
    ("D", "C", 1),
    ("C", "E", 1),
    ("D", "E", 1),
]
EDGES = {
    "covers": COVER_EDGES,
    "reverse": [(b, a, w) for a, b, w in COVER_EDGES],
    "collab": [("B", "C", 1), ("C", "B", 1), ("A", "D", 2), ("D", "A", 2)],
}


@pytest.fixture
def dataset(build):
    return build(TEXT)


def digraph(edges):
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(edges)
    return graph


def reference(edges, **options):
    return pytest.approx(
        nx.pagerank(digraph(edges), tol=1e-14, max_iter=5000, **options), abs=1e-10
    )


@pytest.mark.parametrize("graph", EDGES)
def test_each_graph_has_the_edges_of_the_model(dataset, graph, tmp_path):
    assert scores(dataset, graph=graph) == reference(EDGES[graph])
    for suffix, read in ((".graphml", nx.read_graphml), (".gexf", nx.read_gexf)):
        covers.export(dataset, path := tmp_path / f"g{suffix}", graph=graph)
        assert sorted(read(path).to_directed().edges(data="weight")) == sorted(EDGES[graph])


@pytest.mark.parametrize(
    ("graph", "read_as"), [("covers", "covers"), ("reverse", "covers"), ("collab", "collab")]
)
def test_an_exported_csv_builds_the_same_graph(dataset, graph, read_as, tmp_path):
    covers.export(dataset, tmp_path / "g.csv", graph=graph)
    assert scores(covers.build(tmp_path / "g.csv"), graph=read_as) == reference(EDGES[graph])


def test_options_reach_the_engine(dataset):
    assert scores(dataset, alpha=0.5) == reference(COVER_EDGES, alpha=0.5)
    assert scores(dataset, unweighted=True) == reference(COVER_EDGES, weight=None)
    assert scores(dataset, seeds={"a": 3, "D": 1}) == reference(
        COVER_EDGES, personalization={"A": 3, "D": 1}
    )


def test_years_go_by_the_covers_date_and_count_the_undated(dataset, caplog):
    assert scores(dataset, years=(1970, 1985)) == reference(
        [("A", "B", 1.5), ("A", "C", 0.5), ("B", "C", 1)]
    )
    assert "1 undated cover" in caplog.text
    with pytest.raises(covers.CoversError, match="No cover is dated from 2000"):
        scores(dataset, years=(2000, None))


def test_counts_are_whole_covers_and_ties_sort_by_name(dataset):
    table = covers.rank(dataset, method="count")
    assert table.iloc[:, :5].to_numpy().tolist() == [
        [1, "B", 3, 3, 1],
        [2, "C", 3, 3, 1],
        [3, "E", 2, 2, 0],
        [4, "A", 0, 0, 3],
        [5, "D", 0, 0, 2],
    ]
    assert scores(dataset, method="count", graph="reverse") == {
        "A": 3,
        "D": 2,
        "B": 1,
        "C": 1,
        "E": 0,
    }


def test_hits_gives_authorities_and_on_the_reverse_graph_hubs(dataset):
    hubs, authorities = nx.hits(digraph(COVER_EDGES), tol=1e-14)
    assert scores(dataset, method="hits") == pytest.approx(authorities, abs=1e-8)
    assert scores(dataset, method="hits", graph="reverse") == pytest.approx(hubs, abs=1e-8)


def test_salsa_on_one_piece_is_the_share_of_in_weight(dataset):
    expected = {"A": 0, "B": 2.5 / 7, "C": 2.5 / 7, "D": 0, "E": 2 / 7}
    assert scores(dataset, method="salsa") == pytest.approx(expected)


def test_the_comparison_measures_a_real_difference(dataset, monkeypatch):
    close = covers.rank(dataset, compare=True).attrs["comparison"]
    assert close["l1"] < 1e-10 < close["networkx_default_l1"]
    assert (close["top_overlap"], close["rank_correlation"]) == (5, pytest.approx(1))
    monkeypatch.setattr(nx, "pagerank", lambda *_, **__: dict(enumerate([1.0, 0, 0, 0, 0])))
    far = covers.rank(dataset, top=1, compare=True).attrs["comparison"]
    assert far["l1"] == pytest.approx(2 * (1 - scores(dataset)["A"]))
    assert (far["top_overlap"], far["rank_correlation"] < 0) == (0, True)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"tol": 1e-2},
        {"unweighted": True},
        {"seeds": "A"},
        {"graph": "reverse"},
        {"graph": "collab"},
        *({"method": m} for m in ("robust", "hits", "salsa", "count")),
        {"method": "robust", "seeds": "A", "tol": 1e-2},
        {"method": "robust", "graph": "collab", "unweighted": True},
    ],
)
def test_the_parts_of_a_score_add_up_to_it(dataset, options):
    for name, score in scores(dataset, **options).items():
        found = covers.artist(dataset, name, **options)
        for kind in ("contributors", "songs"):
            parts = sum(part["contribution"] for part in found[kind])
            assert found["teleport"] + parts == pytest.approx(score, abs=1e-14)


def test_a_meaningless_answer_from_networkx_is_not_compared(dataset, monkeypatch):
    monkeypatch.setattr(nx, "hits", lambda *_, **__: ({}, dict(enumerate([9e15, -9e15, 0, 0, 1]))))
    with pytest.raises(covers.CoversError, match="several answers"):
        covers.rank(dataset, method="hits", compare=True)


def test_an_explanation_follows_the_definition(dataset):
    exact = nx.pagerank(digraph(COVER_EDGES), tol=1e-14, max_iter=5000)
    found = covers.artist(dataset, "the c")
    expected = {"B": 0.85 * exact["B"], "D": 0.85 * exact["D"] / 2, "A": 0.85 * exact["A"] / 6}
    assert {p["artist"]: p["contribution"] for p in found["contributors"]} == pytest.approx(
        expected
    )
    assert found["teleport"] == pytest.approx((0.15 + 0.85 * exact["E"]) / 5)
    assert found["top_song_share"] == pytest.approx(expected["B"] / sum(expected.values()))
    assert found["rests_on"] == ["song", "coverer"]
    assert found["covered"] == [{"artist": "E", "count": 1, "songs": ["S6"]}]
    assert found["collaborators"] == [{"artist": "B", "count": 1, "songs": ["S3"]}]


def test_a_mere_guest_has_no_rank_and_a_miss_gets_suggestions(build):
    dataset = build("song,artist,original_artist\nS,R.E.M. feat. Kate Pierson,Bob Dylan\n")
    assert covers.artist(dataset, "kate pierson")["rank"] is None
    assert covers.artist(dataset, "rem")["artist"] == "R.E.M."
    for typed in ("Bob Dillan", "dylan"):
        with pytest.raises(covers.CoversError, match="Did you mean: Bob Dylan"):
            covers.artist(dataset, typed)


def test_a_chain_is_shortest_and_has_a_direction(dataset):
    steps = covers.path(dataset, "A", "E")["steps"]
    assert [(s["artist"], s["covered"], s["song"], s["year"]) for s in steps] == [
        ("A", "C", "S3", 1975),
        ("C", "E", "S6", 1990),
    ]
    back = covers.path(dataset, "E", "A")
    assert (back["found"], back["found_in_reverse"], back["steps"]) == (False, True, [])


def test_stability_tells_a_catalogue_from_one_hit(build):
    rows = [f"Song {i},Fan {i},Steady" for i in range(40)] + [
        f"Hit,Other {i},Wonder" for i in range(20)
    ]
    dataset = build("song,artist,original_artist\n" + "\n".join(rows))
    table = covers.rank(dataset, top=2, stability=True).set_index("artist")
    # The hit is absent from (1 - 1/41)^41 = 36% of redraws, and its artist then ties for last.
    assert table.loc["Wonder", ["rank_high", "rests_on"]].tolist() == [62, "song"]
    assert table.loc["Steady", "rank_high"] <= 2
    assert table["rests_on"].isna()["Steady"]


def test_rankings_share_graphs_and_solutions_only_while_they_live(dataset):
    first = rank_artists(columns_of(dataset), RankOptions())
    second = rank_artists(columns_of(dataset), RankOptions(method="robust"))
    assert second.graph is first.graph
    assert first.robust.scores is second.scores
    assert first.varied(alpha=0.5).scores.values.tolist() != first.scores.values.tolist()
    graph = weakref.ref(first.graph)
    del first, second
    gc.collect()
    assert graph() is None


def test_stability_follows_its_seed():
    starter = covers.build()
    first, again, other = (
        covers.rank(starter, stability=True, random_seed=s)["rank_high"] for s in (1, 1, 2)
    )
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)
