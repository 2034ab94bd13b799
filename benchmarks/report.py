"""Time `covers report` on a constructed CSV, beside a pandas and networkx script that only ranks.

    python benchmarks/report.py 1000000

Both start from the CSV. Fails if the page is over its budget. Linux only.
"""

import sys
import tempfile
from pathlib import Path

from end_to_end import COVERS, HERE, generate
from measure import run_once

MOST_SECONDS, MOST_MEGABYTES = 60, 10


def run(covers: int, folder: Path) -> bool:
    source, page = generate("write_csv", folder / "covers.csv", covers), folder / "covers.html"
    seconds, _, memory = run_once([*COVERS, "report", source, "-o", page])
    peer_seconds, _, peer_memory = run_once([sys.executable, HERE / "peer_script.py", source])
    megabytes = page.stat().st_size / 1e6
    print(
        f"| {covers:,} | {megabytes:.1f} MB | {seconds:.1f} s | {memory:,.0f} MB "
        f"| {peer_seconds:.1f} s | {peer_memory:,.0f} MB "
        f"| {seconds / peer_seconds:.2f} | {memory / peer_memory:.2f} |",
        flush=True,
    )
    return seconds < MOST_SECONDS and megabytes < MOST_MEGABYTES


if __name__ == "__main__":
    print("| Covers | File | Time | Memory | Peer time | Peer memory | Time ratio | Memory ratio |")
    print("|" + "---:|" * 8)
    for size in sys.argv[1:] or ["1000000"]:
        with tempfile.TemporaryDirectory() as scratch:
            if not run(int(size), Path(scratch)):
                sys.exit(f"Over the budget of {MOST_SECONDS} s and {MOST_MEGABYTES} MB.")
