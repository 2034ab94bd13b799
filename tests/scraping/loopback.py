"""An HTTP server on this machine that answers as a test tells it to."""

import json
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit


@dataclass
class Request:
    target: str
    path: str
    query: dict
    headers: dict
    at: float


@dataclass
class Answer:
    body: object = b""
    status: int = 200
    headers: dict = field(default_factory=dict)
    cut_after: int | None = None  # Bytes of the body to send before hanging up.
    drip: float = 0  # Seconds between bytes.

    def encoded(self):
        if isinstance(self.body, bytes):
            return self.body
        return (self.body if isinstance(self.body, str) else json.dumps(self.body)).encode()


NOT_FOUND = Answer({"error": "Not Found"}, 404)


class Server:
    """`app` answers a request, unless `faults` has an answer for its number, counted from 1."""

    def __init__(self, app):
        self.app, self.faults, self.requests = app, {}, []
        self._http = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._http.owner = self
        self.url = f"http://127.0.0.1:{self._http.server_port}"
        threading.Thread(target=self._http.serve_forever, args=(0.01,), daemon=True).start()

    @property
    def targets(self):
        return [request.target for request in self.requests]

    def close(self):
        self._http.shutdown()
        self._http.server_close()

    def answer(self, request):
        self.requests.append(request)
        answer = self.faults.get(len(self.requests), self.app)
        answer = answer(request) if callable(answer) else answer
        return answer if isinstance(answer, Answer) else Answer(answer)


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def handle(self):
        with suppress(ConnectionError):
            super().handle()

    def do_GET(self):
        parts = urlsplit(self.path)
        query = dict(parse_qsl(parts.query))
        request = Request(self.path, parts.path, query, dict(self.headers), time.monotonic())
        answer = self.server.owner.answer(request)
        body = answer.encoded()
        self.send_response(answer.status)
        for name, value in {"Content-Length": len(body), **answer.headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.close_connection = answer.cut_after is not None
        body = body[: answer.cut_after]
        for piece in [body[at : at + 1] for at in range(len(body))] if answer.drip else [body]:
            self.wfile.write(piece)
            time.sleep(answer.drip)

    def log_message(self, *arguments):
        pass


def routes(table):
    return lambda request: table.get(request.path, NOT_FOUND)
