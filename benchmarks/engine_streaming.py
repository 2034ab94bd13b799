"""Peak memory of the whole `covers pagerank` process, streaming and in memory, from a text file."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import pyarrow as pa
from engine_graphs import cover_edges
from pyarrow import csv

NODES = 5_000_000
EDGES = (5_000_000, 50_000_000)
# A child's peak starts from its parent's, so a small process stands between us and the command.
LAUNCHER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
unit = 1 if sys.platform == "darwin" else 1024
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * unit)
"""


def write_edge_list(path: Path, edges: int) -> None:
    options = csv.WriteOptions(include_header=False, delimiter="\t")
    with path.open("wb") as file:
        file.write(f"# Nodes: {NODES} Edges: {edges}\n".encode())
        for sources, targets in cover_edges(NODES, edges):
            csv.write_csv(pa.table({"source": sources, "target": targets}), file, options)


def run_command(path: Path, solver: str) -> tuple[dict[str, Any], float, float]:
    """The command's result, its peak megabytes and its seconds."""
    command = [sys.executable, "-m", "covers", "pagerank", str(path), "--solver", solver]
    began = time.perf_counter()
    printed = subprocess.check_output(
        [sys.executable, "-c", LAUNCHER, *command, "--format", "json"]
    )
    document, peak = printed.rsplit(maxsplit=1)
    return json.loads(document), int(peak) / 1e6, time.perf_counter() - began


def measure_streaming() -> None:
    print(f"\nstreaming: {NODES:,} nodes, whole command, reading included")
    peaks = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "edges.txt"
        for edges in EDGES:
            write_edge_list(path, edges)
            streamed, peak, seconds = run_command(path, "stream")
            held, held_peak, held_seconds = run_command(path, "auto")
            pairs = zip(streamed["rows"], held["rows"], strict=True)
            apart = max(abs(first["score"] - second["score"]) for first, second in pairs)
            peaks.append(peak)
            print(
                f"  {edges:>10,} edges: {peak:,.0f} MB, {seconds:.0f} s, "
                f"{streamed['iterations']} steps, bound {streamed['error_bound']:.1e}; "
                f"in memory {held_peak:,.0f} MB ({held_peak / peak:.1f}x), {held_seconds:.0f} s; "
                f"top scores differ by {apart:.1e}"
            )
    print(f"  ten times the edges take {peaks[1] / peaks[0]:.2f}x the memory")
