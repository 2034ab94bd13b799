"""What the app refuses, what it keeps, and how it starts and stops."""

import gc
import io
import re
import signal
import socket
import sys
import threading
import weakref
import zipfile

import pytest
import requests

from covers.explorer import ranking_page
from covers.explorer.jobs import Jobs
from covers.ranking.options import RankOptions
from tests.explorer.conftest import PORT
from tests.support import CLEAN, write

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")


def session():
    direct = requests.Session()
    direct.trust_env = False  # No proxy.
    return direct


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": f"evil.example:{PORT}"},
        {"Host": f"127.0.0.1.evil.example:{PORT}"},
        {"Origin": "http://evil.example"},
        {"Origin": f"http://127.0.0.1:{PORT + 1}"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "image"},
    ],
)
@pytest.mark.parametrize("address", ["/", "/api/rank", "/data", "/nowhere"])
def test_a_stranger_learns_nothing(app, headers, address):
    reply = app.client.get(address, headers=headers)
    assert reply.status_code == 403
    assert "Beatles" not in reply.text
    assert app.app.config["TOKEN"] not in reply.text


def test_its_own_names_are_answered_under_a_policy(app):
    for name in ("localhost", "127.0.0.1"):
        own = {"Host": f"{name}:{PORT}", "Origin": f"http://{name}:{PORT}"}
        reply = app.client.get("/chain", headers=own)
        assert reply.status_code == 200
        assert "script-src 'self';" in reply.headers["Content-Security-Policy"]


def test_every_request_that_changes_something_needs_the_token(app):
    changing = [rule.rule for rule in app.app.url_map.iter_rules() if "POST" in rule.methods]
    assert len(changing) == 3
    for address in changing:
        for token in ("", "é", app.app.config["TOKEN"][:-1]):
            assert app.post(address, token=token, accept="A => B").status_code == 403
    assert app.space.data.origin.accepted == ()


@pytest.mark.parametrize("is_zipped", [False, True])
def test_an_upload_is_never_a_recipe(app, tmp_path, is_zipped):
    secret = write(tmp_path / "secret.csv", CLEAN.replace("Johnny Cash", "Hidden Name"))
    files = {"study.toml": f'[[source]]\npath = "{secret.as_posix()}"\n'}
    if is_zipped:
        with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
            archive.writestr("study.toml", files.pop("study.toml"))
        files["study.zip"] = packed.getvalue()
    before = app.space.data
    assert "Hidden Name" not in app.upload(files).text + app.bring(files).text
    assert app.space.data is before


def test_an_upload_s_name_is_only_shown(app, tmp_path):
    page = app.upload({"../../a.csv": CLEAN, f"{tmp_path}/a.csv": CLEAN, "..": CLEAN})
    assert page.texts("h2") == ["a.csv", "2-a.csv", "3-.."]
    assert [file.is_file() for file in app.space.folder.iterdir()] == [True] * 3
    assert not list(tmp_path.iterdir())


def test_uploads_are_limited_in_size_and_number(app):
    app.bring({"used.csv": CLEAN})
    for _ in range(6):
        app.upload({"tried.csv": CLEAN})
    assert len(list(app.space.folder.iterdir())) == 4
    assert 'path = "used.csv"' in app.get("/data/covers.toml").text
    app.app.config["MAX_CONTENT_LENGTH"] = 1000
    reply = app.upload({"big.csv": CLEAN * 9})
    assert (reply.status_code, "An upload may hold" in reply.text) == (413, True)


def test_only_the_latest_results_are_kept():
    jobs, runs = Jobs("Counting", at_once=1, kept=2), []
    for key in "abacab":
        jobs.get(key, lambda _, key=key: runs.append(key)).result(None)
    assert "".join(runs) == "abcb"
    jobs.close()


def test_a_ranking_that_is_no_longer_kept_is_freed_at_once(app):
    app.space.rankings.kept = 1
    gc.disable()
    try:
        for view in (
            "/?years=1960:",
            "/artist?name=U2&years=1960:",
            "/artist/methods?name=U2&years=1960:",
        ):
            app.get(view)
        first = app.space.ranking(app.space.data, RankOptions(years="1960:")).result(None)
        graph = weakref.ref(first.graph)
        del first
        app.get("/?years=1970:")
        assert graph() is None
    finally:
        gc.enable()


def test_slow_work_shows_progress_and_blocks_no_other_page(app, monkeypatch):
    is_halfway, may_end = threading.Event(), threading.Event()

    def slow_report(*_, advance, **__):
        advance("Laying out", 1, 4)
        is_halfway.set()
        may_end.wait(60)
        return "the report"

    monkeypatch.setattr(ranking_page, "report_html", slow_report)
    monkeypatch.setattr(ranking_page, "PATIENCE", 0.01)
    app.client.get("/report")
    assert is_halfway.wait(60)
    waiting = app.client.get("/report")
    assert (waiting.status_code, 'value="0.25"' in waiting.text) == (202, True)
    assert app.get("/?method=count").status_code == 200
    may_end.set()
    assert app.get("/report.html").text == "the report"


@posix
@pytest.mark.parametrize("stop", ["SIGINT", "SIGTERM"])
def test_it_stops_quietly_and_leaves_nothing(serve, tmp_path, stop):
    process, web = serve(), session()
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/", process.address)
    token = re.search(r'name="token" value="(.+?)"', web.get(f"{process.address}data").text)[1]
    web.post(f"{process.address}data/upload", {"token": token}, files={"files": ("a.csv", CLEAN)})
    assert [file for file in (tmp_path / "temporary").rglob("*") if file.is_file()]
    process.send_signal(getattr(signal, stop))
    out, err = process.communicate(timeout=60)
    assert (process.returncode, out, err.splitlines()[-1]) == (130, "", "Press Ctrl-C to stop.")
    assert [*(tmp_path / "temporary").iterdir(), *(tmp_path / "home").iterdir()] == []


def test_a_port_in_use_gets_one_line(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        run = cli("serve", "--port", port)
    assert (run.code, run.out) == (1, "")
    assert run.err == f"error: Port {port} is in use. Name another with --port.\n"


@posix
def test_unclear_columns_are_chosen_in_the_browser(serve, tmp_path):
    write(tmp_path / "home/odd.csv", "Hurt,Nine Inch Nails,Johnny Cash\nJolene,Dolly Parton,Us\n")
    reply = session().get(serve("odd.csv").address)
    assert reply.url.endswith("/data/columns?input=given")


def test_a_missing_file_stops_it_as_it_stops_rank(cli):
    assert cli("serve", "--port", 0, "absent.csv").err == cli("rank", "absent.csv").err
