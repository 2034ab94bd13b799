"""`covers serve` on a built million covers: start-up, single requests, and eight clients at once.

python benchmarks/explorer.py [--keep FOLDER]     (Linux, for the memory)
"""

import argparse
import http.client
import json
import random
import re
import signal
import statistics
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from end_to_end import COVERS, generate
from measure import best_of, run_once

CLIENTS = 8


class Client:
    def __init__(self, address, seed=0):
        self.connection = http.client.HTTPConnection(urlsplit(address).netloc, timeout=120)
        self.random = random.Random(seed)

    def get(self, path, **parameters):
        """The seconds until the finished page, and that page."""
        started, status = time.perf_counter(), 202
        while status == 202:
            self.connection.request("GET", f"{path}?{urlencode(parameters)}")
            reply = self.connection.getresponse()
            body, status = reply.read(), reply.status
        if status != 200:
            raise RuntimeError(f"{status} for {path} {parameters}")
        return time.perf_counter() - started, body

    def search(self, names):
        name = self.random.choice(names)
        typed = self.random.choice([name, name[:4], name.split()[-1], name[:3] + name[4:]])
        return self.get("/", q=typed)[0]

    def artist(self, names):
        """Half are of the top hundred, whose pages are the largest."""
        among = names[:100] if self.random.random() < 0.5 else names
        return self.get("/artist", name=self.random.choice(among))[0]

    def new_ranking(self, names):
        options = {
            "method": self.random.choice(["pagerank", "robust"]),
            "graph": self.random.choice(["covers", "covers", "reverse", "collab"]),
            "alpha": round(self.random.uniform(0.5, 0.9), 6),
        }
        if self.random.random() < 0.4:
            options["years"] = f"{self.random.randint(1930, 1990)}:"
        elif options["graph"] == "covers" and self.random.random() < 0.5:
            options["seed"] = self.random.choice(names[:100])
        return self.get("/", **options)[0]


def megabytes(process):
    return (
        int(re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1]) / 1e3
    )


def crowd(address, names, process, seconds):
    end = time.monotonic() + seconds

    def browse(seed):
        client, requests = Client(address, seed), 0
        while time.monotonic() < end:
            kinds = [client.search, client.artist, client.new_ranking]
            client.random.choices(kinds, [5, 5, 1])[0](names)
            requests += 1
        return requests

    with ThreadPoolExecutor(CLIENTS) as pool:
        running, memory = [pool.submit(browse, seed + 1) for seed in range(CLIENTS)], []
        for _ in range(6):
            time.sleep(seconds / 6)
            memory.append(f"{megabytes(process):.0f}")
        requests = sum(client.result() for client in running)  # An error ends the benchmark.
    print(
        f"{CLIENTS} clients, {seconds} s: {requests:,} requests, no error; MB: {' '.join(memory)}"
    )


def measure(dataset, seconds):
    [command] = best_of({"rank": [*COVERS, "rank", "-d", dataset]}, 3).values()
    print(f"covers rank, the peer          {command.seconds * 1000:6.0f} ms")
    started = time.perf_counter()
    serve = [*COVERS, "serve", "-d", dataset, "--port", "0"]
    with subprocess.Popen(serve, stdout=subprocess.PIPE, text=True) as process:
        try:
            client = Client(address := process.stdout.readline().strip())
            client.get("/")
            ready = time.perf_counter() - started
            print(f"{'start to ranking':31}{ready * 1000:6.0f} ms {ready / command.seconds:.2f}x")
            names = [row["artist"] for row in json.loads(client.get("/api/rank", top=0)[1])["rows"]]
            for kind, count in (
                (client.search, 200),
                (client.artist, 200),
                (client.new_ranking, 60),
            ):
                slow = statistics.quantiles([kind(names) for _ in range(count)], n=20)[-1]
                label = f"{kind.__name__}, 95th percentile"
                print(f"{label:31}{slow * 1000:6.0f} ms {slow / command.seconds:.2f}x", flush=True)
            crowd(address, names, process, seconds)
        finally:
            process.send_signal(signal.SIGTERM)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--covers", type=int, default=1_000_000)
    parser.add_argument("--seconds", type=int, default=60)
    parser.add_argument("--keep", type=Path, help="a folder that keeps the generated data")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        table = generate(
            "write_csv", (arguments.keep or Path(scratch)) / "big.csv", arguments.covers
        )
        run_once([*COVERS, "build", table, "-d", built := Path(scratch, "big.parquet")])
        measure(built, arguments.seconds)
