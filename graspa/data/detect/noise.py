"""Estimate the noise level and the rounding of samples, from their differences."""

import numpy as np

from graspa.core.arrays import Bools, Floats
from graspa.data.detect.annihilation import annihilate
from graspa.data.detect.signal import Signal

# Detail below this share of the range counts as noise even in exact data.
_FLOOR = 1e-6
# Equal steps are rounding if the range holds at least this many, and a staircase if fewer.
_FEWEST_LEVELS = 12
# The number of cells over which the noise is taken to be steady.
_BLOCK = 32
# A rounded value lies within this share of a unit from a whole number of them.
_GRID_TOLERANCE = 0.05
_MEDIAN_OF_NORMAL = 0.6745


def rounding_steps(signal: Signal) -> Bools:
    """The cells where y changes by rounding: a small step of recurring size, beside a flat cell.

    >>> x = np.arange(200)
    >>> int(rounding_steps(Signal.of(x, x // 10)).sum())
    19
    >>> int(rounding_steps(Signal.of(x, x // 50)).sum())
    0
    """
    steps = np.abs(np.diff(signal.y))
    within = np.diff(signal.piece) == 0
    flat = np.pad((steps == 0) & within, 1)
    small = (steps > 0) & (steps * _FEWEST_LEVELS <= 1 + _FLOOR) & within & (flat[:-2] | flat[2:])
    sizes, slack = np.sort(steps[small]), 1e-3 * steps
    alike = np.searchsorted(sizes, steps + slack) - np.searchsorted(sizes, steps - slack)
    return np.asarray(small & (alike >= 3))


def noise_level(signal: Signal, rounding: Bools) -> Floats:
    """The standard deviation of the noise around each cell, in the scaled units of y.

    Differences of every order hold the noise plus some signal, so the smallest estimate is used.
    The level is that of the whole signal, except in stretches that are clearly noisier.

    >>> y = np.random.default_rng(0).normal(np.linspace(0, 1, 9999), 0.01)
    >>> level = noise_level(Signal.of(range(9999), y), np.zeros(9998, bool))
    >>> round(float(np.median(level) * np.ptp(y)), 3)
    0.01
    """
    floor = _FLOOR
    if rounding.any():
        floor = max(floor, np.abs(np.diff(signal.y))[rounding].min() / np.sqrt(12))
    level, quietest = np.inf, np.zeros(rounding.size)
    for order in (1, 2, 3, 5):
        jump, gain = annihilate(signal, range(-(order // 2), order - order // 2 + 1))
        sizes = np.abs(jump / gain)
        known = sizes[np.isfinite(sizes)]
        if known.size >= 2 * order and (spread := _trimmed_rms(known)) < level:
            level, quietest = spread, np.nan_to_num(sizes, nan=spread * _MEDIAN_OF_NORMAL)
    local = np.maximum(_running_sigma(quietest) / 2, _last_digit(signal) / np.sqrt(12))
    return np.asarray(np.maximum(max(floor, min(level, 1.0)), local))


def rounding_unit(y: Floats) -> float:
    """The unit to which these few values are rounded, or 0 if they show none.

    >>> rounding_unit(np.round(np.arange(30) * 1.1) / 4), rounding_unit(np.sqrt(np.arange(30)))
    (0.25, 0.0)
    """
    bends = np.abs(np.diff(y, 2))
    bends = bends[bends > _FLOOR**2]
    if not bends.size:
        return 0.0
    units = bends / bends.min()
    return float(bends.min()) if np.abs(units - units.round()).max() < _GRID_TOLERANCE else 0.0


def last_decimal(signal: Signal) -> float:
    """The value of the last decimal place that y uses, in the scaled units, or 0 if it has none.

    >>> round(last_decimal(Signal.of(range(4), [0, 0.07, 0.13, 0.2])), 6)
    0.05
    """
    y = signal.given_y
    largest = np.abs(y).max()
    for place in np.floor(np.log10(largest)) - np.arange(7):
        units = y / largest * 10 ** (np.log10(largest) - place)
        if np.abs(units - units.round()).max() < 1e-4:
            return 1 / max(float(np.ptp(units)), 1.0)
    return 0.0


def _last_digit(signal: Signal) -> Floats:
    """The value of the last significant digit of y beside each cell, in the scaled units."""
    largest = np.abs(signal.given_y).max()
    span = np.ptp(signal.given_y / largest)
    sizes = np.maximum(np.abs(signal.given_y), np.finfo(np.float64).tiny)
    decades = 10 ** np.floor(np.log10(sizes) + 1e-12)
    mantissas = (sizes / decades)[signal.given_y != 0]
    worth = np.full(sizes.size, 8 * np.finfo(np.float64).eps)
    for unit in 10.0 ** -np.arange(1, 6):
        digits = np.round(mantissas / unit)
        # A few round values are the levels of a step function, and say nothing of precision.
        is_varied = np.unique(digits).size > 2 * _FEWEST_LEVELS
        if is_varied and np.abs(mantissas / unit - digits).max() < 1e-6:
            worth = unit * (decades / largest)
            break
    return np.asarray(np.maximum(worth[:-1], worth[1:]) / span)


def _trimmed_rms(sizes: Floats) -> float:
    """The root mean square of the sizes that are not far above the rest."""
    spread = float(np.median(sizes)) / _MEDIAN_OF_NORMAL
    for _ in range(3):
        spread = float(np.sqrt(np.mean(sizes[sizes <= 3 * spread + _FLOOR**2] ** 2)))
    return spread


def _running_sigma(sizes: Floats) -> Floats:
    """A running median of the sizes, as a standard deviation."""
    if sizes.size < 2 * _BLOCK:
        return np.zeros_like(sizes)
    stride = _BLOCK // 4
    blocks = np.lib.stride_tricks.sliding_window_view(sizes, _BLOCK)[::stride]
    centres = np.arange(len(blocks)) * stride + _BLOCK / 2
    medians = np.interp(np.arange(sizes.size), centres, np.median(blocks, axis=1))
    return np.asarray(medians / _MEDIAN_OF_NORMAL)
