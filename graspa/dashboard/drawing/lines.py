"""Charts of curves and dots."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from graspa.core.arrays import Floats
from graspa.core.scaled import powers_of_ten
from graspa.dashboard.drawing.axes import Json, axis, layout, packed, plain
from graspa.dashboard.drawing.clipping import clip
from graspa.dashboard.drawing.theme import Look
from graspa.methods import METHODS
from graspa.studies.charts import Lines, Scale, Series
from graspa.studies.numerals import from_log10, listed

# A curve that rises and falls through this many frame heights is drawn as a hairline. Its dashes
# could not be made out, would hide the other curves, and are slow to rasterise.
_THICKET = 36
_INSET = Scale("", (-1.6, 1.6))


def draw_lines(chart: Lines, look: Look) -> Json:
    """Besides plotly's `data` and `layout`: a `key` to the curves, and those that run `off`."""
    data = [_rules("jump", chart.jumps, chart, look)] if chart.jumps else []
    if chart.cursor is not None:
        data.append(_rules("chosen", (chart.cursor,), chart, look))
    for series in chart.series:
        data += _traces(series, chart, look)
    exits = [found for series in chart.series for found in _exits(series, chart.y)]
    if exits:
        data.append(_exit_marks(exits, chart, look))
    x_axis = axis(chart.x, look, chart.zoomable)
    drawn = layout(chart.title, x_axis, axis(chart.y, look), look)
    if any(series.kind == "inset" for series in chart.series):
        right = {"overlaying": "y", "side": "right", "showgrid": False, "tickvals": [-1, 0, 1]}
        drawn["yaxis2"] = axis(_INSET, look) | right
        drawn["margin"]["r"] += 10
    key = {
        series.name: [series.key, series.kind, series.name]
        for series in chart.series
        if series.kind in ("line", "points", "band", "inset") or series.key in ("nodes", "chosen")
        if series.key not in ("path", "axis")
    }
    off = listed([*dict.fromkeys(series.name for series, _, _ in exits)]) if exits else ""
    return {
        "data": data,
        "layout": drawn,
        "key": [*key.values()],
        "off": off,
        "range": chart.y.range,
    }


def _heights(series: Series, y: Floats, scale: Scale) -> Floats:
    """Where values lie along the axis: their logarithms, on a logarithmic one."""
    if not scale.log:
        return y
    if series.log10 is not None:
        return series.log10
    with np.errstate(divide="ignore"):
        return np.log10(y)


def _frame(scale: Scale, room: float = 0) -> tuple[float, float]:
    low, high = (math.log10(end) if scale.log else end for end in scale.range)
    return low - room * (high - low), high + room * (high - low)


def _polyline(series: Series, scale: Scale) -> tuple[Floats, Floats]:
    """With the true peak put in, lifted at the breaks, and cut to just outside the frame."""
    x, y = series.x, _heights(series, series.y, scale)
    extra = [] if series.breaks is None else [(k, x[k], math.nan) for k in series.breaks.tolist()]
    if series.peak:
        k = min(int(x.searchsorted(series.peak[0])), len(x) - 1)
        extra += [(k, *series.peak)] if x[k] > series.peak[0] else []
    if extra:
        xs: list[ArrayLike] = []
        ys: list[ArrayLike] = []
        start = 0
        for k, at, height in sorted(extra):
            xs += [x[start:k], [at]]
            ys += [y[start:k], [height]]
            start = k
        x, y = np.concatenate([*xs, x[start:]]), np.concatenate([*ys, y[start:]])
    return clip(x, y, *_frame(scale, 0.03))


def _curve(series: Series, chart: Lines, scale: Scale, look: Look) -> Json:
    x, y = _polyline(series, scale)
    # plotly drops points that a line's width would hide, which shows in a thick or enlarged one.
    simplify = not (chart.moves or look.alone or series.key == "f")
    line = look.line(series.key, thin=series.kind == "limit") | {"simplify": simplify}
    low, high = _frame(scale)
    if series.key in METHODS and np.fmax(abs(y[1:] - y[:-1]), 0).sum() > _THICKET * (high - low):
        faint = "90" if np.fmax.reduce(y) > high else ""
        line |= {
            "color": look.colour(series.key) + faint,
            "width": 0.9 * look.scale,
            "dash": "solid",
        }
    return {
        "x": packed(x, chart.x),
        "y": packed(powers_of_ten(y) if scale.log else y, scale),
        "line": line,
        "yaxis": "y2" if series.kind == "inset" else "y",
    }


def _label(series: Series, trace: Json, chart: Lines, look: Look) -> Json:
    """The name of a guide or a limit, by its last point well inside the frame."""
    x, y = series.x, series.y
    end = np.flatnonzero(y < chart.y.range[1] / 4)[-1:]
    words = {"mode": "text", "text": series.name, "textposition": "top left"}
    return (
        trace | words | {"x": x[end], "y": y[end], "textfont": {"color": look.colour(series.key)}}
    )


