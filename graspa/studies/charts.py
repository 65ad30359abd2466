"""What a plot shows, as numbers and words. The dashboard draws these, and exports them as CSV."""

import math
from dataclasses import dataclass
from itertools import product
from typing import Literal

import numpy as np

from graspa.core.arrays import Floats, Ints, greatest, least
from graspa.core.scaled import format_log10, powers_of_ten
from graspa.data.tables import csv_text, iso_date
from graspa.studies.numerals import round_step

Ticks = tuple[tuple[float, str], ...]
SeriesKind = Literal[
    "line", "faint", "points", "dots", "labelled", "band", "inset", "guide", "limit", "text"
]
# `plotting.theme` has their colours.
ColourMap = Literal["stability", "basis", "values", "error", "omega"]

_LARGEST_LN = 705


@dataclass(slots=True)
class Series:
    """`key` is a method's name, or a role such as "f" or "nodes".

    `y` is ±inf where beyond doubles, and `log10` then has its size. The line breaks before
    each index in `breaks`. `peak` is a true maximum between the points. A band lies between
    `y` and `upper`; an inset has a scale of its own. A labelled dot has its name at `label_at`.
    A faint line is only for comparison: it lies under the rest, and is in no hover or CSV.
    A text lies on the side `anchor` of its point, in plotly's words, such as "top left".
    """

    key: str
    name: str
    x: Floats
    y: Floats
    kind: SeriesKind = "line"
    log10: Floats | None = None
    breaks: Ints | None = None
    peak: tuple[float, float] | None = None
    upper: Floats | None = None
    label_at: tuple[float, float] | None = None
    anchor: str = "middle center"


@dataclass(frozen=True)
class Scale:
    """An axis. Its range is in the units of the data, on a logarithmic axis too.

    A `whole` axis counts things, so its ticks are whole numbers. In a CSV its `column` takes the
    place of the label, if it has one.
    """

    label: str
    range: tuple[float, float]
    log: bool = False
    dates: bool = False
    ticks: Ticks | None = None
    whole: bool = False
    column: str = ""


@dataclass(frozen=True)
class Lines:
    """`jumps` are guide lines.

    A chart over x is `zoomable`. One that `moves` keeps its points from one scene to the next.
    The more `nodes` are in sight, the finer the curves' wiggles can be.
    """

    title: str
    x: Scale
    y: Scale
    series: tuple[Series, ...]
    jumps: tuple[float, ...] = ()
    note: str = ""
    zoomable: bool = False
    moves: bool = False
    nodes: int = 0


@dataclass(frozen=True)
class Heatmap:
    """A quantity on a grid, a row for each of the evenly spaced `rows`; NaN where there is none.

    Give its `values`, or the `log10` of a positive one that may pass the range of doubles.
    `colours` is its scale. `row_values` are what the rows stand for, where that is not their
    position. `series` and `jumps` are drawn on top, and are not in the CSV.

    A `smooth` picture blends its cells. With `equal_aspect`, a unit is as long in y as in x.
    """

    title: str
    x: Scale
    y: Scale
    colours: Scale
    columns: Floats
    rows: Floats
    log10: Floats | None = None
    row_values: Floats | None = None
    values: Floats | None = None
    colour_map: ColourMap = "stability"
    series: tuple[Series, ...] = ()
    jumps: tuple[float, ...] = ()
    note: str = ""
    zoomable: bool = False
    smooth: bool = False
    equal_aspect: bool = False

    def numbers(self) -> Floats:
        """The quantity itself, and inf where it is beyond doubles."""
        if self.values is not None:
            return self.values
        assert self.log10 is not None
        return powers_of_ten(self.log10)

    def logarithms(self) -> Floats:
        """log10 of its size."""
        if self.log10 is not None:
            return self.log10
        with np.errstate(divide="ignore"):
            return np.log10(np.abs(self.numbers()))


@dataclass(frozen=True)
class Absent:
    """Stands where a chart cannot be had, and says why."""

    title: str
    note: str


Chart = Lines | Heatmap | Absent


