"""Lagrange interpolation on many small stencils at once, and a proven bound on each one's λ.

Each column of `z` holds the nodes of one stencil. Only its first `size` entries count.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from graspa.core.arrays import Floats, Ints

# In cell widths. Added to each t − z, it changes nothing but a zero, which would give 0/0.
_NUDGE = 1e-60
# An unused slot is a node with no weight, so far away that t − z is the same double for every t.
UNUSED = 2.0**54
# An interval is cut into this many parts before λ is bounded on each.
_PARTS = 4
# The bound is computed from about this many numbers at a time, so that the work stays in cache.
_AT_ONCE = 1 << 15


class LocalBasis(NamedTuple):
    """The Lagrange bases: ℓ_j(t) = weights_j Π (t − z_k) over k ≠ j, for |t| ≤ 1."""

    z: Floats
    weights: Floats

    @staticmethod
    def on(z: Floats, size: Ints) -> "LocalBasis":
        slots = np.arange(len(z))
        used = slots[:, None] < size
        real, z = np.where(used, z, 0), np.where(used, z, UNUSED)
        factors = real * used[:, None].astype(float)
        factors -= z[:, None]
        factors[slots, slots] = 1
        return LocalBasis(z, 1 / np.where(used, factors.prod(axis=0), np.inf))

    def take(self, problems: Ints) -> "LocalBasis":
        return LocalBasis(self.z.take(problems, axis=-1), self.weights.take(problems, axis=-1))

    def at(self, t: Floats, scale: Floats | float = 1.0) -> Floats:
        """`scale` times ℓ_j(t), with j along the first axis."""
        factors = t - self.z
        factors += _NUDGE
        product = factors.prod(axis=0) * scale
        basis: Floats = np.divide(self.weights, factors, out=factors)
        basis *= product
        return basis

    def powers(self, y: Floats, start: Floats, length: Floats) -> Floats:
        """The interpolants of `y` (slot, series, …) in powers of (t − start) / length.

        Σ y_j ℓ_j is multiplied out a factor at a time, so its rounding is of the size of λ.
        Divided differences would lose every digit to a distant cluster of nodes.
        """
        rises = y - y[0]
        size = np.abs(rises).max(axis=0) + np.finfo(float).tiny
        terms = rises / size * self.weights[:, None]
        constant = start - self.z
        # After step k: the sum over j ≤ k of terms_j times the factors up to k other than the j-th,
        # and as one more series, the product of the factors up to k. The powers of t − start are
        # the last k + 2 rows, lowest first, so that to raise them is to begin a row earlier.
        table = np.zeros((len(y) + 1, y.shape[1] + 1, *y.shape[2:]))
        table[-2, -1], table[-1, -1] = constant[0], 1
        for k in range(1, len(y)):
            known = table[-k - 1 :]
            change = known * constant[k]
            change[:, :-1] += known[:, -1:] * terms[k]
            table[-k - 2 : -1] += change
        result: Floats = table[:-1, :-1]
        for row in result:
            row *= size
            size = size * length
        result[0] += y[0]
        return result


def lebesgue_bound(z: Floats, size: Ints, ends: Floats) -> Floats:
    """An upper bound on λ from 0 to each row of `ends`, with no node in between.

    No ℓ_j changes sign there, so λ is a polynomial, and a polynomial is at most its largest
    Bernstein coefficient.
    """
    points, to_bernstein = _bernstein_rule(len(z) - 1)
    bases = LocalBasis.on(z, size)
    bases = LocalBasis(bases.z[:, None], bases.weights[:, None])
    t = (points[:, None, None] * ends).reshape(-1, len(size))
    heights = np.empty(t.shape)
    step = max(_AT_ONCE // z.size, 1)
    for k in range(0, len(t), step):
        heights[k : k + step] = np.abs(bases.at(t[k : k + step])).sum(axis=0)
    bound: Floats = (
        (to_bernstein @ heights.reshape(len(points), -1)).reshape(-1, len(size)).max(axis=0)
    )
    return bound


@cache
def _bernstein_rule(degree: int) -> tuple[Floats, Floats]:
    """Points of [0, 1], and the matrix from values there to Bernstein coefficients on each part."""
    k = np.arange(degree + 1)
    points = (1 - np.cos(np.pi * (k + 0.5) / (degree + 1))) / 2
    u = points[:, None]
    bernstein = np.array([math.comb(degree, j) for j in k]) * u**k * (1 - u) ** (degree - k)
    basis = LocalBasis.on(u, np.array([degree + 1]))
    parts = [basis.at((part + points) / _PARTS).T for part in range(_PARTS)]
    return points, np.concatenate([np.linalg.solve(bernstein, part) for part in parts])
