"""The words and the colour bar that the page puts around a plot."""

from graspa.methods import METHODS
from graspa.plotting.marks import Mark
from graspa.plotting.schema import ColourBar, Legend
from graspa.plotting.theme import MAGNITUDE, STABILITY, Look
from graspa.plotting.ticks import decade_ticks, ends
from graspa.studies.charts import Chart, Heatmap, Scale
from graspa.studies.numerals import from_log10, listed

ORDER = {name: k for k, name in enumerate(METHODS)}


def legend(chart: Chart, drawn: list[Mark], look: Look) -> Legend:
    """The key leaves out the methods where the table of methods is there to name them."""
    key = {
        mark.name: (mark.key, "inset" if mark.inset else mark.kind, mark.name)
        for mark in sorted(drawn, key=lambda mark: ORDER.get(mark.key, -1))
        if mark.name and mark.key != "off"
        if look.names_methods or mark.kind == "fill" or mark.key not in METHODS
    }
    gone = {mark.name for mark in drawn if mark.key == "off"}
    off = [method.label for method in METHODS.values() if method.label in gone]
    words: Legend = {
        "title": chart.title,
        "note": chart.note,
        "key": [*key.values()],
        "off": listed(off) if off else "",
    }
    if isinstance(chart, Heatmap):
        words["bar"] = colour_bar(chart.colours, chart.is_basis, look.dark)
    return words


def colour_bar(colours: Scale, is_basis: bool, dark: bool) -> ColourBar:
    """Places run from 0 to 1 along the bar."""
    low, high = ends(colours)
    if colours.log:
        ticks = [(float(k), from_log10(k)) for k in decade_ticks(low, high, 4)]
    else:
        ticks = [(0, "0"), (0.5, "0.5"), (1, "1"), (1.5, "1.5")]
    if ticks[-1][0] == high:
        ticks[-1] = high, f"≥{ticks[-1][1]}"
    stops = list(zip((0, 0.14, 0.3, 0.6, 1), STABILITY, strict=True))
    if is_basis:
        one = ((0 if colours.log else 1) - low) / (high - low)
        places = [round(place, 4) for place in (0, 0.25 * one, 0.6 * one, one, 1)]
        stops = list(zip(places, MAGNITUDE[dark], strict=True))
    shares = [(round((at - low) / (high - low), 4), text) for at, text in ticks]
    return {"stops": stops, "ticks": shares}
