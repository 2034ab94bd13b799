"""No output replaces a source of its data, however the source was found or spelled."""

import gzip
import pickle
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import covers
from tests.support import CLEAN, write

WRITERS = ["export", "report"]


def assert_refused(cli, source, *arguments):
    before = Path(source).read_bytes()
    run = cli(*arguments)
    assert (run.code, "is an input" in run.err) == (2, True), run.err
    assert Path(source).read_bytes() == before


@pytest.mark.parametrize("command", WRITERS)
@pytest.mark.parametrize("spelling", ["data/mine.csv", "data/../data/mine.csv", "link.csv"])
@pytest.mark.parametrize("found", ["named", "in a folder", "in ./data", "stored"])
def test_a_source_however_it_was_found(cli, tmp_path, command, spelling, found):
    source = write(tmp_path / "data/mine.csv", CLEAN)
    Path("link.csv").symlink_to(source)
    if found == "stored":
        assert cli("build", "link.csv").code == 0
    paths = {"named": [source], "in a folder": ["data"]}.get(found, [])
    assert_refused(cli, source, command, *paths, "-o", spelling)


@pytest.mark.parametrize("kept", ["names.txt", "covers.parquet", "packed.zip", "more.csv.gz"])
def test_everything_that_a_build_read_and_the_dataset_itself(cli, tmp_path, kept):
    write(tmp_path / "names.txt", "Cash => Johnny Cash\n")
    write(tmp_path / "more.csv.gz", gzip.compress(CLEAN.encode()))
    with zipfile.ZipFile("packed.zip", "w") as archive:
        archive.writestr("inner.csv", CLEAN)
    assert cli("build", "packed.zip", "more.csv.gz", "--aliases", "names.txt").code == 0
    assert_refused(cli, kept, "report", "-o", kept)


def test_a_file_of_a_song_folder_that_gave_no_row(cli, tmp_path):
    for name, text in (("A", "First release"), ("B", ""), ("Various Artists", "")):
        write(tmp_path / f"songs/Song/{name}.txt", text)
    assert cli("build", "songs").code == 0
    assert_refused(cli, kept := "songs/Song/Various Artists.txt", "report", "-o", kept)


@pytest.mark.parametrize("moved", ["project", "project/covers.parquet"])
def test_after_a_move_and_from_another_folder(cli, tmp_path, monkeypatch, moved):
    write(tmp_path / "project/mine.csv", CLEAN)
    monkeypatch.chdir("project")
    assert cli("build", "mine.csv").code == 0
    monkeypatch.chdir(tmp_path)
    shutil.move(moved, "moved")
    [source] = tmp_path.glob("*/mine.csv")
    dataset = "moved/covers.parquet" if moved == "project" else "moved"
    assert_refused(cli, source, "export", "-d", dataset, "-o", source)


def test_a_source_that_was_moved(cli, tmp_path):
    write(tmp_path / "old/mine.csv", CLEAN)
    assert cli("build", "old").code == 0
    shutil.move("old", "new")
    assert_refused(cli, "new/mine.csv", "export", "-o", "new/mine.csv")


def test_a_dataset_that_lists_no_files_guards_those_that_it_names(cli, tmp_path):
    shutil.copy(Path(__file__).parent / "fixtures/version-1.parquet", "covers.parquet")
    source = write(tmp_path / Path(covers.load().account["sources"][0]["name"]).name, CLEAN)
    assert_refused(cli, source, "export", "-o", source)


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/stdin to name its file")
def test_a_source_on_standard_input(tmp_path):
    with write(tmp_path / "mine.csv", CLEAN).open() as source:
        command = [sys.executable, "-m", "covers", "export", "-", "-o", "mine.csv"]
        run = subprocess.run(command, stdin=source, cwd=tmp_path, capture_output=True)
    assert run.returncode == 2
    assert (tmp_path / "mine.csv").read_text(encoding="utf-8") == CLEAN


@pytest.mark.parametrize("call", [covers.export, covers.report])
def test_python_calls_also_after_a_change_of_folder(tmp_path, monkeypatch, call):
    source = write(tmp_path / "project/mine.csv", CLEAN)
    monkeypatch.chdir(source.parent)
    dataset = covers.build("mine.csv")
    monkeypatch.chdir(tmp_path)
    for data in (dataset, pickle.loads(pickle.dumps(dataset))):
        with pytest.raises(covers.UsageError, match="is an input"):
            call(data, source)
    assert source.read_text(encoding="utf-8") == CLEAN


def test_an_earlier_result_is_replaced_even_if_named_like_a_source(cli, tmp_path):
    write(tmp_path / "mine.csv", CLEAN)
    earlier = write(tmp_path / "out/mine.csv", "old")
    assert cli("build", "mine.csv").code == cli("export", "-o", earlier).code == 0
    assert earlier.read_text(encoding="utf-8").startswith("source,target")


def test_a_graph_file_under_its_own_plot(cli, tmp_path):
    graph = write(tmp_path / "graph.html", "a b\nb c\n")
    assert_refused(cli, graph, "pagerank", graph, "--input-format", "edges", "--plot", graph)
