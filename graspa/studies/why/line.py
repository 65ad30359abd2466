"""|ω| along the domain, beside the true error."""

import math

import numpy as np

from graspa.core.arrays import Floats
from graspa.core.measures import profile
from graspa.core.mesh import cover
from graspa.core.scaled import powers_of_ten
from graspa.methods import METHODS
from graspa.studies.charts import Lines, Series, decades
from graspa.studies.trial import MESH_POINTS
from graspa.studies.why.hermite import Hermite, quantile

# With its margins, an axis that reaches further would pass the range of doubles.
_MOST_DECADES = 250


def line(study: Hermite) -> Lines:
    """ω is measured against the worst pole, or with none against the peak of the lowest piece."""
    trial, problem = study.trial, study.trial.problem
    mesh, measured = trial.mesh, trial.measured(study.method)
    sampled = measured.profile if measured else None
    if study.zoom:
        mesh = cover(problem.partition, MESH_POINTS, np.array(trial.breaks), study.window)
        sampled = (
            profile(measured.fit, mesh.at, trial.f(mesh.inside())) if measured and trial.f else None
        )
    keep, at, breaks = mesh.outline()
    x = problem.x_out(at.t)
    if study.partition is not problem.partition:
        at = study.partition.locate(at.t)
    logs, piece = study.omega.on_axis(at), study.partition.knot_piece[at.cell]
    parts = {k: piece == k for k in np.unique(piece).tolist()}

    peaks = {k: quantile(logs[own], 1) for k, own in parts.items()}
    levels = {level.piece: level.log10 for level in study.levels}
    units = peaks | levels
    if study.recipe.kappa is not None:
        units = dict.fromkeys(units, min((levels or peaks).values()))
    for k, own in parts.items():
        logs[own] -= units[k]

    def curve(key: str, name: str, log10: Floats) -> Series:
        return Series(key, name, x, powers_of_ten(log10), log10=log10, breaks=breaks)

    title, drawn = "|ω| along the domain", [logs]
    series = [curve("omega", "|ω(x)| / |ω(pole)|" if levels else "|ω(x)|, relative", logs)]
    if sampled and sampled.log_error is not None:
        title = "|ω| and the error along the domain"
        drawn.append(sampled.log_error[keep])
        series.append(curve(study.method, f"error of {METHODS[study.method].label}", drawn[-1]))
    heights = {k: levels[k] - units[k] for k in levels if k in parts}
    for k, height in heights.items():
        ends, level = x[parts[k]][[0, -1]], powers_of_ten(np.full(2, height))
        series.append(Series("pole", "", ends, level, "guide"))
        if k == min(heights):
            middle = ends.mean(keepdims=True)
            series.append(
                Series("pole", "pole's level", middle, level[1:], "text", anchor="top center")
            )

    # Both curves fall to 0 at every sample, so the axis is fitted to the arches between them.
    arches = [each[own] for each in drawn for own in parts.values()]
    tops, lows = ([quantile(each, share) for each in arches] for share in (1, 0.25))
    top = min(max(*tops, *heights.values(), 0), _MOST_DECADES)
    low = max(math.floor(min(*lows, *heights.values(), top - 1) - 1), -_MOST_DECADES)
    # The level's label stands above it, and takes an eighth of the axis.
    labelled = [height + (top - low) / 7 for height in heights.values()]
    high = min(math.ceil(max([top + 0.2, *labelled])), _MOST_DECADES)
    return Lines(
        title,
        study.x_scale,
        decades("", low, high),
        tuple(series),
        study.jumps,
        _note(study),
        zoomable=True,
        nodes=len(mesh.first),
    )


def _note(study: Hermite) -> str:
    if refusal := study.trial.cause(study.method):
        return refusal
    if study.trial.f is None:
        return "A table has no known poles, and no true error."
    if any(map(study.is_bent, range(len(study.partition.counts)))):
        return "Evening out uneven samples puts corners in the map, so no pole has a level."
    return ""
