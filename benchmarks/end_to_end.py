"""Whole processes against the scripts that a user and an expert would write.

python benchmarks/end_to_end.py [rank] [methods] [scale] [recordings] [folders]

Needs a POSIX system.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import best_of, run_once

HERE = Path(__file__).resolve().parent
COVERS = [sys.executable, "-m", "covers"]
JUST_POLARS = "import sys, polars; polars.read_csv(sys.argv[1], infer_schema=False)"
JUST_READING = """
import os, sys
for folder, _, names in os.walk(sys.argv[1]):
    for name in names:
        with open(os.path.join(folder, name), encoding="utf-8") as file:
            file.read()
"""


def generate(writer, path, size):
    """In a process of its own, as a child's peak memory starts from its parent's."""
    if not path.exists():
        program = f"import sys, generate_covers as g; g.{writer}(sys.argv[1], {size})"
        subprocess.run([sys.executable, "-c", program, path], cwd=HERE, check=True)
    return path


def show(costs, peer):
    for name, cost in costs.items():
        time, _, memory = (own / theirs for own, theirs in zip(cost, costs[peer], strict=True))
        ratio = f"{1 / time:.2f}x as fast" if time < 1 else f"{time:.2f}x the time"
        against = "" if name == peer else f"  {ratio}, {memory:.2f}x the memory"
        print(f"{name:36}{cost.seconds:7.2f} s{cost.megabytes:7.0f} MB{against}", flush=True)
    print()


def rank(folder, size, rounds):
    table, dataset = generate("write_csv", folder / "big.csv", size), folder / "big.parquet"
    run_once([*COVERS, "build", table, "-d", dataset])
    commands = {
        "pandas and networkx": [sys.executable, HERE / "peer_script.py", table],
        "polars and igraph": [sys.executable, HERE / "peer_expert.py", table],
        "covers rank big.csv": [*COVERS, "rank", table, "--top", "10"],
        "covers build big.csv": [*COVERS, "build", table, "-d", dataset],
        "covers rank, built dataset": [*COVERS, "rank", "-d", dataset, "--top", "10"],
    }
    costs = best_of(commands, rounds)
    show(costs, "pandas and networkx")
    show(dict(list(costs.items())[1:]), "polars and igraph")


def methods(folder, size, rounds):
    table, dataset = generate("write_csv", folder / "big.csv", size), folder / "big.parquet"
    run_once([*COVERS, "build", table, "-d", dataset])
    commands = {
        " ".join(["covers rank", *flags]): [*COVERS, "rank", "-d", dataset, *flags]
        for flags in ([], ["--method", "robust"], ["--stability"])
    }
    show(best_of(commands, rounds), "covers rank")


def recordings(folder, size, rounds):
    """Ten times the rows, as a MusicBrainz dump gives them. Once, as it takes minutes."""
    table = generate("write_recordings", folder / "recordings.csv", 10 * size)
    dataset = folder / "recordings.parquet"
    commands = {
        "polars, only reading it": [sys.executable, "-c", JUST_POLARS, table],
        f"covers build, {10 * size:,} rows": [*COVERS, "build", table, "-d", dataset],
        "covers rank, built dataset": [*COVERS, "rank", "-d", dataset],
    }
    show(best_of(commands, 1), next(iter(commands)))


def scale(folder, size, rounds):
    commands = {
        f"covers rank, {rows:,} rows": [*COVERS, "rank", generate("write_csv", folder / name, rows)]
        for name, rows in (("big.csv", size), ("bigger.csv", 10 * size))
    }
    show(best_of(commands, rounds), next(iter(commands)))


def folders(folder, size, rounds):
    songs = generate("write_song_folders", folder / "songs", size // 10)
    commands = {
        f"open and read {size // 10:,} files": [sys.executable, "-c", JUST_READING, songs],
        "covers rank songs/": [*COVERS, "rank", songs],
        "covers build songs/": [*COVERS, "build", songs, "-d", folder / "songs.parquet"],
    }
    show(best_of(commands, rounds), next(iter(commands)))


if __name__ == "__main__":
    parts = {part.__name__: part for part in (rank, methods, scale, recordings, folders)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; all by default")
    parser.add_argument("--covers", type=int, default=1_000_000)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--keep", type=Path, help="a folder that keeps the generated data")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        place = (arguments.keep or Path(scratch)).resolve()
        place.mkdir(parents=True, exist_ok=True)
        for name in arguments.parts or parts:
            parts[name](place, arguments.covers, arguments.rounds)
