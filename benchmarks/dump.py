"""Time `covers scrape musicbrainz-dump` against tar and pandas on constructed dumps.

    python benchmarks/dump.py 1000000 10000000

An argument is a number of recordings, or an archive that dump_generate.py wrote. CPU time includes
the decompressor's; memory is the peak of the largest process. Needs a POSIX system.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import Cost, run_once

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


def measure(*command: object) -> Cost:
    return run_once([str(word) for word in command])


def run(given: str, folder: Path) -> None:
    python, archive = sys.executable, Path(given)
    if given.isdigit():
        measure(python, HERE / "dump_generate.py", given, folder)
        archive = folder / "mbdump.tar.bz2"
    ours, theirs = folder / "ours.parquet", folder / "theirs.parquet"
    own = measure(python, "-m", "covers", "scrape", "musicbrainz-dump", archive, "-o", ours)
    program = "lbzip2" if shutil.which("lbzip2") else "bzip2"
    tar = measure("tar", "--use-compress-program", program, "-xf", archive, "-C", folder)
    pandas = measure(python, HERE / "dump_peer.py", folder, theirs)
    peer = Cost(
        tar.seconds + pandas.seconds, tar.cpu_seconds + pandas.cpu_seconds, pandas.megabytes
    )
    compared = subprocess.check_output([python, "-c", COMPARE, ours, theirs])
    different, rows = map(int, compared.split()[-2:])
    if different:
        sys.exit(f"{different} rows differ from the peer's")
    print(f"{given}: {archive.stat().st_size / 1e6:,.0f} MB of archive, {rows:,} rows out")
    for name, mine, other in zip(Cost._fields, own, peer, strict=True):
        print(f"  {name:12} {mine:8.1f}  peer {other:8.1f}  ratio {mine / other:.2f}")
    print(f"  tar alone took {tar.cpu_seconds:.1f} CPU seconds", flush=True)


if __name__ == "__main__":
    for argument in sys.argv[1:] or ["1000000"]:
        with tempfile.TemporaryDirectory() as scratch:
            run(argument, Path(scratch))
