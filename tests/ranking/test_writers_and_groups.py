"""Credit to writers, and artists chosen or grouped by their facts."""

import networkx as nx
import pandas as pd
import pytest

import covers
from covers.artists.keys import name_key
from covers.dataset.model import columns_of
from covers.ranking.groups import flows
from covers.ranking.options import RankOptions
from covers.ranking.ranked import rank_artists
from tests.support import scores, write

WRITTEN = """song,artist,writer,year
Natural Woman,Aretha Franklin,Gerry Goffin & Carole King,1967
Natural Woman,Carole King,Gerry Goffin & Carole King,1971
Natural Woman,Rod Stewart,Gerry Goffin & Carole King,1974
Natural Woman,Rod Stewart,Gerry Goffin & Carole King,1990
Stardust,Carole King feat. Rod Stewart,Hoagy Carmichael,
Stardust,Hoagy Carmichael & Ella Logan,Hoagy Carmichael,
Skylark,Ella Logan & Anita Day,Hoagy Carmichael,
Unsigned,Rod Stewart,,1980
"""
VOTES = [
    ("Aretha Franklin", "Gerry Goffin", 0.5),
    ("Aretha Franklin", "Carole King", 0.5),
    ("Rod Stewart", "Gerry Goffin", 0.5),
    ("Rod Stewart", "Carole King", 0.5),
    ("Carole King", "Hoagy Carmichael", 1),
    ("Ella Logan", "Hoagy Carmichael", 0.5),
    ("Anita Day", "Hoagy Carmichael", 0.5),
]
COVERS = "song,artist,original_artist\nS,Ann,Bo\nT,Cy,Bo\nU,Bo,Di\nV,Ed,Cy\n"
FACTS = "artist,genre,country\nAnn,Jazz,US\nBo,Jazz|Soul,UK\nCy,Rock,UK\nDi,Soul,US\n"


def test_a_performance_by_anyone_else_votes_for_the_writers(build):
    dataset, graph = build(WRITTEN), nx.DiGraph()
    graph.add_weighted_edges_from(VOTES)
    writers = {"credit": "writer"}
    assert scores(dataset, method="count", **writers) == dict(graph.in_degree(weight="weight"))
    assert scores(dataset, **writers) == pytest.approx(nx.pagerank(graph, tol=1e-13))
    turned = nx.pagerank(graph.reverse(), tol=1e-13)
    assert scores(dataset, graph="reverse", **writers) == pytest.approx(turned)


@pytest.mark.parametrize("method", ["pagerank", "robust", "hits", "salsa", "count"])
def test_a_writers_score_is_explained_under_every_method(build, method):
    king = covers.artist(build(WRITTEN), "Carole King", credit="writer", method=method)
    assert {part["artist"] for part in king["contributors"]} == {"Aretha Franklin", "Rod Stewart"}
    parts = king["teleport"] + sum(part["contribution"] for part in king["songs"])
    assert parts == pytest.approx(king["score"])
    assert (king["times_covered"], king["covers_made"], king["inferred_share"]) == (2, 1, 0)


def test_a_path_and_an_export_follow_the_writers(build, cli, tmp_path):
    dataset = build(WRITTEN)
    ends = "Rod Stewart", "Hoagy Carmichael"
    chain = cli("path", *ends, "covers.csv", "--credit", "writer", "--format", "json").json
    assert [(s["covered"], s["year"]) for s in chain["steps"]] == [
        ("Carole King", 1974),
        ("Hoagy Carmichael", None),
    ]
    assert covers.path(dataset, *ends, credit="writer") == chain
    covers.export(dataset, tmp_path / "edges.csv", credit="writer")
    edges = pd.read_csv(tmp_path / "edges.csv")[["source", "target", "weight"]]
    assert sorted(edges.itertuples(index=False, name=None)) == sorted(VOTES)


def test_one_who_only_writes_is_pointed_to_the_flag(build, cli):
    build(WRITTEN)
    assert "see --credit writer" in cli("artist", "Gerry Goffin", "covers.csv").err


def test_without_writers_the_error_says_how_to_read_them(build):
    with pytest.raises(covers.CoversError, match=r"columns=\{'writer': 'NAME'\}"):
        covers.rank(build(COVERS), credit="writer")


def test_da_tacos_by_writer(shared):
    dataset = covers.build(shared / "data" / "covers" / "da-tacos_metadata.zip")
    table = covers.rank(dataset, 3, credit="writer", method="count")
    assert list(table["artist"]) == ["John Lennon", "Richard Rodgers", "Cole Porter"]
    assert table["score"][0] == pytest.approx(745, abs=5)


@pytest.fixture
def dataset(build, tmp_path):
    return build(COVERS, artist_table=write(tmp_path / "facts.csv", FACTS))


