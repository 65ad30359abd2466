"""The Lagrange bases of many layouts, by the first barycentric form (see `core.lagrange`):

    ℓ_i(z) = ω(z) · w_i / d_i,    d_j = z − z_j,    ω = Π d_j,    w_i = 1 / Π_{j≠i} (z_i − z_j).

Each piece τ has its own view of its layout's nodes, those of piece ν shifted by (ν − τ)κ, so that
its own nodes lose no digits to κ. That is S_κ, equation (7) of the paper, less a constant.

A node so far away that z vanishes in the rounding of d_j gives ω and w_i the same factor, which
cancels. This pads short layouts, and parts the pieces. It also gives κ = ∞ in the closed form of
the paper's Theorems 1 and 2 (see `core.limit`), once the ℓ_i that tend to 0 have no weight.
"""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from graspa.core.arrays import Bools, Floats, Ints
from graspa.core.batch.layouts import Images
from graspa.core.scaled import Scaled, product, safe_run

_FAR_EXPONENT = 60
_FAR = 2.0**_FAR_EXPONENT
# This many distances can be multiplied without leaving doubles.
_RUN = 8
# Nearer than this, a difference of two images has fewer than seven digits.
_CROWDED = 2e-9
# A matrix of this many distances stays in the second-level cache.
_BLOCK = 1 << 16
# With this many points a piece, it pays to take one piece at a time.
_MANY_POINTS = 100
_NO_WEIGHT = -(1 << 30)


