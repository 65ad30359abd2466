"""The types of a drawn plot: its legend, and a plotly figure or a sketch for the canvas.

A sketch is the cheap form that is sent during a drag. Its coordinates are integers, from 0 at the
left or the bottom of the plotting area to `SKETCH_UNIT` at the right or the top.
"""

from typing import Any, Literal, NotRequired, TypedDict

import numpy as np
from numpy.typing import NDArray

SKETCH_UNIT = 4096
# In place of a height where a curve has no value.
SKETCH_GAP = -32768
# In place of a shade where a heatmap has no value.
SKETCH_BLANK = 255

MarkKind = Literal["line", "points", "fill", "dots", "ring", "cross", "up", "down", "text"]


class ColourBar(TypedDict):
    stops: list[tuple[float, str]]
    ticks: list[tuple[float, str]]


class Legend(TypedDict):
    """The words around a plot. `key` has each curve's stroke, kind and name."""

    title: str
    note: str
    key: list[tuple[str, str, str]]
    off: str
    bar: NotRequired[ColourBar]


class PlotlyFigure(TypedDict):
    data: list[dict[str, Any]]
    layout: dict[str, Any]


class SketchMark(TypedDict):
    """`size` is a line's width, or that of a dot. The pen is lifted before each of `breaks`.

    `span` says where its points start in the sketch's `x` and in its `y`, and how many they are.
    """

    kind: MarkKind
    colour: str
    size: float
    span: tuple[int, int, int]
    dashes: NotRequired[tuple[float, ...]]
    breaks: NotRequired[list[int]]
    text: NotRequired[str]
    anchor: NotRequired[str]


class SketchImage(TypedDict):
    """Places on the colour bar, from 0 to 254 or else blank, in rows from the bottom up."""

    shades: NDArray[np.uint8]
    columns: int
    left: int
    right: int
    bottom: int
    top: int
    smooth: bool


class Sketch(TypedDict):
    """A plot for the canvas. Without `x_ticks`, plotly's x axis is right as it stands."""

    x: NDArray[np.int16]
    y: NDArray[np.int16]
    marks: list[SketchMark]
    y_ticks: list[tuple[int, str]]
    x_ticks: NotRequired[list[tuple[int, str]]]
    grid: NotRequired[str]
    image: NotRequired[SketchImage]


class Picture(TypedDict):
    """A plot at rest has a `figure`, and a moving one a `sketch`. With neither, see its note."""

    legend: Legend
    figure: NotRequired[PlotlyFigure]
    sketch: NotRequired[Sketch]
