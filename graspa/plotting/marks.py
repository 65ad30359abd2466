"""Turn a chart into marks: styled lines, dots and labels. Figures and sketches render these."""

import math
from dataclasses import dataclass

import numpy as np

from graspa.core.arrays import Floats, Ints
from graspa.methods import METHODS
from graspa.plotting.schema import MarkKind
from graspa.plotting.theme import STROKES, Look
from graspa.plotting.ticks import ends
from graspa.studies.charts import Heatmap, Lines, Scale, Series

# A curve whose total variation is over this many plot heights is drawn as a hairline. Its dashes
# could not be made out, would hide the other curves, and are slow to rasterise.
_MOST_VARIATION = 36
# With this many nodes the cells are a few pixels wide, and the limit is lower.
_FINE_NODES, _MOST_FINE_VARIATION = 65, 8
# With this many nodes even a hairline would paint the plot solid, so the band that the curve
# sweeps is tinted instead, found on so many columns.
_DENSE_NODES, _COLUMNS = 170, 200
# A sweep with this many turns zigzags between odd and even n, and a full line would fill the gap.
_MOST_TURNS = 60
# So many samples would hide the curves, so they are faint and lie under them.
_MANY_SAMPLES = 400
INSET = Scale("", (-1.6, 1.6))


@dataclass(slots=True)
class Mark:
    """`y` are heights along the axis: logarithms, on a logarithmic one.

    `size` is the width of a line or of a dot. A mark with a `name` is in the legend. `text` is
    written if it is of that kind, and otherwise shown on hover.
    """

    kind: MarkKind
    key: str
    x: Floats
    y: Floats
    colour: str
    size: float
    dashes: tuple[float, ...] = ()
    name: str = ""
    breaks: Ints | None = None
    peak: tuple[float, float] | None = None
    inset: bool = False
    faint: bool = False
    text: str = ""
    anchor: str = "middle center"


def heights(series: Series, scale: Scale) -> Floats:
    if not scale.log:
        return series.y
    if series.log10 is not None:
        return series.log10
    with np.errstate(divide="ignore"):
        return np.log10(series.y)


def marks(chart: Lines | Heatmap, look: Look) -> list[Mark]:
    """From the bottom up."""
    drawn = [_jumps(chart, look)] if chart.jumps else []
    exits: list[Mark] = []
    for series in sorted(chart.series, key=_z_order):
        y = heights(series, INSET if series.kind == "inset" else chart.y)
        if series.kind == "dots":
            drawn.append(_dots(series, y, look))
        elif series.kind == "text":
            drawn.append(_text(series, series.x, y, look, series.anchor))
        elif series.kind == "labelled":
            drawn += _labelled(series, y, chart, look)
        elif series.kind == "faint":
            drawn.append(_faint(series, y, look))
        elif series.kind == "band":
            assert series.upper is not None
            drawn.append(_fill(series, series.x, y, series.upper, look.colour(series.key) + "38"))
        else:
            drawn += _curve(series, y, chart, look, exits)
    return drawn + exits


def _z_order(series: Series) -> float:
    """The more ink a method's stroke has, the lower it lies, so that equal curves all show."""
    if series.kind == "faint":
        return -0.75
    if series.key == "nodes" and len(series.x) > _MANY_SAMPLES:
        return -0.5
    if series.kind in ("dots", "text", "labelled", "inset"):
        return 2
    if series.key not in METHODS or series.kind == "band":
        return -1
    dashes = STROKES[series.key].dashes
    return sum(dashes[1::2]) / sum(dashes) if dashes else 0


def _jumps(chart: Lines | Heatmap, look: Look) -> Mark:
    x, y = np.array(chart.jumps).repeat(2), np.array(ends(chart.y) * len(chart.jumps))
    breaks = np.arange(2, len(x), 2)
    return Mark("line", "jump", x, y, look.colour("jump"), look.scale, breaks=breaks)


def _faint(series: Series, y: Floats, look: Look) -> Mark:
    colour, width = look.colour(series.key) + "66", round(1.3 * look.scale, 1)
    mark = Mark("line", series.key, series.x, y, colour, width, name=series.name, faint=True)
    mark.breaks = series.breaks
    return mark


def _dots(series: Series, y: Floats, look: Look) -> Mark:
    colour, count = look.colour(series.key), len(y)
    if series.key == "chosen":
        return Mark("ring", "chosen", series.x, y, colour, 15 * look.scale, name=series.name)
    if series.key == "pole":
        return Mark("cross", "pole", series.x, y, colour, round(11 * look.scale**0.7, 1))
    size = 7 if count < 40 else 5 if count < 80 else 3.5 if count < 160 else 2.5
    size *= look.scale**0.7 * (0.6 if series.key == "trail" else 1)
    colour += "70" if series.key == "nodes" and count > _MANY_SAMPLES else ""
    name = "" if series.key == "trail" or series.key in METHODS else series.name
    return Mark("dots", series.key, series.x, y, colour, round(size, 1), name=name)


