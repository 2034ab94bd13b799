"""A process that has done its work exits with 0, also on a busy machine.

Arrow's threads can outlive Python, and abort the process if they then release one of its objects.
"""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest

import covers
from tests.support import CLEAN, HEADER, ROWS, write

RUNS = 12
COMMANDS = {
    "dataset": ["-m", "covers", "rank"],
    "parquet source": ["-m", "covers", "rank", "source.parquet"],
    "csv source": ["-m", "covers", "rank", "source.csv"],
    "script": ["-c", "import covers; covers.load()"],
}


@pytest.mark.parametrize("name", COMMANDS)
def test_runs_four_at_a_time_all_exit_cleanly(name, tmp_path):
    covers.build(write(tmp_path / "source.csv", CLEAN)).save(tmp_path / "covers.parquet")
    pd.DataFrame(ROWS, columns=HEADER).to_parquet(tmp_path / "source.parquet")

    def run(_):
        return subprocess.run([sys.executable, *COMMANDS[name]], cwd=tmp_path, capture_output=True)

    with ThreadPoolExecutor(4) as pool:
        failures = [run.stderr for run in pool.map(run, range(RUNS)) if run.returncode]
    assert not failures
