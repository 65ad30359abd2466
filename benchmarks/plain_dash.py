"""The baseline for drags: the first screen as an ordinary Dash app.

Three `dcc.Slider`s feed one callback, which computes the frame that our page shows at rest, and
returns its three figures and each Λ to `dcc.Graph`s and a table.
"""

import argparse
import json
import logging
import math
import sys
from typing import Any

from dash import Dash, Input, Output, dcc, html
from werkzeug.serving import make_server

from graspa.dashboard.frame import frame
from graspa.dashboard.scene import Scene
from tests.running import Server

CALLBACK = "/_dash-update-component"
PLOTS = ("interpolants", "lebesgue", "basis-matrix")
METHODS = ("classical", "sgibbs", "graspa")
# The least, the greatest, the step and the start. κ's slider holds its logarithm.
SLIDERS = {"n": (1, 200, 1, 23), "kappa": (-2, 15, 0.1, 4), "jumps": (-1, 1, 0.005, 0)}
OUTPUTS = [
    *(Output(plot, "figure") for plot in PLOTS),
    *(Output(f"lambda-{method}", "children") for method in METHODS),
]


def plain_server() -> Server:
    return Server((sys.executable, "-m", __name__), OPENBLAS_NUM_THREADS="1")


def callback_body(query: dict[str, str]) -> dict[str, Any]:
    """What the sliders post to `CALLBACK` for this scene."""
    values: dict[str, float] = {name: start for name, (*_, start) in SLIDERS.items()}
    for name in values.keys() & query.keys():
        number = json.loads(query[name])
        values[name] = math.log10(number) if name == "kappa" else number
    return {
        "output": f"..{'...'.join(map(str, OUTPUTS))}..",
        "outputs": [{"id": o.component_id, "property": o.component_property} for o in OUTPUTS],
        "inputs": [
            {"id": f"{name}-slider", "property": "value", "value": value}
            for name, value in values.items()
        ],
    }


def _draw(n: int, log_kappa: float, jump: float) -> list[Any]:
    query = {"n": str(n), "kappa": f"{10**log_kappa:.2g}", "jumps": f"{jump:.3f}"}
    shown = frame(Scene.strict(query))
    return [
        *(shown["pictures"][plot].get("figure", {}) for plot in PLOTS),
        *(shown["readouts"]["methods"][method]["constant"]["value"] for method in METHODS),
    ]


def _app() -> Dash:
    app = Dash(__name__, update_title="")
    bare: dict[str, Any] = {"marks": None, "allow_direct_input": False, "updatemode": "drag"}
    sliders = [
        dcc.Slider(low, high, step, value=start, id=f"{name}-slider", **bare)
        for name, (low, high, step, start) in SLIDERS.items()
    ]
    readouts = html.Table([html.Tr(html.Td(id=f"lambda-{method}")) for method in METHODS])
    app.layout = html.Div(
        [
            html.Div([*sliders, readouts]),
            *(dcc.Graph(plot, style={"height": 340}) for plot in PLOTS),
        ],
        style={"display": "grid", "gridTemplateColumns": "400px 900px"},
    )
    app.callback(OUTPUTS, [Input(f"{name}-slider", "value") for name in SLIDERS])(_draw)
    app.server.add_url_rule("/healthz", view_func=lambda: "ok")
    return app


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--port", type=int, default=0)
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    # This is the server that `app.run()` starts.
    server = make_server("127.0.0.1", parser.parse_args().port, _app().server, threaded=True)
    print(f"http://127.0.0.1:{server.port}/", flush=True)
    server.serve_forever()
