"""Keep other web sites away from the page, and keep the page from loading anything of theirs."""

from __future__ import annotations

from flask import Response, abort, request

LOOPBACK = "127.0.0.1"
_NAMES = (LOOPBACK, "localhost")
_HTTP_PORT = 80

_POLICY = (
    "default-src 'none'; script-src 'self'; connect-src 'self'; img-src 'self' data: blob:; "
    "style-src 'self' 'unsafe-inline'; font-src 'self' data:; "  # the SRS has its styles inside it
    "form-action 'none'; base-uri 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",  # another program may have this port next
}


def own_hosts(port: int) -> frozenset[str]:
    """Return what a browser may send as `Host` when it asks this server."""
    hosts = {f"{name}:{port}" for name in _NAMES}
    return frozenset(hosts.union(_NAMES) if port == _HTTP_PORT else hosts)


def refuse_foreign(hosts: frozenset[str]) -> None:
    """Refuse a request for another host, or from another site's page.

    A site can point a name of its own at the loopback address, and then its pages count as ours.
    The browser still sends that name as `Host`.
    """
    host = request.environ.get("HTTP_HOST", "").lower()
    if host not in hosts:
        abort(403, "This page answers only at the address that its command printed.")
    origin = request.environ.get("HTTP_ORIGIN")
    if origin is not None and origin != f"http://{host}":
        abort(403, "This page takes no request from another site.")


def add_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response
