"""The Dash application. Callbacks and components may be added to it as to any other."""

import re
from typing import Any

from dash import Dash
from flask import Flask, Response, request

from graspa.asset_paths import PLOTLY
from graspa.dashboard.layout import page
from graspa.dashboard.web import jobs, statics
from graspa.dashboard.web.api import api
from graspa.dashboard.web.config import HostConfig
from graspa.dashboard.web.dash_routes import close_unused_routes, has_callbacks
from graspa.dashboard.web.errors import explain_errors
from graspa.dashboard.web.headers import add_headers
from graspa.dashboard.web.job_process import prepare_process
from graspa.dashboard.web.slow_clients import limit_clients
from graspa.dashboard.web.user_data_api import user_data_api

_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="description" content="Polynomial interpolation of functions with jumps, live.">
<title>GRASPA</title>
<link rel="icon" href="{assets}/icon.svg">
{styles}
{css}
{modules}
</head>
<body>
<noscript>This page needs JavaScript.</noscript>
{app_entry}
<script defer src="{assets}/old-browser.js"></script>
{config}
{scripts}
<script {defer} src="{assets}/{plotly}"></script>
{renderer}
<script type="module" src="{assets}/js/main.js"></script>
</body>
</html>"""


class _Page(Dash):
    own_components = 0

    def is_extended(self) -> bool:
        """Whether someone has added components or callbacks to the page."""
        layout = self.layout
        return has_callbacks(self) or callable(layout) or len(layout) != self.own_components

    def interpolate_index(self, **parts: Any) -> str:  # type: ignore[override]
        assets = f"{self.config.requests_pathname_prefix}assets/{statics.release()}"

        def links(relation: str, folder: str) -> str:
            names = [name for name in statics.files() if name.startswith(folder)]
            return "\n".join(f'<link rel="{relation}" href="{assets}/{name}">' for name in names)

        # A dcc.Graph needs Dash's polyfill, and plotly before Dash starts, or it fetches another
        # and replaces the page's. The page as it comes loads faster without, and has no DataTable.
        parts["defer"] = ""
        if not self.is_extended():
            unused = r"<script [^>]*(dash_table|polyfill)[^>]*></script>"
            parts |= {"defer": "defer", "scripts": re.sub(unused, "", parts["scripts"])}
        styles, modules = links("stylesheet", "css/"), links("modulepreload", "js/")
        return _INDEX.format(**parts, assets=assets, plotly=PLOTLY, styles=styles, modules=modules)


def create_app(config: HostConfig | None = None) -> Dash:
    config = config or HostConfig.from_environment()
    prepare_process()
    server = Flask("graspa", static_folder=None)
    limit_clients(server)
    app = _Page(
        "graspa",
        server=server,  # type: ignore[arg-type]
        url_base_pathname=config.prefix,
        include_assets_files=False,
        assets_url_path="_dash-assets",
        title="GRASPA",
        update_title="",
        add_log_handler=False,
    )
    app.layout = page()
    app.own_components = len(app.layout)
    for routes in (api, user_data_api):
        server.register_blueprint(routes, url_prefix=f"{config.prefix}_api")
    server.add_url_rule(
        f"{config.prefix}assets/<digest>/<path:name>", view_func=statics.serve_asset
    )
    for path in {"/healthz", f"{config.prefix}healthz"}:
        server.add_url_rule(path, view_func=_health)
    server.before_request(_start_job_pool)
    close_unused_routes(app, app.is_extended)
    add_headers(app, config)
    explain_errors(server)
    return app


def _health() -> Response:
    return Response("ok\n", mimetype="text/plain")


def _start_job_pool() -> None:
    """Under a host's own WSGI server, the first request is the first sign of life after a fork."""
    if "SERVER_SOFTWARE" in request.environ:  # A test client starts it only if it needs it.
        jobs.start()
