"""Time `covers scrape musicbrainz-dump` against tar and pandas on constructed dumps.

    python benchmarks/dump.py 1000000 10000000

Memory is the peak of the largest process. Needs a POSIX system.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent

# Prints how many (song, recording, date) rows the two results do not share, and our row count.
COMPARE = """
import duckdb, sys
ours, theirs = (duckdb.read_parquet(path) for path in sys.argv[1:])
a = "SELECT song_id, right(source_url, 36), rpad(replace(date, '-', ''), 8, '9')::INT FROM ours"
b = "SELECT song_id, recording_id, coalesce(day, 99999999)::INT FROM theirs"
different = duckdb.sql(f"({a} EXCEPT ALL {b}) UNION ALL ({b} EXCEPT ALL {a})")
print(len(different), len(ours))
"""


def measure(*command: object) -> tuple[float, float]:
    """Seconds and megabytes. This process stays small, as a child inherits its peak."""
    start = time.perf_counter()
    process = subprocess.Popen([str(word) for word in command], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"{command} failed")
    return time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def run(recordings: int, folder: Path) -> str:
    python, archive = sys.executable, folder / "mbdump.tar.bz2"
    ours, theirs = folder / "ours.parquet", folder / "theirs.parquet"
    measure(python, HERE / "dump_generate.py", recordings, folder)
    seconds, memory = measure(
        python, "-m", "covers", "scrape", "musicbrainz-dump", archive, "-o", ours
    )
    program = "lbzip2" if shutil.which("lbzip2") else "bzip2"
    unpacking, _ = measure("tar", "--use-compress-program", program, "-xf", archive, "-C", folder)
    joining, peer_memory = measure(python, HERE / "dump_peer.py", folder, theirs)
    compared = subprocess.check_output([python, "-c", COMPARE, ours, theirs])
    different, rows = map(int, compared.split()[-2:])
    if different:
        sys.exit(f"{different} rows differ from the peer's")
    peer = unpacking + joining
    return (
        f"| {recordings:,} | {archive.stat().st_size / 1e6:,.0f} MB | {rows:,} "
        f"| {seconds:.1f} s | {memory:,.0f} MB | {peer:.1f} s ({unpacking:.1f} s) "
        f"| {peer_memory:,.0f} MB | {seconds / peer:.2f} | {memory / peer_memory:.2f} |"
    )


if __name__ == "__main__":
    print(
        "| Recordings | Archive | Rows out | Time | Memory | Peer time (of it tar) "
        "| Peer memory | Time ratio | Memory ratio |"
    )
    print("|" + "---:|" * 9)
    for size in sys.argv[1:] or ["1000000"]:
        with tempfile.TemporaryDirectory() as scratch:
            print(run(int(size), Path(scratch)), flush=True)
