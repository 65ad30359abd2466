"""One Lagrange basis on mapped nodes, evaluated without overflow or cancellation.

This is the paper's mapped basis ℓ_i^S of Section 1; its map S is our T. With d_j = T(t) − T(x_j)
and k the node nearest to t, the first barycentric form (NIST DLMF 3.3.1 and 3.3.3_1) reads

    ℓ_i(t) = (Π_{j≠k} d_j) · w_i · d_k / d_i,    w_i = 1 / Π_{j≠i} (T(x_i) − T(x_j)).

The ratios d_k / d_i are bounded and the products are carried as `Scaled`, so this is accurate
relative to λ(t) however large λ is. A point is given by a nearby knot (a node or the end
of a piece) and its offset from that knot; see `maps`.
"""

from itertools import pairwise

import numpy as np

from graspa.core.arrays import Floats, Ints, blocks
from graspa.core.maps import Map
from graspa.core.pieces import coincident
from graspa.core.scaled import Scaled, product, safe_run

# Differences between knots and nodes are kept for up to this many nodes, and recomputed beyond.
_MOST_TABULATED = 2048
# Mapped nodes closer than this are refused: the reciprocal of their distance must stay finite.
_CLOSEST = 1e-300


def shifted_differences(
    mapping: Map, rows: Ints, columns: Ints, span: slice, kappa: float
) -> Floats:
    """Differences of S_κ ∘ T between knots, as (z − z_j) + (τ − ν)κ.

    S_κ is equation (7) of the paper, and for several jumps that of Theorem 2.
    Forming z + τκ first would lose log10 κ digits.
    """
    table = mapping.differences(rows, columns, span)
    if kappa:
        partition = mapping.partition
        column_piece = partition.knot_piece[columns]
        for piece, (start, stop) in enumerate(pairwise(rows.searchsorted(partition.knot_start))):
            if start < stop:
                table[start:stop] += (piece - column_piece) * float(kappa)
    return table


class Lagrange:
    """The basis for the nodes at the knots `columns`, on the stretch of knots `span`."""

    def __init__(self, mapping: Map, span: slice, columns: Ints, kappa: float) -> None:
        self._mapping, self._span, self._columns, self._kappa = mapping, span, columns, kappa
        knots = np.arange(span.start, span.stop)
        self._table: Floats | None = None
        if len(columns) <= _MOST_TABULATED:
            self._table = shifted_differences(mapping, knots, columns, span, kappa)

        self._nearest = np.empty(len(knots), np.intp)
        self._to_nearest = np.empty(len(knots))
        mantissa, exponent = np.empty(len(knots)), np.empty(len(knots), np.intp)
        self._run = len(columns)
        for part in blocks(len(knots), len(columns) // 2):
            d = self._rows(knots[part])
            size = np.abs(d)
            own = np.arange(len(d)), size.argmin(axis=1)
            self._nearest[part], self._to_nearest[part] = own[1], d[own]
            d[own] = size[own] = 1
            smallest = size.min()
            if smallest < _CLOSEST:
                raise coincident(mapping.partition.knots[knots[part][size.min(axis=1).argmin()]])
            # A point lies within three quarters of a mapped cell of its knot.
            self._run = min(self._run, safe_run(smallest / 4, size.max() * 2))
            mantissa[part], exponent[part] = product(d, self._run)
        nodes = self._local(columns)
        self.weights = Scaled(1 / mantissa[nodes], -exponent[nodes])

    def _local(self, knot: Ints) -> Ints:
        return knot - self._span.start if self._span.start else knot

    def _rows(self, knot: Ints) -> Floats:
        if self._table is not None:
            return self._table.take(self._local(knot), axis=0)
        distinct, index = np.unique(knot, return_inverse=True)
        rows = shifted_differences(self._mapping, distinct, self._columns, self._span, self._kappa)
        return rows.take(index, axis=0)

    @property
    def tabulated(self) -> bool:
        """If not, points are evaluated much faster in order of position."""
        return self._table is not None

    def nearest(self, knot: Ints, offset: Floats) -> tuple[Ints, Floats]:
        """The nearest node k of each point, and d_k."""
        knot = self._local(knot)
        return self._nearest[knot], self._to_nearest[knot] + offset

    def distances(self, knot: Ints, offset: Floats) -> Floats:
        """The matrix d_j, a row for each point."""
        d = self._rows(knot)
        d += offset[:, None]
        return d

    def first_form(self, knot: Ints, offset: Floats, k: Ints) -> tuple[Scaled, Floats]:
        """Π_{j≠k} d_j, and the matrix 1 / d_j with 0 in column k."""
        d = self.distances(knot, offset)
        entries, own = d.reshape(-1), np.arange(0, d.size, d.shape[1]) + k
        entries[own] = 1
        nodal = product(d, self._run)
        np.divide(1.0, entries, out=entries)
        entries[own] = 0
        return nodal, d
