"""Evaluation meshes: equispaced points between neighbouring nodes, for plots and for maxima."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from graspa.core.arrays import Floats, Ints
from graspa.core.pieces import Partition, Points

# The search for maxima fits a polynomial to seven samples.
LEAST_STEPS = 6
# How far a point is moved off a jump, to read a one-sided limit.
_NUDGE_ULPS = 16


class Outline(NamedTuple):
    """The points of a mesh that are drawn, and the indices at which the line breaks."""

    drawn: Ints
    at: Points
    breaks: Ints


class Mesh(NamedTuple):
    """Equispaced samples on each of many segments, the ends included.

    `first` and `last` index each segment's end points. At the `cuts` a function of x may jump,
    so it is read `nudges` away from them.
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
        sizes = steps + 1
        last = sizes.cumsum() - 1
        first = last - steps
        t = ((hi - lo) / steps).repeat(sizes) * (np.arange(last[-1] + 1) - first.repeat(sizes))
        t += lo.repeat(sizes)
        t[last] = hi
        return Mesh(Points(cell.repeat(sizes), t), first, last, cuts, nudges)

    def tiled(self, times: int) -> "Mesh":
        """The mesh several times over, for as many functions."""
        offsets = len(self.at.t) * np.arange(times)[:, None]
        at = Points(np.concatenate([self.at.cell] * times), np.concatenate([self.at.t] * times))
        first, last = (offsets + self.first).ravel(), (offsets + self.last).ravel()
        return Mesh(at, first, last, self.cuts, self.nudges)

    def inside(self) -> Floats:
        """The points, those on a cut moved a few ulps into their segment.

        A function of x alone gives its one-sided limits there.
        """
        t, ends = self.at.t.copy(), np.array([self.first, self.last])
        here = t[ends]
        k = self.cuts[:-1].searchsorted(here)
        nudge = self.nudges[k] * (self.cuts[k] == here)
        inward = (here[::-1] - here) / 4
        t[ends] = here + np.minimum(np.maximum(inward, -nudge), nudge)
        return t

    def outline(self) -> Outline:
        """Neighbouring segments share an end, which a plot needs twice only at a cut."""
        starts = self.first[1:]
        here = self.at.t[starts]
        wanted = np.ones(len(self.at.t), bool)
        wanted[starts] = self.cuts[self.cuts[:-1].searchsorted(here)] == here
        index = wanted.nonzero()[0]
        at = self.at.part(index)
        return Outline(index, at, (at.t[1:] == at.t[:-1]).nonzero()[0] + 1)


def cover(
    partition: Partition,
    points: int = 0,
    breaks: Floats | None = None,
    window: tuple[float, float] | None = None,
    outer: int = 0,
) -> Mesh:
    """At least six steps in every cell, and about `points` in all if that is more.

    Cells are cut at `breaks`, and to the `window`. The cells beside the first and last node of a
    piece, where λ and the error change fastest, share at least `outer` steps.
    """
    a, b = window or partition.domain
    cell, cuts = partition.cells, partition.edges
    lo, hi = partition.knots[cell], partition.knots[1:][cell]
    if breaks is not None and not {*breaks.tolist()}.issubset(cuts.tolist()):
        cuts = np.union1d(cuts, breaks)
    if window or cuts is not partition.edges:
        ends = np.unique(np.concatenate([partition.knots, [a, b], cuts]))
        ends = ends[(ends >= a) & (ends <= b)]
        cell = cell[lo.searchsorted(ends[:-1], side="right") - 1]
        lo, hi = ends[:-1], ends[1:]
    widths = hi - lo
    least = _least_steps(partition, outer)[cell] if outer else LEAST_STEPS
    steps = np.maximum(least, np.ceil(widths / (b - a) * points).astype(np.intp))
    # Near 0 an ulp is too small to survive a formula's own rounding, so the cell sets the scale.
    scale = np.maximum(np.abs(cuts), widths[lo[:-1].searchsorted(cuts)])
    return Mesh.over(cell, lo, hi, steps, cuts, _NUDGE_ULPS * np.spacing(scale))


def _least_steps(partition: Partition, outer: int) -> Ints:
    """For each cell. An end of a piece counts twice, for the cells on both sides of its node."""
    steps = np.full(len(partition.knots), LEAST_STEPS)
    pieces = [*pairwise(partition.node_start.tolist())]
    for start, stop in pieces:
        if start < stop:
            for knot in partition.node_knot.item(start), partition.node_knot.item(stop - 1):
                steps[max(knot - 1, 0) : knot + 1] = max(outer // (4 * len(pieces)), LEAST_STEPS)
    return steps
