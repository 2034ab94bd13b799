"""Time `covers report` on a built dataset, beside a pandas and networkx script that only ranks.

    python benchmarks/report.py 1000000

The script starts from the constructed CSV that the dataset was built from. Needs a POSIX system.
"""

import sys
import tempfile
from pathlib import Path

from end_to_end import COVERS, HERE, generate, show
from measure import best_of, run_once

PEER = "pandas and networkx"


def run(covers: int, folder: Path) -> None:
    source = generate("write_csv", folder / "covers.csv", covers)
    dataset, page = folder / "covers.parquet", folder / "covers.html"
    run_once([*COVERS, "build", source, "-d", dataset])
    report = [*COVERS, "report", "-d", dataset, "-o", page]
    commands = {
        PEER: [sys.executable, HERE / "peer_script.py", source],
        "covers report": report,
        "covers report --method robust": [*report, "--method", "robust"],
    }
    costs = best_of(commands, rounds=2)
    print(f"{covers:,} covers; the page is {page.stat().st_size / 1e6:.1f} MB")
    show(costs, PEER)


if __name__ == "__main__":
    for size in sys.argv[1:] or ["1000000"]:
        with tempfile.TemporaryDirectory() as scratch:
            run(int(size), Path(scratch))
