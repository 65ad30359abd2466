"""plotly's trace for a heatmap."""

import numpy as np

from graspa.plotting.axes import Json, packed, plain
from graspa.plotting.legends import colour_bar
from graspa.plotting.theme import Look
from graspa.plotting.ticks import ends
from graspa.studies.charts import Heatmap
from graspa.studies.numerals import numeral

# log10 of the largest value that single precision holds.
_SINGLE = 37


def heatmap_trace(chart: Heatmap, look: Look) -> Json:
    colours, (low, high) = chart.colours, ends(chart.colours)
    bar = colour_bar(chart, look.dark)
    logs = np.maximum(chart.logarithms(), -999)
    numbers = chart.numbers().clip(-(10.0**_SINGLE), 10.0**_SINGLE)
    trace: Json = {"type": "heatmap", "zmin": low, "zmax": high, "colorscale": bar["stops"]}
    # z gives the colour. Hover quotes the value itself if it fits, and otherwise its logarithm.
    fits = not (logs > _SINGLE).any()
    trace["z"] = (logs if colours.log else numbers).astype(np.float32)
    held = "z"
    if colours.log == fits:
        held, trace["customdata"] = "customdata", (numbers if fits else logs).astype(np.float32)
    sign = "±" if not fits and (numbers < 0).any() else ""
    value = f"%{{{held}:.4~g}}" if fits else f"{sign}10<sup>%{{{held}:.3f}}</sup>"

    row = "%{y:.4~g}"
    if chart.row_values is not None:
        row = "%{text}"
        trace["text"] = [[text] * len(chart.columns) for text in map(numeral, chart.row_values)]
    place = "%{x}" if chart.x.dates else "%{x:.6~g}"
    # An axis with no name has coordinates that mean nothing.
    quoted = (
        (chart.y.label, row),
        (chart.x.label, place),
        (colours.column or colours.label, value),
    )
    lines = [f"{plain(name)} = {text}" for name, text in quoted if name]
    trace |= {
        "y0": float(chart.rows[0]),
        "dy": float(chart.rows[1] - chart.rows[0]),
        "hovertemplate": "<br>".join(lines) + "<extra></extra>",
        "hoverongaps": False,
        "zsmooth": "fast" if chart.smooth and not chart.x.log else False,
        # The page draws its own colour bar, far faster.
        "showscale": look.alone,
    }
    if chart.x.log or chart.x.dates:
        trace["x"] = packed(chart.columns, chart.x)
    else:
        step = (chart.columns[-1] - chart.columns[0]) / (len(chart.columns) - 1)
        trace |= {"x0": float(chart.columns[0]), "dx": float(step)}
    if look.alone:
        trace["colorbar"] = {
            "title": {"text": plain(colours.label)},
            "tickvals": [low + at * (high - low) for at, _ in bar["ticks"]],
            "ticktext": [text for _, text in bar["ticks"]],
        }
    return trace
