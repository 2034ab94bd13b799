import io
import os
import signal
import subprocess
import sys
from contextlib import closing

import pytest
from bs4 import BeautifulSoup

import covers
from covers.explorer.app import create_app
from covers.explorer.origin import Origin
from covers.explorer.workspace import Data, Workspace

PORT = 8123


class Visitor:
    """The app as someone without JavaScript has it."""

    def __init__(self, space):
        self.space, self.app = space, create_app(space, PORT)
        self.client = self.app.test_client()
        self.client.application.config["SERVER_NAME"] = f"127.0.0.1:{PORT}"

    def get(self, address, **more):
        return self._settled(self.client.get(address, follow_redirects=True, **more))

    def post(self, address, **fields):
        fields = {"token": self.app.config["TOKEN"], **fields}
        return self._settled(self.client.post(address, data=fields, follow_redirects=True))

    def upload(self, files, **fields):
        encoded = {n: c if isinstance(c, bytes) else c.encode() for n, c in files.items()}
        parts = [(io.BytesIO(content), name) for name, content in encoded.items()]
        return self.post("/data/upload", files=parts, **fields)

    def bring(self, files, choices=""):
        return self.post(f"/data/build?{self.upload(files).query}&{choices}")

    def _settled(self, reply):
        while reply.status_code == 202:
            reply = self.client.get(reply.request.url, follow_redirects=True)
        assert reply.status_code < 500
        reply.query = reply.request.query_string.decode()
        if reply.mimetype == "text/html":
            reply.soup = BeautifulSoup(reply.data.decode(), "lxml")
            reply.texts = lambda css: [" ".join(e.text.split()) for e in reply.soup.select(css)]
        return reply


@pytest.fixture
def app(tmp_path, monkeypatch):
    """The app in this process, on the starter."""
    monkeypatch.chdir(tmp_path)
    with closing(Workspace()) as space:
        space.show(Data(covers.build(), Origin(typed=())))
        yield Visitor(space)


@pytest.fixture
def serve(tmp_path):
    """Start `covers serve` in `home`, with `temporary` for its temporary files."""
    started = []
    for folder in ("home", "temporary"):
        (tmp_path / folder).mkdir()

    def start(*arguments):
        process = subprocess.Popen(
            [sys.executable, "-m", "covers", "serve", "--port", "0", *map(str, arguments)],
            cwd=tmp_path / "home",
            env=os.environ | {"TMPDIR": str(tmp_path / "temporary")},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            # A test run in the background would pass on its deafness to Ctrl-C.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        started.append(process)
        process.address = process.stdout.readline().strip()
        return process

    yield start
    for process in started:
        process.kill()
        process.communicate()
