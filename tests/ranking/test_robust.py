"""The robust score, against its definition, and what the plain table says of it."""

import random
from collections import Counter

import numpy as np
import pytest

import covers
from benchmarks import agreement
from covers.dataset.model import columns_of
from covers.ranking import stability
from covers.ranking.options import RankOptions
from covers.ranking.ranked import rank_artists
from tests.support import as_csv, scores, write

HEADER = ("song", "artist", "original_artist", "year")
SQUARE_ROOTS = {"song_root": 2, "smoothing": 5}


def random_covers(songs=40, artists=25, seed=0):
    draw, names = random.Random(seed), [f"Act {i:02}" for i in range(artists)]
    rows = []
    for song in range(songs):
        original, *coverers = draw.sample(names, draw.choice([2, 2, 3, 5, 12]))
        rows += [(f"Song {song}", by, original, draw.randint(1960, 1999)) for by in coverers]
    return rows


def by_definition(links, song_root=3, smoothing=20, alpha=0.85, seeds=None):
    """A dense solve of x = xP + (what is left)·v. A link is (song, from, to)."""
    names = sorted({name for _, *ends in links for name in ends})
    of_song, made = Counter(link[0] for link in links), Counter(link[1] for link in links)
    passed = np.zeros((len(names), len(names)))
    for song, source, target in links:
        weight = of_song[song] ** (1 / song_root) / of_song[song]
        passed[names.index(source), names.index(target)] += (
            alpha * weight / (made[source] + smoothing)
        )
    jumps = np.array([seeds.get(name, 0) if seeds else 1 for name in names], float)
    visits = np.linalg.solve(np.eye(len(names)) - passed.T, jumps)
    return dict(zip(names, visits / visits.sum(), strict=True))


def test_square_roots_and_5_give_the_worked_answer(shared):
    dataset = covers.build(shared / "cases" / "covers" / "one-star-one-cover.csv")
    found = scores(dataset, method="robust", **SQUARE_ROOTS)
    worked = {"The Beatles": 0.139654, "Bob Dylan": 0.116200, "Arthur Alexander": 0.110330}
    assert found == pytest.approx(dict.fromkeys(found, 0.090545) | worked, abs=5e-7)
    assert list(scores(dataset, method="robust"))[:3] == list(worked)
    assert next(iter(scores(dataset))) == "Arthur Alexander"


@pytest.mark.parametrize(
    "options",
    [{}, SQUARE_ROOTS, {"alpha": 0.3}, {"smoothing": 0}, {"seeds": {"Act 01": 1, "Act 02": 3}}],
)
@pytest.mark.parametrize("tol", [1e-10, 1e-3])
def test_the_score_is_its_definition_within_the_bound(build, options, tol):
    rows = random_covers()
    table = covers.rank(build(as_csv([HEADER, *rows])), 0, method="robust", tol=tol, **options)
    exact = by_definition([row[:3] for row in rows], **options)
    error = np.abs(table["score"] - table["artist"].map(exact)).sum()
    assert error <= table.attrs["error_bound"] <= tol


def test_it_takes_years_and_the_reverse_graph(build):
    rows = random_covers()
    dataset = build(as_csv([HEADER, *rows]))
    early = [row[:3] for row in rows if row[3] < 1980]
    assert scores(dataset, method="robust", years=":1979") == pytest.approx(by_definition(early))
    turned = [(song, original, by) for song, by, original, _ in rows]
    assert scores(dataset, method="robust", graph="reverse") == pytest.approx(by_definition(turned))


def test_on_collaborations_a_song_counts_its_shared_performances(build):
    dataset = build("song,artist\nS,Ann feat. Bo\nT,Ann feat. Cy\nU,Ann feat. Bo\n")
    pairs = [("Ann", "Bo"), ("Ann", "Cy"), ("Ann", "Bo")]
    links = [(i, *ends) for i, ends in enumerate([*pairs, *(pair[::-1] for pair in pairs)])]
    assert scores(dataset, method="robust", graph="collab") == pytest.approx(by_definition(links))


def test_in_a_pair_list_a_weight_is_so_many_covers_of_different_songs(build):
    weighted = build("source,target,weight\nAnn,Bo,3\nBo,Cy,1\nAnn,Cy,1\n")
    pairs = [("Ann", "Bo")] * 3 + [("Bo", "Cy"), ("Ann", "Cy")]
    exact = by_definition([(i, *pair) for i, pair in enumerate(pairs)])
    assert scores(weighted, method="robust") == pytest.approx(exact)
    assert set(covers.rank(weighted)["rests_on"].dropna()) == {"coverer"}


def test_without_its_two_changes_it_is_pagerank(build):
    dataset = build(as_csv([HEADER, *random_covers()]))
    for options in ({}, {"unweighted": True}):
        plain = scores(dataset, method="robust", song_root=1, smoothing=0, **options)
        assert plain == pytest.approx(scores(dataset, **options))


