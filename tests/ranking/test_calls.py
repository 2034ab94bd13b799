"""The Python calls, the Ranking object, and their options."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

import covers
from covers import engine
from covers.ranking.options import OPTIONS, RankKeywords, RankOptions, options_from_text
from tests.support import CLEAN, write


@pytest.fixture
def dataset(build):
    return build(CLEAN)


def test_a_ranking_is_solved_once_and_answers_as_the_calls_do(dataset, monkeypatch):
    table = covers.rank(dataset, 3, alpha=0.5)
    berry = covers.artist(dataset, "chuck berry", alpha=0.5)
    chain = covers.path(dataset, "Mötley Crüe", "Chuck Berry")
    ranking = dataset.ranking(alpha=0.5)
    monkeypatch.setattr(engine, "pagerank", None)
    pd.testing.assert_frame_equal(ranking.table(3), table)
    assert ranking.artist("chuck berry") == berry
    assert ranking.path("Mötley Crüe", "Chuck Berry") == chain
    assert [step["covered"] for step in chain["steps"]] == ["The Beatles", "Chuck Berry"]


def test_threads_share_a_ranking_and_an_answer_is_the_callers_own(dataset):
    names = list(covers.rank(dataset, None)["artist"])
    expected = [covers.artist(dataset, name) for name in names]
    ranking = dataset.ranking()
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(ranking.artist, names * 8)) == expected * 8
    ranking.artist(names[0])["contributors"].clear()
    assert ranking.artist(names[0]) == expected[0]


@pytest.mark.parametrize(
    ("given", "plainly"),
    [
        ({"years": 1963}, {"years": (1963, 1963)}),
        ({"years": np.int64(1963)}, {"years": (1963, 1963)}),
        ({"years": "1970:"}, {"years": (1970, None)}),
        ({"years": range(1960, 1979)}, {"years": (1960, 1978)}),
        ({"years": [1960.0, 1980]}, {"years": (1960, 1980)}),
        ({"top": None}, {"top": 0}),
        ({"top": np.int32(2)}, {"top": 2}),
        ({"seeds": pd.Series({"311": 1, "Björk": 3})}, {"seeds": {"311": 1, "Björk": 3}}),
        ({"seeds": pd.Series(["311", "Björk"])}, {"seeds": ["311", "Björk"]}),
        ({"seeds": np.array(["311"])}, {"seeds": "311"}),
        ({"method": None, "seeds": None}, {}),
    ],
)
def test_what_is_plain_is_accepted(dataset, given, plainly):
    pd.testing.assert_frame_equal(covers.rank(dataset, **given), covers.rank(dataset, **plainly))


@pytest.mark.parametrize(
    "given",
    [
        {"years": (1960,)},
        {"years": "sixties"},
        {"years": 1960.5},
        {"years": (1980, 1960)},
        {"top": -1},
        {"top": "ten"},
        {"top": 2.5},
        {"random_seed": -1},
        {"seeds": 3},
        {"seeds": {"311": "much"}},
        {"seeds": {"311": -1}},
        {"alpha": "high"},
        {"tol": 0},
        {"graph": "friends"},
        {"method": ["hits"]},
        {"unweighted": "perhaps"},
        {"song_root": 0},
        {"smoothing": -1},
        {"credit": "label"},
        {"where": "Jazz"},
        {"by": 3},
        {"seed": "311"},
        {"compare": "no"},
    ],
)
def test_the_rest_is_a_usage_error_that_names_the_argument(dataset, given):
    with pytest.raises(covers.UsageError, match=next(iter(given))) as refused:
        covers.rank(dataset, **given)
    assert "--" not in str(refused.value)


@pytest.mark.parametrize("paths", [[], (), "", None, 7, [None], iter(())])
def test_only_a_call_without_paths_builds_the_starter(paths):
    with pytest.raises(covers.UsageError, match="paths"):
        covers.build(paths)


def test_a_path_stands_for_its_dataset(dataset, tmp_path):
    dataset.save(tmp_path / "saved.parquet")
    for path in (str(tmp_path / "covers.csv"), tmp_path / "saved.parquet"):
        pd.testing.assert_frame_equal(covers.rank(path), covers.rank(dataset))


def test_data_frames_stand_for_files(dataset, tmp_path):
    frame = pd.read_csv(tmp_path / "covers.csv", dtype=str)
    pd.testing.assert_frame_equal(covers.rank(frame), covers.rank(dataset))
    frame = frame.rename(columns={"artist": "who"})
    facts = pd.DataFrame({"artist": ["Chuck Berry"], "genre": ["Rock"]})
    joined = covers.build([frame[:3], frame[3:]], columns={"artist": "who"}, artist_table=facts)
    names = [source["name"] for source in joined.account["sources"]]
    assert names == ["data frame 1", "data frame 2"]
    assert list(covers.rank(joined, where="genre=Rock")["times_covered"]) == [2]


def test_a_merged_spelling_finds_its_artist(build, tmp_path):
    aliases = write(tmp_path / "aliases.csv", "The Fab Four,The Beatles\n")
    dataset = build(CLEAN + "Boys,The Fab Four,The Shirelles,1963\n", aliases=aliases)
    assert covers.artist(dataset, "fab four")["artist"] == "The Beatles"


def test_an_export_never_replaces_a_source(dataset, tmp_path):
    with pytest.raises(covers.UsageError, match="is an input"):
        covers.export(dataset, tmp_path / "." / "covers.csv")
    assert (tmp_path / "covers.csv").read_text(encoding="utf-8") == CLEAN


def test_artists_whom_the_seeds_do_not_reach_have_no_rank(cli, dataset, tmp_path):
    ranking = dataset.ranking(seeds="Mötley Crüe")
    table = ranking.table(0)
    assert list(table["artist"][:3]) == ["Mötley Crüe", "The Beatles", "Chuck Berry"]
    assert list(table["rank"][:3]) == [1, 2, 3]
    assert table["rank"][3:].isna().all()
    assert (ranking.artist("311")["rank"], ranking.artist("311")["unreached"]) == (None, True)
    seeded = (write(tmp_path / "a.csv", CLEAN), "--seed", "Mötley Crüe")
    assert "311 is unreached" in cli("artist", "311", *seeded).out
    assert cli("rank", *seeded, "--top", 4, "--stability").out.count("unreached") == 1


def test_a_type_checker_knows_every_option():
    assert RankKeywords.__annotations__.keys() == OPTIONS.keys()


def test_options_go_to_text_and_to_flags_and_back():
    options = RankOptions(
        graph="reverse",
        seeds={"A=2": 1, "B": 0.25},
        years=(None, 1999),
        unweighted=True,
        where={"genre": ["R&B", "a=b"]},
    )
    assert options_from_text(options.as_text() | {"page": ["2"], "tol": [""]}) == options
    assert " ".join(options.flags()) == (
        "--graph reverse --seed A=2=1 --seed B=0.25 --years :1999 --unweighted "
        "--where genre=R&B --where genre=a=b"
    )
    assert RankOptions().flags() == []
