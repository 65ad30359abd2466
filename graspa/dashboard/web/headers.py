"""The security and caching headers of every response."""

from dash import Dash
from flask import Response, request

from graspa.dashboard.web import statics
from graspa.dashboard.web.config import HostConfig
from graspa.dashboard.web.dash_routes import BUNDLES, route_is


def add_headers(app: Dash, config: HostConfig) -> None:
    def policy(*scripts: str) -> str:
        # plotly and Dash write inline styles, and plotly draws heatmaps and exports as data URLs.
        return (
            f"default-src 'self'; script-src {' '.join(scripts)}; "
            "style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; object-src 'none'; "
            f"base-uri 'none'; form-action 'none'; frame-ancestors {config.frame_ancestors}"
        )

    fixed = {
        "Content-Security-Policy": policy("'self'"),
        "X-Content-Type-Options": "nosniff",
        "Referrer-Policy": "no-referrer",
        "Cross-Origin-Opener-Policy": "same-origin",
        "Permissions-Policy": "camera=(), microphone=(), geolocation=()",
    }
    if config.frame_ancestors == HostConfig.frame_ancestors:
        fixed["X-Frame-Options"] = "DENY"
    page_routes = (config.prefix, f"{config.prefix}<path:path>")

    def finish(response: Response) -> Response:
        headers = response.headers
        headers.extend(fixed)
        if response.status_code >= 400 or request.method == "POST":
            if "no-store" not in headers.get("Cache-Control", ""):
                headers["Cache-Control"] = "no-store"
        elif request.endpoint in page_routes:
            # Hashed now, since clientside callbacks may be added after the app is made.
            headers["Content-Security-Policy"] = policy("'self'", *app.csp_hashes())
        elif route_is(BUNDLES) and request.method != "OPTIONS":
            where = request.view_args or {}
            statics.label_bundle(response, where["package_name"], where["fingerprinted_path"])
        headers.setdefault("Cache-Control", "no-cache")
        statics.compress(response)
        if route_is(BUNDLES):
            _revalidate(response)
        return response

    app.server.after_request(finish)


def _revalidate(response: Response) -> None:
    """Give each encoding an ETag of its own, and answer 304 to a client that has it.

    Dash's tag is the same for both, and its own 304 has neither ETag nor Vary.
    """
    if tag := response.get_etag()[0]:
        response.set_etag(f"{tag}-{response.content_encoding or 'identity'}")
        response.make_conditional(request)
