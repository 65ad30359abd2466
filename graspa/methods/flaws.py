"""Where a fitted curve loses the shape of its samples: it crosses zero, reverses or rings.

The curve is evaluated at a few points of every cell and compared with the samples' `Envelope`, so
this serves any method. `cures` says what would help.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from graspa.core.arrays import Floats, Ints, blocks
from graspa.core.fit import Fit
from graspa.core.pieces import Points
from graspa.core.shape.envelope import Envelope
from graspa.methods.problem import Problem

Kind = Literal["crosses", "reverses", "rings"]

# A flaw counts from this share of the range of the samples.
_NOTABLE: dict[Kind, float] = {"crosses": 5e-4, "reverses": 5e-4, "rings": 0.02}
# A table may span decades. So a crossing or reversal also counts from this share of the samples
# beside it, down to this share of the range, below which lie the tails of smooth functions.
_NOTABLE_NEARBY, _FAINTEST = 0.02, 1e-6
# Anything below this share of the largest sample may be rounding.
_ROUNDING = 1e-11
# A peak that the samples do not resolve is believed up to this share of their range.
_HIGHEST_PEAK = 0.1
# Where each cell is evaluated, and then the worst: Chebyshev points, since dips hide near nodes.
_COARSE, _FINE = ((1 - np.cos(np.linspace(0, np.pi, n)))[:, None] / 2 for n in (13, 401))
_HUGE = 1e300


@dataclass(frozen=True)
class Flaw:
    """The worst place of one kind: at `x` the curve is `y`, which is too far by `amount`.

    That is measured from zero where it "crosses", from where it turned back where it "reverses",
    and from the nearer sample where it "rings". `share` is the amount over the range of the
    samples, in logarithms where y is fitted in them. `cells` counts the cells with such a flaw.
    """

    kind: Kind
    x: float
    y: float
    amount: float
    share: float
    cells: int
    series: int

    def sentence(
        self,
        place: Callable[[float], str] = "{:.12g}".format,
        subject: str = "The curve",
        number: Callable[[float], str] = "{:.3g}".format,
    ) -> str:
        """What is wrong, where and by how much. `place` writes an x, and `number` a y."""
        at, size = f"at x = {place(self.x)}", number(self.amount)
        if self.kind == "crosses":
            verb, sign = ("falls", "negative") if self.y < 0 else ("rises", "positive")
            return f"{subject} {verb} to {number(self.y)} {at}, though no sample there is {sign}."
        if self.kind == "reverses":
            return f"{subject} turns back by {size} {at}, though the samples run one way."
        return f"{subject} rings: {at} it overshoots the samples beside it by {size}."


def find_flaws(problem: Problem, fit: Fit) -> tuple[Flaw, ...]:
    """The worst flaw of each kind, the largest first. Complex samples have no shape to lose.

    >>> from graspa.core.capped import CappedFit
    >>> problem = Problem.checked([0, 1, 10], [0, 1, 100])
    >>> find_flaws(problem, CappedFit(problem.partition, problem.y, 3))[0].sentence()
    'The curve falls to -2.23 at x = 0.57, though no sample there is negative.'
    """
    if problem.is_complex:
        return ()
    with np.errstate(all="ignore"):
        return tuple(sorted(_Inspection(problem, fit).flaws(), key=lambda flaw: -flaw.share))


class _Inspection:
    """One curve against its samples, each series scaled to at most 1. Arrays are (series, cell)."""

    def __init__(self, problem: Problem, fit: Fit) -> None:
        self._problem, self._fit = problem, fit
        self._scale = np.maximum(np.abs(problem.y).max(axis=0), np.finfo(float).tiny)[:, None]
        samples = problem.y.T / self._scale
        self._range = np.ptp(samples, axis=1)[:, None]
        self._envelope = envelope = Envelope(problem.partition, samples)
        self._gap = envelope.before | envelope.after
        # A least-squares fit is meant to leave the samples. It may stray as far between them.
        misses = np.abs(self._values(problem.partition.node_points()) - samples)
        self._slack = misses.max(axis=1, keepdims=True) + _ROUNDING

        # A smooth function may well cross zero in a gap, if it does so anywhere in the table.
        floor, ceiling = envelope.sign_bounds()
        self._floor = np.where(self._gap & (samples.min(1, keepdims=True) < 0), -np.inf, floor)
        self._ceiling = np.where(self._gap & (samples.max(1, keepdims=True) > 0), np.inf, ceiling)
        rising = envelope.throughout_piece(envelope.direction >= 0)
        self._way = np.where(rising, 1.0, -1.0) * (envelope.is_monotone & envelope.inner)
        self._between = envelope.bounds(np.zeros(envelope.y.shape))
        self._low, self._high = self._room_for_peaks()

    def flaws(self) -> Iterator[Flaw]:
        envelope = self._envelope
        cells = np.flatnonzero(envelope.inner | self._gap)
        excess = {kind: np.zeros(envelope.y.shape) for kind in _NOTABLE}
        for part in blocks(len(cells), len(_COARSE) * len(envelope.y)):
            _, values = self._sampled(cells[part], _COARSE)
            for kind in _NOTABLE:
                excess[kind][:, cells[part]] = self._excess(kind, cells[part], values).max(axis=1)

        nearby = np.maximum(np.abs(envelope.y), np.abs(envelope.y[:, envelope.next]))
        nearby = np.maximum(_NOTABLE_NEARBY * nearby, _FAINTEST * self._range)
        # A dip below zero is a reversal too. A cell is reported again only for something larger.
        told = np.zeros(envelope.y.shape)
        for kind, share in _NOTABLE.items():
            least = share * self._range
            least = least if kind == "rings" else np.minimum(least, nearby)
            least = least + self._slack * (2 if kind == "reverses" else 1)
            flawed = excess[kind] > np.maximum(least, 2 * told)
            if flawed.any():
                sizes = np.where(flawed, excess[kind] / (self._range + _ROUNDING), 0)
                series, cell = divmod(int(sizes.argmax()), sizes.shape[1])
                yield self._measured(kind, series, cell, int(flawed[series].sum()))
                told = np.where(flawed, excess[kind], told)

    def _room_for_peaks(self) -> tuple[Floats, Floats]:
        """The bounds of `monotone`, widened where both ends of a cell bend towards a peak."""
        envelope = self._envelope
        left, right = envelope.curvature, envelope.curvature[:, envelope.next]
        may_peak = envelope.turns | envelope.turns[:, envelope.next] | self._gap
        may_peak &= np.sign(left) == np.sign(right)
        weaker = np.where(np.abs(left) < np.abs(right), left, right)
        low, high = envelope.bounds(np.where(may_peak, weaker, 0))
        low = np.maximum(low, self._between[0] - _HIGHEST_PEAK * self._range)
        high = np.minimum(high, self._between[1] + _HIGHEST_PEAK * self._range)
        resolved = envelope.bounds(envelope.peak_curvature())
        return np.minimum(low, resolved[0]), np.maximum(high, resolved[1])

    def _values(self, at: Points) -> Floats:
        values: Floats = (self._fit.values(at).T / self._scale).clip(-_HUGE, _HUGE)
        return values

    def _sampled(self, cells: Ints, u: Floats) -> tuple[Floats, Floats]:
        """Points of these cells as (point, cell), and the curve there as (series, point, cell)."""
        knots = self._problem.partition.knots
        t = np.minimum(knots[cells] + u * (knots[cells + 1] - knots[cells]), knots[cells + 1])
        values = self._values(Points(np.tile(cells, len(u)), t.ravel()))
        return t, values.reshape(-1, *t.shape)

    def _excess(self, kind: Kind, cells: Ints, values: Floats) -> Floats:
        """How far each of the `values` lies beyond what this kind allows."""
        if kind == "reverses":
            onwards = values * self._way[:, None, cells]
            setback: Floats = np.maximum.accumulate(onwards, axis=1) - onwards
            return setback
        low, high = (self._floor, self._ceiling) if kind == "crosses" else (self._low, self._high)
        return np.maximum(low[:, None, cells] - values, values - high[:, None, cells])

    def _measured(self, kind: Kind, series: int, cell: int, count: int) -> Flaw:
        problem, cells = self._problem, np.array([cell])
        t, values = self._sampled(cells, _FINE)
        excess, curve = self._excess(kind, cells, values)[series, :, 0], values[series, :, 0]
        way, k = self._way[series, cell], int(excess.argmax())
        origin = 0.0
        if kind == "rings":
            origin = np.clip(curve[k], *(bound[series, cell] for bound in self._between))
        elif kind == "reverses":
            top = int((way * curve[: k + 1]).argmax())
            # Of the two ends of the reversal, a sample is not the one to point at.
            k, other = (top, k) if k == len(t) - 1 else (k, top)
            origin = curve[other]
        y, start = problem.y_out(np.array([curve[k], origin]) * self._scale[series]).tolist()
        share = float(abs(curve[k] - origin) / (self._range[series, 0] + _ROUNDING))
        lo, hi = problem.given.knots[cell : cell + 2].tolist()
        x = round(problem.x_out(t[k]).item(), 2 - math.floor(math.log10(hi - lo)))
        return Flaw(kind, min(max(x, lo), hi), y, abs(y - start), share, count, series)