def _traces(series: Series, chart: Lines, look: Look) -> list[Json]:
    scale = _INSET if series.kind == "inset" else chart.y
    colour = look.colour(series.key)
    trace: Json = {"name": plain(series.name), "meta": series.key, "mode": "lines"}
    trace["hovertemplate"] = "%{x}, %{y:.6~g}" if chart.x.dates else "%{x:.6~g}, %{y:.6~g}"
    if series.key in ("path", "axis", "trail", "gap") or series.kind in ("guide", "limit", "band"):
        trace |= {"hovertemplate": "", "hoverinfo": "skip", "showlegend": series.kind == "band"}
    if series.kind == "band":
        return _band(series, trace, chart, look)
    x, y = series.x, series.y
    if series.kind == "points":
        known = ~np.isnan(y)
        series = replace(
            series, x=x[known], log10=None if series.log10 is None else series.log10[known]
        )
        x, y = (
            series.x,
            powers_of_ten(_heights(series, y[known], scale).clip(-300, _frame(scale, 3)[1])),
        )
        line = look.line(series.key)
        # Where odd and even n differ, a full line would fill the space between them.
        if np.count_nonzero(np.diff(np.diff(y) > 0)) > 60:
            line |= {"color": colour + "30", "width": look.scale}
        trace |= {
            "mode": "lines+markers",
            "line": line,
            "marker": {"size": 4 * look.scale, "color": colour},
        }
    elif series.kind == "dots":
        size = (
            7 if len(x) < 40 else 5 if len(x) < 55 else 3.5 if len(x) < 130 else 2.5
        ) * look.scale**0.7
        marker: Json = {"size": size * (0.6 if series.key == "trail" else 1), "color": colour}
        if series.key == "chosen":
            marker |= {"size": 15 * look.scale, "symbol": "circle-open", "line": {"width": 2.5}}
        trace |= {"mode": "markers", "marker": marker}
    elif series.kind == "text":
        font = {"color": colour, "size": look.font_size + 2}
        trace |= {"mode": "text", "text": plain(series.name), "textfont": font}
    else:
        labelled = series.kind in ("guide", "limit")
        labels = [_label(series, trace, chart, look)] if labelled else []
        return [trace | _curve(series, chart, scale, look), *labels]
    return [trace | {"x": packed(x, chart.x), "y": packed(y, scale)}]


def _band(series: Series, trace: Json, chart: Lines, look: Look) -> list[Json]:
    assert series.upper is not None
    x = np.concatenate([series.x, series.x[::-1]])
    y = np.concatenate([series.y, series.upper[::-1]]).clip(*_frame(chart.y, 2))
    fill = {"fill": "toself", "fillcolor": look.colour(series.key) + "38", "line": {"width": 0}}
    return [trace | fill | {"x": packed(x, chart.x), "y": packed(y, chart.y)}]


def _rules(key: str, places: tuple[float, ...], chart: Lines, look: Look) -> Json:
    """Vertical lines, as one trace: shapes are much slower to redraw."""
    return {
        "x": np.repeat(places, 3) * (1000.0 if chart.x.dates else 1.0),
        "y": np.array([*chart.y.range, math.nan] * len(places)),
        "mode": "lines",
        "meta": key,
        "line": look.line("jump") | {"color": look.colour(key)},
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _exits(series: Series, scale: Scale) -> list[tuple[Series, int, bool]]:
    """Where a method's curve is farthest out of the frame, above and below; a sweep's, first."""
    if series.key not in METHODS or series.kind not in ("line", "points"):
        return []
    y, (low, high) = _heights(series, series.y, scale), _frame(scale)
    if series.kind == "points":
        return [(series, int(k), True) for k in np.flatnonzero(y > high)[:1]]
    found = [(series, int(np.nanargmax(y)), True)] if (y > high).any() else []
    if not scale.log and (y < low).any():
        found.append((series, int(np.nanargmin(y)), False))
    return found


def _exit_marks(exits: list[tuple[Series, int, bool]], chart: Lines, look: Look) -> Json:
    low, high = _frame(chart.y, -0.02)
    y = np.array([high if up else low for _, _, up in exits])

    def reach(series: Series, k: int) -> str:
        size = math.log10(abs(series.y[k])) if series.log10 is None else float(series.log10[k])
        size = series.peak[1] if series.peak else size
        return f"{plain(series.name)} reaches about {'−' * int(series.y[k] < 0)}{from_log10(size)}"

    return {
        "x": packed(np.array([series.x[k] for series, k, _ in exits]), chart.x),
        "y": powers_of_ten(y) if chart.y.log else y,
        "mode": "markers",
        "meta": "off",
        "marker": {
            "symbol": ["triangle-up" if up else "triangle-down" for _, _, up in exits],
            "color": [look.colour(series.key) for series, _, _ in exits],
            "size": 12 * look.scale**0.7,
            "line": {"width": 1, "color": look.colour("paper")},
        },
        "hovertext": [reach(series, k) for series, k, _ in exits],
        "hoverinfo": "text",
        "name": "off the chart",
    }