def _labelled(series: Series, y: Floats, chart: Lines | Heatmap, look: Look) -> list[Mark]:
    """A dot, and a line from it to its name."""
    assert series.label_at is not None
    x, height = series.label_at
    height = math.log10(height) if chart.y.log else height
    colour = look.colour(series.key)
    return [
        Mark("line", "leader", np.append(series.x, x), np.append(y, height), colour + "90", 0.8),
        Mark("dots", series.key, series.x, y, colour, 10 * look.scale**0.7, text=series.name),
        _text(series, np.array([x]), np.array([height]), look, "middle right"),
    ]


def _text(series: Series, x: Floats, y: Floats, look: Look, anchor: str) -> Mark:
    size = look.font_size + (2 if series.kind == "text" else 0)
    colour = look.colour(series.key)
    return Mark("text", "label", x, y, colour, size, text=series.name, anchor=anchor)


def _fill(series: Series, x: Floats, lower: Floats, upper: Floats, colour: str) -> Mark:
    around = np.concatenate([x, x[::-1]]), np.concatenate([lower, upper[::-1]])
    name = series.name if series.kind == "band" else ""
    return Mark("fill", series.key, *around, colour, 0, name=name)


def _curve(
    series: Series, y: Floats, chart: Lines | Heatmap, look: Look, exits: list[Mark]
) -> list[Mark]:
    """Adds to `exits` where the curve leaves the frame."""
    low, high = ends(chart.y)
    colour, width, dashes = look.pen(series.key, thin=series.kind == "limit")
    mark = Mark("line", series.key, series.x, y, colour, width, dashes, breaks=series.breaks)
    if series.kind in ("guide", "limit"):
        last = np.flatnonzero(y < high - 0.06 * (high - low))[-1:]
        return [mark, _text(series, series.x[last], y[last], look, "top left")]
    mark.name = "" if series.key in ("path", "axis") else series.name
    mark.peak, mark.inset = series.peak, series.kind == "inset"
    if isinstance(chart, Heatmap) or (series.key not in METHODS and series.key != "omega"):
        return [mark]
    if series.kind == "points":
        exits += [_exit(series, k, "up", chart, look) for k in np.flatnonzero(y > high)[:1]]
        exits += [_exit(series, k, "down", chart, look) for k in np.flatnonzero(y < low)[:1]]
        known = ~np.isnan(y)
        mark.kind, mark.x, mark.y = (
            "points",
            series.x[known],
            y[known].clip(max(4 * low - 3 * high, -300), min(4 * high - 3 * low, 300)),
        )
        if np.count_nonzero(np.diff(np.diff(mark.y) > 0)) > _MOST_TURNS:
            mark.colour, mark.size = colour + "30", look.scale
        return [mark]
    top, bottom = int(y.argmax()), int(y.argmin())
    above, below = y.item(top) > high, y.item(bottom) < low
    if above:
        exits.append(_exit(series, top, "up", chart, look))
    if below and not chart.y.log:
        exits.append(_exit(series, bottom, "down", chart, look))
    inside = np.minimum(y, high) if above else y
    inside = np.maximum(inside, low) if below else inside
    variation = float(np.abs(inside[1:] - inside[:-1]).sum()) / (high - low)
    if variation > (_MOST_VARIATION if chart.nodes < _FINE_NODES else _MOST_FINE_VARIATION):
        mark.size, mark.dashes = 0.9 * look.scale, ()
        if chart.nodes > _DENSE_NODES and variation > _MOST_VARIATION:
            return _envelope(series, mark, chart)
        mark.colour += "90" if above else ""
    return [mark]


def _envelope(series: Series, mark: Mark, chart: Lines) -> list[Mark]:
    """The highest and the lowest of the curve in each column, with a tint between them."""
    x, breaks = series.x, np.empty(0, np.intp) if series.breaks is None else series.breaks
    begins = np.zeros(len(x), bool)
    spaced = np.geomspace if chart.x.log else np.linspace
    begins[x.searchsorted(spaced(x[0], x[-1], _COLUMNS + 1)[:-1])] = begins[breaks] = True
    starts = begins.nonzero()[0]
    middles = x[starts] / 2 + x[np.concatenate([starts[1:], [len(x)]]) - 1] / 2
    lower, upper = np.fmin.reduceat(mark.y, starts), np.fmax.reduceat(mark.y, starts)
    tint = _fill(series, middles, lower, upper, mark.colour + "18")
    mark.x, mark.y, mark.breaks, mark.peak = middles, upper, starts.searchsorted(breaks), None
    if chart.y.log:
        return [tint, mark]
    floor = Mark("line", mark.key, middles, lower, mark.colour, mark.size, breaks=mark.breaks)
    return [tint, mark, floor]


def _exit(series: Series, k: int, kind: MarkKind, chart: Lines | Heatmap, look: Look) -> Mark:
    """A triangle at the frame, where point k lies beyond it."""
    low, high = ends(chart.y)
    height = high - 0.02 * (high - low) if kind == "up" else low + 0.02 * (high - low)
    colour, size = look.colour(series.key), round(12 * look.scale**0.7, 1)
    return Mark(
        kind, "off", series.x[k : k + 1], np.array([height]), colour, size, name=series.name
    )