class Bases:
    """The basis of each layout under S_κ after the map of `images`, with one κ for each layout.

    With `kappas` None, each piece is interpolated from its own nodes. `unbounded` layouts have
    no limit at their κ = ∞, and `ill_conditioned` ones lose too many digits: use neither.
    """

    def __init__(self, images: Images, kappas: Floats | None) -> None:
        self.images, self.layouts = images, images.layouts
        layouts = self.layouts
        self._sizes = layouts.sizes[layouts.piece_layout]
        starts = np.cumsum(layouts.sizes) - layouts.sizes
        self._rank = np.arange(len(layouts.x)) - starts[layouts.node_layout]
        infinite = np.full(len(starts), True) if kappas is None else kappas == np.inf
        shifts = np.full(len(starts), _FAR) if kappas is None else np.minimum(kappas, _FAR)

        z = images.knots[layouts.node_knot]
        self.ill_conditioned = self._crowded(z, shifts) | ((shifts == _FAR) & ~infinite)
        counts = layouts.by_layout(layouts.counts)
        self.unbounded = infinite & (np.ptp(counts, axis=1) > 1) & (kappas is not None)

        present = self.table(np.ones(len(z), bool)) > 0
        apart = self.table(layouts.node_piece) - np.arange(len(self._sizes))
        shifted = self.table(z) + apart * shifts[layouts.piece_layout]
        # A row for each node and a column for each piece, as `weights`.
        self.nodes: Floats = np.where(present, shifted, -_FAR)

        fuller = self.table(layouts.counts[layouts.node_piece]) > layouts.counts
        counted = (apart == 0) | ~infinite[layouts.piece_layout] | (fuller & (kappas is not None))
        self.weights, self._exponent = self._weights(z, present & counted)

    def table(self, of_nodes: Floats | Ints | Bools) -> Floats:
        """A column for each piece, with the values at all nodes of its layout and then zeros."""
        layouts = self.layouts
        table = np.zeros((_padded(layouts.sizes.max()), len(layouts.sizes)))
        table[self._rank, layouts.node_layout] = of_nodes
        return np.repeat(table, layouts.pieces_each, axis=1)

    def _crowded(self, z: Floats, shifts: Floats) -> Bools:
        """The layouts with two nodes, or the ends of a piece, too near each other."""
        layouts, knots = self.layouts, self.images.knots
        owner = layouts.node_layout[1:]
        gaps = np.diff(z) + np.diff(layouts.node_piece) * shifts[owner]
        narrow = knots[layouts.last_knot] - knots[layouts.first_knot] < _CROWDED
        crowded = np.zeros(len(shifts), bool)
        crowded[owner[(gaps < _CROWDED) & (self._rank[1:] > 0)]] = True
        crowded[layouts.piece_layout[narrow]] = True
        return crowded

    def _weights(self, z: Floats, counted: Bools) -> tuple[Floats, Ints]:
        """The w_i that count on each piece, over a power of two that makes the largest about 1."""
        piece = self.layouts.node_piece
        mantissa, exponent = np.empty(len(z)), np.empty(len(z), np.intp)
        for part, d in self.distances(piece, z):
            d[self._rank[part], np.arange(d.shape[1])] = 1
            mantissa[part], exponent[part] = self._product(piece[part], d)
        # Only an ill-conditioned layout has a product of 0.
        mantissa, power = np.frexp(1 / np.where(mantissa == 0, 1, mantissa))
        powers = np.where(counted, self.table(power - exponent), _NO_WEIGHT).astype(np.intc)
        top = powers.max(axis=0)
        weights = Scaled(self.table(mantissa) * counted, powers - top).value()
        return weights, top.astype(np.intp)

    def distances(self, piece: Ints, z: Floats) -> Iterator[tuple[slice, Floats]]:
        """Points in ascending pieces, a few at a time, with their d_j: a column for each point."""
        if not len(z):
            return
        sizes, changes = self._sizes[piece], np.flatnonzero(piece[1:] != piece[:-1]) + 1
        stops = changes.tolist() if len(z) > _MANY_POINTS * len(changes) else []
        for first, last in pairwise([0, *stops, len(z)]):
            step = max(_BLOCK // int(sizes[first:last].max()), _MANY_POINTS)
            for start in range(first, last, step):
                part = slice(start, min(start + step, last))
                yield part, self._differences(piece[part], z[part], _padded(sizes[part].max()))

    def _differences(self, piece: Ints, z: Floats, rows: int) -> Floats:
        nodes = columns(self.nodes, piece, rows)
        if piece[0] != piece[-1]:
            return np.subtract(z, nodes, out=nodes)
        # 1·z − z_j·1 rounds as z − z_j does, and a matrix product is three times as fast.
        left, right = np.ones((rows, 2)), np.ones((2, len(z)))
        left[:, 1:], right[0] = -nodes, z
        return left @ right

    def nodal(self, piece: Ints, d: Floats) -> Scaled:
        """ω from a matrix of `distances`, times the power of two that `weights` lack."""
        mantissa, exponent = self._product(piece, d)
        return Scaled(mantissa, exponent + self._exponent[piece])

    def _product(self, piece: Ints, d: Floats) -> Scaled:
        mantissas, powers = np.frexp(d.reshape(_RUN, -1, d.shape[1]).prod(axis=0))
        mantissa, exponent = product(mantissas.T, safe_run(0.5, 1))
        padding = _FAR_EXPONENT * (len(d) - self._sizes[piece])
        return Scaled(mantissa, exponent + powers.sum(axis=0, dtype=np.intc) - padding)


def columns(table: Floats, piece: Ints, rows: int) -> Floats:
    """The first rows of the columns for some ascending pieces; one column, if all are the same."""
    if piece[0] == piece[-1]:
        return table[:rows, piece[0], None]
    if piece[-1] - piece[0] > len(piece) // 4:
        return table[:rows].take(piece, axis=1)
    return table[:rows, piece[0] : piece[-1] + 1].repeat(np.bincount(piece - piece[0]), axis=1)


def weighted_sums(table: Floats, piece: Ints, matrix: Floats) -> Floats:
    """The sum of each column of `matrix`, weighted by the column of `table` for its piece."""
    weights = columns(table, piece, len(matrix))
    if piece[0] == piece[-1]:
        return weights[:, 0] @ matrix
    return np.asarray(np.einsum("jk,jk->k", weights, matrix))


def _padded(size: int) -> int:
    return math.ceil(size / _RUN) * _RUN
