"""Dash's own routes. Those that the page does not use answer 404 until someone extends it."""

from collections.abc import Callable
from typing import Any

from dash import Dash
from flask import abort, request

# The endings of Dash's URL rules.
CALLBACKS = "_dash-update-component"
BUNDLES = "<path:fingerprinted_path>"
_ANY_PATH = "<path:path>"
# A streaming callback's page posts these to ask for more output, and to stop.
_STREAM_KEYS = {"streamDownlink", "streamCancel"}
# No page lies under these.
_INTERNAL = ("_api/", "_dash-", "assets/")


def route_is(ending: str) -> bool:
    return request.url_rule is not None and request.url_rule.rule.endswith(ending)


def has_callbacks(app: Dash) -> bool:
    """Whether any callback runs on the server."""
    return any("callback" in entry for entry in app.callback_map.values())


def close_unused_routes(app: Dash, is_extended: Callable[[], bool]) -> None:
    def only_if(route: str, is_open: Callable[..., bool], *refusal: str) -> None:
        views, name = app.server.view_functions, app.config.routes_pathname_prefix + route
        view = views[name]

        def guarded(**parts: str) -> Any:
            if not is_open(**parts):
                abort(404, *refusal)
            return app.server.ensure_sync(view)(**parts)

        views[name] = guarded

    def is_known_callback() -> bool:
        """Dash would answer 500 to any other, with a traceback in the log."""
        if not has_callbacks(app) or request.content_encoding:
            return has_callbacks(app)
        body = request.get_json()
        if not isinstance(body, dict):
            return False
        callback = app.callback_map.get(str(body.get("output")), ())
        return "callback" in callback or any(isinstance(body.get(k), dict) for k in _STREAM_KEYS)

    only_if(CALLBACKS, is_known_callback, "There is no such callback.")
    # Dash serves the page at every path, for dcc.Location.
    only_if(_ANY_PATH, lambda path: is_extended() and not path.startswith(_INTERNAL))
    only_if("_reload-hash", lambda: is_extended() or app.server.debug)
    only_if("_favicon.ico", lambda: False)
