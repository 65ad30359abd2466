"""Piecewise linear interpolation, on each piece separately."""

import numpy as np

from graspa.core.arrays import Floats, Ints
from graspa.core.fit import LinearFit, Sample
from graspa.core.pieces import Partition, Points
from graspa.core.scaled import Scaled
from graspa.core.supremum import Peak


class PiecewiseLinearFit(LinearFit):
    """The outer lines run on to the ends of the piece. A piece with one node is constant."""

    def __init__(self, partition: Partition, y: Floats) -> None:
        partition.require_nodes()
        super().__init__(partition, y)
        piece = partition.knot_piece
        first, last = partition.node_start[piece], partition.node_start[piece + 1] - 1
        below = partition.node_knot.searchsorted(np.arange(len(piece)), side="right") - 1
        # The two nodes of each cell's line; the same node twice for a constant.
        self._left: Ints = np.maximum(np.minimum(below, last - 1), first)
        self._right: Ints = np.minimum(self._left + 1, last)
        run = partition.x[self._right] - partition.x[self._left]
        self._run: Floats = np.where(run > 0, run, np.inf)

    def values(self, at: Points) -> Floats:
        u = self._share(at)[:, None]
        left, right = self.y[self._left[at.cell]], self.y[self._right[at.cell]]
        # From the nearer node, so that samples and constants come back exactly.
        upper = u > 0.5
        with np.errstate(over="ignore"):
            return np.where(upper, right, left) + 2 * (u - upper) * (right / 2 - left / 2)

    def slopes(self, at: Points) -> Floats:
        left, right = self.y[self._left[at.cell]], self.y[self._right[at.cell]]
        with np.errstate(over="ignore"):
            return (right / 2 - left / 2) / self._run[at.cell, None] * 2

    def basis(self, at: Points) -> Scaled:
        u, rows = self._share(at), np.arange(len(at.t))
        result = np.zeros((len(u), len(self.y)))
        result[rows, self._right[at.cell]] = u
        result[rows, self._left[at.cell]] = 1 - u
        return Scaled.of(result)

    def sample(self, at: Points) -> Sample:
        return Sample(Scaled.of(self.values(at)), self._log_lebesgue(at))

    def rough_log_lebesgue(self) -> float:
        return self.log_lebesgue_peak().log10

    def log_lebesgue_peak(self) -> Peak:
        """Λ and where it is attained: λ is 1 between nodes, and rises to the ends of a piece."""
        start = self.partition.knot_start
        ends = self.partition.knot_points().part(np.concatenate([start[:-1], start[1:] - 1]))
        logs = self._log_lebesgue(ends)
        return Peak(float(logs.max()), float(ends.t[logs.argmax()]))

    def ppoly(self) -> tuple[Floats, Floats]:
        """Breakpoints, and coefficients (power, cell, series) as SciPy's `PPoly` takes them."""
        cells, knots = self.partition.cells, self.partition.knots
        starts = Points(cells, knots[cells])
        return np.append(starts.t, knots[-1]), np.array([self.slopes(starts), self.values(starts)])

    def _share(self, at: Points) -> Floats:
        """The right node's ℓ."""
        return (at.t - self.partition.x[self._left[at.cell]]) / self._run[at.cell]

    def _log_lebesgue(self, at: Points) -> Floats:
        return np.log10(np.maximum(np.abs(2 * self._share(at) - 1), 1))