@pytest.mark.parametrize("options", [{}, {"seeds": "Act 03"}, {"graph": "reverse"}])
def test_networkx_agrees(build, options):
    dataset = build(as_csv([HEADER, *random_covers()]))
    table = covers.rank(dataset, compare=True, method="robust", **options)
    assert table.attrs["comparison"]["l1"] < 1e-10
    assert list(table["networkx_rank"]) == list(table["rank"])


@pytest.mark.parametrize("solve", [stability.one_by_one, stability.together])
@pytest.mark.parametrize("seeds", [None, {"Act 01": 1}])
@pytest.mark.parametrize(("method", "form"), [("robust", (3, 20)), ("pagerank", (1, 0))])
def test_a_redraw_is_the_ranking_of_the_songs_drawn(build, solve, seeds, method, form):
    rows = random_covers()
    columns = columns_of(build(as_csv([HEADER, *rows])))
    ranked = rank_artists(columns, RankOptions.of(method=method, seeds=seeds))
    song = columns.song[ranked.graph.links.row]
    draws = np.random.default_rng(0).poisson(1, (3, 40))
    for times, found in zip(draws, solve(ranked, song)(draws.astype(float)), strict=True):
        copies = {columns.title(number): count for number, count in enumerate(times)}
        drawn = [((s, copy), by, of) for s, by, of, _ in rows for copy in range(copies[s])]
        exact = by_definition(drawn, *form, seeds=seeds)
        assert dict(zip(ranked.graph.names, found, strict=True)) == pytest.approx(exact, abs=5e-5)


def test_ranges_are_the_same_when_redraws_are_solved_together(build, monkeypatch):
    ranking = build(as_csv([HEADER, *random_covers()])).ranking(method="robust")
    one_by_one = ranking.table(stability=True)
    monkeypatch.setattr(stability, "_MANY_LINKS", 0)
    monkeypatch.setattr(stability, "one_by_one", None)
    assert ranking.table(stability=True).equals(one_by_one)


def test_the_plain_table_marks_what_rests_on_little_and_names_the_flag(cli, tmp_path):
    rows = [
        (f"Hit {star} {i}", f"Fan {star} {i}", f"Star {star}", "")
        for star in range(10)
        for i in range(5)
    ]
    rows += [(f"Album {star}", f"Star {star}", f"Unknown {star}", "") for star in range(4)]
    path = write(tmp_path / "a.csv", as_csv([HEADER, *rows]))
    found = {
        row["artist"]: row for row in cli("rank", path, "--top", 0, "--format", "json").json["rows"]
    }
    assert (found["Star 0"]["robust_rank"], found["Star 0"]["rests_on"]) == (1, None)
    assert (found["Unknown 0"]["robust_rank"], found["Unknown 0"]["rests_on"]) == (
        11,
        "song and coverer",
    )
    warning = "4 of PageRank's top ten are not in the robust top ten: see --method robust."
    assert warning in cli("rank", path).out
    assert warning in cli("rank", path, "--format", "csv").err
    assert "--method robust" not in cli("rank", path, "--method", "robust").out
    write(path, as_csv([HEADER, *rows[:50]]))
    assert "--method robust" not in cli("rank", path).out


def test_the_share_that_rests_on_inferred_originals_is_stated(cli, tmp_path):
    stated = write(
        tmp_path / "a.csv", "song,artist,original_artist\nS,Bo,Ann\nT,Cy,Ann\nU,Di,Ann\n"
    )
    dated = write(tmp_path / "b.csv", "song,artist,year\nV,Ann,1960\nV,Ed,1970\n")
    ranking = covers.build([stated, dated]).ranking()
    assert ranking.table().attrs["inferred_share"] == 0.25
    assert ranking.table()["inferred_score_share"][0] == pytest.approx(0.25)
    assert ranking.artist("Ann")["inferred_score_share"] == pytest.approx(0.25)
    assert "For 25% of the covers the original is inferred" in cli("rank", stated, dated).out
    assert "bring 25% of the earned score" in cli("artist", "Ann", stated, dated).out
    assert "inferred" not in cli("rank", stated).out.lower()


@pytest.mark.parametrize("name", agreement.SETS)
def test_it_agrees_with_allmusic_more_than_pagerank_and_the_count_do(shared, name):
    dataset = covers.build([shared / "data" / "covers" / file for file in agreement.SETS[name]])
    methods = {method: agreement.METHODS[method] for method in ("Count", "PageRank", "Robust")}
    table = agreement.measure(dataset, shared / "data" / "judges", methods)
    assert table["AllMusic"].idxmax() == "Robust"
    if name == "Pool":
        assert (table.loc["Robust"] >= [0.69, 0.71, 0.5]).all()


def test_agreement_is_ndcg_in_which_ties_share_their_gain():
    found = agreement.ndcg(np.array([3.0, 1, 1]), np.array([1.0, 4, 0]), [4, 1, 8])
    assert found == pytest.approx((1 + 2 / np.log2(3) + 2 / 2) / (8 + 4 / np.log2(3) + 1 / 2))
