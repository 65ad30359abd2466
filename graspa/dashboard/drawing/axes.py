"""Axes and the layout that all figures share."""

import html
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graspa.core.arrays import Floats
from graspa.dashboard.drawing.theme import FONT, Look
from graspa.studies.charts import Scale
from graspa.studies.numerals import from_log10

Json = dict[str, Any]


def plain(text: str) -> str:
    """plotly reads tags and entities in any text, and a column's name is the visitor's."""
    return html.escape(text, quote=False)


def packed(values: Floats, scale: Scale) -> NDArray[Any]:
    """Single precision where that is far finer than a pixel. Dates go as milliseconds."""
    if scale.dates:
        return values * 1000
    low, high = scale.range
    size = max(abs(low), abs(high))
    if 1e-25 < (low if scale.log else size) <= size < 1e32 and high - low > 0.05 * size:
        return values.clip(-1e37, 1e37).astype(np.float32)
    return values


def decade_ticks(low: float, high: float, most: int) -> list[int]:
    """Exponents for a logarithmic axis from 10^low to 10^high."""
    step = math.ceil((high - low) / most)
    return list(range(math.ceil(low / step) * step, math.floor(high) + 1, step))


def _long_labels(scale: Scale) -> bool:
    size, width = max(map(abs, scale.range)), scale.range[1] - scale.range[0]
    return not (scale.log or scale.dates) and (size > 200 * width or not 0.01 < size < 1e5)


def axis(scale: Scale, look: Look, zoomable: bool = False) -> Json:
    """Margins are fixed and ticks are few: measuring text is what makes plotly slow."""
    low, high = (math.log10(end) if scale.log else float(end) for end in scale.range)
    drawn: Json = {
        "type": "log" if scale.log else "linear",
        "range": [low, high],
        "fixedrange": not zoomable,
        "gridcolor": look.colour("grid"),
        "zeroline": False,
        "nticks": 3 if zoomable and _long_labels(scale) else 6,
        "tickangle": 0,
        "ticks": "",
        "ticklabelstandoff": 4,
        "exponentformat": "power",
    }
    if scale.dates and not scale.log:
        drawn |= {"type": "date", "range": [low * 1000, high * 1000]}
    elif scale.ticks is not None:
        drawn |= {
            "tickvals": [at for at, _ in scale.ticks],
            "ticktext": [t for _, t in scale.ticks],
        }
    elif scale.label == "n" and scale.log:
        drawn["tickvals"] = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000]
    elif scale.log and high - low > 1:
        powers: list[float] = [*decade_ticks(low, high, 4 if look.large else 6)]
        if high - low < 1.5:
            powers += [k + math.log10(m) for k in (powers[0] - 1, *powers) for m in (2, 5)]
        drawn |= {"tickvals": [10.0**k for k in powers], "ticktext": [*map(from_log10, powers)]}
    if scale.label:
        drawn["title"] = {"text": plain(scale.label), "standoff": 3}
    return drawn


def layout(title: str, x: Json, y: Json, look: Look) -> Json:
    unit = look.font_size / 12
    sides = {"l": 54, "r": 16, "t": 6, "b": 38 if "title" in x else 24}
    drawn: Json = {
        "xaxis": x,
        "yaxis": y,
        "margin": {side: round(size * unit) for side, size in sides.items()},
        "font": {"family": FONT, "size": look.font_size, "color": look.colour("muted")},
        "paper_bgcolor": look.colour("paper"),
        "plot_bgcolor": look.colour("paper"),
        "showlegend": look.alone,
        "hovermode": "closest",
    }
    if look.alone:
        drawn["margin"] = {"l": 70, "r": 30, "t": 70, "b": 50}
        drawn["title"] = {"text": plain(title), "font": {"color": look.colour("ink")}}
        drawn["title"]["subtitle"] = {"text": plain(look.caption)}
    else:
        drawn["margin"]["autoexpand"] = False
    return drawn
