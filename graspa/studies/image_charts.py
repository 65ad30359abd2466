"""Pictures of interpolants on a grid: for the page's example images, and for `graspa.plot`."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from graspa.core.arrays import Floats, Ints, numbers
from graspa.data.tables import csv_text
from graspa.methods import METHODS
from graspa.methods.grid.interpolant import GridInterpolant
from graspa.studies.charts import Absent, Chart, Heatmap, Scale, Series, axis_range
from graspa.studies.images import ImageTrial

GridFunction = Callable[[Floats, Floats], ArrayLike]

# The examples run from about 0 to 1. The room at both ends shows an overshoot.
_VALUES = Scale("value", (-0.5, 1.5))
_ERRORS = Scale("error", (1e-9, 1), log=True)
_SQUARE = Scale("x", (-1, 1)), Scale("y", (-1, 1))
# The space between two pictures, across and up, as shares of a picture.
_GUTTER, _HEADROOM = 0.05, 0.14
# `graspa.plot` has this many pixels along a side, and shows at most this many samples.
_PIXELS, _MOST_DOTS = 200, 70**2


@dataclass(frozen=True, kw_only=True)
class Mosaic(Heatmap):
    """Named `pictures` on the grid of `pixels`, laid out as one heatmap."""

    pixels: Floats
    pictures: dict[str, Floats]

    def as_csv(self) -> str:
        x, y = np.meshgrid(self.pixels, self.pixels, indexing="ij")
        table = np.column_stack([each.ravel() for each in (x, y, *self.pictures.values())])
        return csv_text(["x", "y", *self.pictures], table.tolist())


def mosaic(trial: ImageTrial, methods: Sequence[str]) -> Mosaic:
    """The image with its samples, and then what each method makes of them."""
    size, pictures = len(trial.pixels), {"f": trial.truth}
    tiles = [("ink", "Original", trial.truth)]
    for name in methods:
        label, result = METHODS[name].label, trial.result(name)
        if isinstance(result, str):
            tiles.append((name, f"{label}: no result", np.full((size, size), np.nan)))
        else:
            tiles.append((name, label, result.values))
            pictures[label] = result.values
    across = math.ceil(math.sqrt(len(tiles)))
    down = math.ceil(len(tiles) / across)
    gutter = round(_GUTTER * size)
    wide, high = size + gutter, size + round(_HEADROOM * size * max(across / 2, 1))
    values = np.full((down * high, across * wide - gutter), np.nan)

    def placed(k: int, x: ArrayLike, y: ArrayLike) -> tuple[Floats, Floats]:
        """Points of picture k, in pixels from the mosaic's lower left corner."""
        left, bottom = k % across * wide, (down - 1 - k // across) * high
        return left + np.add(x, 1.0) * size / 2, bottom + np.add(y, 1.0) * size / 2

    series = [Series("edge", "", *placed(0, *_nodes(trial.axis.x, trial.axis.x)), "dots")]
    for k, (key, label, picture) in enumerate(tiles):
        left, bottom = (int(at) for at in placed(k, -1, -1))
        values[bottom : bottom + size, left : left + size] = picture.T
        series.append(Series("edge", "", *placed(k, *trial.outline)))
        series.append(Series(key, label, *placed(k, [0], [1.02]), "text", anchor="top center"))
    rows, columns = (np.arange(0.5, count, dtype=np.float64) for count in values.shape)
    return Mosaic(
        "The image, rebuilt by each method",
        Scale("", (0, len(columns)), ticks=()),
        Scale("", (0, len(rows)), ticks=()),
        _VALUES,
        columns,
        rows,
        values=values,
        colour_map="values",
        series=tuple(series),
        equal_aspect=True,
        pixels=trial.pixels,
        pictures=pictures,
    )


def measure_map(trial: ImageTrial, name: str, lebesgue: bool) -> Chart:
    """One method's error, or its λ."""
    label, result = METHODS[name].label, trial.result(name)
    title = f"{'λ' if lebesgue else 'Error'} of {label}"
    if isinstance(result, str):
        return Absent(title, result)
    sizes, colours = result.errors, _ERRORS
    if lebesgue:
        if result.lebesgue is None:
            return Absent(title, "It is nonlinear in the samples, so it has no λ.")
        sizes, colours = result.lebesgue, _lebesgue_scale(result.lebesgue)
        title += ", an upper bound" * result.is_bound
    edge = Series("ell", "", *trial.outline)
    return _heatmap(title, _SQUARE, (trial.pixels, trial.pixels), sizes, colours, (edge,))


def grid_charts(p: GridInterpolant, f: GridFunction | None) -> list[Heatmap]:
    """The values with the samples and edges; then the error against `f`, or else any λ."""
    regions, method = p._regions, p._fit.method
    axes = Scale("x", regions.x.domain), Scale("y", regions.y.domain)
    across, up = (np.linspace(*axis.range, _PIXELS + 1) for axis in axes)
    tx, ty = points = across[:-1] / 2 + across[1:] / 2, up[:-1] / 2 + up[1:] / 2
    surface = p._surface(tx, ty, method.linear and f is None)
    edges = _borders(regions.at(tx, ty), across, up)
    overlays = [Series("edge", "", *edges)]
    known = ~np.isnan(p._fit.values)
    if known.size <= _MOST_DOTS:
        x, y = _nodes(regions.x.x, regions.y.x)
        overlays.append(Series("edge", "", x[known.ravel()], y[known.ravel()], "dots"))
    colours = Scale("value", axis_range(p._fit.values[known], 0.15))
    charts = [_heatmap(method.label, axes, points, surface.values, colours, overlays)]
    overlays = [Series("ell", "", *edges)]
    if f is not None:
        errors = np.abs(surface.values - numbers(f(*np.meshgrid(tx, ty, indexing="ij")), "f(x, y)"))
        top = math.ceil(math.log10(errors.max(where=np.isfinite(errors), initial=1e-290)))
        colours = Scale("error", (10.0 ** (top - 10), 10.0**top), log=True)
        charts.append(_heatmap("error", axes, points, errors, colours, overlays))
    elif surface.lebesgue is not None:
        title, colours = (
            "λ" + ", an upper bound" * bool(p._fit.regions.label),
            _lebesgue_scale(surface.lebesgue),
        )
        charts.append(_heatmap(title, axes, points, surface.lebesgue, colours, overlays))
    return charts


def _heatmap(
    title: str,
    axes: tuple[Scale, Scale],
    points: tuple[Floats, Floats],
    values: Floats,
    colours: Scale,
    overlays: Sequence[Series],
) -> Heatmap:
    return Heatmap(
        title,
        *axes,
        colours,
        *points,
        values=values.T,
        colour_map="error" if colours.log else "values",
        series=tuple(overlays),
        equal_aspect=axes[0].range == axes[1].range,
    )


def _lebesgue_scale(lebesgue: Floats) -> Scale:
    top = math.ceil(min(math.log10(np.nanmax(lebesgue, initial=10)), 16))
    return Scale("λ", (1, 10.0**top), log=True)


def _nodes(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    return x.repeat(len(y)), np.tile(y, len(x))


def _borders(region: Ints, across: Floats, up: Floats) -> tuple[Floats, Floats]:
    """The sides that pixels of different regions share, with NaN between them."""
    i, j = np.diff(region, axis=0).nonzero()
    k, m = np.diff(region, axis=1).nonzero()
    x = np.array([[*across[i + 1], *across[k]], [*across[i + 1], *across[k + 1]]])
    y = np.array([[*up[j], *up[m + 1]], [*up[j + 1], *up[m + 1]]])
    gaps = np.full(x.shape[1], np.nan)
    return np.vstack([x, gaps]).T.ravel(), np.vstack([y, gaps]).T.ravel()
