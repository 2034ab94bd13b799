import shutil
from pathlib import Path

import numpy as np
import pytest

MATRIX = np.array([[0.0, 2, 1, 0], [0, 0, 1, 0], [1, 1, 0, 1], [0, 0, 0, 0]])
ONE = np.eye(4)


@pytest.fixture
def ranked(cli):
    Path("links.txt").write_text("a b 2\na c 1\nb c 1\nc a 1\nc b 1\nc d 1\n")
    return lambda flags="": cli("pagerank", "links.txt", *flags.split())


def scores_of(run):
    return [row["score"] for row in sorted(run.json["rows"], key=lambda row: row["node"])]


def test_json_keys_and_ties_by_name(ranked):
    found = ranked("--format json").json
    assert (found["method"], found["alpha"]) == ("pagerank", 0.85)
    assert found["iterations"] > 0 < found["error_bound"] <= 1e-10
    assert [(row["rank"], row["node"]) for row in found["rows"]] == list(enumerate("cbad", 1))
    assert (
        ranked("--format csv --top 3 --solver direct").out.splitlines()[-1].startswith("3,a,0.178")
    )


@pytest.mark.parametrize("solver", ["auto", "gauss-seidel", "stream"])
@pytest.mark.parametrize(
    ("flags", "problem"),
    [
        ("--alpha 0.5", (MATRIX, 0.5)),
        ("--reverse", (MATRIX.T,)),
        ("--undirected", (MATRIX + MATRIX.T,)),
        ("--degree-weighted total", (MATRIX * [4, 4, 5, 1],)),
        ("--seed a=2 --seed b --seed a", (MATRIX, 0.85, np.array([3, 1, 0, 0]))),
        ("--seed a --dangling b", (MATRIX, 0.85, ONE[0], ONE[1])),
        ("--seed a --dangling uniform", (MATRIX, 0.85, ONE[0], np.ones(4))),
        (
            "--method topics --topic x:a --topic y:b --topic y:c --mix x --mix y=4 --dangling d",
            (MATRIX, 0.85, np.array([1, 2, 2, 0]), ONE[3]),
        ),
    ],
)
def test_flags_reach_the_engine(ranked, textbook, solver, flags, problem):
    run = ranked(f"{flags} --solver {solver} --format json")
    assert scores_of(run) == pytest.approx(textbook.pagerank(*problem), abs=1e-10)


@pytest.mark.parametrize(
    ("flags", "moved"),
    [
        ("", lambda h: (MATRIX, 0.85 + h)),
        ("--edge a b", lambda h: (MATRIX + h * np.outer(ONE[0], ONE[1]),)),
        ("--toward d", lambda h: (MATRIX, 0.85, (1 - h) / 4 + h * ONE[3])),
    ],
)
def test_sensitivity(ranked, textbook, flags, moved):
    difference = (textbook.pagerank(*moved(1e-6)) - textbook.pagerank(*moved(-1e-6))) / 2e-6
    run = ranked(f"--method sensitivity {flags} --format json")
    assert scores_of(run) == pytest.approx(difference, abs=1e-8)


def test_other_methods(ranked):
    def scores(flags):
        return scores_of(ranked(f"{flags} --format json"))

    assert scores("--method dirichlet --fix c=3")[2:] == pytest.approx([3, 0.8875 / 0.7875])
    assert scores("--method salsa") == pytest.approx(np.array([1, 3, 2, 1]) / 7)
    assert scores("--method salsa --hubs") == pytest.approx(np.array([3, 1, 3, 0]) / 7)
    assert scores("--method hits --root d") == [0, 1]
    assert scores("--steps 1 --start b --alpha 1") == [0, 0, 1, 0]
    listed = ranked("--matrix --format json").json["matrix"]
    assert listed[1] == {
        "source": "a",
        "target": "b",
        "probability": pytest.approx(0.6042, abs=5e-5),
    }


def test_surfer_follows_the_random_seed(ranked):
    flags = "--solver surfer --steps 2000"
    assert "Standard error" in ranked(flags).out
    assert ranked(flags).out == ranked(flags).out != ranked(f"{flags} --random-seed 1").out


