"""Charts of one interpolant from the library: its curve among the samples, and its λ."""

import math

import numpy as np

from graspa.core.arrays import Floats, Ints, sampled
from graspa.core.fit import LinearFit
from graspa.core.mesh import cover
from graspa.core.scaled import powers_of_ten
from graspa.methods import METHODS
from graspa.methods.interpolant import Function, Interpolant
from graspa.studies.charts import (
    Lines,
    Scale,
    Series,
    axis_range,
    decades,
    height_scale,
    top_decade,
)
from graspa.studies.numerals import from_log10

# Enough points for a smooth curve when there are few cells.
_POINTS = 1200
# A browser draws no more with ease. Of more, the lowest and the highest of each run are kept.
_MOST_POINTS, _MOST_SAMPLES, _MOST_SERIES = 40_000, 10_000, 8


def interpolant_charts(
    p: Interpolant,
    f: Function | None = None,
    x_name: str = "x",
    y_name: str = "y",
    dates: bool = False,
) -> list[Lines]:
    """The second chart is missing for a nonlinear method."""
    problem, fit, name = p._problem, p._fit, p._name
    if problem.y.shape[1] > _MOST_SERIES:
        raise ValueError(
            f"y has {problem.y.shape[1]} real series, and a plot shows at most {_MOST_SERIES}; "
            "interpolate those that you want to see."
        )
    key, label = (name, METHODS[name].label) if name in METHODS else ("graspa", "Your map")
    mesh = cover(problem.partition, _POINTS)
    x, piece = problem.x_out(mesh.at.t), problem.partition.knot_piece[mesh.at.cell]

    def curve(key: str, name: str, y: Floats, log10: Floats | None = None) -> Series:
        kept = _extremes(y, _MOST_POINTS)
        breaks = np.flatnonzero(np.diff(piece[kept])) + 1
        logs = None if log10 is None else log10[kept]
        return Series(key, name, x[kept], y[kept], log10=logs, breaks=breaks)

    series, extent = [], [problem.y.ravel()]
    values = fit.values(mesh.at)
    names = _series_names(problem.shape, problem.is_complex)
    if f is not None:
        truth = sampled(f, problem.x_out(mesh.inside()), "f", problem.shape).reshape(len(x), -1)
        truth = np.ascontiguousarray(truth, complex if problem.is_complex else float).view(float)
        series += [curve("f", f"f{end}", y) for end, y in zip(names, truth.T, strict=True)]
        extent.append(np.log(truth[truth > 0]) if problem.log_y else truth.ravel())
    # A curve that strays by less than the samples' own range is shown whole.
    low, high = axis_range(np.concatenate(extent), 1)
    if low < values.min() and values.max() < high:
        extent.append(values.ravel())
    for k, end in enumerate(names):
        size = values[:, k] / math.log(10) if problem.log_y else None
        series.append(curve(key, label + end, problem.y_out(values[:, k]), size))
        kept = _extremes(problem.y[:, k], _MOST_SAMPLES)
        dots = "samples" if len(kept) == len(problem.y) else "highest and lowest samples"
        y = problem.y_out(problem.y[kept, k])
        series.append(Series("nodes", dots + end, problem.given.x[kept], y, "dots"))
    across, jumps = Scale(x_name, p.domain, problem.log_x, dates), tuple(p.jumps.tolist())
    up = height_scale(y_name, axis_range(np.concatenate(extent), 0.06), problem.log_y)
    if not isinstance(fit, LinearFit):
        return [Lines(label, across, up, tuple(series), jumps)]
    logs = fit.sample(mesh.at).log_lebesgue
    lebesgue = curve(key, "λ(x)", powers_of_ten(logs), logs)
    title = f"{label}, Λ = {from_log10(p.log10_lebesgue_constant())}"
    top = top_decade([float(logs.max())])
    return [
        Lines(title, across, up, tuple(series), jumps),
        Lines(title, across, decades("λ(x)", 0, top), (lebesgue,), jumps, nodes=len(problem.y)),
    ]


def _series_names(shape: tuple[int, ...], is_complex: bool) -> list[str]:
    """What tells each real column of y from the others.

    >>> _series_names((), False), _series_names((2,), True)[:3]
    ([''], [' [0], real part', ' [0], imaginary part', ' [1], real part'])
    """
    places = [f" {list(index)}" if shape else "" for index in np.ndindex(shape)]
    parts = (", real part", ", imaginary part") if is_complex else ("",)
    return [place + part for place in places for part in parts]


def _extremes(y: Floats, most: int) -> Ints:
    """All indices, or if those are more than `most`, of the lowest and highest y in each run."""
    if len(y) <= most:
        return np.arange(len(y))
    run = math.ceil(2 * len(y) / most)
    runs = np.pad(y, (0, -len(y) % run), mode="edge").reshape(-1, run)
    starts = run * np.arange(len(runs))
    kept = [starts + runs.argmin(axis=1), starts + runs.argmax(axis=1), [0, len(y) - 1]]
    return np.unique(np.concatenate(kept).clip(max=len(y) - 1))
