"""Real processes, in the conditions that real machines bring."""

import os
import signal
import subprocess
import sys

import pytest

import covers
from tests.support import CLEAN, EXPECTED, covers_in, write

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux signals and devices")

OTHER = "song,artist,original_artist\n" + "".join(f"S{i},A{i},B{i % 7}\n" for i in range(5000))


@pytest.fixture
def start(tmp_path):
    """Start `covers` beside a stored dataset. `before` is Python that runs first."""
    covers.build(write(tmp_path / "old.csv", CLEAN)).save(tmp_path / "covers.parquet")
    write(tmp_path / "new.csv", OTHER)

    def process(*arguments, before="", **options):
        program = f"{before}\nfrom covers.__main__ import run\nrun()"
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        return subprocess.Popen(
            [sys.executable, "-c", program, *arguments], cwd=tmp_path, **pipes | options
        )

    return process


def finish(process):
    out, err = process.communicate(timeout=120)
    assert b"Traceback" not in err
    assert b"Exception ignored" not in err
    return process.returncode, out, err.decode("latin_1")


def assert_nothing_lost(folder):
    assert covers_in(covers.load(folder / "covers.parquet")) == EXPECTED


def signal_while_writing(number):
    return (
        "import os, pyarrow.parquet as pq\n"
        f"stop = lambda: os.kill(os.getpid(), {number})\n"
        "write = pq.ParquetWriter.write_table\n"
        f"pq.ParquetWriter.write_table = lambda *a, **k: (write(*a, **k), stop())"
    )


def test_a_kill_in_the_middle_of_writing(start, tmp_path):
    assert finish(start("build", "new.csv", before=signal_while_writing(9)))[0] == -signal.SIGKILL
    assert_nothing_lost(tmp_path)
    [leftover] = tmp_path.glob(".*.tmp")
    os.utime(leftover, (0, 0))
    assert finish(start("build", "new.csv"))[0] == 0
    assert not leftover.exists()


def test_ctrl_c(start, tmp_path):
    handler = "import signal; signal.signal(2, signal.default_int_handler)\n"
    assert finish(start("build", "new.csv", before=handler + signal_while_writing(2)))[0] == 130
    assert_nothing_lost(tmp_path)
    assert not list(tmp_path.glob(".*.tmp"))


def test_a_disk_that_fills_while_writing(start, tmp_path):
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))"
    code, _, err = finish(start("build", "new.csv", before=limit))
    assert (code, err.count("\n")) == (1, 1)
    assert "Cannot write covers.parquet" in err
    assert_nothing_lost(tmp_path)
    assert not list(tmp_path.glob(".*.tmp"))


def test_output_to_a_full_disk(start):
    with open("/dev/full", "wb") as full:  # noqa: PTH123
        code, _, err = finish(start("rank", stdout=full))
    assert (code, err) == (1, "error: Cannot write the output: No space left on device.\n")


def test_a_read_only_folder(start, tmp_path):
    # Root may write anywhere, so it first gives up its capabilities.
    as_a_user = (
        "import ctypes; header = (ctypes.c_uint32 * 2)(0x20080522, 0)\n"
        "assert ctypes.CDLL(None).capset(header, (ctypes.c_uint32 * 6)()) == 0"
    )
    tmp_path.chmod(0o555)
    try:
        code, _, err = finish(start("build", "new.csv", before=as_a_user))
        assert finish(start("rank", before=as_a_user))[0] == 0
    finally:
        tmp_path.chmod(0o755)
    assert code == 1
    assert "Cannot write covers.parquet: Permission denied" in err
    assert_nothing_lost(tmp_path)


def test_two_builds_at_once(start, tmp_path):
    # Each has written its file, and waits for the other, before either is renamed.
    meet = (
        "import os, glob, time\nsync = os.fsync\n"
        "def wait(fd):\n    open(f'ready{os.getpid()}', 'w').close()\n"
        "    while len(glob.glob('ready*')) < 2: time.sleep(0.01)\n    sync(fd)\n"
        "os.fsync = wait"
    )
    builds = [start("build", name, before=meet) for name in ("old.csv", "new.csv")]
    assert [finish(build)[0] for build in builds] == [0, 0]
    assert len(covers_in(covers.load(tmp_path / "covers.parquet"))) in (len(EXPECTED), 5000)
    assert not list(tmp_path.glob(".*.tmp"))


def test_a_truncated_dataset(start, tmp_path):
    path = tmp_path / "covers.parquet"
    path.write_bytes(path.read_bytes()[:-100])
    code, _, err = finish(start("rank"))
    assert (code, err.count("\n")) == (1, 1)
    assert "damaged" in err


@pytest.mark.parametrize("format", ["table", "csv", "json"])
def test_a_closed_pipe(start, format):
    process = start("rank", "new.csv", "--top", "0", "--format", format)
    assert process.stdout.readline()
    process.stdout.close()
    assert b"error" not in process.stderr.read().lower()
    assert process.wait() in (0, 1)


def test_a_terminal_that_is_not_utf8(start):
    ascii_only = os.environ | {"PYTHONIOENCODING": "ascii", "LC_ALL": "C"}
    for arguments, expected in (
        (["rank"], rb"Bj\xf6rk"),
        (["rank", "--format", "json"], rb"Bj\u00f6rk"),
        (["rank", "--format", "csv"], "Björk".encode()),
        (["rank", "--help"], b"--top"),
    ):
        code, out, _ = finish(start(*arguments, env=ascii_only))
        assert code == 0
        assert expected in out


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["--help"], {"numpy", "pandas", "scipy", "networkx", "plotly"}),
        (["rank"], {"pandas", "networkx", "plotly"}),
    ],
)
def test_heavy_libraries_are_imported_only_when_needed(start, arguments, unwanted):
    tell = "import atexit, sys; atexit.register(lambda: print(*sys.modules, file=sys.stderr))"
    code, _, err = finish(start(*arguments, before=tell))
    assert (code, "typer" in err.split()) == (0, True)
    assert not unwanted & set(err.split())


def test_slow_work_shows_progress_on_a_terminal(start):
    terminal, device = os.openpty()
    process = start("rank", "-", stderr=device, env=os.environ | {"TERM": "xterm"})
    os.close(device)
    shown = b""
    while b"Reading" not in shown:  # It waits for its input, so the bar must come.
        shown += os.read(terminal, 1024)
    out, _ = process.communicate(CLEAN.encode(), timeout=60)
    os.close(terminal)
    assert b"Chuck Berry" in out
    assert b"Reading" not in out
