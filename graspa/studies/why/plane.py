"""|ω| over the complex plane, with its level lines."""

import math
from dataclasses import replace

import numpy as np

from graspa.core.arrays import Floats, Ints
from graspa.methods import METHODS
from graspa.studies.charts import Heatmap, Scale, Series
from graspa.studies.numerals import from_log10, round_step
from graspa.studies.why.hermite import Hermite, quantile
from graspa.studies.why.labels import Labels

# The columns of the plane and the rows of its upper half, at rest and in a drag.
_RESTING, _MOVING = (300, 32), (130, 12)
# In half-widths of the window: the plane's usual height, and the farthest pole that it grows to.
_HEIGHT, _FARTHEST = 0.42, 1.0
_CONTOURS = 8
_COLUMNS_A_CELL = 4


def plane(study: Hermite) -> Heatmap:
    """The colours depend on the nodes and the map alone, so that they stay when f changes."""
    problem, partition, (a, b) = study.trial.problem, study.partition, study.window
    columns, rows = _MOVING if study.trial.moving else _RESTING
    height = _height(study)
    at = partition.locate(a + (b - a) * (np.arange(columns) + 0.5) / columns)
    piece, x = partition.knot_piece[at.cell], problem.x_out(at.t)
    # The cells' middles miss the axis, where |ω| would be a comb of zeros.
    y = height * (np.arange(rows) + 0.5) / rows
    logs = study.omega.off_axis(at, 1j * y)

    floors = {k: quantile(logs[0, piece == k], 0.1) for k in np.unique(piece).tolist()}
    alone = study.recipe.kappa is None
    relative = logs - ([floors[k] for k in piece.tolist()] if alone else min(floors.values()))
    top = max(quantile(relative, 0.98), 1)
    step = round_step(top / _CONTOURS)
    contours = [_contour(relative, y, k * step) for k in range(1, int(top / step) + 1)]
    samples, labels = problem.given.x, Labels(study, height)
    series = [
        _mirrored("contour", "", x, np.array(contours), piece),
        Series("nodes", "samples", samples, np.zeros(len(samples)), "dots"),
        *labels.poles(),
        *labels.rough_places(),
        *labels.pieces(),
        *labels.errors(),
        *labels.remarks(),
    ]
    if study.levels:
        # Where the columns cannot follow the dips at the nodes, the rows are extrapolated.
        resolved = np.diff(partition.knots)[at.cell] > _COLUMNS_A_CELL * (b - a) / columns
        axis = np.where(resolved, study.omega.on_axis(at), 1.5 * logs[0] - 0.5 * logs[1])
        down_to_axis = np.vstack([axis, logs])
    for level in study.levels:
        own = piece == level.piece
        if own.any():
            reach = _contour(down_to_axis[:, own], np.r_[0, y], level.log10)
            series.append(_mirrored("pole", "pole's level", x[own], reach[None], piece[own]))
            series.append(Series("outside", "", x[own], np.where(np.isnan(reach), 0, np.nan)))
            if level is study.levels[0]:
                series += labels.sides(x[own], np.isnan(reach))

    # A table's x may be dates or logarithms, so its heights are in half-widths of the domain.
    unit = 1 if study.trial.f else (partition.domain[1] - partition.domain[0]) / 2
    powers = range(0, int(top) + 1, math.ceil(top / 4))
    ticks = tuple((float(k), from_log10(k)) for k in powers)
    return Heatmap(
        f"|ω| of {METHODS[study.method].label} in the complex plane",
        study.x_scale,
        Scale("imaginary part", (-height / unit, height / unit)),
        Scale("|ω|, relative", (0, top), ticks=ticks, column="log₁₀ |ω|, relative"),
        x,
        np.r_[-y[::-1], y] / unit,
        values=np.vstack([relative[::-1], relative]),
        colour_map="omega",
        series=tuple(replace(each, y=each.y / unit) for each in series),
        jumps=study.jumps,
        zoomable=True,
        smooth=True,
    )


def _height(study: Hermite) -> float:
    """How far the plane reaches from the axis: less for narrower pieces, more for a pole."""
    a, b = study.window
    half, pieces = (b - a) / 2, 1 if study.zoom else len(study.partition.counts)
    near = [z.imag for z in study.poles()[:1] if z.imag <= _FARTHEST * half and a <= z.real <= b]
    return max(_HEIGHT * half / math.sqrt(pieces), 1.8 * max(near, default=0))


def _contour(logs: Floats, y: Floats, level: float) -> Floats:
    """For each column of `logs`, the height at which it first rises through the level.

    |ω| grows away from the axis, so a level line is a graph over x. It is NaN where the lowest row
    is above the level already, and out of sight where no row is.
    """
    reached = ~(logs < level)
    row, column = reached.argmax(axis=0), np.arange(logs.shape[1])
    below, above = np.maximum(logs[row - 1, column], level - 99), logs[row, column]
    with np.errstate(divide="ignore", invalid="ignore"):
        reach: Floats = y[row - 1] + (level - below) / (above - below) * (y[row] - y[row - 1])
    reach[np.isnan(above) | ~reached.any(axis=0)] = 1.2 * y[-1]
    reach[reached[0]] = np.nan
    return reach


def _mirrored(key: str, name: str, x: Floats, contours: Floats, piece: Ints) -> Series:
    """Level lines and their mirror images, closed at the axis and broken at jumps."""
    inside, joined = np.isfinite(contours), piece[1:] == piece[:-1]
    beside = np.zeros_like(inside)
    beside[:, 1:] |= inside[:, :-1] & joined
    beside[:, :-1] |= inside[:, 1:] & joined
    y = np.where(beside & ~inside, 0, contours)
    breaks = np.flatnonzero(np.tile(np.r_[True, ~joined], 2 * len(y)))[1:]
    return Series(key, name, np.tile(x, 2 * len(y)), np.r_[y, -y].ravel(), breaks=breaks)