@pytest.mark.parametrize("flags", ["", "--seed a --dangling b --solver stream", "--method hits"])
def test_compare(ranked, flags):
    found = ranked(f"{flags} --compare --format json").json
    assert found["comparison"]["l1"] < 1e-9
    assert found["comparison"]["rank_correlation"] == pytest.approx(1)
    assert [row["networkx_rank"] for row in found["rows"]] == [1, 2, 3, 4]


def test_compare_shows_a_real_difference(ranked, textbook):
    found = ranked("--steps 0 --compare --format json").json["comparison"]
    assert found["l1"] == pytest.approx(np.abs(textbook.pagerank(MATRIX) - 0.25).sum())


@pytest.mark.parametrize(
    ("flags", "code", "cause"),
    [
        ("--alpha 2", 2, "--alpha"),
        ("--alpha nan", 2, "--alpha"),
        ("--tol 0", 2, "--tol"),
        ("--steps -1", 2, "--steps"),
        ("--solver magic", 2, "Choose from"),
        ("--solver direct --alpha 1", 2, "below 1"),
        ("--solver stream --unweighted", 2, "in memory"),
        ("--seed a=-1", 2, "negative"),
        ("--seed a=0", 2, "sum to 0"),
        ("--method hits --seed a", 2, "--seed goes with"),
        ("--method dirichlet", 2, "--fix"),
        ("--method dirichlet --fix a", 2, "NODE=SCORE"),
        ("--method topics --topic a", 2, "NAME:NODE"),
        ("--encoding klingon", 2, "is unknown"),
        ("--plot links.txt", 2, "will not be overwritten"),
        ("--seed aa", 1, "Did you mean 'a'"),
        ("--max-steps 2", 1, "did not converge"),
        ("--input-format pairs", 1, "links.txt, line 1"),
    ],
)
def test_refusal_is_one_line(ranked, flags, code, cause):
    run = ranked(flags)
    assert (run.code, run.out, run.err.count("\n")) == (code, "", 1)
    assert cause in run.err


def test_empty_file_gives_no_rows(cli):
    Path("empty.txt").touch()
    assert cli("pagerank", "empty.txt", "--plot", "p.html", "--format", "json").json["rows"] == []


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs chromium")
def test_plot_draws_offline_and_keeps_labels_as_text(cli):
    from playwright.sync_api import sync_playwright

    labels = ["</script><b>x</b>", "<a href=y>z</a>&amp;", "2020-01-01"]
    Path("<i>.csv").write_text("source,target\n{},{}\n{},{}\n".format(*labels[:2], *labels[1:]))
    assert cli("pagerank", "<i>.csv", "--solver", "power", "--plot", "p.html").code == 0
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        requests = []
        page.on("request", lambda request: requests.append(request.url))
        page.goto(Path("p.html").resolve().as_uri())
        page.wait_for_selector("#scores .point")
        assert page.locator("#leaders .ytick text").all_text_contents() == labels[::-1]
        assert page.locator("#convergence .point").count() > 10
        assert page.inner_text("h1") == "PageRank: <i>.csv"
    assert len(requests) == 1


@pytest.mark.parametrize(
    ("flags", "sentence"),
    [
        ("", "'a' links to 'b' with weight 2"),
        ("--reverse --unweighted", "'b' links to 'a'"),
        ("--undirected --solver stream", "'a' and 'b' link to each other with weight 2"),
    ],
)
def test_reading_is_told_by_a_real_edge(ranked, flags, sentence):
    assert ranked(flags).err == f"links.txt: {sentence}, and 5 more edges\n"


@pytest.mark.parametrize(
    ("case", "scores"),
    [
        ("graphs/undirected-header.tsv", [0.4865, 0.2568, 0.2568]),
        ("graphs/undirected-comment.txt", [0.4865, 0.2568, 0.2568]),
        ("graphs/gephi-mutual.csv", [0.2184, 0.3854, 0.3962]),
        ("graphs/hash-label.txt", [1 / 3] * 3),
        ("graphs/pandas-index.csv", [1 / 3] * 3),
        ("covers/weight-named-value.csv", [0.2597, 0.4584, 0.2818]),
    ],
)
def test_shared_case(cli, shared, case, scores):
    run = cli("pagerank", shared / "cases" / case, "--format", "json")
    assert scores_of(run) == pytest.approx(scores, abs=1e-4)
