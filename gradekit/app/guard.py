"""Who may use the app: only the browser that was given its token, from its own pages."""

import secrets

from flask import Flask, Response, abort, request

from gradekit.app.state import AppState

_OUR_PAGES = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; "
    "frame-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
# Solutions, feedback and reports have their styles inside them, and may run nothing.
DOCUMENTS = (
    "default-src 'none'; style-src 'unsafe-inline'; img-src 'self' data:; form-action 'none'; "
    "base-uri 'none'; frame-ancestors 'self'"
)
_HEADERS = {
    "Content-Security-Policy": _OUR_PAGES,
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def guard(site: Flask, state: AppState) -> None:
    hosts = {f"{name}:{state.port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")}
    # Cookies are shared between ports, and two apps may be running.
    cookie = f"gradekit-{state.port}"

    def is_token(given: str) -> bool:
        return secrets.compare_digest(given.encode(errors="replace"), state.token.encode())

    def brings_token() -> bool:
        return request.method == "GET" and request.path == "/" and is_token(request.args.get("token", ""))

    @site.before_request
    def admit() -> None:
        host, origin = request.headers.get("Host", "").lower(), request.headers.get("Origin")
        if host not in hosts:
            abort(403, "This is not the app's address.")
        # Another program on this computer is the same site, so the cookie alone does not keep its pages out.
        is_foreign = (
            request.headers.get("Sec-Fetch-Site") in ("same-site", "cross-site") and not brings_token()
        )
        if is_foreign or origin not in (
            f"http://{host}",
            *([None] if request.method in ("GET", "HEAD") else []),
        ):
            abort(403, "Only the app's own pages may ask for this.")
        if not (brings_token() or is_token(request.cookies.get(cookie, ""))):
            abort(403, "Open the whole address that gradekit printed when it started.")

    @site.after_request
    def mark(response: Response) -> Response:
        for name, value in _HEADERS.items():
            response.headers.setdefault(name, value)
        if brings_token() and response.status_code == 200:
            response.set_cookie(cookie, state.token, httponly=True, samesite="Strict")
        return response
