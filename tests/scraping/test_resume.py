"""However a run ends, the same command finishes it. The world is constructed."""

import signal
import subprocess
import sys
import threading

import pyarrow.parquet as pq
import pytest

from tests.scraping.loopback import Answer
from tests.scraping.world import ANCHOR, BY_ALDER, SHOWN, WebService


def test_a_capped_run_is_partial_and_holds_only_whole_songs(serve, scrape, written):
    server = serve(WebService(page_size=3))
    # Search, works, two pages of Anchor, and the first of the two pages of Beacon.
    command = ("musicbrainz", server, "--artist", "Alder", "--max-requests", 5)
    run = scrape(*command)
    assert (run.code, "partial" in run.err, len(server.requests)) == (0, True, 5)
    assert written(*SHOWN, "source_status") == [(*row, "partial") for row in ANCHOR]
    assert scrape(*command).code == 0
    assert written(*SHOWN, "source_status") == [(*row, "complete") for row in BY_ALDER]
    assert len(set(server.targets)) == len(server.targets)


@pytest.mark.parametrize("name", ["out.csv", "out.parquet"])
def test_a_partial_result_replaces_only_a_partial_one(serve, scrape, tmp_path, name):
    command = ("musicbrainz", serve(WebService()), "--artist", "Alder", "-o", name, "--max-age", 0)
    assert "Wrote 4 rows" in scrape(*command, "--max-requests", 3).err
    assert "Wrote 8 rows" in scrape(*command, "--max-requests", 4).err
    assert "Wrote 10 rows" in scrape(*command).err
    complete = (tmp_path / name).read_bytes()
    assert f"Kept {name}" in scrape(*command, "--max-requests", 3).err
    assert (tmp_path / name).read_bytes() == complete


def test_parquet_has_the_columns_of_the_csv(serve, scrape, written):
    server = serve(WebService())
    for name in ("out.csv", "out.parquet"):
        scrape("musicbrainz", server, "--artist", "Alder", "-o", name)
    assert pq.read_table("out.parquet").to_pylist() == written(path="out.csv")


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
@pytest.mark.parametrize(("stop", "code", "rows"), [("SIGKILL", -9, None), ("SIGINT", 130, ANCHOR)])
def test_a_signal_loses_nothing(serve, scrape, written, tmp_path, stop, code, rows):
    server, reached = serve(WebService()), threading.Event()
    server.faults[4] = lambda request: reached.set() or Answer(b" " * 600, drip=0.05)
    command = ["scrape", "musicbrainz", "--artist", "Alder", "--base-url", server.url]
    with subprocess.Popen(
        [sys.executable, "-m", "covers", *command, "--rate", "1000"],
        stderr=subprocess.PIPE,
        text=True,
        # A test run in the background would otherwise pass on "ignore Ctrl-C".
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert reached.wait(30)
        process.send_signal(getattr(signal, stop))
        assert "Traceback" not in process.communicate(timeout=30)[1]
    assert process.returncode == code
    if rows:
        assert written(*SHOWN, "source_status") == [(*row, "partial") for row in rows]
    else:
        assert not (tmp_path / "data").exists()
    assert scrape("musicbrainz", server, "--artist", "Alder").code == 0
    assert written(*SHOWN) == BY_ALDER
    assert not set(server.targets[:3]) & set(server.targets[3:])
