"""A chart's marks in integer coordinates, for `assets/js/plots/canvas.js` to draw in a drag."""

import math
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from graspa.core.arrays import Floats
from graspa.plotting.marks import INSET, Mark
from graspa.plotting.schema import (
    SKETCH_BLANK,
    SKETCH_GAP,
    SKETCH_UNIT,
    Sketch,
    SketchImage,
    SketchMark,
)
from graspa.plotting.theme import Look
from graspa.plotting.ticks import ends, ticks
from graspa.studies.charts import Heatmap, Lines, Scale

# A height is cut off seven frames away. A line towards it then misses the true crossing of the
# frame's edge by at most a seventh of the step between two points, a fraction of a pixel.
_FARTHEST = 7
# log10 of a value that has the first shade, on a linear scale of colours from 0.
_NEGLIGIBLE = -9
_NONE = np.empty(0)


def sketch(chart: Lines | Heatmap, drawn: list[Mark], look: Look) -> Sketch:
    # Curves share their x, which then travels once.
    xs = {id(mark.x): mark.x for mark in drawn}
    x_starts = dict(zip(xs, accumulate(map(len, xs.values()), initial=0), strict=False))
    y_starts = accumulate((len(mark.y) for mark in drawn), initial=0)
    x = np.concatenate([*xs.values()], dtype=float) if drawn else _NONE
    y = np.concatenate([_heights(mark, chart.y) for mark in drawn], dtype=float) if drawn else _NONE
    result: Sketch = {
        "x": _places(np.log10(x) if chart.x.log else x, chart.x),
        "y": _places(y, chart.y),
        "marks": [
            _stroke(mark, x_starts[id(mark.x)], y_start)
            for mark, y_start in zip(drawn, y_starts, strict=False)
        ],
        "y_ticks": _ticks(chart.y, look.large),
    }
    if chart.x.ticks is not None:
        result["x_ticks"] = _ticks(chart.x, look.large)
    if isinstance(chart, Heatmap):
        result["image"] = _image(chart)
    else:
        result["grid"] = look.colour("grid")
    return result


def _heights(mark: Mark, scale: Scale) -> Floats:
    return np.interp(mark.y, _around(INSET), _around(scale)) if mark.inset else mark.y


def _around(scale: Scale) -> tuple[float, float]:
    """The heights at which a curve is cut off."""
    low, high = ends(scale)
    return low - _FARTHEST * (high - low), low + _FARTHEST * (high - low)


def _places(heights: Floats, scale: Scale) -> NDArray[np.int16]:
    """`heights` is used up."""
    if not heights.size:
        return heights.astype(np.int16)
    (low, high), (lowest, highest) = ends(scale), _around(scale)
    np.minimum(heights, highest, out=heights)
    np.maximum(heights, lowest, out=heights)
    heights -= low - (high - low) / SKETCH_UNIT / 2
    heights *= SKETCH_UNIT / (high - low)
    # Only NaN gives way to the gap's own value.
    return np.fmax(heights, SKETCH_GAP, out=heights).astype(np.int16)


def _stroke(mark: Mark, x_start: int, y_start: int) -> SketchMark:
    stroke: SketchMark = {
        "kind": mark.kind,
        "colour": mark.colour,
        "size": mark.size,
        "span": (x_start, y_start, len(mark.y)),
    }
    if mark.dashes:
        stroke["dashes"] = mark.dashes
    if mark.breaks is not None:
        stroke["breaks"] = mark.breaks.tolist()
    if mark.kind == "text":
        stroke["text"], stroke["anchor"] = mark.text, mark.anchor
    return stroke


def _place(value: float, scale: Scale) -> int:
    low, high = ends(scale)
    return round(((math.log10(value) if scale.log else value) - low) / (high - low) * SKETCH_UNIT)


def _ticks(scale: Scale, large: bool) -> list[tuple[int, str]]:
    return [(_place(at, scale), text) for at, text in ticks(scale, large)]


def _image(chart: Heatmap) -> SketchImage:
    low, high = ends(chart.colours)
    if chart.colours.log:
        heights = chart.logarithms()
    elif chart.log10 is None:
        heights = chart.numbers()
    else:
        # Single precision is quicker, and far finer than a shade.
        logs = chart.log10.astype(np.float32).clip(_NEGLIGIBLE, math.log10(high))
        heights = np.exp(logs * math.log(10))
    shades = (heights.clip(low, high) - low) * ((SKETCH_BLANK - 1) / (high - low)) + 0.5
    (left, right), (bottom, top) = _span(chart.columns, chart.x), _span(chart.rows, chart.y)
    return {
        # Only NaN gives way to the blank.
        "shades": np.fmin(shades, SKETCH_BLANK).astype(np.uint8).ravel(),
        "columns": len(chart.columns),
        "left": left,
        "right": right,
        "bottom": bottom,
        "top": top,
        "smooth": chart.smooth,
    }


def _span(centres: Floats, scale: Scale) -> tuple[int, int]:
    """The outer edges of the cells with these centres."""
    first, last = _place(centres.item(0), scale), _place(centres.item(-1), scale)
    half = round((last - first) / (len(centres) - 1) / 2)
    return first - half, last + half
