"""`covers scrape` beside a user's own files."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.scraping.dump_files import Dump, write_archive, write_folder
from tests.support import write

PAGE = "<table><tr><th>Song<th>Artist<th>Original artist<tr><td>Anchor<td>Birch<td>Alder</table>"
SCRIPT = "import sys\n{}\nfrom covers.cli.main import main\nmain(sys.argv[1:])\n"
SCRAPE = ("scrape", "page", "saved.html", "-o", "out.csv")


def python(folder, *words):
    return subprocess.run([sys.executable, *words], cwd=folder, capture_output=True, text=True)


@pytest.mark.parametrize(
    ("own", "start"),
    [("scrapers/__init__.py", ["-m", "covers"]), ("scrapers/errors.py", ["script.py"])],
)
def test_a_folder_of_the_users_named_scrapers_is_never_run(tmp_path, written, own, start):
    write(tmp_path / own, "raise SystemExit('the wrong package')")
    write(tmp_path / "script.py", SCRIPT.format(""))
    write(tmp_path / "saved.html", PAGE)
    run = python(tmp_path, *start, *SCRAPE)
    assert run.returncode == 0, run.stderr
    assert written("artist", path=tmp_path / "out.csv") == [("Birch",)]
    assert "Alder" in python(tmp_path, *start, "rank", "out.csv").stdout


def test_a_script_that_has_imported_its_own_scrapers_is_told(tmp_path):
    write(tmp_path / "scrapers/__init__.py", "")
    write(tmp_path / "script.py", SCRIPT.format("import scrapers"))
    run = python(tmp_path, "script.py", *SCRAPE)
    assert (run.returncode, "Rename yours" in run.stderr) == (1, True)


@pytest.mark.parametrize("output", ["page.csv", "./sub/../page.csv", "link.csv", "twin.csv"])
def test_a_saved_page_is_never_replaced(cli, tmp_path, output):
    page = write(tmp_path / "page.csv", PAGE)
    Path("link.csv").symlink_to(page)
    os.link(page, "twin.csv")
    run = cli("scrape", "page", "page.csv", "-o", output)
    assert (run.code, "is an input" in run.err, page.read_text()) == (2, True, PAGE)


@pytest.mark.parametrize(("source", "part"), [("d.tar", "d.tar"), ("d", "d/mbdump/work")])
def test_a_dump_is_never_replaced(cli, source, part):
    pytest.importorskip("duckdb", reason="needs the extra `dump`")
    write_archive(Path("d.tar"), Dump().members())
    write_folder(Path("d"), Dump().members())
    before = Path(part).read_bytes()
    Path("out.csv").symlink_to(part)
    run = cli("scrape", "musicbrainz-dump", source, "-o", "out.csv")
    assert (run.code, "is an input" in run.err, Path(part).read_bytes()) == (2, True, before)
