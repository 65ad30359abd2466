"""`graspa.plot`: an interpolant as a plotly figure, drawn as the page draws it."""

from typing import TYPE_CHECKING, Any

from graspa.methods.interpolant import Function, Interpolant
from graspa.plotting import Look, draw
from graspa.plotting.schema import PlotlyFigure
from graspa.studies.interpolant_charts import interpolant_charts

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

# The share of the height that λ takes, and the gap above it.
_LOWER, _GAP = 0.26, 0.06


def plot(p: Interpolant, f: Function | None = None) -> "Figure":
    """A plotly figure of the samples, the curve and the jumps, with λ below if `p` has one.

    With the true function `f`, that is drawn too. Each series of a complex or a many-columned
    `p` is a curve of its own.
    """
    from plotly.graph_objects import Figure  # `import graspa` loads NumPy alone.

    if not isinstance(p, Interpolant):
        raise ValueError(f"p is a {type(p).__name__}; give what graspa.interpolate returns.")
    figure = stacked_figure(p, f)
    return Figure(figure["data"], figure["layout"] | {"template": "none"})


def stacked_figure(p: Interpolant, f: Function | None = None, **names: Any) -> PlotlyFigure:
    """The charts of `interpolant_charts` on one x axis."""
    curves, *others = (
        draw(chart, Look(alone=True))["figure"] for chart in interpolant_charts(p, f, **names)
    )
    layout: dict[str, Any] = curves["layout"] | {"height": 620 if others else 460}
    for lebesgue in others:
        layout["yaxis"] |= {"domain": [_LOWER + _GAP, 1]}
        layout["yaxis2"] = lebesgue["layout"]["yaxis"] | {"domain": [0, _LOWER]}
        layout["xaxis"] |= {"anchor": "y2"}
        curves["data"] += [t | {"yaxis": "y2", "showlegend": False} for t in lebesgue["data"]]
    return {"data": curves["data"], "layout": layout}
