"""Hyman's slope limiter, applied only to the cells of a curve that lose the samples' shape.

A cell that is not proven to keep the shape becomes a cubic Hermite interpolant with limited slopes.
Its neighbours get a cubic correction to match those slopes, so the curve stays C¹, and are tested
again. A node is limited once at most, so the work is linear in the samples.
"""

import numpy as np

from graspa.core.arrays import Bools, Floats, Ints, blocks
from graspa.core.capped.segments import Segments
from graspa.core.shape.bernstein import non_negative
from graspa.core.shape.envelope import Envelope

# A cubic is monotone if its end slopes lie between 0 and this many times its secant.
_STEEPEST = 3
# What rounding can do to a slope: this share of the samples up to two knots away, and this share
# of the terms that the slope is summed from.
_ROUNDING, _SUMMING = 32 * np.finfo(float).eps, 4 * np.finfo(float).eps
# The cubics that vanish at 0 and 1, with slope 1 at the one end and 0 at the other, by power.
_LEFT_SLOPE, _RIGHT_SLOPE = np.array([[0, 1, -2, 1], [0, 0, -1, 1]], float)[:, :, None]
# 16 u² (1 − u)², which is flat at both ends, and the heights to try, as shares of the two samples.
_BUMP, _LIFTS = np.array([0, 0, 16, -32, 16.0])[:, None], 8.0 ** np.arange(-14, -1)


