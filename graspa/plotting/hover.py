"""One hover label for all the curves of a chart.

The drawn curves are cut to the frame, so their points cannot be quoted. An unseen trace carries
the true values instead.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from graspa.core.arrays import Floats
from graspa.plotting.axes import Json, packed, plain
from graspa.plotting.theme import Look
from graspa.plotting.ticks import ends
from graspa.studies.charts import Lines

# About one for each pixel of a plot.
_MOST_POINTS = 600


def hover_trace(chart: Lines, look: Look) -> Json | None:
    """None unless the chart's curves share their x."""
    curves = [series for series in chart.series if series.kind in ("line", "points", "inset")]
    if chart.moves or not curves or not all(np.array_equal(s.x, curves[0].x) for s in curves):
        return None
    if any(series.kind == "labelled" for series in chart.series):
        return None
    count = len(curves[0].x)
    # Not every k-th point, which on a fine mesh could be just the nodes.
    kept = np.unique(np.linspace(0, count - 1, min(count, _MOST_POINTS)).round().astype(np.intp))
    columns: list[Floats] = []
    lines = []
    for series in curves:
        if np.isnan(series.y).all():
            continue
        value = f"%{{customdata[{len(columns)}]:.6~g}}"
        column = series.y[kept]
        if np.isinf(column).any() and series.log10 is not None:
            value = f"%{{customdata[{len(columns)}]:.2f}}"
            value = f"10<sup>{value}</sup>" if chart.y.log else f"±10<sup>{value}</sup>"
            column = series.log10[kept]
        columns.append(column)
        swatch = f'<span style="color:{look.colour(series.key)}">●</span>'
        lines.append(f"{swatch} {plain(series.name)}: {value}")
    if not columns:
        return None
    middle = sum(ends(chart.y)) / 2
    return {
        "x": packed(curves[0].x[kept], chart.x),
        "y0": 10**middle if chart.y.log else middle,
        "dy": 0,
        "customdata": _compact(np.stack(columns, axis=1)),
        "hovertemplate": "<br>".join(lines) + "<extra></extra>",
        "mode": "lines",
        "line": {"width": 0},
        "meta": "hover",
        "showlegend": False,
    }


def _compact(values: Floats) -> NDArray[Any]:
    """Single precision holds the six digits shown, within its range."""
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    return values.astype(np.float32) if ((sizes > 1e-37) & (sizes < 1e37)).all() else values
