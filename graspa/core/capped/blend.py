"""The piecewise polynomial (1 − s) q_i + s q_(i+1), which blends the nodes' local polynomials.

The weight is the quintic smoothstep s = 10u³ − 15u⁴ + 6u⁵. Its first two derivatives vanish at
both ends, so at a node the blend has the value, slope and curvature of that node's polynomial. A
cubic step would need the next polynomial to pass through the node too, which it does not always.
"""

from functools import cached_property

import numpy as np

from graspa.core.arrays import Floats, Ints, blocks
from graspa.core.capped.bases import SegmentBases
from graspa.core.capped.local import LocalBasis
from graspa.core.capped.segments import segments_of
from graspa.core.capped.stencils import gaps_of, stencils_of
from graspa.core.fit import Fit
from graspa.core.pieces import Partition, Points

# The coefficients of s, by power.
_STEP = {3: 10, 4: -15, 5: 6}
# A series with a sample above this is scaled down by _HEADROOM, to keep differences finite.
_HUGE, _HEADROOM = 1e250, 2.0**128
# A larger cap, such as inf, counts as this, so that λ stays within the range of doubles.
_LARGEST_CAP = 1e100
# With at most this many polynomials, the bases of all are made at once and kept.
_FEW_POLYNOMIALS = 1024
# With at most this many series, each is summed over the bases; with more, powers are quicker.
FEW_SERIES = 4


class Blend(Fit):
    """The values, slopes and coefficients of the blend, for stencils chosen under a `cap` on Λ."""

    def __init__(self, partition: Partition, y: Floats, cap: float) -> None:
        partition.require_nodes()
        super().__init__(partition, y)
        gaps, cap = gaps_of(partition), min(cap, _LARGEST_CAP)
        self._stencils = stencils_of(partition, gaps, cap)
        outer = self._stencils.lagrange(partition.x, gaps.node)
        self._segments = segments_of(partition, gaps, self._stencils, outer, cap)
        self._series = np.ascontiguousarray(y.T)
        huge = np.abs(self._series).max(axis=1, keepdims=True) > _HUGE
        self._is_scaled, self._scale = bool(huge.any()), np.where(huge, _HEADROOM, 1.0)
        few = len(self._stencils.size) <= _FEW_POLYNOMIALS
        self._cached_bases = self._bases(slice(None)) if few else None

    def values(self, at: Points) -> Floats:
        segment, u = self._segments.place(at)
        total: Floats = self._powers[-1].take(segment, axis=1)
        for coefficient in self._powers[-2::-1]:
            total *= u
            total += coefficient.take(segment, axis=1)
        if self._is_scaled:
            with np.errstate(over="ignore"):
                total *= self._scale
        # At a node the powers add up to the sample only within rounding.
        rows, node = self._on_nodes(segment, u, at.t)
        total[:, rows] = self._series.take(node, axis=1)
        return total.T

    def slopes(self, at: Points) -> Floats:
        segment, u = self._segments.place(at)
        total = np.zeros((len(self._series), len(u)))
        for k in range(len(self._powers) - 1, 0, -1):
            total *= u
            total += k * self._powers[k].take(segment, axis=1)
        with np.errstate(over="ignore"):
            return (total / self._segments.width[segment] * self._scale).T

    def ppoly(self) -> tuple[Floats, Floats]:
        """Breakpoints, and coefficients (power, segment, series) as SciPy's `PPoly` takes them."""
        ends, proper = self._segments.ends, self._segments.proper()
        coefficients = self._powers[:, :, proper]
        with np.errstate(over="ignore"):
            for k in range(1, len(coefficients)):
                coefficients[k:] /= self._segments.width[proper]
            coefficients *= self._scale
        return np.append(ends[proper], ends[-1]), coefficients[::-1].transpose(0, 2, 1)

    @cached_property
    def _powers(self) -> Floats:
        return self._blended()

    def _blended(self) -> Floats:
        """The blend in powers of u, lowest first: (power, series, segment)."""
        count, slots = len(self._segments.width), len(self._stencils.nodes)
        powers = np.zeros((slots + max(_STEP), len(self._series), count))
        if self._cached_bases is not None and len(self._series) <= FEW_SERIES:
            self._blend(self._cached_bases, powers)
        else:
            for part in blocks(count, slots * len(self._series)):
                self._blend(self._bases(part), powers[:, :, part])
        return powers

    def _blend(self, bases: SegmentBases, powers: Floats) -> None:
        """Fill in the `powers` of some segments."""
        samples = self._series.take(bases.nodes, axis=1).swapaxes(0, 1) / self._scale[:, None]
        local = bases.lagrange.powers(samples, bases.start, bases.length)
        left, change = local[:, :, 0], local[:, :, 1] - local[:, :, 0]
        powers[: len(left)] = left
        for power, factor in _STEP.items():
            powers[power : power + len(left)] += factor * change

    def _on_nodes(self, segment: Ints, u: Floats, t: Floats) -> tuple[Ints, Ints]:
        """The points that are nodes, and which."""
        rows = ((u == 0) | (u == 1)).nonzero()[0]
        side = u[rows].astype(np.intp) * len(self._segments.width)
        node = self._stencils.nodes[0][self._segments.pair.take(side + segment[rows])]
        exact = self.partition.x[node] == t[rows]
        return rows[exact], node[exact]

    def _lagrange(self, polynomials: Ints) -> LocalBasis:
        once, place = np.unique(polynomials, return_inverse=True)
        lagrange = self._stencils.lagrange(self.partition.x, once)
        return lagrange.take(place.reshape(polynomials.shape))

    def _bases(self, which: slice | Ints) -> SegmentBases:
        segments, pair = self._segments, self._segments.pair[:, which]
        nodes, unit = self._stencils.nodes.take(pair, axis=1), self._stencils.unit.take(pair)
        start = (segments.ends[:-1][which] - self.partition.x[nodes[0]]) / unit
        return SegmentBases(nodes, self._lagrange(pair), start, segments.width[which] / unit)
