"""Extrapolate to an edge from each side, by least-squares polynomials."""

import numpy as np
from numpy.polynomial import Polynomial

from graspa.core.arrays import Floats
from graspa.data.detect.signal import Changepoint, Signal

_COUNTS = (3, 4, 6, 10, 20, 48)
_HIGHEST_DEGREE = 4
_SINGULAR = 1e-12


def one_sided_fits(
    signal: Signal, point: Changepoint, noise: float
) -> tuple[Polynomial, Polynomial, float]:
    """The curves before and after `point`, in a variable that is 0 at its `lo` and 1 at its `hi`.

    The third result estimates the error of the gap between them: of their slopes, for a kink.

    >>> x = np.arange(12)
    >>> signal = Signal.of(x, x + 9 * (x > 5))
    >>> left, right, _ = one_sided_fits(signal, Changepoint.at("jump", 5.5), 1e-6)
    >>> round(20 * float(right(0.5) - left(0.5)), 9)  # y is scaled by its range, 20
    9.0
    """
    first, end = signal.piece_of(point.lo)[0], signal.piece_of(point.hi)[1]
    # A sample at a kink lies on both curves.
    shared = int(point.kind == "kink" and point.place % 1 == 0)
    before = np.arange(point.lo + shared, max(first - 1, point.lo - _COUNTS[-1]), -1)
    after = np.arange(point.hi - shared, min(end, point.hi + _COUNTS[-1]))
    order = int(point.kind == "kink")
    origin, width = signal.x[point.lo], signal.x[point.hi] - signal.x[point.lo]
    with np.errstate(all="ignore"):
        (left, left_variance), (right, right_variance) = (
            _curve((signal.x[side] - origin) / width, signal.y[side], noise, order)
            for side in (before, after)
        )
    return left, right, float(np.sqrt(left_variance + right_variance))


def _curve(t: Floats, y: Floats, noise: float, order: int) -> tuple[Polynomial, float]:
    """The least-squares fit to the first few samples that errs least at t = ½, and that error².

    The error of its value (`order` 0) or slope (1) is taken as the standard error, plus what one
    more degree would change.
    """
    best, least = np.zeros(1), np.inf
    for count in sorted({min(count, t.size) for count in _COUNTS}):
        reach = np.abs(t[:count] - 0.5).max()
        terms = min(count, _HIGHEST_DEGREE + 2)
        powers = np.vander((t[:count] - 0.5) / reach, terms, increasing=True)
        if count < 2 or not np.isfinite(powers).all():
            continue
        q, r = np.linalg.qr(powers)
        if not (np.abs(r.diagonal()) > _SINGULAR).all():
            continue
        inverse, rise = np.linalg.inv(r), y[:count] - y[0]
        parts = rise @ q
        misfit = ((rise[:, None] - np.cumsum(q * parts, axis=1)) ** 2).sum(0)[:-1]
        variance = np.maximum(misfit / (count - np.arange(1, terms)), noise**2)
        weights = inverse[order] / reach**order
        errors = variance * np.cumsum(weights**2)[:-1] + (weights * parts)[1:] ** 2
        # Two samples give a slope that nothing can check.
        errors = errors[order:] if count > order + 1 else np.zeros(1)
        if errors.min() < least:
            least, used = errors.min(), int(errors.argmin()) + order + 1
            best = inverse[:used, :used] @ parts[:used] / reach ** np.arange(used)
    return Polynomial(np.r_[best[0] + y[0], best[1:]], domain=(-0.5, 1.5)), float(least)
