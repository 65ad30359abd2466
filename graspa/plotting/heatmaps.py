"""plotly's trace for the matrix L and the stability maps."""

import numpy as np

from graspa.core.scaled import powers_of_ten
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
    bar = colour_bar(colours, chart.is_basis, look.dark)
    logs = np.maximum(chart.log10, -999)
    fits = not (logs > _SINGLE).any()
    trace: Json = {"type": "heatmap", "zmin": low, "zmax": high, "colorscale": bar["stops"]}
    # z gives the colour. Hover quotes the value itself if it fits, and otherwise its logarithm.
    if fits or not colours.log:
        values = powers_of_ten(np.minimum(logs, _SINGLE)).astype(np.float32)
        trace["customdata" if colours.log else "z"] = values
    if colours.log or not fits:
        trace["z" if colours.log else "customdata"] = logs.astype(np.float32)
    held = "customdata" if colours.log == fits else "z"
    value = f"%{{{held}:.4~g}}" if fits else f"10<sup>%{{{held}:.3f}}</sup>"

    row = "%{y:.4~g}"
    if chart.row_values is not None:
        row = "%{text}"
        trace["text"] = [[text] * len(chart.columns) for text in map(numeral, chart.row_values)]
    column = "x" if chart.is_basis else chart.x.label
    place = "%{x}" if chart.x.dates else "%{x:.6~g}"
    trace |= {
        "y0": float(chart.rows[0]),
        "dy": float(chart.rows[1] - chart.rows[0]),
        "hovertemplate": f"{chart.y.label.split()[-1]} = {row}<br>{column} = {place}<br>"
        f"{plain(colours.label)} = {value}<extra></extra>",
        "hoverongaps": False,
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
            "title": {"text": colours.label},
            "tickvals": [low + at * (high - low) for at, _ in bar["ticks"]],
            "ticktext": [text for _, text in bar["ticks"]],
        }
    return trace
