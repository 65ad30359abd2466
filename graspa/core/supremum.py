"""True maxima over the domain. The maximum over a plotting grid is always too low."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from graspa.core.arrays import Floats, Ints
from graspa.core.pieces import Partition, Points

# In log10. Refinement stops when no peak can beat the best value by more.
_TOLERANCE = 5e-8
_MOST_ROUNDS = 14


class Mesh(NamedTuple):
    """Equispaced samples on each of many segments, the ends included.

    `first` and `last` index each segment's end points.
    """

    at: Points
    first: Ints
    last: Ints

    @staticmethod
    def over(cell: Ints, lo: Floats, hi: Floats, steps: Ints) -> "Mesh":
        last = np.cumsum(steps + 1) - 1
        first = last - steps
        segment = np.repeat(np.arange(len(lo)), steps + 1)
        t = lo[segment] + ((hi - lo) / steps)[segment] * (np.arange(len(segment)) - first[segment])
        t[last] = hi
        return Mesh(Points(cell[segment], t), first, last)

    def inside(self) -> Floats:
        """The points, with segment ends moved inward by a few ulps.

        A function of x alone gives its one-sided limits there.
        """
        t = self.at.t.copy()
        nudge = np.minimum(4 * np.spacing(np.abs(t).max()), (t[self.last] - t[self.first]) / 4)
        t[self.first] += nudge
        t[self.last] -= nudge
        return t


def cover(
    partition: Partition,
    points: int = 0,
    breaks: Floats | None = None,
    window: tuple[float, float] | None = None,
    least: int = 6,
) -> Mesh:
    """At least `least` steps in every cell, and about `points` in all if that is more.

    Cells are cut at `breaks`, and to the `window`.
    """
    a, b = window or partition.domain
    cell = partition.cells
    lo, hi = partition.knots[cell], partition.knots[cell + 1]
    if window or (breaks is not None and breaks.size):
        cuts = np.unique(
            np.concatenate([partition.knots, [a, b], () if breaks is None else breaks])
        )
        cuts = cuts[(cuts >= a) & (cuts <= b)]
        cell = cell[np.searchsorted(lo, cuts[:-1], side="right") - 1]
        lo, hi = cuts[:-1], cuts[1:]
    steps = np.maximum(least, np.ceil((hi - lo) / (b - a) * points)).astype(np.intp)
    return Mesh.over(cell, lo, hi, steps)


class Peak(NamedTuple):
    """The largest value of a function, and where it is attained."""

    log10: float
    cell: int
    t: float


def suprema(
    measure: Callable[[Mesh], Floats], mesh: Mesh, logs: Floats, floors: list[float]
) -> list[Peak]:
    """The suprema of several functions, given as rows of log10 values by `measure`.

    `logs` is `measure(mesh)`. Every sampled peak that could still be the highest is resampled
    between its neighbours, until none can. λ has one peak in a cell, so none is missed. A function
    that stays below its entry in `floors` is rounding noise and is not refined.
    """
    best = [Peak(-np.inf, int(mesh.at.cell[0]), float(mesh.at.t[0]))] * len(logs)
    most = len(mesh.at.t)
    for _ in range(_MOST_ROUNDS):
        hopeful = np.zeros(len(mesh.at.t), bool)
        for k, row in enumerate(logs):
            top = int(row.argmax())
            if row[top] > best[k].log10:
                best[k] = Peak(float(row[top]), int(mesh.at.cell[top]), float(mesh.at.t[top]))
            if floors[k] < best[k].log10 < np.inf:
                hopeful[_contenders(mesh, row, best[k].log10, most)] = True
        index = np.flatnonzero(hopeful)
        if not index.size:
            break
        most = len(index)
        before, after = _neighbours(mesh)
        steps = np.full(most, min(max(256 // most, 8), 128))
        t = mesh.at.t
        mesh = Mesh.over(mesh.at.cell[index], t[before[index]], t[after[index]], steps)
        logs = measure(mesh)
    return best


def _neighbours(mesh: Mesh) -> tuple[Ints, Ints]:
    """The samples before and after each one; at a segment's end, the sample itself."""
    before = np.arange(-1, len(mesh.at.t) - 1)
    after = before + 2
    before[mesh.first], after[mesh.last] = mesh.first, mesh.last
    return before, after


def _contenders(mesh: Mesh, logs: Floats, best: float, most: int) -> Ints:
    """Up to `most` sampled peaks whose neighbourhood could hold a value above `best`."""
    v = np.maximum(logs, best - 400)
    # Where the logarithm is concave, it exceeds a sampled peak by less than the larger drop to
    # a neighbour. At a segment's end, the line through the next two samples bounds it.
    gain = np.empty_like(v)
    up = v[1:] - v[:-1]
    gain[1:-1] = np.where((up[:-1] >= 0) & (up[1:] <= 0), np.maximum(up[:-1], -up[1:]), -np.inf)
    for end, step in ((mesh.first, 1), (mesh.last, -1)):
        here, near = v[end], v[end + step]
        gain[end] = np.where(here >= near, 2 * (2 * near - v[end + 2 * step] - here), -np.inf)
    gain += v
    index = np.flatnonzero(gain > best + _TOLERANCE)
    return index if len(index) <= most else index[np.argsort(gain[index])[-most:]]
