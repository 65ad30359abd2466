"""The words and the colour bar that the page puts around a plot."""

from graspa.methods import METHODS
from graspa.plotting.marks import Mark
from graspa.plotting.schema import ColourBar, Legend
from graspa.plotting.theme import COLOUR_MAPS, Look
from graspa.plotting.ticks import decade_ticks, ends, ticks
from graspa.studies.charts import Chart, Heatmap
from graspa.studies.numerals import from_log10, listed

ORDER = {name: k for k, name in enumerate(METHODS)}
_LABELS = {method.label for method in METHODS.values()}


def legend(chart: Chart, drawn: list[Mark], look: Look) -> Legend:
    """The key leaves out the methods where the table of methods is there to name them."""
    in_order = sorted(drawn, key=lambda mark: ORDER.get(mark.key, -1))
    key = {
        mark.name: (
            mark.key,
            "inset" if mark.inset else "faint" if mark.faint else mark.kind,
            mark.name,
        )
        for mark in in_order
        if mark.name and mark.key != "off"
        if look.names_methods or mark.name not in _LABELS
    }
    gone = {mark.name for mark in drawn if mark.key == "off"}
    off = [
        *dict.fromkeys(mark.name for mark in in_order if mark.name in gone and mark.key != "off")
    ]
    words: Legend = {
        "title": chart.title,
        "note": chart.note,
        "key": [*key.values()],
        "off": listed(off) if off else "",
    }
    if isinstance(chart, Heatmap):
        words["bar"] = colour_bar(chart, look.dark)
    return words


def colour_bar(chart: Heatmap, dark: bool) -> ColourBar:
    """Places run from 0 to 1 along the bar."""
    scale, (low, high) = chart.colours, ends(chart.colours)
    if scale.log:
        marked = [(float(k), from_log10(k)) for k in decade_ticks(low, high, 4)]
    else:
        marked = [*ticks(scale, most=4)]
    labels = [
        (round((at - low) / (high - low), 4), f"≥{text}" if at == high else text)
        for at, text in marked
    ]
    places = [0, 0.25, 0.5, 0.75, 1]
    if chart.colour_map == "stability":
        places = [0, 0.14, 0.3, 0.6, 1]
    elif chart.colour_map == "basis":
        one = ((0 if scale.log else 1) - low) / (high - low)
        places = [round(place, 4) for place in (0, 0.25 * one, 0.6 * one, one, 1)]
    return {
        "stops": [*zip(places, COLOUR_MAPS[chart.colour_map][dark], strict=True)],
        "ticks": labels,
    }
