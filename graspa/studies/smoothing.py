"""Tell whether a table is noisy, and choose a least-squares degree by cross-validation."""

import math
from dataclasses import replace

import numpy as np

from graspa.methods import METHODS, OPTIONS
from graspa.methods.problem import Problem
from graspa.studies.folds import folds_of, log_rms_error
from graspa.studies.scores import log_rounding
from graspa.studies.trial import Trial

# Noise below this share of the samples' standard deviation is not worth a remark.
_FAINT_NOISE = 1e-3
# Of the third differences, the fifth keep 0.89 in pure noise, and little in a smooth function.
_ROUGH = 0.5
_FEWEST_DIFFERENCES = 6
_HIGHEST_SMOOTH = 20


def _validation_error(trial: Trial, method: str, degree: int | None) -> tuple[float, float]:
    """log10 of the cross-validated error at that degree, and its standard error."""
    problem, options = trial.problem, replace(trial.options(method), degree=degree)
    error, spread = log_rms_error(problem, folds_of(problem, METHODS[method], options))
    rounding = log_rounding(float(np.abs(problem.y).max()))
    return math.inf if math.isnan(error) else max(error, rounding), spread


def _lowest_good_degree(trial: Trial, method: str, highest: float) -> tuple[int, float]:
    """The lowest degree that predicts within one standard error of the best, and that bound."""
    # A degree that interpolates a half is no test of least squares.
    highest = max(min(len(trial.problem.y) // 2 - 2, highest), 1)
    errors: dict[int, tuple[float, float]] = {}
    degree = 0
    while degree <= highest:
        errors[degree] = _validation_error(trial, method, degree)
        # Once it is a hundred times worse, the fit has turned unstable and will not recover.
        if errors[degree][0] > min(errors.values())[0] + 2:
            break
        degree += 1 + degree // 8
    bound = sum(min(errors.values()))
    return next(degree for degree, (error, _) in errors.items() if not error > bound), bound


def cross_validated_degree(trial: Trial, method: str) -> int | None:
    """None if the method has no degree, or predicts as well by interpolating."""
    if "degree" not in METHODS[method].reads:
        return None
    degree, bound = _lowest_good_degree(trial, method, OPTIONS["degree"].limits[1])
    return degree if bound < _validation_error(trial, method, None)[0] else None


def smooth_degree(trial: Trial, method: str) -> int | None:
    """The best of the low degrees; None if none can be cross-validated.

    Where the noise is correlated, or has wide spikes, a sample is told best by its neighbours.
    `cross_validated_degree` then gives none, and this serves whoever still wants a smooth curve.
    """
    degree, bound = _lowest_good_degree(trial, method, _HIGHEST_SMOOTH)
    return degree if bound < math.inf else None


def looks_noisy(problem: Problem) -> bool:
    """Whether the samples scatter: the higher differences of a smooth function die away.

    Medians keep a few kinks, outliers or unmarked jumps from counting.
    """
    x, piece = problem.partition.x, problem.partition.node_piece
    within = piece[5:] == piece[:-5]
    size = np.abs(problem.y[:, 0]).max()
    if np.count_nonzero(within) < _FEWEST_DIFFERENCES or not size:
        return False
    u, y = (x - x[0]) / (x[-1] - x[0]), problem.y[:, 0] / size
    # The divided differences of alternating signs are the sums of the weights' magnitudes.
    table, typical = np.stack([y, 1.0 - 2 * (np.arange(len(y)) % 2)]), []
    with np.errstate(all="ignore"):
        for order in range(1, 6):
            table = (table[:, 1:] - table[:, :-1]) / (u[order:] - u[:-order])
            if order in (3, 5):
                sizes = np.sort(np.abs(table[0] / table[1])[piece[order:] == piece[:-order]])
                typical.append(sizes[len(sizes) // 2])
    third, fifth = typical
    return bool(
        fifth > _ROUGH * third and fifth > max(_FAINT_NOISE * y.std(), 10 ** log_rounding(1))
    )