@pytest.mark.parametrize(
    ("where", "artists"),
    [
        ({"genre": "jazz"}, {"Ann", "Bo"}),
        ({"Genre": ["Rock", "Soul"]}, {"Bo", "Cy", "Di"}),
        (["genre=Soul", "country=UK"], {"Bo"}),
        ("genre=unknown", {"Ed"}),
    ],
)
def test_where_shows_artists_with_their_ranks_in_the_whole_graph(dataset, where, artists):
    whole = covers.rank(dataset, 0)
    expected = whole[whole["artist"].isin(artists)]
    found = covers.rank(dataset, 0, where=where)
    kept = ["rank", "artist", "score"]
    assert found[kept].to_numpy().tolist() == expected[kept].to_numpy().tolist()


def test_an_artist_counts_in_each_of_their_groups_and_the_unknown_are_one(dataset, cli, tmp_path):
    table = covers.rank(dataset, 0, by="genre", method="count")
    assert table[["group", "score", "artists", "leader"]].to_numpy().tolist() == [
        ["Soul", 3, 2, "Bo"],
        ["Jazz", 2, 2, "Bo"],
        ["Rock", 1, 1, "Cy"],
        ["(unknown)", 0, 1, "Ed"],
    ]
    british = covers.rank(dataset, 0, by="genre", where="country=UK", method="count")
    assert dict(zip(british["group"], british["score"], strict=True)) == {
        "Jazz": 2,
        "Soul": 2,
        "Rock": 1,
    }
    assert covers.artist(dataset, "Bo")["facts"] == {"genre": ["Jazz", "Soul"], "country": ["UK"]}
    dataset.save(tmp_path / "covers.parquet")
    assert "gives no genre for 1 artist." in " ".join(cli("rank", "--by", "genre").out.split())


def test_flows_run_from_the_coverers_group_to_the_covered(dataset):
    found = flows(rank_artists(columns_of(dataset), RankOptions()).graph, "country")
    edges = found.matrix.todok().items()
    assert {(found.names[i], found.names[j]): weight for (i, j), weight in edges} == {
        ("US", "UK"): 1,
        ("UK", "UK"): 1,
        ("UK", "US"): 1,
        ("(unknown)", "UK"): 1,
    }


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"by": "label"}, "has no label. It has: "),
        ({"where": "genre=Jaz"}, "Did you mean: Jazz"),
        ({"where": "genre=Polka"}, "The commonest are: Jazz; Soul; Rock"),
        ({"where": ["genre=Rock", "country=US"]}, "No artist of the covers graph"),
        ({"by": "genre", "stability": True}, "ranks groups"),
    ],
)
def test_a_wrong_field_or_value_says_what_there_is(dataset, options, message):
    with pytest.raises(covers.CoversError, match=message):
        covers.rank(dataset, **options)


POOL = ["covers1000", "shs100k2_test.csv", "da-tacos_metadata.zip", "wxpn_885.json"]


@pytest.mark.parametrize(
    ("files", "table", "name", "field", "value"),
    [
        (POOL, "allmusic_artists.csv.gz", "name", "main_genre", "Jazz"),
        (POOL[1:2], "shs_artists.csv.gz", "common_name", "home_country", "Germany"),
    ],
)
def test_groups_and_filters_agree_with_pandas(shared, files, table, name, field, value):
    table = shared / "data" / "artists" / table
    dataset = covers.build([shared / "data" / "covers" / f for f in files], artist_table=table)
    whole = covers.rank(dataset, 0).set_index("artist")
    facts = pd.read_csv(table, dtype=str, keep_default_na=False)
    facts = facts.set_index(facts[name].str.replace("Ã£", "ã").map(name_key))[field].str.rstrip(";")
    keys = whole.index.map(name_key)
    # pandas cannot tell which of several namesakes is meant, so for these the build is asked.
    unsure = keys.isin(facts.index[facts.index.duplicated()])
    group = pd.Series(keys.map(facts[~facts.index.duplicated()]), whole.index).replace("", None)
    ranking = dataset.ranking()
    namesakes = {a: ranking.artist(a)["facts"].get(field) for a in whole.index[unsure]}
    group = pd.concat([group[~unsure], pd.Series(namesakes).explode()]).fillna("(unknown)")
    expected = whole.join(group.rename("group")).groupby("group")
    groups = covers.rank(dataset, 0, by=field).set_index("group")
    for column in ("score", "times_covered"):
        assert groups[column].to_dict() == pytest.approx(expected[column].sum().to_dict())
    chosen = covers.rank(dataset, 0, where={field: value}).set_index("artist")["rank"]
    assert chosen.to_dict() == expected.get_group(value)["rank"].to_dict()
