"""Tolerances in x: snap a position to a node or an end that it misses only by rounding."""

import numpy as np
from numpy.typing import ArrayLike

from graspa.core.arrays import Domain, Floats

DOUBLE = float(np.finfo(np.float64).eps)
_SINGLE = float(np.finfo(np.float32).eps)
# The roundings that a few steps of arithmetic add up to.
_STEPS = 4
# A position must be this much nearer to a point than the point's neighbours are.
_APART = 8


def precision(*given: ArrayLike) -> float:
    """The relative spacing of the coarsest numbers given."""
    for values in given:
        if np.asarray(values).dtype.type in (np.float32, np.float16):
            return _SINGLE
    return DOUBLE


def slack(points: Floats, epsilon: float, width: float = 0) -> Floats:
    """How far arithmetic, or a trip through a logarithm and back, can move each point.

    A point at 0 has no size of its own, and takes the `width` of the domain.
    """
    size = np.abs(points)
    lost_in_logarithm = np.abs(np.log(np.where(size > 0, size, 1)))
    relative: Floats = epsilon * (_STEPS + lost_in_logarithm)
    return relative * np.where(size > 0, size, width)


def snapped(t: Floats, points: Floats, reach: Floats, knots: Floats) -> Floats:
    """`t`, with those within `reach` of one of the ascending `points` moved onto it.

    The reach stops well short of the other `knots`, which ascend too.

    >>> snapped(np.array([0.1 * 3, 0.31]), np.array([0.3]), np.array([1e-15]), np.arange(2.0))
    array([0.3 , 0.31])
    """
    if not points.size:
        return t
    before, after = knots.searchsorted(points) - 1, knots.searchsorted(points, side="right")
    with np.errstate(over="ignore"):
        left = np.where(before >= 0, points - knots[before], np.inf)
        right = np.where(after < len(knots), knots.take(after, mode="clip") - points, np.inf)
        reach = np.minimum(reach, np.minimum(left, right) / _APART)
        k = np.maximum((points - reach).searchsorted(t, side="right") - 1, 0)
        return np.where(np.abs(t - points[k]) <= reach[k], points[k], t)


def holding(domain: Domain, x: Floats, *given: ArrayLike) -> Domain:
    """`domain`, widened to the first and last of the ascending `x` if only rounding parts them.

    `given` are the two as the caller gave them, which tells their precision.
    """
    a, b = domain
    if a <= x[0] and x[-1] <= b:
        return domain
    outer = x[[0, -1]]
    lo, hi = snapped(np.array(domain), outer, slack(outer, precision(*given), b - a), x).tolist()
    return min(a, lo), max(b, hi)
