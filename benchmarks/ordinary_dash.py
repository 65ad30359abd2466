"""The peer for `browser`: three plots on one slider, by a server callback that returns figures."""

import sys
import warnings

import numpy as np
import plotly.graph_objects as go
from dash import Dash, Input, Output, dcc, html

import graspa
from graspa.cli.serve import serve

PLOTS = ("interpolants", "lebesgue", "basis-matrix")


def figures(n: int) -> list[go.Figure]:
    x, t = graspa.equispaced(n), graspa.equispaced(499)
    fits = [
        graspa.interpolate(x, np.sign(x), [0], name) for name in ("classical", "sgibbs", "graspa")
    ]
    return [
        go.Figure([go.Scatter(x=t, y=p(t).clip(-3, 3)) for p in fits]),
        go.Figure([go.Scatter(x=t, y=np.log10(p.lebesgue(t))) for p in fits]),
        go.Figure(go.Heatmap(z=np.abs(fits[-1].basis(t[::5])))),
    ]


def main() -> None:
    warnings.simplefilter("ignore", graspa.StabilityWarning)
    app = Dash(__name__, update_title="")
    graphs = [dcc.Graph(id=name, style={"flex": 1, "height": 400}) for name in PLOTS]
    slider = dcc.Slider(1, 200, 1, value=23, marks=None, updatemode="drag", id="n-slider")
    app.layout = html.Div([slider, html.Div(graphs, style={"display": "flex"})])
    app.callback(*(Output(name, "figure") for name in PLOTS), Input("n-slider", "value"))(figures)
    serve(lambda: app.server, "127.0.0.1", int(sys.argv[-1]), workers=2)


if __name__ == "__main__":
    main()
