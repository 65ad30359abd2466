"""The mapped polynomial through the samples, by the barycentric formulas.

For a finite κ it is one polynomial. At κ = ∞, or piece by piece, each piece has its own.
"""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from graspa.core.arrays import Floats, Ints, blocks
from graspa.core.fit import LinearFit, Sample
from graspa.core.lagrange import Lagrange
from graspa.core.limit import cross_weights, require_bounded
from graspa.core.maps import Map
from graspa.core.pieces import Points
from graspa.core.scaled import LOG10_2, Scaled

# The quotient form loses about log10 Λ digits, so it serves only below this log10 Λ.
_WELL_CONDITIONED = 2.5


class _Patch:
    """A Lagrange basis with its samples: the whole interpolant, or the part on one piece.

    At κ = ∞ the nodes of other pieces can contribute too, with the weights `cross` (see `limit`).
    """

    def __init__(self, basis: Lagrange, own: slice, y: Floats, cross: Scaled | None) -> None:
        self.basis, self.own, self.cross, self.y = basis, own, cross, y[own]
        # On a common scale the smallest weights may underflow. Their terms are then below
        # 1e-200 of λ, except at the nodes themselves, which are answered from the samples.
        weights = basis.weights
        self.exponent = int(weights.exponent.max())
        if cross is not None:
            self.exponent = max(self.exponent, int(cross.exponent[cross.mantissa != 0].max()))
            c = Scaled(cross.mantissa, cross.exponent - self.exponent).value()
            self.cross_y, self.cross_size = c @ y, np.abs(c).sum()
        self.w = np.ldexp(weights.mantissa, weights.exponent - self.exponent)
        self.size = np.abs(self.w)
        self.wy = self.w[:, None] * self.y

    def sample(self, knot: Ints, offset: Floats) -> tuple[Floats, Floats, Ints]:
        """The mantissas of the values and of λ, and their shared exponent, by the first form."""
        k, d_k = self.basis.nearest(knot, offset)
        values, total, exponent = self.y.take(k, axis=0), np.ones(len(k)), np.zeros(len(k), np.intp)
        between = d_k.nonzero()[0]
        for block in blocks(len(between), len(self.w) // 2):
            part = between[block]
            near, gap = k[part], d_k[part]
            nodal, inverse = self.basis.first_form(knot[part], offset[part], near)
            far = inverse @ self.wy
            far_size = np.abs(inverse, out=inverse) @ self.size
            if self.cross is not None:
                far += self.cross_y
                far_size += self.cross_size
            far *= gap[:, None]
            far += self.wy.take(near, axis=0)
            far *= nodal.mantissa[:, None]
            values[part] = far
            total[part] = (far_size * np.abs(gap) + self.size[near]) * np.abs(nodal.mantissa)
            exponent[part] = nodal.exponent + self.exponent
        if np.count_nonzero(total) < len(total):
            hit = total == 0
            values[hit], total[hit], exponent[hit] = self.y[k[hit]], 1, 0
        return values, total, exponent

    def quotient(self, knot: Ints, offset: Floats) -> Floats:
        """The values by the second barycentric form (NIST DLMF 3.3.1), which needs no product."""
        k, d_k = self.basis.nearest(knot, offset)
        hit = np.flatnonzero(np.abs(d_k) < 1e-280)
        top, bottom = np.empty((len(k), self.y.shape[1])), np.empty(len(k))
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            for part in blocks(len(k), len(self.w)):
                d = self.basis.distances(knot[part], offset[part])
                np.divide(1.0, d, out=d)
                top[part], bottom[part] = d @ self.wy, d @ self.w
            if self.cross is not None:
                top += self.cross_y
            top /= bottom[:, None]
        top[hit] = self.y[k[hit]]
        return top

    def slopes(self, knot: Ints, offset: Floats) -> Scaled:
        """dp/dz = Σ (y_j − y_k) ℓ_j′, from the first form.

        The term of the nearest node k, which would cancel, is 0.
        """
        k, d_k = self.basis.nearest(knot, offset)
        nodal, inverse = self.basis.first_form(knot, offset, k)
        growth = 1 + d_k * inverse.sum(axis=1)
        terms = inverse * (growth[:, None] - d_k[:, None] * inverse) * self.w
        total = np.stack([(terms * (y - y[k, None])).sum(axis=1) for y in self.y.T], axis=1)
        if self.cross is not None:
            total += growth[:, None] * self.cross_y
        return Scaled(total * nodal.mantissa[:, None], nodal.exponent[:, None] + self.exponent)

    def matrix(self, knot: Ints, offset: Floats, count: int) -> Scaled:
        """ℓ_i for all `count` nodes, each entry with an exponent of its own."""
        k, d_k = self.basis.nearest(knot, offset)
        nodal, mantissa = self.basis.first_form(knot, offset, k)
        mantissa *= d_k[:, None]
        mantissa[np.arange(len(k)), k] = 1
        mantissa *= self.basis.weights.mantissa
        powers = self.basis.weights.exponent
        if len(powers) < count:
            others = self.cross or Scaled(np.zeros(count), np.zeros(count, np.intp))
            wide, all_powers = d_k[:, None] * others.mantissa, others.exponent.copy()
            wide[:, self.own], all_powers[self.own] = mantissa, powers
            mantissa, powers = wide, all_powers
        mantissa *= nodal.mantissa[:, None]
        exponent = nodal.exponent[:, None] + powers
        hit = (d_k == 0).nonzero()[0]
        mantissa[hit, self.own.start + k[hit]], exponent[hit] = 1, 0
        return Scaled(mantissa, exponent)


class PolynomialFit(LinearFit):
    """The polynomial through (S_κ(T(x_i)), y_i), as a function of x.

    It is R^S_{n,f} of the paper's Section 1; for GRASPA, in the basis of its equation (18).
    With `kappa` None each piece is interpolated from its own nodes. With `nodes`, only those
    nodes are used, and `y` has a row for each of them.
    """

    def __init__(
        self, mapping: Map, y: Floats, kappa: float | None, nodes: Ints | None = None
    ) -> None:
        partition = mapping.partition
        super().__init__(partition, y)
        self._map = mapping
        # Samples near the largest double would overflow in the sums.
        self._y_exponent = np.frexp(np.abs(y).max(axis=0))[1].astype(np.intp)
        unit_y = np.ldexp(y, -self._y_exponent)
        columns = partition.node_knot if nodes is None else partition.node_knot[nodes]

        if kappa is not None and kappa < math.inf:
            whole = Lagrange(mapping, slice(0, len(partition.knots)), columns, kappa)
            self._patches = [_Patch(whole, slice(0, len(columns)), unit_y, None)]
            return
        start = np.searchsorted(columns, partition.knot_start)
        counts = np.diff(start)
        if kappa is not None:
            require_bounded(counts)
        owns = [slice(start[k], start[k + 1]) for k in range(len(counts))]
        bases = [
            Lagrange(mapping, partition.knots_of(k), columns[own], 0) for k, own in enumerate(owns)
        ]
        weights = [basis.weights for basis in bases]
        coupled = (counts < counts.max()) & (kappa is not None)
        self._patches = [
            _Patch(basis, own, unit_y, cross_weights(weights, k) if coupled[k] else None)
            for k, (basis, own) in enumerate(zip(bases, owns, strict=True))
        ]

    @property
    def _whole(self) -> _Patch | None:
        """The patch that takes all points as they come, if there is one."""
        first, *others = self._patches
        return first if first.basis.tabulated and not others else None

    def _by_patch(self, at: Points) -> Iterator[tuple[_Patch, slice | Ints, Ints, Floats]]:
        """Each patch with the index, knots and offsets of its points."""
        knot, offset = self._map.anchor(at)
        if self._whole:
            yield self._whole, slice(None), knot, offset
            return
        groups = (
            self.partition.by_piece(at) if len(self._patches) > 1 else [(0, np.arange(len(knot)))]
        )
        for piece, index in groups:
            patch = self._patches[piece]
            if not patch.basis.tabulated:
                index = index[np.argsort(knot[index])]
            yield patch, index, knot[index], offset[index]

    def sample(self, at: Points) -> Sample:
        if self._whole:
            values, total, exponent = self._whole.sample(*self._map.anchor(at))
        else:
            values, total = np.empty((len(at.t), self.y.shape[1])), np.empty(len(at.t))
            exponent = np.empty(len(at.t), np.intp)
            for patch, index, knot, offset in self._by_patch(at):
                values[index], total[index], exponent[index] = patch.sample(knot, offset)
        log_lebesgue = np.log10(total) + exponent * LOG10_2
        return Sample(Scaled(values, exponent[:, None] + self._y_exponent), log_lebesgue)

    @cached_property
    def _rough(self) -> float:
        return super().rough_log_lebesgue()

    def rough_log_lebesgue(self) -> float:
        return self._rough

    def values(self, at: Points) -> Floats:
        if self._rough > _WELL_CONDITIONED:
            return self.sample(at).values.value()
        values = np.empty((len(at.t), self.y.shape[1]))
        for patch, index, knot, offset in self._by_patch(at):
            values[index] = patch.quotient(knot, offset)
        return Scaled(values, self._y_exponent).value()

    def slopes(self, at: Points) -> Floats:
        slopes = np.empty((len(at.t), self.y.shape[1]))
        for part in blocks(len(slopes), len(self.y)):
            chain, power = np.frexp(self._map.slope(at.part(part))[:, None])
            for patch, index, knot, offset in self._by_patch(at.part(part)):
                mantissa, exponent = patch.slopes(knot, offset)
                slopes[part][index] = Scaled(
                    mantissa * chain[index], exponent + power[index] + self._y_exponent
                ).value()
        return slopes

    def basis(self, at: Points) -> Scaled:
        if self._whole:
            return self._whole.matrix(*self._map.anchor(at), len(self.y))
        shape = len(at.t), len(self.y)
        mantissa, exponent = np.empty(shape), np.empty(shape, np.intp)
        for patch, index, knot, offset in self._by_patch(at):
            mantissa[index], exponent[index] = patch.matrix(knot, offset, len(self.y))
        return Scaled(mantissa, exponent)
