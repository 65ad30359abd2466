"""plotly's axes, and the layout that all figures share."""

import html
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graspa.core.arrays import Floats
from graspa.plotting.theme import FONT, Look
from graspa.plotting.ticks import ends, ticks
from graspa.studies.charts import Scale

Json = dict[str, Any]


def plain(text: str) -> str:
    """A column's name is the visitor's, and plotly reads tags, $TeX$ and %{templates} in any text.

    >>> plain("<b> ($) %{y}")
    '&lt;b&gt; (&#36;) &#37;{y}'
    """
    return html.escape(text, quote=False).replace("$", "&#36;").replace("%", "&#37;")


def packed(values: Floats, scale: Scale) -> NDArray[Any]:
    """Single precision where that is far finer than a pixel. Dates go as milliseconds."""
    if scale.dates:
        return values * 1000
    low, high = scale.range
    size = max(abs(low), abs(high))
    if 1e-25 < (low if scale.log else size) <= size < 1e32 and high - low > 0.05 * size:
        return values.clip(-1e37, 1e37).astype(np.float32)
    return values


def _axis(scale: Scale, look: Look) -> Json:
    drawn: Json = {
        "type": "log" if scale.log else "linear",
        "range": list(ends(scale)),
        "fixedrange": not look.alone,
        "gridcolor": look.colour("grid"),
        "zeroline": False,
        "tickangle": 0,
        "ticks": "",
        "ticklabelstandoff": 4,
        "exponentformat": "power",
        "automargin": look.alone,
    }
    if scale.label:
        drawn["title"] = {"text": plain(scale.label), "standoff": 3}
    return drawn


def _fixed_ticks(scale: Scale, look: Look) -> Json:
    marked = ticks(scale, look.large)
    return {"tickvals": [at for at, _ in marked], "ticktext": [text for _, text in marked]}


def y_axis(scale: Scale, look: Look) -> Json:
    """Its ticks are ours, so that the canvas can draw the same ones."""
    return _axis(scale, look) | _fixed_ticks(scale, look)


def x_axis(scale: Scale, look: Look, zoomable: bool, narrow: bool = False) -> Json:
    """Ticks are few, the more so with long labels: measuring text is what makes plotly slow."""
    drawn = _axis(scale, look) | {"fixedrange": not (zoomable or look.alone), "nticks": 6}
    low, high = scale.range
    size = max(-low, high)
    if scale.dates and not scale.log:
        return drawn | {
            "type": "date",
            "range": [low * 1000, high * 1000],
            "nticks": 3 if narrow else 6,
        }
    if scale.ticks is not None or (scale.log and high > 10 * low):
        return drawn | _fixed_ticks(scale, look)
    if size > (5 if narrow else 200) * (high - low) or not 0.01 < size < 1e5:
        drawn["nticks"] = 3
    return drawn


def layout(title: str, x: Json, y: Json, look: Look) -> Json:
    """In the page the margins are fixed, which is quick and keeps the canvas in register."""
    unit = look.font_size / 12
    sides = {"l": 62 if "title" in y else 54, "r": 16, "t": 6, "b": 38 if "title" in x else 24}
    for side, axis in (("l", y), ("b", x)):
        if "title" not in axis and axis.get("tickvals") == []:
            sides[side] = 8
    drawn: Json = {
        "xaxis": x,
        "yaxis": y,
        "margin": {side: round(size * unit) for side, size in sides.items()},
        "font": {"family": FONT, "size": look.font_size, "color": look.colour("muted")},
        "paper_bgcolor": look.colour("paper"),
        "plot_bgcolor": look.colour("paper"),
        "showlegend": look.alone,
        "hovermode": "closest",
        "hoverlabel": {
            "bgcolor": look.colour("paper"),
            "bordercolor": look.colour("jump"),
            "font": {"family": FONT, "size": look.font_size, "color": look.colour("ink")},
            "align": "left",
        },
    }
    if look.alone:
        drawn["margin"] = {"l": 70, "r": 30, "t": 70, "b": 50}
        drawn["title"] = {"text": plain(title), "font": {"color": look.colour("ink")}}
        drawn["title"]["subtitle"] = {"text": plain(look.caption)}
    else:
        drawn["margin"]["autoexpand"] = False
    return drawn
