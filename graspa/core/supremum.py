"""True maxima over the domain. The maximum over a plotting grid is always too low."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from graspa.core.arrays import Floats, Ints
from graspa.core.pieces import Partition, Points

# In log10. Refinement stops when no peak's height is in more doubt than this.
_TOLERANCE = 1e-7
_MOST_ROUNDS = 14
_THIRD_DIFFERENCES = np.array([[-1.0, 3, -3, 1, 0], [0, -1, 3, -3, 1]]).T


class Mesh(NamedTuple):
    """Equispaced samples on each of many segments, the ends included.

    `first` and `last` index each segment's end points. At the `cuts`, a function of x may jump.
    """

    at: Points
    first: Ints
    last: Ints
    cuts: Floats
    nudges: Floats

    @staticmethod
    def over(
        cell: Ints, lo: Floats, hi: Floats, steps: Ints, cuts: Floats, nudges: Floats
    ) -> "Mesh":
        last = np.cumsum(steps + 1) - 1
        first = last - steps
        segment = np.repeat(np.arange(len(lo)), steps + 1)
        t = lo[segment] + ((hi - lo) / steps)[segment] * (np.arange(len(segment)) - first[segment])
        t[last] = hi
        return Mesh(Points(cell[segment], t), first, last, cuts, nudges)

    def inside(self) -> Floats:
        """The points, those on a cut moved a few ulps into their segment.

        A function of x alone gives its one-sided limits there.
        """
        t = self.at.t.copy()
        room = (t[self.last] - t[self.first]) / 4
        for ends, inward in ((self.first, 1), (self.last, -1)):
            here = t[ends]
            k = np.minimum(self.cuts.searchsorted(here), len(self.cuts) - 1)
            t[ends] += (self.cuts[k] == here) * np.minimum(self.nudges[k], room) * inward
        return t


def cover(
    partition: Partition,
    points: int = 0,
    breaks: Floats | None = None,
    window: tuple[float, float] | None = None,
) -> Mesh:
    """At least six steps in every cell, and about `points` in all if that is more.

    Cells are cut at `breaks`, and to the `window`.
    """
    a, b = window or partition.domain
    cell = partition.cells
    lo, hi = partition.knots[cell], partition.knots[cell + 1]
    if window or (breaks is not None and breaks.size):
        ends = np.unique(
            np.concatenate([partition.knots, [a, b], () if breaks is None else breaks])
        )
        ends = ends[(ends >= a) & (ends <= b)]
        cell = cell[np.searchsorted(lo, ends[:-1], side="right") - 1]
        lo, hi = ends[:-1], ends[1:]
    steps = np.maximum(6, np.ceil((hi - lo) / (b - a) * points)).astype(np.intp)
    cuts = partition.edges if breaks is None else np.sort(np.concatenate([partition.edges, breaks]))
    # Near 0 an ulp is too small to survive a formula's own rounding, so the cell sets the scale.
    widths = (hi - lo)[np.minimum(lo.searchsorted(cuts), len(lo) - 1)]
    return Mesh.over(cell, lo, hi, steps, cuts, 16 * np.spacing(np.maximum(np.abs(cuts), widths)))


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
    between its neighbours, until its height is certain. λ has one peak in a cell, so none is
    missed. A function that stays below its entry in `floors` is rounding noise, and is left so.
    """
    best = [Peak(-np.inf, int(mesh.at.cell[0]), float(mesh.at.t[0]))] * len(logs)
    most = logs.size
    for _ in range(_MOST_ROUNDS):
        cell, t = mesh.at
        for k, top in enumerate(logs.argmax(axis=1).tolist()):
            best[k] = max(best[k], Peak(float(logs[k, top]), int(cell[top]), float(t[top])))
        live = [k for k, floor in enumerate(floors) if floor < best[k].log10 < np.inf]
        if not live:
            break
        heard = np.maximum(logs[live], np.c_[[floors[k] for k in live]])
        sampled = [best[k].log10 for k in live]
        row, index, before, after, height, doubt = _summits(mesh, heard - np.c_[sampled])
        certain = doubt < _TOLERANCE
        for j in np.flatnonzero(certain & (height > 0)).tolist():
            peak = Peak(sampled[row[j]] + float(height[j]), int(cell[index[j]]), float(t[index[j]]))
            best[live[row[j]]] = max(best[live[row[j]]], peak)
        hopeful = np.flatnonzero(~certain)
        if not hopeful.size:
            break
        if len(hopeful) > most:  # Rounding noise has ever more peaks.
            level = heard[row, index] - np.array(sampled)[row]
            hopeful = hopeful[np.argsort(level[hopeful])[-most:]]
        most = max(len(hopeful), 64)
        steps = np.full(len(hopeful), min(max(400 // len(hopeful), 8), 160))
        mesh = Mesh.over(
            cell[index[hopeful]],
            t[before[hopeful]],
            t[after[hopeful]],
            steps,
            mesh.cuts,
            mesh.nudges,
        )
        logs = measure(mesh)
    return best


def _summits(mesh: Mesh, logs: Floats) -> tuple[Ints, Ints, Ints, Ints, Floats, Floats]:
    """The sampled peaks of each row that could reach above 0.

    For each: its row, its sample, the samples before and after it, the height of the parabola
    through the nearest three, and a bound on the error of that height.
    """
    v = np.maximum(logs, -400)
    rising, falling = np.ones((2, *v.shape), bool)
    np.greater_equal(v[:, 1:], v[:, :-1], out=rising[:, 1:])
    np.greater_equal(v[:, :-1], v[:, 1:], out=falling[:, :-1])
    rising[:, mesh.first] = falling[:, mesh.last] = True
    row, index = np.nonzero(rising & falling)

    # Five samples around each peak, shifted to stay within its segment.
    segment = mesh.last.searchsorted(index)
    first, last = mesh.first[segment], mesh.last[segment]
    start = np.minimum(np.maximum(index - 2, first), last - 4)
    five = v[row[:, None], start[:, None] + np.arange(5)]
    middle = np.minimum(np.maximum(index, first + 1), last - 1)
    left, centre, right = v[row, middle + np.arange(-1, 2)[:, None]]
    slope, bend = (right - left) / 2, 2 * centre - left - right
    inside = np.abs(slope) < bend
    height = np.where(
        inside, centre + slope * slope / (2 * np.where(inside, bend, 1)), v[row, index]
    )
    # A smooth function differs from its parabola by at most 1/15 of its third difference, and
    # one with a kink or a jump by less than half.
    doubt = np.abs(five @ _THIRD_DIFFERENCES).max(axis=1) / 2
    # A peak at a segment's end that falls away far more steeply than that is the end itself.
    doubt[~inside & (np.abs(slope) - bend > 4 * doubt)] = 0
    keep = np.flatnonzero(height + doubt > 0)
    index = index[keep]
    before, after = np.maximum(index - 1, first[keep]), np.minimum(index + 1, last[keep])
    return row[keep], index, before, after, height[keep], doubt[keep]
