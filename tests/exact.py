"""The methods from their definitions, in 1500-bit arithmetic. Shares no code with graspa."""

import math
from bisect import bisect_left, bisect_right
from functools import cache

import numpy as np
from mpmath import MPContext

mp = MPContext()
mp.prec = 1500


def f1(x):
    return np.where(x <= 0, 1 / (25 * (2 * x + 1) ** 2 + 1) - 0.5, wave(x))


def f2(x):
    bump = 1 / (25 * (4 * x + 3) ** 2 + 1) - 0.5
    return np.where(x <= -0.5, bump, np.where((x > 0) & (x <= 0.5), abs(4 * x - 1), wave(x)))


def wave(x):
    return np.sin(2 * x) * np.cos(3 * x) + 0.5


@cache
def half_sine(u):
    return mp.sinpi(u / 2)


def product(integers, exponent):
    """Π k·2^exponent to the working precision. Python's integers are quicker than mpmath."""
    mantissa, power = 1, 0
    for k in integers:
        mantissa *= k
        excess = max(mantissa.bit_length() - mp.prec, 0)
        mantissa, power = mantissa >> excess, power + excess + exponent
    return mp.ldexp(mantissa, power)


class Exact:
    """`x` must ascend. κ = ∞ is taken as 1e150, so the closed-form limit is not assumed."""

    def __init__(
        self, x, jumps=(), method="graspa", kappa=1e4, alpha=1, equalize=False, domain=None,
        side="left",
    ):  # fmt: skip
        a, b = domain or (x[0], x[-1])
        self.jumps, self.side, self.method = sorted(jumps), side, method
        self.edges = [mp.mpf(float(edge)) for edge in (a, *self.jumps, b)]
        self.shift = mp.mpf(1e150 if kappa == math.inf else kappa) * (self.edges[-1] - a) / 2
        self.alpha = 1 if method == "adaptive" else mp.mpf(alpha)
        self.equalize = equalize or method == "adaptive"
        self.x = [mp.mpf(float(value)) for value in x]
        self.pieces = [self.piece(value) for value in x]
        self.own = {
            k: [v for v, p in zip(self.x, self.pieces, strict=True) if p == k]
            for k in range(len(self.edges) - 1)
        }
        self.z = [self.map(v, k) for v, k in zip(self.x, self.pieces, strict=True)]
        # The same images, exactly, as whole multiples of 2^exponent.
        self.exponent = min(z.exp for z in self.z)
        self.multiples = [int(mp.ldexp(z, -self.exponent)) for z in self.z]
        self.denominators = {}

    def piece(self, t):
        return (bisect_left if self.side == "left" else bisect_right)(self.jumps, t)

    def v(self, t, piece):
        lo, hi, x = self.edges[piece], self.edges[piece + 1], self.own[piece]
        if len(x) == 1:
            return t
        left = min(mp.mpf(0.5), (x[0] - lo) / (x[1] - x[0]))
        right = min(mp.mpf(0.5), (hi - x[-1]) / (x[-1] - x[-2]))
        if t < x[0]:
            index = -left * (x[0] - t) / (x[0] - lo)
        elif t > x[-1]:
            index = len(x) - 1 + right * (t - x[-1]) / (hi - x[-1])
        else:
            k = min(bisect_right(x, t) - 1, len(x) - 2)
            index = k + (t - x[k]) / (x[k + 1] - x[k])
        return lo + (hi - lo) * (index + left) / (len(x) - 1 + left + right)

    def map(self, t, piece):
        if self.method == "classical":
            return t
        if self.method != "sgibbs":
            lo, hi = self.edges[piece], self.edges[piece + 1]
            u = 2 * ((self.v(t, piece) if self.equalize else t) - lo) / (hi - lo) - 1
            stretched = half_sine(self.alpha * u) / half_sine(self.alpha)
            t = lo + (hi - lo) * (stretched + 1) / 2
        return t + piece * self.shift

    def basis(self, t, piece=None, rows=None):
        """ℓ_i(t), for every i or for those in `rows`."""
        piece = self.piece(t) if piece is None else piece
        z = self.map(mp.mpf(t), piece)
        rows = range(len(self.z)) if rows is None else rows
        used = {j for j, k in enumerate(self.pieces) if self.method != "adaptive" or k == piece}
        if z in self.z:
            return [mp.mpf(self.z[i] == z) for i in rows]
        distances = {j: z - self.z[j] for j in used}
        nodal, whole = mp.fprod(distances.values()), self.multiples
        for i in used.intersection(rows).difference(self.denominators):
            differences = (whole[i] - whole[j] for j in used if j != i)
            self.denominators[i] = product(differences, self.exponent)
        return [nodal / (distances[i] * self.denominators[i]) if i in used else 0 for i in rows]

    def lebesgue(self, t, piece=None):
        return mp.fsum(self.basis(t, piece), absolute=True)

    def value(self, t, y):
        return mp.fdot(self.basis(t), [float(v) for v in y])

    def lebesgue_constant(self):
        """By golden-section search in every cell."""
        best = 0
        for piece, own in self.own.items():
            knots = sorted({self.edges[piece], *own, self.edges[piece + 1]})
            for lo, hi in zip(knots, knots[1:], strict=False):  # noqa: RUF007
                best = max(best, self.lebesgue(lo, piece), self.lebesgue(hi, piece))
                ratio = (mp.sqrt(5) - 1) / 2
                c, d = hi - ratio * (hi - lo), lo + ratio * (hi - lo)
                at_c, at_d = self.lebesgue(c, piece), self.lebesgue(d, piece)
                for _ in range(24):
                    if at_c > at_d:
                        hi, d, at_d = d, c, at_c
                        at_c = self.lebesgue(c := hi - ratio * (hi - lo), piece)
                    else:
                        lo, c, at_c = c, d, at_d
                        at_d = self.lebesgue(d := lo + ratio * (hi - lo), piece)
                best = max(best, at_c, at_d)
        return best
