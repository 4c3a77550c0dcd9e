"""Who may ask, and what a browser may do with the answer."""

from flask import Flask, Response, abort, request

_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",  # or the browser's cache would outlive the private folder
}


def guard(app: Flask, port: int) -> None:
    ending = "" if port == 80 else f":{port}"
    hosts = {f"127.0.0.1{ending}", f"localhost{ending}"}

    @app.before_request
    def refuse_strangers() -> None:
        """Another site can point a name of its own at this machine, or make a browser post here."""
        host = request.headers.get("Host", "").lower()
        if host not in hosts:
            abort(403, "this page answers only at its own address")
        is_own = request.headers.get("Origin", f"http://{host}") == f"http://{host}"
        site = request.headers.get("Sec-Fetch-Site", "none")
        is_a_link = request.path == "/" and request.headers.get("Sec-Fetch-Dest") == "document"
        if not is_own or not (site in ("none", "same-origin") or is_a_link):
            abort(403, "this page takes no request from another site")

    @app.after_request
    def restrict(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response