class Limiter:
    """Rewrites `powers`, a curve's coefficients as (power, series, segment), in place.

    The cells beside a `crude` knot are replaced untested, starting from a parabola's slope. Other
    arrays, such as the bounds `low` and `high`, are laid out as in `Envelope`.
    """

    def __init__(
        self, envelope: Envelope, segments: Segments, powers: Floats, crude: Bools
    ) -> None:
        self._envelope, self._segments, self._powers = envelope, segments, powers
        self._cell_of = np.arange(len(crude) - 1).repeat(np.diff(segments.first))
        self._is_gap = envelope.before | envelope.after
        self._is_cell, self._crude = envelope.inner | self._is_gap, crude
        self._value, self._slope = self._at_knots()
        self.low, self.high = self._bounds()
        size = np.abs(envelope.y)
        for _ in range(2):
            beside = size.take(envelope.previous, axis=1), size.take(envelope.next, axis=1)
            size = np.maximum(size, np.maximum(*beside))
        self._rounding = _ROUNDING * size

    def limit(self) -> None:
        envelope, first, knots = self._envelope, self._segments.first, len(self._crude)
        replaced = np.zeros(envelope.y.shape, bool)
        replaced[:] = (self._crude | self._crude[envelope.next]) & self._is_cell
        untested = ~replaced & self._is_cell
        series, segment = untested.take(self._cell_of, axis=1).nonzero()
        fails = ~self._keeps_shape(series, segment)
        series, segment = series[fails], segment[fails]
        fails = ~self._lift_clear_of_zero(series, segment)
        replaced[series[fails], self._cell_of[segment[fails]]] = True
        series, cell = replaced.nonzero()
        if not cell.size:
            return
        limited = self._limited_slopes()
        while cell.size:
            below = self._match(series, cell, cell - 1, limited, _RIGHT_SLOPE)
            above = self._match(series, cell + 1, cell + 1, limited, _LEFT_SLOPE)
            series, cell = np.hstack([below, above])
            changed = np.unique((series * knots + cell)[~replaced[series, cell]])
            series, cell = np.divmod(changed, knots)
            fails = self._is_gap[cell] | ~self._keeps_shape(series, first[cell])
            series, cell = series[fails], cell[fails]
            replaced[series, cell] = True
        self._write_cubics(replaced, limited)

    def _at_knots(self) -> tuple[Floats, Floats]:
        """The curve's value and slope at each knot. An outer node's are those of its inner side."""
        envelope, segments, powers = self._envelope, self._segments, self._powers
        a, b = envelope.partition.domain
        ends = np.flatnonzero(~(envelope.inner | envelope.before))
        segment = segments.first.copy()
        segment[ends] -= 1
        value, slope = powers[0].take(segment, axis=1), powers[1].take(segment, axis=1)
        closing = powers[:, :, segment[ends]]
        value[:, ends] = closing.sum(axis=0)
        slope[:, ends] = np.tensordot(np.arange(len(powers)), closing, 1)
        slope /= segments.width[segment] / (b - a)
        return np.where(envelope.is_node, envelope.y, value), slope

    def _bounds(self) -> tuple[Floats, Floats]:
        envelope = self._envelope
        low, high = envelope.bounds(envelope.peak_curvature())
        floor, ceiling = envelope.sign_bounds()
        low, high = np.maximum(low, floor), np.minimum(high, ceiling)

        # Samples that are monotone across the jumps too ask that the two sides do not pass each
        # other there. Each may go as far as midway between the two limits.
        left = envelope.partition.knot_start[1:-1] - 1
        sides, rises = np.array([left, left + 1]), np.diff(envelope.y)
        samples = envelope.y[:, sides]
        least, most = samples.min(axis=1)[:, None], samples.max(axis=1)[:, None]
        midway = np.fmin(np.fmax(self._value[:, sides], least), most).mean(axis=1)
        rising = rises.min(axis=1, keepdims=True) >= 0
        falling = rises.max(axis=1, keepdims=True) <= 0
        for cell, upwards, downwards in ((left - 1, rising, falling), (left + 1, falling, rising)):
            high[:, cell] = np.minimum(high[:, cell], np.where(upwards, midway, np.inf))
            low[:, cell] = np.maximum(low[:, cell], np.where(downwards, midway, -np.inf))
        return low, high

    def _keeps_shape(self, series: Ints, segment: Ints) -> Bools:
        """Whether each of these segments is proven to run its cell's way, or within its bounds."""
        envelope, keeps = self._envelope, np.ones(len(series), bool)
        orders = np.arange(1.0, len(self._powers))[:, None]
        for part in blocks(len(series), len(orders) // 4):
            cell = self._cell_of[segment[part]]
            here = series[part], cell
            powers = self._powers[:, series[part], segment[part]]
            direction = envelope.direction[here]
            rounding = self._rounding[here] + _SUMMING * (orders[:, 0] @ np.abs(powers[1:]))
            may_turn = envelope.beside_peak[here] | (direction == 0)
            derivative = powers[1:] * orders * np.where(may_turn, 0, direction)
            derivative[0] += rounding
            proven = non_negative(derivative)
            # Under a large cap, the powers add up to the next sample less closely than that.
            miss = np.abs(powers.sum(axis=0) - envelope.y[series[part], cell + 1])
            miss[self._is_gap[cell]] = 0
            # A curve that runs one way between two samples needs no test of its range.
            for sign, bound in ((1, self.low[here]), (-1, self.high[here])):
                k = np.flatnonzero((may_turn | self._is_gap[cell]) & np.isfinite(bound))
                clearance = sign * powers[:, k]
                clearance[0] = clearance[0] - sign * bound[k] + rounding[k] + miss[k]
                proven[k] &= non_negative(clearance)
            keeps[part] = proven
        return keeps

    def _lift_clear_of_zero(self, series: Ints, segment: Ints) -> Bools:
        """Mend the resolved troughs that cross zero by a hair, and say which segments those are.

        A function such as sin² touches zero between two samples, and the least error crosses it.
        A small bump mends that. A cubic with limited slopes would flatten the trough.
        """
        envelope, cell = self._envelope, self._cell_of[segment]
        sign = (self.low[series, cell] == 0).astype(float) - (self.high[series, cell] == 0)
        mended: Bools = envelope.beside_peak[series, cell] & envelope.inner[cell] & (sign != 0)
        if not mended.any():
            return mended
        series, segment, cell, sign = series[mended], segment[mended], cell[mended], sign[mended]
        depth = sign * (envelope.y[series, cell] + envelope.y[series, cell + 1])
        trials = np.repeat(sign * self._powers[:, None, series, segment], len(_LIFTS), axis=1)
        trials[0] += self._rounding[series, cell]
        trials[: len(_BUMP)] += _BUMP[:, None] * _LIFTS[:, None] * depth
        clear = non_negative(trials.reshape(len(trials), -1)).reshape(len(_LIFTS), -1)
        lift = _LIFTS[clear.argmax(axis=0)] * depth
        self._powers[: len(_BUMP), series, segment] += _BUMP * sign * lift
        mended[mended] = self._keeps_shape(series, segment)
        return mended

    def _headroom(self) -> Floats:
        """How far the curve may go from the outer node across each gap."""
        envelope = self._envelope
        return np.where(envelope.outward > 0, self.high - envelope.y, envelope.y - self.low)

    def _limited_slopes(self) -> Floats:
        """Hyman's filter: 0 where the samples turn, and else within 3 times both secants."""
        envelope = self._envelope
        direction, width = envelope.direction, envelope.width
        to_middle = np.where(envelope.inner, width, -width[envelope.previous])
        parabola = envelope.secant - envelope.curvature * to_middle
        slope = np.where(self._crude & envelope.is_node, parabola, self._slope)

        secant = np.abs(envelope.secant)
        secant = np.where(self._is_gap, self._headroom() / width, secant)
        steepest = _STEEPEST * np.fmin(secant, secant.take(envelope.previous, axis=1))
        steepest[direction != direction.take(envelope.previous, axis=1)] = 0
        return _within(slope, direction, steepest)

    def _match(
        self, series: Ints, knot: Ints, cell: Ints, limited: Floats, shape: Floats
    ) -> tuple[Ints, Ints]:
        """Give the `cell` beside each `knot` the limited slope there. Returns those that change."""
        change = limited[series, knot] - self._slope[series, knot]
        changes = (change != 0) & self._is_cell[cell]
        series, cell, change = series[changes], cell[changes], change[changes]
        correction = shape * change * self._envelope.width[cell]
        self._powers[:4, series, self._segments.first[cell]] += correction
        return series, cell

    def _write_cubics(self, replaced: Bools, limited: Floats) -> None:
        """Put the cubic Hermite interpolant on each segment of the `replaced` cells."""
        envelope, segments = self._envelope, self._segments
        series, segment = replaced.take(self._cell_of, axis=1).nonzero()
        cell = self._cell_of[segment]
        left, right = (series, cell), (series, cell + 1)
        direction, width = envelope.direction[left], envelope.width[cell]
        before, is_gap = envelope.before[cell], self._is_gap[cell]
        slopes = np.array([limited[left], limited[right]]) * width

        # Across a gap the rise is limited as a slope is, but is enough for the node's own slope.
        rise = self._value[right] - self._value[left]
        enough = np.abs(np.where(before, slopes[1], slopes[0])) / _STEEPEST
        most = np.fmin(_STEEPEST * np.abs(envelope.secant[left]) * width, self._headroom()[left])
        rise = np.where(is_gap, direction * np.fmin(np.fmax(direction * rise, enough), most), rise)
        start = envelope.y[left] - np.where(before, rise, 0)
        first, last = _within(slopes, direction, _STEEPEST * np.abs(rise))
        square, cube = 3 * rise - 2 * first - last, first + last - 2 * rise

        # A gap may have two segments, so the cubic is expanded about the start of each.
        knots = envelope.partition.knots
        length = knots[cell + 1] - knots[cell]
        u, share = (segments.ends[segment] - knots[cell]) / length, segments.width[segment] / length
        self._powers[4:, series, segment] = 0
        self._powers[:4, series, segment] = (
            start + u * (first + u * (square + u * cube)),
            (first + u * (2 * square + 3 * u * cube)) * share,
            (square + 3 * u * cube) * share**2,
            cube * share**3,
        )


def _within(slope: Floats, direction: Floats, steepest: Floats) -> Floats:
    """`slope`, clipped to between 0 and `steepest` in this direction. NaN becomes 0."""
    clipped: Floats = direction * np.fmin(np.fmax(direction * slope, 0), steepest)
    return clipped
