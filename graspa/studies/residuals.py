"""The residual plot of a table, which has no function to measure an error against."""

from collections.abc import Sequence

import numpy as np

from graspa.core.arrays import Domain, Floats
from graspa.methods import METHODS
from graspa.studies.charts import Absent, Lines, Scale, Series, axis_range
from graspa.studies.curves import NONE_SHOWN
from graspa.studies.numerals import listed, numeral
from graspa.studies.scores import log_rounding, residuals
from graspa.studies.trial import Trial

# The frame holds the methods whose residuals reach at most this many times as far as the best's.
_WIDEST = 20
_LARGEST = 1e300
_TOO_FEW = "Cross-validation needs a piece with three samples, and a method that fits half of them."


def residual_chart(trial: Trial, methods: Sequence[str], window: Domain | None) -> Lines | Absent:
    """Sample minus fit: cross-validated for an interpolant, and plain for least squares."""
    problem, data = trial.problem, trial.setting.data
    assert data is not None
    trial.run(methods)
    drawn = [name for name in methods if trial.measured(name)]
    series = [
        Series(name, METHODS[name].label, x, y, "dots")
        for name in drawn
        for x, y in [residuals(trial, name)]
        if x.size
    ]
    if not series:
        refusal = trial.cause(methods[0]) if methods else NONE_SHOWN
        return Absent("Residuals", _TOO_FEW if drawn else refusal)
    a, b = window or problem.given.domain
    floor = 10 ** log_rounding(float(np.abs(problem.y).max()))
    reaches = [float(_sizes(s.y[(a <= s.x) & (s.x <= b)]).max(initial=floor)) for s in series]
    top = max(reach for reach in reaches if reach <= _WIDEST * min(reaches))
    note = "Root mean square: " + ", ".join(f"{s.name} {numeral(_rms(s.y))}" for s in series) + "."
    if off := [s.name for s, reach in zip(series, reaches, strict=True) if reach > top]:
        note += f" Off the chart: {listed(off)}."
    zero = Series("guide", "", np.array([a, b]), np.zeros(2), "guide")
    return Lines(
        _title(trial, [each.key for each in series]),
        Scale(data.x_name, (a, b), problem.log_x, data.dates),
        Scale(
            "ln y − ln p(x)" if problem.log_y else "y − p(x)", axis_range(top * np.r_[-1, 1], 0.06)
        ),
        (zero, *series),
        tuple(problem.given.jumps.tolist()),
        note,
        zoomable=True,
    )


def _title(trial: Trial, methods: list[str]) -> str:
    fitted = [METHODS[name].label for name in methods if trial.options(name).degree is not None]
    if not fitted:
        return "Cross-validated residuals: each sample against a fit to the other half"
    title = f"Residuals of least squares of degree {trial.setting.degree}"
    if len(fitted) == len(methods):
        return title
    return f"{title} for {listed(fitted)}, and otherwise cross-validated"


def _sizes(y: Floats) -> Floats:
    return np.fmin(np.abs(y), _LARGEST)


def _rms(y: Floats) -> float:
    sizes = _sizes(y)
    largest = float(sizes.max())
    if largest == _LARGEST:
        return np.inf
    return largest * float(np.sqrt(np.mean((sizes / largest) ** 2))) if largest else 0.0