def decades(label: str, low: float, high: float) -> Scale:
    """A logarithmic axis from 10^low to 10^high, with a little room at both ends."""
    room = max(high - low, 1) * 0.04
    return Scale(label, (10.0 ** (low - room), 10.0 ** (max(high, low + 1) + room)), log=True)


def axis_range(y: Floats, margin: float) -> tuple[float, float]:
    """A range for these values, with about that share of their spread to spare at both ends.

    The ends are round, so that the axis keeps still while the values change a little.

    >>> axis_range(np.array([-0.46, 0.85]), 0.2)
    (-0.7, 1.1)
    """
    low, high = (least(y), greatest(y)) if y.size else (0.0, 0.0)
    size = max(abs(low), abs(high))
    spread = high - low if high - low > 1e-12 * size else size or 1
    room = margin * max(spread, 1e-290)
    step = round_step(room / 4)
    ends = (round(end / step) * step for end in (low - room, high + room))
    low, high = (float(f"{end:.15g}") for end in ends)
    return low, high


def height_scale(label: str, ends: tuple[float, float], log: bool) -> Scale:
    """An axis between these values of y, or with `log` of ln y, as far as doubles reach."""
    if not log:
        return Scale(label, ends)
    low = min(max(ends[0], -_LARGEST_LN), _LARGEST_LN - 1)
    high = min(max(ends[1], 1 - _LARGEST_LN, low + 1e-12), _LARGEST_LN)
    return Scale(label, (math.exp(low), math.exp(high)), log=True)


def top_decade(sizes: list[float], usual: float = 8) -> float:
    """The top decade for curves whose log10 maxima are `sizes`, so that none is flattened.

    It passes `usual` only if every curve does.
    """
    if not sizes:
        return 1
    return min(math.ceil(min(max(sizes), max(min(sizes) + 1, usual)) + 0.02), 30)


def as_csv(chart: Chart) -> str:
    """The chart's numbers in full precision. At a jump, x stands twice, with both limits."""
    if isinstance(chart, Absent):
        raise ValueError(f"This plot has no numbers. {chart.note}")
    if isinstance(chart, Heatmap):
        values = chart.rows if chart.row_values is None else chart.row_values
        xs = _positions(chart.columns, chart.x)
        places = product([row if math.isfinite(row) else "∞" for row in values.tolist()], xs)
        cells = _cells(
            chart.numbers().ravel(), None if chart.log10 is None else chart.log10.ravel()
        )
        rows = [(*place, cell) for place, cell in zip(places, cells, strict=True)]
        return csv_text(_names(chart.y, chart.x, chart.colours), rows)
    curves = [series for series in chart.series if series.kind in ("line", "points", "inset")]
    labelled = any(series.kind == "labelled" for series in chart.series)
    if curves and not labelled and all(np.array_equal(s.x, curves[0].x) for s in curves):
        columns = [_cells(series.y, series.log10) for series in curves]
        header = [*_names(chart.x), *(series.name for series in curves)]
        return csv_text(header, zip(_positions(curves[0].x, chart.x), *columns, strict=True))
    listing = [
        (series.name, x, y)
        for series in chart.series
        if series.kind in ("line", "points", "dots", "labelled")
        for x, y in zip(_positions(series.x, chart.x), _cells(series.y, series.log10), strict=True)
    ]
    return csv_text(["series", *_names(chart.x, chart.y)], listing)


def _names(*scales: Scale) -> list[str]:
    return [scale.column or scale.label for scale in scales]


def _positions(x: Floats, scale: Scale) -> list[float | str]:
    return [iso_date(value) if scale.dates else value for value in x.tolist()]


def _cells(y: Floats, log10: Floats | None) -> list[float | str]:
    cells: list[float | str] = y.tolist()
    for k in np.flatnonzero(~np.isfinite(y)).tolist():
        known = log10 is not None and math.isfinite(log10[k])
        cells[k] = (
            "-" * int(y[k] < 0) + format_log10(log10[k], 10) if known and log10 is not None else ""
        )
    return cells
