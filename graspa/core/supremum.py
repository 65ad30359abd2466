"""Global maxima of functions that are sampled on a mesh. The largest sample alone is too low.

The search takes many functions at once, as logarithms, and repeats three steps:

1. Find the local maxima among the samples.
2. Estimate the height of each by the polynomial through seven samples, with an error bound.
3. Sample more finely around those whose bound is too wide and that could still be the highest.

A polynomial's Lebesgue function has one local maximum in a cell, so none is missed.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from graspa.core.arrays import Bools, Floats, Ints, blocks
from graspa.core.mesh import LEAST_STEPS, Mesh
from graspa.core.scaled import format_log10

# A height has converged when its relative error bound is below this.
_TOLERANCE = 1e-7
# A local maximum this many decades below the highest sample is not examined.
_DECADES_EXAMINED = 2.0
# A kink gains at least a factor of 4 a round, so this many rounds bring it within the tolerance.
_MOST_ROUNDS = 14
# A round shares about this many new samples among the maxima of one function, within limits.
_SAMPLES_A_ROUND, _FEWEST_STEPS, _MOST_STEPS = 200, 8, 100
# Rounding noise has ever more local maxima. Beyond this many, their number may not grow.
_MANY_MAXIMA = 64
# The seven samples of an estimate, whose polynomial is evaluated at this many points a step.
_WINDOW, _SUBSTEPS = np.arange(LEAST_STEPS + 1), 32

# Gives log10 of function k at the points starts[k]:starts[k + 1] of a mesh, for all k in one array.
Evaluate = Callable[[Mesh, Ints], Floats]


class Peak(NamedTuple):
    """The largest value of a function, and where it is attained."""

    log10: float
    t: float


def supremum(log_f: Callable[[Mesh], Floats], mesh: Mesh, floor: float = -math.inf) -> Peak:
    """The supremum of one function, whose log10 on any mesh is given by `log_f`."""
    logs = log_f(mesh)
    best, t = maxima(lambda finer, _: log_f(finer), mesh, np.array([0, len(logs)]), logs, floor)
    return Peak(best.item(), t.item())


def maxima(
    evaluate: Evaluate,
    mesh: Mesh,
    starts: Ints,
    logs: Floats,
    floors: ArrayLike = -math.inf,
    digits: int | None = None,
    noise: ArrayLike = -math.inf,
) -> tuple[Floats, Floats]:
    """log10 of each function's maximum, and where it is attained.

    Function k has the values `logs[starts[k]:starts[k + 1]]` on those points of the mesh.
    `floors` and `noise` hold a log10 for each function: a maximum below its floor is left as
    sampled, and its noise is an absolute tolerance. With `digits`, only that many are made certain.
    """
    count = len(starts) - 1
    best, where = np.full(count, -np.inf), np.full(count, mesh.at.t[0])
    most, noises = np.diff(starts), np.full(count, noise)
    for _ in range(_MOST_ROUNDS):
        index = _local_maxima(mesh, logs)
        function = starts[1:].searchsorted(index, side="right")
        _record(best, where, function, logs[index], mesh.at.t[index])
        high = logs[index] > np.maximum(floors, best - _DECADES_EXAMINED)[function]
        index, function = index[high], function[high]
        if not index.size:
            break

        segment = mesh.last.searchsorted(index)
        first, last, unit = mesh.first[segment], mesh.last[segment], best[function]
        start = np.minimum(np.maximum(index - LEAST_STEPS // 2, first), last - LEAST_STEPS)
        height, bound, place = _estimates(logs[start + _WINDOW[:, None]] - unit)
        tolerance = np.maximum(10.0 ** (noises[function] - unit), _TOLERANCE)
        candidate, converged = _classify(height, bound, function, best, digits)
        converged |= bound < tolerance
        k = (candidate & converged & (height > 1)).nonzero()[0]
        left, right = mesh.at.t[start[k]], mesh.at.t[start[k] + LEAST_STEPS]
        t = np.minimum(left + place[k] * (right - left), right)
        _record(best, where, function[k], unit[k] + np.log10(height[k]), t)

        k = (candidate & ~converged).nonzero()[0]
        if not k.size:
            break
        k = k[_highest(function[k], logs[index[k]], most)]
        each = np.bincount(function[k], minlength=count)
        most = np.maximum(each, _MANY_MAXIMA)
        mesh = _refined(mesh, index[k], first[k], last[k], each[function[k]])
        starts = np.append(mesh.first, len(mesh.at.t))[np.append(0, each.cumsum())]
        logs = evaluate(mesh, starts)
    return best, where


def _local_maxima(mesh: Mesh, logs: Floats) -> Ints:
    """The samples that no neighbour in their segment exceeds; of a level run, the first."""
    rising, falling = np.empty((2, len(logs)), bool)
    np.greater(logs[1:], logs[:-1], out=rising[1:])
    np.greater_equal(logs[:-1], logs[1:], out=falling[:-1])
    rising[mesh.first] = falling[mesh.last] = True
    return (rising & falling).nonzero()[0]


def _record(best: Floats, where: Floats, function: Ints, logs: Floats, t: Floats) -> None:
    """Raise each function's `best` to the highest of its `logs`. The first of equals counts."""
    before = best[function]
    np.maximum.at(best, function, logs)
    k = ((logs == best[function]) & (logs > before)).nonzero()[0][::-1]
    where[function[k]] = t[k]


