"""The node polynomial ω(z) = Π_j (T(z) − T(x_j)) of a mapped interpolant, for complex z.

By Hermite's formula, a pole z₀ of f adds an error of about |ω(x) / ω(z₀)| at x. T is S_κ ∘ M_α ∘ V
in half-widths of the domain, continued from each piece into the plane. A complex point is a real
point and a complex step from it, so that T enters only through differences, as in `maps`.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graspa.core.arrays import Floats, blocks
from graspa.core.maps import LEAST_ALPHA, Identity, Stretch, positions
from graspa.core.pieces import Partition, Points

Complexes = NDArray[np.complexfloating[Any, Any]]

# Four squared factors can be multiplied within the range of doubles, which saves logarithms.
_RUN = 4
# The stretch grows like the exponential of an angle's imaginary part. Beyond this, runs overflow.
_LARGEST_ANGLE = 60.0


class NodePolynomial:
    """log10 |ω|. With `kappa` None each piece has the ω of its own nodes.

    At κ = ∞ each piece's value is divided by its power of κ, which is the number of nodes on the
    other pieces. V has corners, so off the axis it goes on with its mean slope between the nodes.
    """

    def __init__(
        self, partition: Partition, kappa: float | None, alpha: float, equalize: bool
    ) -> None:
        self._partition, self._alpha = partition, max(alpha, LEAST_ALPHA)
        self._map = (
            Stretch(partition, alpha, equalize) if alpha or equalize else Identity(partition)
        )
        self._v = Stretch(partition, 0, True) if equalize else None
        self._slopes = np.ones(len(partition.counts))
        if self._v:
            evened = positions(self._v, partition.node_points())
            for piece in np.flatnonzero(partition.counts > 1).tolist():
                own = partition.nodes_of(piece)
                self._slopes[piece] = np.ptp(evened[own]) / np.ptp(partition.x[own])

        # From each piece to each node, the shift adds (τ − ν)κ. A factor with a shift above 1 is
        # divided by it, so that it stays near 1 whatever κ, and the logarithms are added back.
        apart = np.arange(len(partition.counts))[:, None] - partition.node_piece
        size = math.inf if kappa is None else kappa
        shifts = np.multiply(apart, size, out=np.zeros(apart.shape), where=apart != 0)
        self._shifts, self._scales = shifts.clip(-1, 1), 1 / np.maximum(np.abs(shifts), 1)
        removed = np.abs(apart if kappa == math.inf else shifts if kappa else 0 * apart)
        self._removed = np.log10(np.maximum(removed, 1)).sum(axis=1)

    def on_axis(self, at: Points) -> Floats:
        """At real points; −inf at a node."""
        logs = np.empty(len(at.t))
        for part in blocks(len(logs), len(self._partition.x)):
            with np.errstate(divide="ignore"):
                logs[part] = np.log10(np.abs(self._factors(at.part(part)))).sum(axis=1)
        logs += self._removed[self._partition.knot_piece[at.cell]]
        return logs

    def off_axis(self, at: Points, steps: Complexes) -> Floats:
        """At each point plus each step, a row for each step, with the map of the point's piece.

        It is NaN very far above a narrow piece, where the stretch is too large to work with.
        """
        piece = self._partition.knot_piece[at.cell]
        # A row for each node, filled up with factors of 1 to a whole number of runs.
        spare = ((0, -len(self._partition.x) % _RUN), (0, 0))
        factors = np.pad(self._factors(at).T, spare, constant_values=1)
        scales = np.pad(self._scales[piece].T, spare)
        logs = np.empty((len(steps), len(piece)))
        for row, rise in zip(logs, self._rises(at, steps), strict=True):
            squares = np.square(factors + scales * rise.real) + np.square(scales * rise.imag)
            with np.errstate(divide="ignore"):
                row[:] = np.log10(squares.reshape(_RUN, -1, len(piece)).prod(axis=0)).sum(axis=0)
        return np.asarray(logs / 2 + self._removed[piece])

    def at_pole(self, piece: int, z: complex) -> float | None:
        """At any z, with the map of this piece. None if f has no pole there in the mapped variable.

        The stretch folds back just beyond the piece's ends, and hides what lies past the fold.
        """
        partition = self._partition
        lo, hi = partition.edges[piece : piece + 2]
        if abs(2 * z.real - lo - hi) * self._alpha > (hi - lo) * (1 + 1e-9):
            return None
        node = partition.node_start[piece]
        start = partition.node_points().part(slice(node, node + 1))
        level = self.off_axis(start, z - start.t + 0j).item()
        return level if math.isfinite(level) else None

    def _factors(self, at: Points) -> Floats:
        """T(t) − T(x_j), divided by any large shift; a row for each point."""
        partition = self._partition
        knot, offset = self._map.anchor(at)
        knots, index = np.unique(knot, return_inverse=True)
        table = self._map.differences(knots, partition.node_knot, slice(0, len(partition.knots)))
        piece = partition.knot_piece[at.cell]
        factors: Floats = (table[index] + offset[:, None]) * self._scales[piece]
        factors += self._shifts[piece]
        return factors

    def _rises(self, at: Points, steps: Complexes) -> Complexes:
        """T(t + step) − T(t), with the difference of two sines written as a product."""
        partition, angle = self._partition, self._alpha * math.pi / 2
        piece = partition.knot_piece[at.cell]
        lo, half = partition.edges[piece], np.diff(partition.edges)[piece] / 2
        u = ((positions(self._v, at) if self._v else at.t) - lo) / half - 1
        turn = steps[:, None] * (angle * self._slopes[piece] / half)
        turn[np.abs(turn.imag) > _LARGEST_ANGLE] = np.nan
        size = 4 * half / (partition.domain[1] - partition.domain[0]) / math.sin(angle)
        return np.asarray(size * np.cos(angle * u + turn / 2) * np.sin(turn / 2))
