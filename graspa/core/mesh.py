"""Points that cover the cells, for plots and for the search for maxima."""

from typing import NamedTuple

import numpy as np

from graspa.core.arrays import Floats, Ints
from graspa.core.pieces import Partition, Points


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
