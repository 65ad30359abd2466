"""Locate poles by extrapolation where f overflows before them, as exp(1/x) does at x = 1/709.

Let g = ln|f|, at a distance d from a pole. If g = c/d^k, or g = −c ln d with k = 0, then
|g′/g″| = d/(k + 1). So that ratio falls along a straight line, whose zero is the pole. For a
function that is merely large, such as exp(1000x) or exp(x²), it does not.
"""

import math
from collections.abc import Callable

import numpy as np

from graspa.core.arrays import Floats

HUGE = 1e300
"""Larger values are as good as infinite."""

_MOST_BORDERS = 128
# Each of this many zooms on a border of overflow lays this many cells over it, and keeps one.
_ZOOMS, _CELLS = 10, 32
# Differences of g are taken over steps in which it changes by about this much.
_CHANGE = 0.1
# The ratio falls by 1/(k + 1) in each unit of x. If by much more than 1, g is bounded.
_MAX_SLOPE = 1.1
# Estimates of a pole must agree to the first share of its distance, and may all be off by the
# second.
_MAX_ERROR, _ROUNDING = 0.1, 1e-4


def hidden_poles(f: Callable[[Floats], Floats], t: Floats) -> list[tuple[float, float]]:
    """Intervals that each hold a pole, where `f` overflows at some of the ascending points `t`.

    The narrowest is first. A pole that is seen from both sides has two.
    """

    def logarithm(x: Floats) -> Floats:
        return np.log(np.abs(f(x)))

    ulp = math.ulp(max(abs(t[0]), abs(t[-1])))
    is_finite = np.abs(f(t)) < HUGE
    found = []
    for cell in np.flatnonzero(np.diff(is_finite))[:_MOST_BORDERS].tolist():
        outer, inner = t[[cell, cell + 1] if is_finite[cell] else [cell + 1, cell]]
        border, toward = _last_finite(f, outer, inner), math.copysign(ulp, inner - outer)
        # exp(exp(1/x)) needs a second logarithm.
        ends = _pole_interval(logarithm, border, toward) or _pole_interval(
            lambda x: np.log(logarithm(x)), border, toward
        )
        if ends and ends[0] <= t[-1] and t[0] <= ends[1]:
            found.append(ends)
    return sorted(found, key=lambda ends: ends[1] - ends[0])


def _last_finite(f: Callable[[Floats], Floats], outer: float, inner: float) -> float:
    """Where `f` begins to overflow, on the way from `outer` to `inner`."""
    for _ in range(_ZOOMS):
        grid = np.linspace(outer, inner, _CELLS + 1)
        first = max(int(np.argmin(np.abs(f(grid)) < HUGE)), 1)
        outer, inner = grid[first - 1 : first + 1].tolist()
    return outer


def _pole_interval(
    g: Callable[[Floats], Floats], x: float, toward: float
) -> tuple[float, float] | None:
    """An interval around the pole that `g` heads for. `toward` is the least step that way."""
    pole = _extrapolated_pole(g, x, toward, _CHANGE)
    if math.isnan(pole):
        return None
    # The error grows with the distance and with the step, so doubling each shows its size.
    farther = _extrapolated_pole(g, 2 * x - pole, toward, _CHANGE)
    coarser = _extrapolated_pole(g, x, toward, 2 * _CHANGE)
    error, distance = abs(farther - pole) + abs(coarser - pole), abs(pole - x)
    reach = 2 * error + _ROUNDING * distance + 4 * abs(toward)
    return (pole - reach, pole + reach) if error < _MAX_ERROR * distance else None


def _extrapolated_pole(
    g: Callable[[Floats], Floats], x: float, toward: float, change: float
) -> float:
    """The zero of g′/g″ ahead of x, or nan if it has none that a pole could make."""
    # Whole multiples of the least step keep the points exactly even.
    x = toward * round(x / toward)
    steps = toward * 2.0 ** np.arange(np.finfo(np.float64).nmant)
    points: Floats = x - steps[:, None] * np.arange(4, dtype=np.float64)
    all_rises = -np.diff(g(points.ravel()).reshape(points.shape))
    best = int(np.argmax(all_rises[:, 0] > change))
    rises = all_rises[best]
    near, far = (rises[:-1] + rises[1:]) / 2 / (rises[:-1] - rises[1:])
    if not (rises[0] > change and near > 0 and 0 < far - near < _MAX_SLOPE):
        return math.nan
    return float(x + steps[best] * (near / (far - near) - 1))
