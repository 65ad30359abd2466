"""Find steep fronts: large rises over a few cells, between flanks that are nearly level."""

import numpy as np

from graspa.core.arrays import Floats
from graspa.data.detect.signal import Changepoint, Kind, Signal

MAX_FRONT_WIDTH = 10
"""The most cells that a front spans."""

# A front rises by this many times the noise; `sliding_windows` finds the lower ones.
_MIN_HEIGHT = 12.0
# A flank is twice as long as the front, or this many cells, and varies by this share of its rise.
_FLANK, _LEVEL = 3, 0.25
# A cell beside a front belongs to it if it has this share of the slope, and shows over the noise.
_TAIL, _MIN_TAIL_STEP = 0.2, 3.0
# A step at an end is this many times as sharp as the bends in the rest of this many samples.
_ABRUPT, _END_SAMPLES = 20.0, 5


def large_fronts(signal: Signal, noise: Floats) -> list[Changepoint]:
    """The fronts, and as near jumps the rises with fewer than two samples on them.

    >>> x = np.arange(20)
    >>> large_fronts(Signal.of(x, np.clip(x, 8, 11)), np.full(19, 1e-6))
    [Changepoint(kind='front', place=9.5, lo=8, hi=11, size=None)]
    """
    points = []
    taken = np.zeros(noise.size, dtype=bool)
    for width in range(1, MAX_FRONT_WIDTH + 1):
        for start in _rises(signal, noise, width):
            if taken[start : start + width].any():
                continue
            lo, hi = _with_tails(signal, start, start + width, noise[start])
            if hi - lo <= MAX_FRONT_WIDTH and not taken[lo:hi].any():
                kind: Kind = "front" if hi - lo > 2 else "near"
                points.append(Changepoint(kind, _halfway(signal, lo, hi), lo, hi))
            taken[lo:hi] = True
    return points


def end_steps(signal: Signal, noise: Floats) -> list[Changepoint]:
    """Near jumps in the first and last cells, where a step cannot be told from an outlier."""
    points = []
    if signal.x.size >= _END_SAMPLES:
        inward = np.arange(_END_SAMPLES)
        for samples in inward, signal.x.size - 1 - inward:
            x, y, cell = signal.x[samples], signal.y[samples], int(samples[:2].min())
            if np.ptp(signal.piece[samples]):
                continue
            with np.errstate(all="ignore"):
                # How far each sample is from the line through the next two, in standard errors.
                ratio = (x[:-2] - x[1:-1]) / (x[1:-1] - x[2:])
                off = np.abs(y[:-2] - y[1:-1] - ratio * (y[1:-1] - y[2:]))
                off /= np.sqrt(1 + (1 + ratio) ** 2 + ratio**2)
            if off[0] > max(_MIN_HEIGHT * noise[cell], _ABRUPT * off[1:].max()):
                points.append(Changepoint.at("near", cell + 0.5))
    return points


def _rises(signal: Signal, noise: Floats, width: int) -> list[int]:
    """The first samples of the steep rises of `width` cells, tallest first."""
    x, y, piece = signal.x, signal.y, signal.piece
    # The end of a piece may cut a flank short, but not below this.
    shortest = max(width, _FLANK)
    lo = np.arange(shortest, x.size - width - shortest)
    lo = lo[piece[lo - shortest] == piece[lo + width + shortest]]
    lo = lo[np.abs(y[lo + width] - y[lo]) > _MIN_HEIGHT * noise[lo]]
    outward = np.arange(max(2 * width, _FLANK) + 1)
    for offsets in -outward, width + outward:
        first, end = (np.searchsorted(piece, piece[lo, None], side) for side in ("left", "right"))
        flank = np.clip(lo[:, None] + offsets, first, end - 1)
        # A flank of close nodes is level only because it is short, so it may vary less.
        spacing = np.ptp(x[flank], axis=1) / np.ptp(flank, axis=1)
        rise, run = np.abs(y[lo + width] - y[lo]), x[lo + width] - x[lo]
        lo = lo[np.ptp(y[flank], axis=1) * run < _LEVEL * rise * np.minimum(spacing * width, run)]
    return list(lo[np.argsort(-np.abs(y[lo + width] - y[lo]))].tolist())


def _with_tails(signal: Signal, lo: int, hi: int, noise: float) -> tuple[int, int]:
    """The span of a rise, widened over the cells beside it that go on rising."""
    x, y = signal.x, signal.y
    rise, run = y[hi] - y[lo], x[hi] - x[lo]

    def rises(cell: int) -> bool:
        step = (y[cell + 1] - y[cell]) * np.sign(rise)
        is_steep = step * run > _TAIL * abs(rise) * (x[cell + 1] - x[cell])
        return bool(is_steep and step > _MIN_TAIL_STEP * noise)

    first, end = signal.piece_of(lo)
    while lo > first and rises(lo - 1):
        lo -= 1
    while hi < end - 1 and rises(hi):
        hi += 1
    return lo, hi


def _halfway(signal: Signal, lo: int, hi: int) -> float:
    """The middle of the cell in which y passes half of the rise."""
    y = signal.y[lo : hi + 1]
    return lo + float(np.argmax((y - y[0]) / (y[-1] - y[0]) >= 0.5)) - 0.5