def _window_basis() -> Floats:
    """The Lagrange basis of the window at every substep, a row for each sample (DLMF 3.3.2)."""
    u = np.arange(LEAST_STEPS * _SUBSTEPS + 1) / _SUBSTEPS
    return np.array([np.prod([(u - j) / (i - j) for j in _WINDOW if j != i], 0) for i in _WINDOW])


def _window_bounds() -> Floats:
    """Rows that take the samples to numbers, the largest of which bounds the estimate's error.

    A smooth function differs from the polynomial by far less than a fifth difference, and one
    with a kink by about half of one at most. Within a substep the polynomial itself rises by at
    most an eighth of its second difference there.
    """
    samples = np.eye(len(_WINDOW))
    fifth, second = np.diff(samples, 5, axis=0), np.diff(samples, 2, axis=0)
    return np.concatenate([fifth / 2, second / (8 * _SUBSTEPS**2)])


_BASIS, _BOUNDS = _window_basis(), _window_bounds()


def _estimates(logs: Floats) -> tuple[Floats, Floats, Floats]:
    """For each column of seven samples: the maximum, its error bound, and its place in [0, 1].

    The polynomial goes through the values, since their logarithms are singular at each zero.
    """
    values = np.exp(logs * math.log(10))
    height, place = np.empty((2, values.shape[1]))
    for part in blocks(len(height), _BASIS.shape[1]):
        curves = values[:, part].T @ _BASIS
        place[part] = top = curves.argmax(axis=1)
        height[part] = curves[np.arange(len(top)), top]
    return height, np.maximum.reduce(np.abs(_BOUNDS @ values)), place / (LEAST_STEPS * _SUBSTEPS)


def _classify(
    height: Floats, bound: Floats, function: Ints, best: Floats, digits: int | None
) -> tuple[Bools, Bools]:
    """Which estimates could be their function's maximum, and which already give its `digits`.

    `height` and `bound` are in units of the function's `best` so far.
    """
    lower, upper = np.ones((2, len(best)))
    np.maximum.at(lower, function, height - bound)
    converged = np.zeros(len(height), bool)
    if digits:
        np.maximum.at(upper, function, height + bound)
        enclosures = zip(*(best + np.log10([lower, upper])).tolist(), strict=True)
        agree = [
            a == b or format_log10(a, digits) == format_log10(b, digits) for a, b in enclosures
        ]
        converged = np.array(agree)[function]
    return height + bound >= lower[function], converged


def _highest(function: Ints, logs: Floats, most: Ints) -> Ints:
    """The indices, in order, of the `most[k]` highest of the local maxima of each function k."""
    order = np.lexsort((-logs, function))
    rank = np.arange(len(order)) - function.searchsorted(function)
    return np.sort(order[rank < most[function]])


def _refined(mesh: Mesh, index: Ints, first: Ints, last: Ints, sharing: Ints) -> Mesh:
    """A finer segment for each local maximum, from one of its neighbours to the other."""
    cell, t = mesh.at
    lo, hi = t[np.maximum(index - 1, first)], t[np.minimum(index + 1, last)]
    steps = np.minimum(np.maximum(_SAMPLES_A_ROUND // sharing, _FEWEST_STEPS), _MOST_STEPS)
    return Mesh.over(cell[index], lo, hi, steps, mesh.cuts, mesh.nudges)
