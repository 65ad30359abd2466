"""`graspa.plot`: an interpolant as a plotly figure, drawn as the page draws it."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from graspa.methods.grid.interpolant import GridInterpolant
from graspa.methods.interpolant import Function, Interpolant
from graspa.plotting import Look, draw
from graspa.plotting.schema import PlotlyFigure
from graspa.studies.image_charts import GridFunction, grid_charts
from graspa.studies.interpolant_charts import interpolant_charts

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

# The share of the height that λ takes, and the gap above it.
_LOWER, _GAP = 0.26, 0.06
# The share of the width that each of two pictures takes, without its colour bar.
_HALF = 0.4


def plot(p: Interpolant | GridInterpolant, f: Callable[..., ArrayLike] | None = None) -> "Figure":
    """A plotly figure of the samples, the curve and the jumps, with λ below if `p` has one.

    With the true function `f`, that is drawn too. Each series of a complex or a many-columned
    `p` is a curve of its own. An interpolant on a grid is a picture with its samples and edges,
    beside λ, or beside its error if `f` is given.
    """
    from plotly.graph_objects import Figure  # `import graspa` loads NumPy alone.

    if not isinstance(p, Interpolant | GridInterpolant):
        raise ValueError(
            f"p is a {type(p).__name__}; give what graspa.interpolate or interpolate_grid returns."
        )
    figure = stacked_figure(p, f) if isinstance(p, Interpolant) else _side_by_side(p, f)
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


def _side_by_side(p: GridInterpolant, f: GridFunction | None) -> PlotlyFigure:
    """The charts of `grid_charts`, which zoom together."""
    charts = grid_charts(p, f)
    values, *others = (draw(chart, Look(alone=True))["figure"] for chart in charts)
    layout: dict[str, Any] = values["layout"] | {"height": 480, "showlegend": False}
    for beside in others:
        layout["title"]["text"] += f", and its {charts[1].title}"
        layout["xaxis"] |= {"domain": [0, _HALF]}
        layout["xaxis2"] = layout["xaxis"] | {"domain": [1 - _HALF, 1], "matches": "x"}
        layout["yaxis2"] = layout["yaxis"] | {"anchor": "x2", "matches": "y", "scaleanchor": False}
        values["data"][0]["colorbar"]["x"] = _HALF + 0.01
        values["data"] += [trace | {"xaxis": "x2", "yaxis": "y2"} for trace in beside["data"]]
    return {"data": values["data"], "layout": layout}
