"""True maxima over the domain. The maximum over a plotting grid is always too low."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from graspa.core.arrays import Floats, Ints
from graspa.core.mesh import Mesh

# In log10. Refinement stops when no peak's height is in more doubt than this.
_TOLERANCE = 1e-7
_MOST_ROUNDS = 14
_THIRD_DIFFERENCES = np.array([[-1.0, 3, -3, 1, 0], [0, -1, 3, -3, 1]]).T
_FIVE, _THREE = np.arange(5), np.arange(-1, 2)[:, None]


class Peak(NamedTuple):
    """The largest value of a function, and where it is attained."""

    log10: float
    t: float


def suprema(
    measure: Callable[[Mesh, Ints], Floats], mesh: Mesh, logs: Floats, floors: list[float]
) -> list[Peak]:
    """The suprema of several functions, whose log10 values on `mesh` are the rows of `logs`.

    Every sampled peak that could still be the highest is resampled between its neighbours, until
    its height is certain. λ has one peak in a cell, so none is missed. `measure(finer, starts)`
    gives function k at the points starts[k]:starts[k + 1], for all k in one array: the functions
    are refined together because the cost lies in the number of steps, not in their size. Values
    below a function's entry in `floors` are rounding noise.
    """
    count, size = logs.shape
    starts, values = size * np.arange(count + 1), logs.ravel()
    first, last = (starts[:-1, None] + mesh.first).ravel(), (starts[:-1, None] + mesh.last).ravel()
    floor, most = np.array(floors), np.full(count, size)
    best, where = np.full(count, -np.inf), np.full(count, mesh.at.t[0])
    for _ in range(_MOST_ROUNDS):
        cell, t = mesh.at
        for k, (start, stop) in enumerate(pairwise(starts.tolist())):
            if start < stop and values[top := start + values[start:stop].argmax()] > best[k]:
                best[k], where[k] = values[top], t[top % len(t)]
        index = _sampled_peaks(values, first, last)
        row = starts.searchsorted(index, side="right") - 1
        audible = (values[index] > floor[row]) & (best[row] < np.inf)
        index, row = index[audible], row[audible]
        segment = last.searchsorted(index)
        lowest = np.maximum(floor, best - 400)[row]
        height, doubt = _parabolas(values, index, first[segment], last[segment], lowest)
        certain = doubt < _TOLERANCE
        for j in (certain & (height > best[row])).nonzero()[0].tolist():
            if height[j] > best[row[j]]:
                best[row[j]], where[row[j]] = height[j], t[index[j] % len(t)]
        hopeful = (~certain & (height + doubt > best[row])).nonzero()[0]
        if not hopeful.size:
            break
        tally = np.bincount(row[hopeful], minlength=count)
        # The noise of an unstable method has ever more peaks; only the highest are followed.
        for k in (tally > most).nonzero()[0].tolist():
            own = hopeful[row[hopeful] == k]
            hopeful = np.setdiff1d(hopeful, own[np.argsort(values[index[own]])[: -most[k]]])
            tally[k] = most[k]
        most = np.maximum(tally, 64)

        index, row, segment = index[hopeful], row[hopeful], segment[hopeful]
        before, after = np.maximum(index - 1, first[segment]), np.minimum(index + 1, last[segment])
        steps = np.minimum(np.maximum(200 // tally[row], 8), 100)
        ends = t[before % len(t)], t[after % len(t)]
        mesh = Mesh.over(cell[index % len(t)], *ends, steps, mesh.cuts, mesh.nudges)
        first, last = mesh.first, mesh.last
        starts = np.concatenate([first, last[-1:] + 1])[row.searchsorted(np.arange(count + 1))]
        values = measure(mesh, starts)
    return [*map(Peak, best.tolist(), where.tolist())]


def _sampled_peaks(values: Floats, first: Ints, last: Ints) -> Ints:
    """The samples that are at least as high as their neighbours in the same segment."""
    rising, falling = np.empty((2, len(values)), bool)
    np.greater_equal(values[1:], values[:-1], out=rising[1:])
    np.greater_equal(values[:-1], values[1:], out=falling[:-1])
    rising[first] = falling[last] = True
    return (rising & falling).nonzero()[0]


def _parabolas(
    values: Floats, index: Ints, first: Ints, last: Ints, lowest: Floats
) -> tuple[Floats, Floats]:
    """For each peak: the height of the parabola through three samples, and a bound on its error."""
    start = np.minimum(np.maximum(index - 2, first), last - 4)
    five = np.maximum(values[start[:, None] + _FIVE], lowest[:, None])
    middle = np.minimum(np.maximum(index, first + 1), last - 1)
    left, centre, right = np.maximum(values[middle + _THREE], lowest)
    slope, bend = np.abs(right - left) / 2, 2 * centre - left - right
    inside = slope < bend
    height = np.where(inside, centre + slope * slope / np.where(inside, 2 * bend, 1), values[index])
    # A smooth function differs from its parabola by at most 1/15 of its third difference, and
    # one with a kink or a jump by less than half.
    thirds = np.abs(five @ _THIRD_DIFFERENCES)
    doubt = np.maximum(thirds[:, 0], thirds[:, 1]) / 2
    # A peak at a segment's end that falls away far more steeply than that is the end itself.
    doubt[slope - bend > 4 * doubt] = 0
    return height, doubt
