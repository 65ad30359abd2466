"""A chart's marks as a plotly figure."""

import math

import numpy as np

from graspa.core.arrays import Floats
from graspa.core.scaled import powers_of_ten
from graspa.plotting.axes import Json, layout, packed, plain, x_axis, y_axis
from graspa.plotting.clipping import clip
from graspa.plotting.heatmaps import heatmap_trace
from graspa.plotting.hover import hover_trace
from graspa.plotting.legends import ORDER
from graspa.plotting.marks import INSET, Mark
from graspa.plotting.schema import PlotlyFigure
from graspa.plotting.theme import Look
from graspa.plotting.ticks import ends
from graspa.studies.charts import Heatmap, Lines

_SYMBOLS = {
    "dots": "circle",
    "ring": "circle-open",
    "cross": "x-thin-open",
    "up": "triangle-up",
    "down": "triangle-down",
}


def figure(chart: Lines | Heatmap, drawn: list[Mark], look: Look) -> PlotlyFigure:
    if isinstance(chart, Heatmap):
        return _heatmap(chart, drawn, look)
    hover = hover_trace(chart, look)
    data = [_trace(mark, chart, look, own_hover=hover is None) for mark in drawn]
    x = x_axis(chart.x, look, chart.zoomable)
    frame = layout(chart.title, x, y_axis(chart.y, look), look)
    if hover:
        data.append(hover)
        frame["hovermode"] = "x"
        x |= {"showspikes": True, "spikemode": "across", "spikethickness": 1, "spikedash": "dot"}
        x |= {"spikecolor": look.colour("jump"), "hoverformat": "" if chart.x.dates else ".6~g"}
    if any(mark.inset for mark in drawn):
        right = {"overlaying": "y", "side": "right", "showgrid": False}
        frame["yaxis2"] = y_axis(INSET, look) | right
        frame["margin"]["r"] += round(look.font_size * 0.9)
    return {"data": data, "layout": frame}


def _heatmap(chart: Heatmap, drawn: list[Mark], look: Look) -> PlotlyFigure:
    x = x_axis(chart.x, look, chart.zoomable, narrow=not look.alone) | {"showgrid": False}
    y = y_axis(chart.y, look) | {"showgrid": False}
    if chart.equal_aspect:
        x |= {"constrain": "domain"}
        y |= {"constrain": "domain", "scaleanchor": "x"}
    frame = layout(chart.title, x, y, look)
    # The colour bar has the legend's usual place.
    frame["legend"] = {"orientation": "h", "yref": "container", "y": 0, "yanchor": "bottom"}
    overlays = [_trace(mark, chart, look, own_hover=False) for mark in drawn]
    return {"data": [heatmap_trace(chart, look), *overlays], "layout": frame}


def _polyline(mark: Mark, low: float, high: float) -> tuple[Floats, Floats]:
    """With the true peak put in, lifted at the breaks, and cut to just outside the frame."""
    x, y = mark.x, mark.y
    extra = [] if mark.breaks is None else [(k, x[k], math.nan) for k in mark.breaks.tolist()]
    if mark.peak:
        k = min(int(x.searchsorted(mark.peak[0])), len(x) - 1)
        extra += [(k, *mark.peak)] if x[k] > mark.peak[0] else []
    if extra:
        before, places, heights = zip(*sorted(extra), strict=True)
        x, y = np.insert(x, before, places), np.insert(y, before, heights)
    room = 0.03 * (high - low)
    return clip(x, y, low - room, high + room)


def _trace(mark: Mark, chart: Lines | Heatmap, look: Look, own_hover: bool) -> Json:
    scale = INSET if mark.inset else chart.y
    (low, high), x, y = ends(scale), mark.x, mark.y
    listed = bool(mark.name) and mark.key != "off"
    trace: Json = {"name": plain(mark.name), "showlegend": listed}
    trace["meta"] = f"faint {mark.key}" if mark.faint else mark.key
    # An exported legend lists the methods in their usual order, whichever lies on top.
    trace["legendrank"] = ORDER.get(mark.key, len(ORDER))
    dash = ",".join(f"{length:g}px" for length in mark.dashes) or "solid"
    line = {"color": mark.colour, "width": mark.size, "dash": dash}
    if mark.kind == "line":
        x, y = _polyline(mark, low, high)
        # plotly drops points that the line's width would hide, which shows on a thick line.
        travels = isinstance(chart, Lines) and chart.moves
        line["simplify"] = not (travels or look.alone or mark.key == "f")
        trace |= {"mode": "lines", "line": line, "yaxis": "y2" if mark.inset else "y"}
    elif mark.kind == "points":
        marker = {"size": 4 * look.scale, "color": look.colour(mark.key)}
        trace |= {"mode": "lines+markers", "line": line, "marker": marker}
    elif mark.kind == "fill":
        y = y.clip(low - (high - low) / 8, high + (high - low) / 8)
        trace |= {"mode": "lines", "fill": "toself", "fillcolor": mark.colour, "line": {"width": 0}}
    elif mark.kind == "text":
        font = {"color": mark.colour, "size": mark.size}
        # A halo keeps the words legible across lines and colours.
        font["shadow"] = ",".join([f"0 0 3px {look.colour('paper')}"] * 3)
        words = {"text": plain(mark.text), "textposition": mark.anchor, "textfont": font}
        trace |= {"mode": "text", **words}
    else:
        edge = {
            "width": {"dots": 0, "ring": 2.5, "cross": 2.5}.get(mark.kind, 1),
            "color": look.colour("paper"),
        }
        marker = {"size": mark.size, "color": mark.colour, "symbol": _SYMBOLS[mark.kind]}
        trace |= {"mode": "markers", "marker": marker | {"line": edge}}
    quoted = mark.kind == "dots" or (mark.kind in ("line", "points") and listed and not mark.faint)
    if own_hover and quoted:
        place = "%{x}" if chart.x.dates else "%{x:.6~g}"
        trace["hovertemplate"] = f"{plain(mark.text)} {place}, %{{y:.6~g}}<extra></extra>".lstrip()
    else:
        trace["hoverinfo"] = "skip"
    return trace | {
        "x": packed(x, chart.x),
        "y": packed(powers_of_ten(y) if scale.log else y, scale),
    }
