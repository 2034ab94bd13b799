"""Keeping other sites out. A page anywhere can make the user's browser send requests here."""

import secrets

from flask import Flask, Response, abort, request

_LOOPBACK_NAMES = ("127.0.0.1", "localhost")
_HEADERS = {
    # plotly sets style attributes, so styles may be inline. Scripts may not.
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; connect-src 'self'; "
    "style-src 'self' 'unsafe-inline'; img-src 'self' data:; form-action 'self'; "
    "base-uri 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def protect(app: Flask, port: int) -> str:
    """Returns the token that every form which changes something must carry."""
    token = secrets.token_urlsafe()
    hosts = {f"{name}:{port}".removesuffix(":80") for name in _LOOPBACK_NAMES}
    origins = {f"http://{host}" for host in hosts}

    @app.before_request
    def refuse_strangers() -> None:
        headers = request.headers
        # A foreign name can be made to point at this machine.
        if headers.get("Host", "").lower() not in hosts:
            abort(403, f"This app answers only at http://127.0.0.1:{port}/.")
        is_embedded = headers.get("Sec-Fetch-Site") in ("cross-site", "same-site") and (
            headers.get("Sec-Fetch-Dest") != "document"
        )
        if is_embedded or ("Origin" in headers and headers["Origin"] not in origins):
            abort(403, "This app answers only its own pages.")
        if request.method not in ("GET", "HEAD") and not secrets.compare_digest(
            request.form.get("token", "").encode(), token.encode()
        ):
            abort(403, "This form is from an earlier run of the app. Load its page again.")

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        response.headers.setdefault("Cache-Control", "no-cache")
        return response

    return token
