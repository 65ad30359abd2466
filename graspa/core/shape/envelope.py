"""The shape that samples ask of a curve: a direction and a range of values on each cell.

A curve should run one way from each sample to the next, and on in that direction across a *gap*,
the cell from a piece's outer node to its end. Beside a peak it may pass the samples by what their
curvature explains. It should not cross zero where the samples of its piece do not.

Arrays have a row for each series, and a column for each knot or for the cell that begins there.
"""

from functools import cached_property

import numpy as np

from graspa.core.arrays import Bools, Floats
from graspa.core.pieces import Partition

# A peak is resolved if the curvatures at its node and both neighbours are within this ratio.
# Those of x⁴ at 0 are within 7.3.
_RESOLVED = 8
# A curve may pass a peak's samples by this many times what a parabola would.
_LEEWAY = 1.5
# A turn within an outer cell or a gap is believed only in a piece with this many nodes.
_ENOUGH_NODES = 5


class Envelope:
    """The divided differences of `series` on a partition, and the shape that they imply.

    Lengths are shares of the domain. A gap has the `secant` of the cell beside it, and the knot at
    its far end has the sample `y` of the outer node. Both knots have the `curvature`, or second
    divided difference, of the nearest inner node.
    """

    def __init__(self, partition: Partition, series: Floats) -> None:
        self.partition, piece = partition, partition.knot_piece
        knot, count = np.arange(len(piece)), partition.counts[piece]
        self.is_node = np.zeros(len(knot), bool)
        self.is_node[partition.node_knot] = True
        node = np.maximum(self.is_node.cumsum() - 1, partition.node_start[piece])
        node = np.minimum(node, len(partition.x) - 1)
        first = partition.node_knot.take(partition.node_start[:-1], mode="clip")[piece]
        last = first + count - 1

        a, b = partition.domain
        self.y: Floats = series.take(node, axis=1)
        self.width: Floats = np.diff(partition.knots, append=b) / (b - a)
        # Whether each cell lies between two nodes, or is the gap before or after them.
        self.inner: Bools = (first <= knot) & (knot < last)
        self.before: Bools = (knot < first) & (count > 0)
        self.after: Bools = (knot == last) & (count > 0) & np.append(np.diff(piece) == 0, False)
        self._is_outer = ((knot == first) | (knot == last)) & (count >= _ENOUGH_NODES)
        self._count = count

        with np.errstate(all="ignore"):
            secant = np.diff(self.y, append=0) / self.width
            self._cell = np.clip(knot, first, last - 1)
            self.secant: Floats = np.where(count > 1, secant.take(self._cell, 1, mode="clip"), 0)
            curvature = np.diff(secant, prepend=0) / (self.width + np.roll(self.width, 1))
        self._inner_node = np.clip(knot, first + 1, last - 1)
        curvature = curvature.take(self._inner_node, axis=1, mode="clip")
        self.curvature: Floats = np.where((count > 2) & np.isfinite(curvature), curvature, 0)
        self.direction: Floats = np.sign(self.secant)
        # Across a gap, the way that the curve heads from the outer node; elsewhere 0.
        self.outward: Floats = self.direction * (self.after.astype(float) - self.before)
        # The knots on either side of each, but none from another piece.
        self.previous = np.maximum(knot - 1, partition.knot_start[piece])
        self.next = np.minimum(knot + 1, partition.knot_start[piece + 1] - 1)

    def throughout_piece(self, holds: Bools) -> Bools:
        """At each knot, whether something holds at every knot of its piece."""
        each = np.logical_and.reduceat(holds, self.partition.knot_start[:-1], axis=1)
        spread: Bools = each.take(self.partition.knot_piece, axis=1)
        return spread

    @cached_property
    def is_monotone(self) -> Bools:
        """Whether the samples of each knot's piece are."""
        rising, falling = self.direction >= 0, self.direction <= 0
        return self.throughout_piece(rising) | self.throughout_piece(falling)

    @cached_property
    def turns(self) -> Bools:
        """The nodes beside a peak or trough: local extrema, and outer nodes that bend into one."""
        extreme = self.direction * self.direction.take(self.previous, axis=1) <= 0
        # The outer parabola has its vertex within the outer cell or the gap, or nearly.
        gap = self.width * self.after + np.roll(self.width * self.before, 1)
        reach = self.width.take(self._cell, mode="clip") + 2 * gap
        bends = self._is_outer & (np.abs(self.secant) <= _LEEWAY * reach * np.abs(self.curvature))
        turns: Bools = (extreme | bends) & self.is_node & ~self.is_monotone
        return turns

    @cached_property
    def beside_peak(self) -> Bools:
        """The cells beside a resolved peak or trough, which need not run one way."""
        here = self.curvature
        left, right = here.take(self.previous, axis=1), here.take(self.next, axis=1)
        least = np.minimum(np.minimum(left, right), here)
        most = np.maximum(np.maximum(left, right), here)
        convex = (least > 0) & (most / _RESOLVED <= least)
        concave = (most < 0) & (least / _RESOLVED >= most)
        # Three nodes have one curvature, which nothing confirms.
        resolved = (convex | concave).take(self._inner_node, axis=1, mode="clip") & (
            self._count > 3
        )
        peak = self.turns & resolved
        beside: Bools = peak | peak.take(self.next, axis=1)
        return beside

    def peak_curvature(self) -> Floats:
        """Beside a resolved peak, the stronger curvature at the cell's two ends; elsewhere 0."""
        left, right = self.curvature, self.curvature.take(self.next, axis=1)
        return np.where(self.beside_peak, np.where(np.abs(left) > np.abs(right), left, right), 0)

    def bounds(self, curvature: Floats) -> tuple[Floats, Floats]:
        """The lowest and highest value on each cell, for a curve that may bend by `curvature`."""
        ends = self.y, self.y.take(self.next, axis=1)
        h = self.width
        # A parabola bulges from its chord by c h²/4, and leaves it the other way across a gap.
        bulge = np.where(self.inner, -h * h / 4, h * (h + h.take(self._cell, mode="clip")))
        with np.errstate(over="ignore"):
            room = curvature * (_LEEWAY * bulge)
            low = np.where(self.outward < 0, -np.inf, np.minimum(*ends) + np.minimum(room, 0))
            high = np.where(self.outward > 0, np.inf, np.maximum(*ends) + np.maximum(room, 0))
        return low, high

    def sign_bounds(self) -> tuple[Floats, Floats]:
        """0 where the samples of a piece have one sign, and otherwise ∓inf."""
        if self.partition.has_log_samples:
            return np.full(self.y.shape, -np.inf), np.full(self.y.shape, np.inf)
        floor = np.where(self.throughout_piece(self.y >= 0), 0, -np.inf)
        return floor, np.where(self.throughout_piece(self.y <= 0), 0, np.inf)
