"""Find sharp kinks, as spikes in the second divided differences."""

import numpy as np

from graspa.core.arrays import Floats
from graspa.data.detect.one_sided import one_sided_fits
from graspa.data.detect.signal import Changepoint, Signal

# A sharp kink turns this many times more than the curvature beside it varies.
_SHARP = 6.0
# It also turns by this many standard errors.
_MIN_Z_SCORE = 8.0
# Curves that meet within this share of a cell from a sample meet at the sample.
_AT_SAMPLE = 1e-6


def sharp_kinks(signal: Signal, noise: Floats) -> list[Changepoint]:
    """A kink in a cell adds to the curvature at its two samples, and at no others.

    >>> x = np.arange(12)
    >>> [round(m.place, 9) for m in sharp_kinks(Signal.of(x, abs(x - 5.3)), np.full(11, 1e-6))]
    [5.3]
    """
    with np.errstate(all="ignore"):
        widths = np.where(np.diff(signal.piece) == 0, np.diff(signal.x), np.nan)
        spans = (widths[:-1] + widths[1:]) / 2
        curvature = np.diff(np.diff(signal.y) / widths) / spans
        # For cell i, these are at the samples i - 2 to i + 3.
        padded = np.pad(curvature, 3, constant_values=np.nan)
        far_left, left, first, second, right, far_right = (
            padded[k : k + widths.size] for k in range(6)
        )
        weights = np.pad(spans, 1, constant_values=np.nan)
        usual = (left + right) / 2
        turns = (first - usual) * weights[:-1], (second - usual) * weights[1:]
        turn = np.abs(turns[0] + turns[1])
        varies = np.fmax(
            np.abs(left - right), np.fmax(abs(far_left - left), abs(far_right - right))
        )
        # Turns in opposite directions are a step or an outlier.
        opposed = np.abs(turns[0]) + np.abs(turns[1]) - turn
        uncertainty = varies * (weights[:-1] + weights[1:]) / 2 + opposed
        beside = np.pad(widths, 1, constant_values=np.nan)
        error = 2 * noise * np.hypot(1 / beside[:-2], 1 / beside[2:])
        score = np.nan_to_num(turn / (_SHARP * uncertainty + _MIN_Z_SCORE * error))
    # A kink close to a sample shows in both of its cells.
    neighbours = np.pad(score, 1)
    cells = np.flatnonzero((score > 1) & (score > neighbours[:-2]) & (score >= neighbours[2:]))
    pieces = signal.cut(cells + 0.5)
    return [_intersection(pieces, cell, noise[cell]) for cell in cells.tolist()]


def _intersection(signal: Signal, cell: int, noise: float) -> Changepoint:
    """The kink where the curves on the two sides of `cell` meet, or come closest, within it."""
    left, right, _ = one_sided_fits(signal, Changepoint.at("kink", cell + 0.5), noise)
    gap = right - left
    roots = gap.roots()
    shares = np.r_[0.0, 1.0, roots.real.clip(0, 1)]
    share = float(shares[np.abs(gap(shares)).argmin()])
    if abs(share - round(share)) < _AT_SAMPLE:
        share = round(share)
    return Changepoint.at("kink", cell + float(share))
