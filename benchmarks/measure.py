"""Timing whole processes."""

import os
import subprocess
import sys
import time
from typing import NamedTuple

# An installed package is compiled once, not at every start.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float


def run_once(command):
    """The caller must stay small, as a child inherits its peak memory."""
    started = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"failed: {' '.join(map(str, command))}")
    megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    return Cost(time.perf_counter() - started, usage.ru_utime + usage.ru_stime, megabytes)


def best_of(commands, rounds):
    """Each command's quickest run. They take turns, so that a busy spell hits all alike."""
    runs = [{name: run_once(command) for name, command in commands.items()} for _ in range(rounds)]
    return {name: min(costs[name] for costs in runs) for name in commands}
