"""Adaptive Gauss-Legendre quadrature of a function that is smooth between nodes."""

from collections.abc import Callable

import numpy as np

from graspa.core.arrays import Floats, Ints, blocks
from graspa.core.pieces import Partition, Points

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)
_MOST_HALVINGS = 40


def integrate(
    function: Callable[[Points], Floats], partition: Partition, a: float, b: float, breaks: Floats
) -> Floats:
    """The integral of each column over [a, b], by Gauss's rule on each cell, halved as needed.

    Cells are first cut at the `breaks`, where the function is not smooth.
    """

    def gauss(cell: Ints, lo: Floats, hi: Floats) -> tuple[Floats, Floats]:
        """On each segment: the integral, and the integral of the magnitude."""
        sums, sizes = [], []
        for part in blocks(len(cell), len(_NODES)):
            half = (hi[part] - lo[part])[:, None] / 2
            t = lo[part, None] + half * (1 + _NODES)
            values = function(Points(np.repeat(cell[part], len(_NODES)), t.ravel()))
            values = values.reshape(len(t), len(_NODES), -1)
            sums.append(half * (_WEIGHTS @ values))
            sizes.append(half * (_WEIGHTS @ np.abs(values)))
        return np.concatenate(sums), np.concatenate(sizes)

    knots, cell = partition.knots, partition.cells
    cell = cell[(knots[cell] <= b) & (knots[cell + 1] >= a)]
    lo, hi = np.maximum(knots[cell], a), np.minimum(knots[cell + 1], b)
    if breaks.size and a < b:
        ends = np.union1d(np.append(lo, b), breaks[(a < breaks) & (breaks < b)])
        cell, lo, hi = cell[lo.searchsorted(ends[:-1], side="right") - 1], ends[:-1], ends[1:]
    # Rounding noise never converges, so the number of segments is capped as well as their depth.
    most = 4 * len(cell) + 256
    with np.errstate(over="ignore", invalid="ignore"):
        coarse, size = gauss(cell, lo, hi)
        if not np.isfinite(size).all():
            raise ValueError(
                "The interpolant is beyond the range of doubles there; use a stable method, "
                "such as 'capped' or 'spline'."
            )
        tolerance = 1e-14 * size.sum(axis=0)
        total = np.zeros(coarse.shape[1])
        for _ in range(_MOST_HALVINGS):
            middle = lo + (hi - lo) / 2
            cell, lo, hi = np.tile(cell, 2), np.r_[lo, middle], np.r_[middle, hi]
            fine, _size = gauss(cell, lo, hi)
            change = np.abs(fine[: len(coarse)] + fine[len(coarse) :] - coarse)
            unconverged = np.tile((change > tolerance).any(axis=1), 2)
            total += fine[~unconverged].sum(axis=0)
            cell, lo, hi, coarse = (
                cell[unconverged],
                lo[unconverged],
                hi[unconverged],
                fine[unconverged],
            )
            if not 0 < len(cell) <= most:
                break
        total += coarse.sum(axis=0)
    return total
