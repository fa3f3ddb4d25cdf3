"""Answering only the app's own page, on this machine."""

from flask import Flask, Response, abort, request

MAX_UPLOAD_BYTES = 100_000_000
_MAX_JSON_BYTES = 1_000_000
_POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'"
)


def guard(app: Flask, port: int) -> None:
    """Refuse other hosts, as DNS rebinding would bring, and requests that another site's page makes."""
    hosts = {f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")}
    app.config["MAX_CONTENT_LENGTH"] = MAX_UPLOAD_BYTES

    @app.before_request
    def check() -> None:
        host, headers = request.headers.get("Host", ""), request.headers
        if host not in hosts:
            abort(403, f"This app answers only at http://127.0.0.1:{port}.")
        foreign = headers.get("Origin", f"http://{host}") != f"http://{host}"
        # A page elsewhere cannot set a header of its own without asking first, and is never told yes.
        unmarked = request.method not in ("GET", "HEAD") and headers.get("X-Wendewerk") != "1"
        if foreign or unmarked or headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin"):
            abort(403, "This app answers only its own page. Type its address into the browser.")
        most = MAX_UPLOAD_BYTES if request.endpoint == "upload" else _MAX_JSON_BYTES
        if (request.content_length or 0) > most:
            abort(413, f"That is more than the limit of {most / 1e6:g} MB.")

    @app.after_request
    def harden(response: Response) -> Response:
        response.headers.setdefault("Content-Security-Policy", _POLICY)
        response.headers["X-Content-Type-Options"] = "nosniff"
        response.headers["Cross-Origin-Resource-Policy"] = "same-origin"
        response.headers["Cache-Control"] = "no-store"
        return response
